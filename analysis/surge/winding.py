"""Flashover risk on a line that bends, where one wind swings each stretch differently under one surge."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices
from analysis.line import StatedLine

_SECTOR_DEG = 10
_AIR_STEP = 0.002
_SWING_STEP_DEG = 0.2


class Spread(NamedTuple):
    """The weather cell of each group of towers in each weather state, as (states, groups).

    `tower_share` is each group's share of the towers, and `weight` is each state's share of the time.
    """

    cell: Indices
    tower_share: Array
    weight: Array


def groups(line: StatedLine) -> tuple[Array, Array]:
    """Group the towers into 10° sectors of bearing, and return each group's mean bearing and share of towers.

    The bearing is NaN if the line has none.
    """
    if line.route.points:
        segments = line.route.segments
        azimuth_deg = segments.azimuth_deg
        towers = line.route.tower_shares
    elif line.stretches:
        azimuth_deg, towers = np.array(
            [(stretch.azimuth_deg, stretch.towers) for stretch in line.stretches], dtype=float
        ).T
    else:
        return np.array([line.azimuth_deg], dtype=float), np.ones(1)
    sector = np.unique(azimuth_deg // _SECTOR_DEG, return_inverse=True)[1]
    in_sector = np.bincount(sector, towers)
    return np.bincount(sector, towers * azimuth_deg) / in_sector, in_sector / in_sector.sum()


def states(air: Array, square_on_deg: Array, direction_deg: Array) -> Indices:
    """Return a state number for each hour, shared by hours with similar air strength, wind direction and swing.

    `square_on_deg` is the swing in a perpendicular wind. Hours with no direction are grouped by air and swing only.
    """
    angle = np.radians(np.nan_to_num(direction_deg))
    east, north = (np.rint(square_on_deg * part(angle) / _SWING_STEP_DEG) for part in (np.sin, np.cos))
    key = ((np.rint(air / _AIR_STEP) * 2000 + east) * 2000 + north) * 2 + np.isnan(direction_deg)
    state: Indices = pd.factorize(key)[0]
    return state


def together(risk_of: Callable[[float], Array], towers: int, spread: Spread) -> Array:
    """Return the line's flashover risk in each weather state. `risk_of(n)` is each cell's risk for n towers.

    The line is replaced by a number of copies of its worst tower, chosen to give the same sum of single-tower risks.
    The risk grows more slowly than that number, because the towers share one surge. It is interpolated in logarithms
    between the risks of one tower, the square root of `towers`, and all towers.
    """
    alone = risk_of(1)
    by_group = alone[spread.cell]
    worst = spread.cell[np.arange(len(by_group)), by_group.argmax(axis=1)]
    tiny = np.finfo(float).tiny
    like_worst = towers * (by_group @ spread.tower_share + tiny) / (alone[worst] + tiny)
    if towers == 1:
        return np.asarray(by_group @ spread.tower_share)
    log_one, log_root, log_all = (np.log(risk[worst] + tiny) for risk in (alone, risk_of(towers**0.5), risk_of(towers)))
    log_fraction = np.log(like_worst.clip(1)) / np.log(towers)
    log_risk = (
        log_one * (2 * log_fraction - 1) * (log_fraction - 1)
        + 4 * log_root * log_fraction * (1 - log_fraction)
        + log_all * log_fraction * (2 * log_fraction - 1)
    )
    risk: Array = np.exp(np.minimum(log_risk, log_all)) * like_worst.clip(max=1)
    return risk
