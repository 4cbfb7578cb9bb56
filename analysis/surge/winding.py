"""A line that bends: one wind swings each stretch's strings differently, and one surge meets them all."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices
from analysis.line import StatedLine

_SECTOR_DEG = 10
_AIR_STEP, _SWING_STEP_DEG = 0.002, 0.2


class Spread(NamedTuple):
    """The cell that each group of towers is in, in each state of the weather: (states, groups)."""

    cell: Indices
    tower_share: Array
    weight: Array


def groups(line: StatedLine) -> tuple[Array, Array]:
    """Mean bearings of sectors, and their shares of the towers. The bearing is NaN if none is stated."""
    if line.route.points:
        segments = line.route.segments
        azimuth_deg, towers = segments.azimuth_deg, line.route.tower_shares
    elif line.stretches:
        azimuth_deg, towers = np.array([(each.azimuth_deg, each.towers) for each in line.stretches], dtype=float).T
    else:
        return np.array([line.azimuth_deg], dtype=float), np.ones(1)
    sector = np.unique(azimuth_deg // _SECTOR_DEG, return_inverse=True)[1]
    in_sector = np.bincount(sector, towers)
    return np.bincount(sector, towers * azimuth_deg) / in_sector, in_sector / in_sector.sum()


def states(air: Array, square_on_deg: Array, direction_deg: Array) -> Indices:
    """Hours with much the same air, direction and swing share a number. Those with no direction go by their swing."""
    angle = np.radians(np.nan_to_num(direction_deg))
    east, north = (np.rint(square_on_deg * part(angle) / _SWING_STEP_DEG) for part in (np.sin, np.cos))
    key = ((np.rint(air / _AIR_STEP) * 2000 + east) * 2000 + north) * 2 + np.isnan(direction_deg)
    state: Indices = pd.factorize(key)[0]
    return state


def together(risk_of: Callable[[float], Array], towers: int, spread: Spread) -> Array:
    """Each state's risk, from each cell's with a given number of towers in it.

    The line counts as so many towers like its worst that it has as many flashovers, were each surged by itself. Risk
    grows more slowly than that number, since they share the surge; it is interpolated in logarithms.
    """
    alone = risk_of(1)
    each = alone[spread.cell]
    worst = spread.cell[np.arange(len(each)), each.argmax(axis=1)]
    tiny = np.finfo(float).tiny
    like_worst = towers * (each @ spread.tower_share + tiny) / (alone[worst] + tiny)
    if towers == 1:
        return np.asarray(each @ spread.tower_share)
    one, some, every = (np.log(risk[worst] + tiny) for risk in (alone, risk_of(towers**0.5), risk_of(towers)))
    x = np.log(like_worst.clip(1)) / np.log(towers)
    log_risk = one * (2 * x - 1) * (x - 1) + 4 * some * x * (1 - x) + every * x * (2 * x - 1)
    risk: Array = np.exp(np.minimum(log_risk, every)) * like_worst.clip(max=1)
    return risk
