"""Gumbel's reduced variate of a gust: minus the log of how many storms a year exceed it."""

import numpy as np

from analysis.arrays import Array
from analysis.probability.distributions import Distribution

COMMONEST, RAREST, STEP = -8.0, 42.0, 0.25
GRID = np.arange(COMMONEST, RAREST + STEP / 2, STEP)


def of(maxima: Distribution, gusts_ms: Array) -> Array:
    if maxima.family == "gumbel":
        variate = (gusts_ms - maxima.parameters["loc"]) / maxima.parameters["scale"]
    else:
        with np.errstate(divide="ignore", over="ignore"):
            variate = -np.log(-np.log1p(-maxima.sf(gusts_ms)))
    return np.asarray(variate).clip(COMMONEST, RAREST)


def gusts_ms(maxima: Distribution, variate: Array) -> Array:
    if maxima.family == "gumbel":
        return np.asarray(maxima.parameters["loc"] + maxima.parameters["scale"] * variate)
    return maxima.isf(-np.expm1(-np.exp(-variate.clip(-3.5))))


def looked_up(table: Array, variate: Array) -> Array:
    """`table` has a row for each of `GRID`. Its columns become the last axis."""
    place = (variate.clip(COMMONEST, RAREST) - COMMONEST) / STEP
    row = np.minimum(place.astype(int), len(GRID) - 2)
    return np.asarray(table[row] + (place - row)[..., None] * np.diff(table, axis=0)[row])
