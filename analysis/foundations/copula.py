"""The Gaussian copula that ties a foundation's two displacements together."""

import numpy as np
from scipy import special, stats

from analysis.arrays import Array
from analysis.probability.distributions import Distribution
from analysis.probability.standard_space import normal_correlation

_SCORES = np.linspace(-7, 7, 281)


def quantile_table(fitted: Distribution) -> Array:
    """Values at evenly spaced normal scores: reading between them is far quicker than inverting the distribution."""
    return fitted.isf(special.ndtr(-_SCORES))


def at_scores(table: Array, scores: Array) -> Array:
    position = ((scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0])).clip(0, len(_SCORES) - 1.001)
    index = position.astype(np.intp)
    return np.asarray(table[index] + (position - index) * np.diff(table)[index])


def paired_scores(correlation: float, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    """Two standard normal arrays of this shape, with this correlation."""
    scores = rng.standard_normal((2, *shape))
    scores[1] = correlation * scores[0] + np.sqrt(1 - correlation**2) * scores[1]
    return scores


def pearson(first: Array, second: Array) -> float:
    return float(stats.pearsonr(first, second).statistic)


def from_pairs(first: Array, second: Array) -> float:
    """The copula's correlation: that of the normal scores of the ranks, which no choice of family affects."""
    scores = [special.ndtri(stats.rankdata(values) / (len(values) + 1)) for values in (first, second)]
    return pearson(*scores)


def from_pearson(first: Distribution, second: Distribution, wanted: float) -> float:
    """The copula's correlation that gives these two this Pearson's correlation, or comes nearest (Nataf)."""
    found = float(normal_correlation(first, second, wanted))
    return float(np.sign(wanted)) if np.isnan(found) else found
