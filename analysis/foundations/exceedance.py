"""This module gives the probability that a displacement exceeds a limit.

The limit is fixed, or lognormal about its stated mean with the coefficient of variation `variation`.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array
from analysis.probability.distributions import Distribution

# Smaller probabilities say nothing about real ground, and are taken as zero.
NEGLIGIBLE = 1e-20
_REACH = 9.5
_LEAST_VARIATION = 1e-3


def log_limit(limits_mm: ArrayLike, variation: float) -> tuple[Array, float]:
    """Return the mean and standard deviation of the logarithm of a lognormal limit."""
    spread = float(np.sqrt(np.log1p(variation**2)))
    return np.log(limits_mm) - spread**2 / 2, spread


def exceedance(displacement: Distribution, limits_mm: ArrayLike, variation: float = 0.0) -> Array:
    """Return the probability that the displacement exceeds each limit.

    The result has one row per limit, and one column per set of the distribution's parameters.
    """
    limits = np.atleast_1d(np.asarray(limits_mm, dtype=float))
    if variation < _LEAST_VARIATION:
        chances = _survival(displacement, limits)
    else:
        centres, spread = log_limit(limits, variation)
        logs = _lattice(displacement, centres, spread)
        weights = np.exp(-0.5 * ((logs - centres[:, None]) / spread) ** 2)
        chances = weights @ _survival(displacement, np.exp(logs)) / weights.sum(axis=1, keepdims=True)
    return np.where(chances < NEGLIGIBLE, 0, chances.clip(max=1))


def sensitivity(displacement: Distribution, limit_mm: float, variation: float) -> float:
    """Return the displacement's direction cosine at the design point of the margin, limit minus displacement.

    It is 1 for a fixed limit, and falls as the scatter of the limit becomes more important.
    """
    if variation < _LEAST_VARIATION:
        return 1.0
    centre, spread = log_limit(limit_mm, variation)
    limit_scores = np.linspace(-_REACH, _REACH, 1901)
    scores = -special.ndtri(
        _survival(displacement, np.exp(centre + spread * limit_scores))[:, 0].clip(1e-300, 1 - 1e-16)
    )
    slope = np.gradient(scores, limit_scores)[np.argmin(scores**2 + limit_scores**2)]
    return float(1 / np.hypot(1, slope))


def _survival(displacement: Distribution, values_mm: Array) -> Array:
    with np.errstate(over="ignore"):
        return displacement.sf(values_mm[:, None])


def _lattice(displacement: Distribution, centres: Array, spread: float) -> Array:
    """Return the log displacements at which to integrate over a varying limit.

    The points are evenly spaced around each of `centres`, shared where they overlap, and close enough to resolve both
    the limit and the displacement.
    """
    upper, far = displacement.isf(np.array([[1e-2], [1e-3]]))
    tail_width = float(np.median(np.log(far / upper)))
    step = min(0.6 * spread, max(0.7 * tail_width, 1e-3))
    reach = int(_REACH * spread / step) + 1
    return np.asarray(step * np.unique(np.round(centres / step)[:, None] + np.arange(-reach, reach + 1)))
