"""The first-order reliability method (FORM) assumes a flat failure surface, and these methods check its result."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.probability.first_order import FormResult
from analysis.results import Estimate

_STEP = 1e-3


def sorm(result: FormResult) -> Array:
    """Return the failure probability by Breitung's second-order reliability method (SORM).

    The result is NaN where the failure surface curves too sharply for the formula.
    """
    space = result.space
    u = result.standard_point
    shifts = _STEP * np.eye(len(u)).reshape(len(u), len(u), *[1] * len(space.shape))
    with np.errstate(all="ignore"):
        rows = np.array([space.gradient(u + shift) - space.gradient(u - shift) for shift in shifts]) / (2 * _STEP)
        gradient = np.moveaxis(space.gradient(u), 0, -1)[..., None]
        slope = np.linalg.norm(gradient, axis=-2, keepdims=True)
        tangent = np.eye(len(u)) - gradient @ gradient.mT / slope**2
        curvature = tangent @ np.moveaxis(rows, (0, 1), (-2, -1)) @ tangent / slope
        beta = np.asarray(result.beta)
        tail = special.ndtr(-np.abs(beta)) / np.sqrt(np.linalg.det(np.eye(len(u)) + beta[..., None, None] * curvature))
    return np.where(tail <= 1, np.where(beta < 0, 1 - tail, tail), np.nan)[()]


def importance_sampling(modes: Sequence[FormResult], *, samples: int = 100_000, rng: np.random.Generator) -> Estimate:
    """Estimate the probability that any of the modes fails, by sampling around their design points.

    Each mode must be a single problem, and all must share their variables. The confidence interval is the sampling
    error.
    """
    if not all(np.all(mode.converged) and mode.space.shape == () for mode in modes):
        raise InputError(
            "Importance sampling needs FORM (first-order reliability method) results that converged and that each "
            "hold a single problem. Solve each problem separately, and check `converged`."
        )
    # Where failure is the likelier outcome, plain sampling does better.
    centres = np.array([mode.standard_point * (mode.beta > 0) for mode in modes])
    u = centres[rng.integers(len(centres), size=samples)].T + rng.standard_normal((centres.shape[1], samples))
    log_density_ratio = special.logsumexp(
        centres @ u - (centres**2).sum(axis=1)[:, None] / 2, axis=0, b=1 / len(centres)
    )
    fails = np.any([mode.space.value(u) < 0 for mode in modes], axis=0)
    weights = np.where(fails, np.exp(-log_density_ratio), 0)
    mean = float(weights.mean())
    margin = 1.96 * float(weights.std()) / samples**0.5
    return Estimate(mean, max(mean - margin, 0), min(mean + margin, 1))
