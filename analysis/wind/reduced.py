"""Gumbel's reduced variate of a gust is minus the log of the number of storms per year that exceed it."""

import numpy as np

from analysis.arrays import Array
from analysis.probability.distributions import Distribution

COMMONEST = -8.0
RAREST = 42.0
STEP = 0.25
GRID = np.arange(COMMONEST, RAREST + STEP / 2, STEP)


def of(maxima: Distribution, gusts_ms: Array) -> Array:
    """Return the reduced variate of each gust under this distribution of annual maxima, clipped to the grid."""
    if maxima.family == "gumbel":
        variate = (gusts_ms - maxima.parameters["loc"]) / maxima.parameters["scale"]
    else:
        with np.errstate(divide="ignore", over="ignore"):
            variate = -np.log(-np.log1p(-maxima.sf(gusts_ms)))
    return np.asarray(variate).clip(COMMONEST, RAREST)


def gusts_ms(maxima: Distribution, variate: Array) -> Array:
    """Return the gust speed that has each reduced variate under this distribution of annual maxima."""
    if maxima.family == "gumbel":
        return np.asarray(maxima.parameters["loc"] + maxima.parameters["scale"] * variate)
    return maxima.isf(-np.expm1(-np.exp(-variate.clip(-3.5))))


def looked_up(table: Array, variate: Array) -> Array:
    """Interpolate a table, which has a row for each of `GRID`, at each variate. Its columns become the last axis."""
    place = (variate.clip(COMMONEST, RAREST) - COMMONEST) / STEP
    row = np.minimum(place.astype(int), len(GRID) - 2)
    values: Array = np.diff(table, axis=0)[row]
    values *= (place - row)[..., None]  # In place, because the array can be large.
    values += table[row]
    return values
