"""A Gaussian copula models the dependence between a foundation's maximum and residual displacements."""

import numpy as np
import scipy
from scipy import special

from analysis.arrays import Array
from analysis.probability.distributions import Distribution
from analysis.probability.standard_space import normal_correlation

_SCORES = np.linspace(-7, 7, 281)


def quantile_table(fitted: Distribution) -> Array:
    """Return the distribution's values at evenly spaced standard normal scores.

    Interpolating in this table is far quicker than inverting the distribution.
    """
    return fitted.isf(special.ndtr(-_SCORES))


def at_scores(table: Array, scores: Array) -> Array:
    """Interpolate a table from `quantile_table` at the given standard normal scores."""
    position = ((scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0])).clip(0, len(_SCORES) - 1.001)
    index = position.astype(np.intp)
    return np.asarray(table[index] + (position - index) * np.diff(table)[index])


def paired_scores(correlation: float, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    """Draw two standard normal arrays of this shape that have this correlation."""
    scores = rng.standard_normal((2, *shape))
    scores[1] = correlation * scores[0] + np.sqrt(1 - correlation**2) * scores[1]
    return scores


def pearson(first: Array, second: Array) -> float:
    """Return Pearson's correlation coefficient of two samples."""
    return float(scipy.stats.pearsonr(first, second).statistic)


def from_pairs(first: Array, second: Array) -> float:
    """Estimate the copula's correlation from paired observations.

    It is the correlation of the normal scores of the ranks, so the choice of distribution does not affect it.
    """
    scores = [special.ndtri(scipy.stats.rankdata(values) / (len(values) + 1)) for values in (first, second)]
    return pearson(*scores)


def from_pearson(first: Distribution, second: Distribution, wanted: float) -> float:
    """Return the copula correlation that gives two distributions the `wanted` Pearson correlation (Nataf).

    If no copula can reach that correlation, return the nearer of -1 and 1.
    """
    correlation = float(normal_correlation(first, second, wanted))
    if np.isnan(correlation):
        return float(np.sign(wanted))
    return correlation
