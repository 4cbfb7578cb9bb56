"""Series systems, which fail when any component does. Small probabilities keep their digits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array


class Bounds(NamedTuple):
    low: float
    high: float


def independent_union(probabilities: ArrayLike, counts: ArrayLike = 1, *, axis: int = -1) -> Array:
    """The chance that any of the independent components along `axis` fails, with `counts` copies of each."""
    logs = special.xlog1py(np.asarray(counts, dtype=float), -np.atleast_1d(np.asarray(probabilities, dtype=float)))
    return np.asarray(0.0 - np.expm1(logs.sum(axis=axis)))


def unimodal_bounds(probabilities: ArrayLike, *, negative_correlation: bool = False) -> Bounds:
    """From the likeliest component to independent ones, or to their sum if any two may be negatively correlated."""
    each = np.asarray(probabilities, dtype=float)
    low = float(each.max(initial=0))
    high = min(float(each.sum()), 1.0) if negative_correlation else float(independent_union(each))
    return Bounds(low, max(low, high))


def joint_failure(first: ArrayLike, second: ArrayLike, correlation: ArrayLike) -> Array:
    """The chance that both fail, when their normal margins have this correlation (Owen 1956).

    The error is that of rounding the larger probability.
    """
    p, q, rho = (np.asarray(values, dtype=float) for values in (first, second, correlation))
    h, k = (special.ndtri(values).clip(-38, 38) for values in (p, q))
    h, k = (np.where(z == 0, -1e-100, z) for z in (h, k))
    rho = rho.clip(-1, 1)
    root = np.sqrt((1 - rho) * (1 + rho)).clip(1e-100)
    both = (p + q - (h * k < 0)) / 2
    both = both - special.owens_t(h, (k - rho * h) / (h * root)) - special.owens_t(k, (h - rho * k) / (k * root))
    most = np.minimum(p, q)
    return np.asarray(np.minimum(np.maximum(both, np.where(rho >= 0, p * q, (p + q - 1).clip(0))), most))


def ditlevsen_bounds(probabilities: ArrayLike, correlation: ArrayLike) -> Bounds:
    """Bi-modal bounds (Ditlevsen 1979) from the components' probabilities and their margins' correlation matrix.

    Components are taken from the likeliest down. Where a uni-modal bound is tighter, as it is for many weakly
    correlated components, it is used instead.
    """
    each = np.asarray(probabilities, dtype=float)
    order = np.argsort(-each, kind="stable")[: np.count_nonzero(each)]
    each, rho = each[order], np.asarray(correlation, dtype=float)[np.ix_(order, order)]
    later, earlier = np.tril_indices(len(each), -1)
    pairs = np.zeros_like(rho)
    pairs[later, earlier] = joint_failure(each[later], each[earlier], rho[later, earlier])
    outer = unimodal_bounds(each, negative_correlation=bool((rho < 0).any()))
    high = min(max(float((each - pairs.max(axis=1, initial=0)).sum()), outer.low), outer.high)
    return Bounds(min(float((each - pairs.sum(axis=1)).clip(0).sum()), high), high)
