"""A series system fails when any of its components fails. These functions stay accurate for small probabilities."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array


class Bounds(NamedTuple):
    """A probability lies between these lower and upper bounds."""

    low: float
    high: float


def independent_union(probabilities: ArrayLike, counts: ArrayLike = 1, *, axis: int = -1) -> Array:
    """Return the probability that any independent component along `axis` fails, with `counts` copies of each."""
    with np.errstate(divide="ignore"):
        logs = np.log1p(-np.atleast_1d(np.asarray(probabilities, dtype=float)))
    # With no copies of a component that is certain to fail, the product would be NaN.
    logs = np.where(np.equal(counts, 0), 0.0, logs) * counts
    return np.asarray(0.0 - np.expm1(logs.sum(axis=axis)))


def unimodal_bounds(probabilities: ArrayLike, *, negative_correlation: bool = False) -> Bounds:
    """Return bounds on a series system's failure probability from its components' probabilities alone.

    The lower bound is the largest probability. The upper bound is that of independent components, or the sum of the
    probabilities if any two components may be negatively correlated.
    """
    components = np.asarray(probabilities, dtype=float)
    low = float(components.max(initial=0))
    if negative_correlation:
        return Bounds(low, max(low, min(float(components.sum()), 1.0)))
    return Bounds(low, max(low, float(independent_union(components))))


def joint_failure(first: ArrayLike, second: ArrayLike, correlation: ArrayLike) -> Array:
    """Return the probability that two components both fail, when their normal margins have this correlation.

    The formula is Owen's (1956). Its error is about the rounding error of the larger probability.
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
    """Return Ditlevsen's (1979) bounds on a series system's failure probability.

    `correlation` is the correlation matrix of the components' safety margins. Components are taken in descending order
    of probability. A uni-modal bound is used where it is tighter, as it is for many weakly correlated components.
    """
    components = np.asarray(probabilities, dtype=float)
    order = np.argsort(-components, kind="stable")[: np.count_nonzero(components)]
    components = components[order]
    rho = np.asarray(correlation, dtype=float)[np.ix_(order, order)]
    later, earlier = np.tril_indices(len(components), -1)
    pairs = np.zeros_like(rho)
    pairs[later, earlier] = joint_failure(components[later], components[earlier], rho[later, earlier])
    outer = unimodal_bounds(components, negative_correlation=bool((rho < 0).any()))
    high = min(max(float((components - pairs.max(axis=1, initial=0)).sum()), outer.low), outer.high)
    return Bounds(min(float((components - pairs.sum(axis=1)).clip(0).sum()), high), high)
