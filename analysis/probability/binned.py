"""This module fits a distribution to a histogram, whose individual values are unknown."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.probability.distributions import Distribution, distribution
from analysis.probability.fitting import FAMILIES
from analysis.probability.goodness import Goodness, chi_square

_MAX_STEPS = 100
_SMALLEST_SHARE = 1e-100
_DIFFERENCE = 1e-6
_CONVERGED = 1e-5
_LARGEST_LOG_CHANGE = 3.0  # A resample that fills a single bin would otherwise shrink its scatter without end.


@dataclass(frozen=True, eq=False)
class Histogram:
    """A histogram counts values that are not negative. `edges` separates the bins, so it is one shorter than `counts`.

    The first bin holds all the values below the first edge, and the last bin all the values above the last edge.
    """

    edges: Array
    counts: Array

    @property
    def total(self) -> int:
        """Return the number of values."""
        return int(self.counts.sum())

    @property
    def drawn_edges(self) -> Array:
        """Return the edges of all the bins from zero, with the open last bin as wide as the bin before it."""
        edges = np.append(0.0, self.edges)
        return np.append(edges, 2 * edges[-1] - edges[-2])

    @property
    def middles(self) -> Array:
        """Return the middle of each bin, as it is drawn."""
        edges = self.drawn_edges
        return (edges[:-1] + edges[1:]) / 2

    @property
    def labels(self) -> list[str]:
        """Return the range of each bin as text."""
        inner = [f"{low:g} to {high:g}" for low, high in zip(self.edges[:-1], self.edges[1:], strict=True)]
        return [f"Below {self.edges[0]:g}", *inner, f"Above {self.edges[-1]:g}"]


@dataclass(frozen=True, eq=False)
class BinnedFit:
    """A binned fit holds a distribution and the histogram that it was fitted to."""

    distribution: Distribution
    histogram: Histogram

    @property
    def expected(self) -> Array:
        """Return the number of values that the distribution expects in each bin."""
        return self.histogram.total * _shares(self.distribution, self.histogram.edges)[:, 0]

    @property
    def aic(self) -> float:
        """Return the Akaike information criterion (AIC), which can be compared only between fits to one histogram."""
        log_likelihood = float(self.histogram.counts @ np.log(self.expected / self.histogram.total))
        return 2 * FAMILIES[self.distribution.family].parameters - 2 * log_likelihood

    @property
    def chi_square(self) -> Goodness:
        """Return Pearson's chi-square test of the fit."""
        return chi_square(self.histogram.counts, self.expected, fitted=FAMILIES[self.distribution.family].parameters)

    def bootstrap(self, replicates: int, *, seed: int = 0) -> Distribution:
        """Fit the family again to resamples of the histogram, and return one value of each parameter per resample."""
        histogram = self.histogram
        shares = histogram.counts / histogram.total
        counts = np.random.default_rng(seed).multinomial(histogram.total, shares, replicates).T
        return _by_likelihood(self.distribution.family, histogram, counts.astype(float))


def fit_binned(histogram: Histogram, family: str) -> BinnedFit:
    """Fit a family by maximising the likelihood of the counts. At least three bins must hold values."""
    many = _by_likelihood(family, histogram, histogram.counts[:, None])
    parameters = {name: float(np.ravel(value)[0]) for name, value in many.parameters.items()}
    return BinnedFit(Distribution(family, parameters), histogram)


def _shares(fitted: Distribution, edges: Array) -> Array:
    """Return the probability of each bin, with one row per bin and one column per distribution."""
    shares: Array = -np.diff(fitted.sf(edges[:, None]), axis=0, prepend=1, append=0)
    return shares.clip(_SMALLEST_SHARE)


def _by_likelihood(family: str, histogram: Histogram, counts: Array) -> Distribution:
    """Fit each column of `counts`, which has the histogram's bins, by Fisher's method of scoring.

    The unknowns are the logarithms of the mean and the standard deviation. All the columns are solved together, because
    a general optimiser would take seconds for the thousands of fits in a bootstrap.
    """

    def with_moments(logarithms: Array) -> Distribution:
        """Return the distributions with these moments. The exponential has only a mean."""
        moments = np.exp(logarithms)
        return distribution(family, mean=moments[0], sd=moments[1] if len(moments) > 1 else None)

    size = FAMILIES[family].parameters
    mean = np.average(histogram.middles, weights=histogram.counts)
    variance = np.average((histogram.middles - mean) ** 2, weights=histogram.counts)
    start = np.log([mean, np.sqrt(variance)])[:size, None]
    unknowns = np.repeat(start, counts.shape[1], axis=1)
    damping = np.ones(counts.shape[1])
    shares = _shares(with_moments(unknowns), histogram.edges)
    for _ in range(_MAX_STEPS):
        nudged = [
            _shares(with_moments(unknowns + _DIFFERENCE * axis[:, None]), histogram.edges) for axis in np.eye(size)
        ]
        slopes = np.log(np.array(nudged) / shares) / _DIFFERENCE
        score = np.einsum("ibr,br->ri", slopes, counts) / histogram.total
        information = np.einsum("ibr,jbr,br->rij", slopes, slopes, shares) + 1e-9 * np.eye(size)
        step = np.linalg.solve(information, score[..., None])[..., 0].T
        step *= damping / np.maximum(1, 2 * np.abs(step).max(axis=0))
        trial = (unknowns + step).clip(start - _LARGEST_LOG_CHANGE, start + _LARGEST_LOG_CHANGE)
        if np.abs(trial - unknowns).max() < _CONVERGED:
            break
        trial_shares = _shares(with_moments(trial), histogram.edges)
        is_better = (counts * np.log(trial_shares / shares)).sum(axis=0) > 0
        unknowns = np.where(is_better, trial, unknowns)
        shares = np.where(is_better, trial_shares, shares)
        damping = np.where(is_better, damping, damping / 2)
    return with_moments(unknowns)
