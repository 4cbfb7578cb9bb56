"""This module implements the first-order reliability method (FORM) for many problems at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array, Mask
from analysis.errors import InputError
from analysis.probability.standard_space import LimitState, RandomVariable, StandardSpace

Algorithm = Literal["ihlrf", "hlrf"]
_ON_SURFACE = 1e-6
_ALIGNED = 3e-4  # Beta is stationary at the design point, so its error goes as the square of this.
_HALVINGS = 25
_LONGEST_STEP = 10.0


@dataclass(frozen=True, eq=False)
class FormResult:
    """A FORM result holds scalars for one problem, and arrays for many.

    `beta` is the reliability index β. Where `converged` is False, every figure is NaN. `design_point` is the most
    probable failure point in the variables' own units, and `standard_point` is that point in standard normal space.
    `sensitivities` are its direction cosines, which are positive for a load and negative for a resistance. `history` is
    the distance from the origin after each iteration.
    """

    beta: Array
    failure_probability: Array
    converged: Mask
    design_point: Mapping[str, Array]
    sensitivities: Mapping[str, Array]
    history: Array
    message: str
    space: StandardSpace = field(repr=False)
    standard_point: Array = field(repr=False)


def form(
    limit_state: LimitState,
    variables: Mapping[str, RandomVariable],
    correlation: ArrayLike | None = None,
    algorithm: Algorithm = "ihlrf",
    *,
    max_iterations: int = 300,
) -> FormResult:
    """Find the reliability index β and the failure probability by the first-order reliability method (FORM).

    The search is local, so check a limit state that has several failure regions by sampling. Arrays in the
    distributions or in the limit state define that many problems, which are solved together.

    Parameters
    ----------
    limit_state
        A function that is negative at failure. It receives each variable as an array, by keyword.
    variables
        The distribution of each random variable, keyed by the name of the limit state's argument.
    correlation
        The matrix of Pearson correlations, in the order of `variables`. None means that they are independent.
    algorithm
        "hlrf" is the Hasofer-Lind-Rackwitz-Fiessler iteration, which can oscillate. "ihlrf" adds a line search.
    max_iterations
        The number of iterations after which a problem is reported as not converged.

    Returns
    -------
    FormResult
        The result, with `beta`, `failure_probability`, `design_point` and `sensitivities`. These are NaN where
        `converged` is False.

    Raises
    ------
    InputError
        If there are no variables, the algorithm is unknown, or the correlations are impossible.

    Examples
    --------
    >>> from analysis.probability import distribution
    >>> resistance = distribution("normal", mean=25, sd=3)
    >>> load = distribution("normal", mean=10, sd=4)
    >>> result = form(lambda r, s: r - s, {"r": resistance, "s": load})
    >>> round(float(result.beta), 3)
    3.0
    """
    if algorithm not in ("ihlrf", "hlrf"):
        raise InputError(f"There is no algorithm '{algorithm}' for the reliability analysis. Choose 'ihlrf' or 'hlrf'.")
    space = StandardSpace.of(limit_state, variables, correlation)
    with np.errstate(all="ignore"):
        u, alpha, converged, history = _search(space, algorithm, max_iterations)
        beta = (alpha * u).sum(axis=0)
        # A point on the far side of the failure region satisfies the same conditions, with the wrong sign.
        converged &= (np.sign(beta) * np.sign(space.value(np.zeros_like(u))) >= 0) | (np.abs(beta) < _ALIGNED)
        beta, u, alpha = (np.where(converged, values, np.nan) for values in (beta, u, alpha))
        design_point = {name: values[()] for name, values in space.physical(u).items()}
    failed = converged.size - np.count_nonzero(converged)
    message = "Converged."
    if failed:
        message = f"No design point was found for {failed} of {converged.size} problems."
    sensitivities = dict(zip(variables, alpha, strict=True))
    flag = converged if space.shape else bool(converged)
    return FormResult(beta[()], special.ndtr(-beta), flag, design_point, sensitivities, history, message, space, u)  # type: ignore[arg-type]


def _search(space: StandardSpace, algorithm: Algorithm, max_iterations: int) -> tuple[Array, Array, Mask, Array]:
    """Search for the design point in standard normal space.

    Return the point, its direction cosines, whether each problem converged, and the distance from the origin after each
    iteration.
    """
    # A lopsided start: from the origin itself, a symmetric problem stays on its axis and can stop at a saddle.
    count = len(space.variables)
    start = 0.2 * np.cos(1 + 2 * np.arange(count)) + 0.1
    u = start.reshape(count, *[1] * len(space.shape)) + np.zeros((count, *space.shape))
    value = space.value(u)
    history = []
    for _ in range(max_iterations):
        gradient = space.gradient(u)
        slope = _length(gradient)
        alpha = -gradient / slope
        shortfall = value / slope
        along = (alpha * u).sum(axis=0)
        converged = (np.abs(shortfall) < _ON_SURFACE) & (_length(u - along * alpha) < _ALIGNED)
        moving = ~converged & np.isfinite(shortfall)
        if not moving.any():
            break
        direction = np.where(moving, (along + shortfall) * alpha - u, 0)
        if algorithm == "hlrf":
            u = u + direction
            value = space.value(u)
        else:
            u, value = _line_search(space, u, value, direction, slope)
        history.append(_length(u))
    else:
        converged = converged & ~moving
    return u, alpha, np.asarray(converged), np.array(history)


def _line_search(space: StandardSpace, u: Array, value: Array, direction: Array, slope: Array) -> tuple[Array, Array]:
    """Step from `u` along `direction`, and return the new point and the limit state's value there.

    The step is halved until it meets Armijo's rule on the merit |u|²/2 + c |g| (Zhang and Der Kiureghian 1997).
    """
    penalty = 2 * np.maximum(_length(u), _length(u + direction)) / slope
    merit = (u * u).sum(axis=0) / 2 + penalty * np.abs(value)
    descent = (u * direction).sum(axis=0) - penalty * np.abs(value)
    length = _length(direction)
    step = np.minimum(1, _LONGEST_STEP / length)
    for _ in range(_HALVINGS):
        trial = u + step * direction
        trial_value = space.value(trial)
        is_better = (trial * trial).sum(axis=0) / 2 + penalty * np.abs(trial_value) <= merit + 0.1 * step * descent
        if not (too_far := ~is_better & (length > 0)).any():
            break
        step = np.where(too_far, step / 2, step)
    return trial, trial_value


def _length(vectors: Array) -> Array:
    """Return the Euclidean length of vectors whose components lie along the first axis."""
    return np.asarray(np.sqrt((vectors * vectors).sum(axis=0)))
