"""This module provides the chi-square, Kolmogorov-Smirnov and Anderson-Darling goodness-of-fit statistics."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array
from analysis.probability.distributions import Distribution

LEAST_EXPECTED = 5.0
_MOST_BINS = 40


@dataclass(frozen=True)
class Goodness:
    """This is the result of a goodness-of-fit test, in which a small p-value indicates a poor fit.

    `p_value` is None for a chi-square test that has no degrees of freedom left.
    """

    statistic: float
    p_value: float | None
    degrees_of_freedom: int | None = None


def bin_edges(sample: Array) -> Array:
    """Return the edges of equal histogram bins, of a round width, that cover the sample.

    The number of bins is about twice the cube root of the sample size (Rice's rule).
    """
    rough = np.ptp(sample) / min(2 * len(sample) ** (1 / 3), _MOST_BINS)
    widths = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 2.5, 5, 10])
    width = widths[np.abs(np.log(widths / rough)).argmin()]
    edges: Array = width * np.arange(np.floor(sample.min() / width), np.floor(sample.max() / width) + 2)
    return edges


def chi_square(
    observed: ArrayLike, expected: ArrayLike, *, fitted: int, least_expected: float = LEAST_EXPECTED
) -> Goodness:
    """Return Pearson's chi-square test of observed against expected counts.

    Adjacent bins are merged until each expects `least_expected` values. Each of the `fitted` parameters removes one
    degree of freedom.
    """
    expected_counts = np.asarray(expected, dtype=float)
    starts = [0]
    gathered = 0.0
    for index, count in enumerate(expected_counts[:-1]):
        gathered += count
        if gathered >= least_expected and expected_counts[index + 1 :].sum() >= least_expected:
            starts.append(index + 1)
            gathered = 0.0
    merged_observed = np.add.reduceat(np.asarray(observed, dtype=float), starts)
    merged_expected = np.add.reduceat(expected_counts, starts)
    statistic = float(((merged_observed - merged_expected) ** 2 / merged_expected).sum())
    degrees_of_freedom = max(len(starts) - 1 - fitted, 0)
    return Goodness(
        statistic,
        float(special.chdtrc(degrees_of_freedom, statistic)) if degrees_of_freedom else None,
        degrees_of_freedom,
    )


def binned_counts(
    sample: Array, fitted: Distribution, resolution: float | None = None, step: float | None = None
) -> tuple[Array, Array]:
    """Return the observed and expected counts per bin. The end bins are open, so both add up to the sample size."""
    inner = bin_edges(sample)[1:-1]
    if step:  # Rounding must not carry a value across an edge.
        inner = step * (np.unique(np.ceil(inner / step - 1e-9)) - 0.5)
    if resolution is not None:
        inner = inner[inner >= resolution]
    observed = np.bincount(np.searchsorted(inner, sample, side="right"), minlength=len(inner) + 1)
    return observed.astype(float), len(sample) * np.diff(fitted.cdf(inner), prepend=0, append=1)


def distances(samples: Array, fitted: Distribution, resolution: float | None = None) -> tuple[Array, Array]:
    """Return the Kolmogorov-Smirnov and Anderson-Darling statistics of each row, over the range above `resolution`."""
    size = samples.shape[1]
    ordered = np.sort(samples, axis=1).T
    floor = -np.inf if resolution is None else resolution
    ranks = np.arange(1, size + 1)[:, None] / size
    # The Anderson-Darling integral is taken piece by piece between these levels, from the resolution up.
    levels = fitted.cdf(np.vstack([np.full(len(samples), floor), ordered.clip(floor)])).clip(1e-300, 1 - 1e-16)
    heights = np.vstack([[0], ranks])
    area = (heights**2 * np.diff(np.log(levels), axis=0, append=0)).sum(axis=0)
    area -= ((1 - heights[:-1]) ** 2 * np.diff(np.log1p(-levels), axis=0)).sum(axis=0) + 1 - levels[0]

    gaps = np.where(ordered < floor, 0, np.maximum(ranks - levels[1:], levels[1:] - heights[:-1]))
    at_floor = np.abs((ordered < floor).mean(axis=0) - levels[0])
    return np.maximum(gaps.max(axis=0), at_floor), size * area
