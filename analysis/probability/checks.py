"""Checks on FORM's flat failure surface: its curvature (SORM), and importance sampling."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.probability.first_order import FormResult
from analysis.results import Estimate

_STEP = 1e-3


def sorm(result: FormResult) -> Array:
    """Breitung's failure probability; NaN where the surface curves too sharply for it."""
    space, u = result.space, result.standard_point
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
    """The probability that any of these single problems fails, sampled about their design points.

    They must share their variables. The band is the sampling error.
    """
    if not all(np.all(mode.converged) and mode.space.shape == () for mode in modes):
        raise InputError("Importance sampling needs single problems whose design points were found.")
    # Where failure is the likelier outcome, plain sampling does better.
    centres = np.array([mode.standard_point * (mode.beta > 0) for mode in modes])
    u = centres[rng.integers(len(centres), size=samples)].T + rng.standard_normal((centres.shape[1], samples))
    log_density_ratio = special.logsumexp(
        centres @ u - (centres**2).sum(axis=1)[:, None] / 2, axis=0, b=1 / len(centres)
    )
    fails = np.any([mode.space.value(u) < 0 for mode in modes], axis=0)
    weights = np.where(fails, np.exp(-log_density_ratio), 0)
    mean, margin = float(weights.mean()), 1.96 * float(weights.std()) / samples**0.5
    return Estimate(mean, max(mean - margin, 0), min(mean + margin, 1))
