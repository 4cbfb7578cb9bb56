"""The first-order reliability method, for many problems at once."""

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
    """Scalars for one problem, arrays for many. Where `converged` is false, every figure is NaN.

    `sensitivities` are the direction cosines of the design point: positive for a load, negative for a resistance.
    `history` is the distance from the origin after each iteration.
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
    """The reliability index of failing where `limit_state`, called with arrays by keyword, is below zero.

    Arrays in the distributions or in the limit state make that many problems. The search is local: a limit state with
    several failure regions needs a check by sampling.
    """
    if algorithm not in ("ihlrf", "hlrf"):
        raise InputError(f"There is no algorithm '{algorithm}'. Choose ihlrf or hlrf.")
    space = StandardSpace.of(limit_state, variables, correlation)
    with np.errstate(all="ignore"):
        u, alpha, converged, history = _search(space, algorithm, max_iterations)
        beta = (alpha * u).sum(axis=0)
        # A point on the far side of the failure region satisfies the same conditions, with the wrong sign.
        converged &= (np.sign(beta) * np.sign(space.value(np.zeros_like(u))) >= 0) | (np.abs(beta) < _ALIGNED)
        beta, u, alpha = (np.where(converged, values, np.nan) for values in (beta, u, alpha))
        design_point = {name: values[()] for name, values in space.physical(u).items()}
    failed = converged.size - np.count_nonzero(converged)
    message = f"No design point was found for {failed} of {converged.size} problems." if failed else "Converged."
    sensitivities = dict(zip(variables, alpha, strict=True))
    flag = converged if space.shape else bool(converged)
    return FormResult(beta[()], special.ndtr(-beta), flag, design_point, sensitivities, history, message, space, u)  # type: ignore[arg-type]


def _search(space: StandardSpace, algorithm: Algorithm, max_iterations: int) -> tuple[Array, Array, Mask, Array]:
    # A lopsided start: from the origin itself, a symmetric problem stays on its axis and can stop at a saddle.
    count = len(space.variables)
    start = 0.2 * np.cos(1 + 2 * np.arange(count)) + 0.1
    u = start.reshape(count, *[1] * len(space.shape)) + np.zeros((count, *space.shape))
    value, history = space.value(u), []
    for _ in range(max_iterations):
        gradient = space.gradient(u)
        slope = _length(gradient)
        alpha, shortfall = -gradient / slope, value / slope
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
    """Armijo's rule on the merit |u|²/2 + c |g| (Zhang and Der Kiureghian 1997)."""
    penalty = 2 * np.maximum(_length(u), _length(u + direction)) / slope
    merit = (u * u).sum(axis=0) / 2 + penalty * np.abs(value)
    descent = (u * direction).sum(axis=0) - penalty * np.abs(value)
    length = _length(direction)
    step = np.minimum(1, _LONGEST_STEP / length)
    for _ in range(_HALVINGS):
        trial = u + step * direction
        found = space.value(trial)
        is_better = (trial * trial).sum(axis=0) / 2 + penalty * np.abs(found) <= merit + 0.1 * step * descent
        if not (too_far := ~is_better & (length > 0)).any():
            break
        step = np.where(too_far, step / 2, step)
    return trial, found


def _length(vectors: Array) -> Array:
    return np.asarray(np.sqrt((vectors * vectors).sum(axis=0)))
