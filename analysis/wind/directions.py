"""Storms of one type as they come from each direction, and load each bearing by their component across it.

Opposite directions load a line alike, so they are counted together. A bearing of NaN is square to every wind.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.probability.distributions import Distribution
from analysis.wind import reduced
from analysis.wind.failure import GUSTS_MS

DIRECTION_STEP_DEG, BEARING_STEP_DEG = 7.5, 2.5
DIRECTIONS_DEG = np.arange(DIRECTION_STEP_DEG / 2, 180, DIRECTION_STEP_DEG)
BEARINGS_DEG = np.arange(0, 180, BEARING_STEP_DEG)
LOG_GUSTS = np.log(GUSTS_MS[::4])
# Normal scores of how a line fares in one storm, from the luck of its turbulence and of its towers' own strengths.
LUCK = np.arange(-7.5, 5, 0.75)
_LOG_HAZARDS = np.log(-special.log_ndtr(-LUCK))
# Near a design wind, the number of storms that exceed a speed falls about as this power of it.
TAIL_POWER = 8
_STEEPEST_PER_DEG = 0.09
_TINY = 1e-300


class StormExposure(NamedTuple):
    """Pieces of line. A gust across one counts `factors` times, for its terrain and its towers' design."""

    bearings_deg: Array
    factors: Array
    towers: Array

    def pooled(self) -> "StormExposure":
        """On `BEARINGS_DEG`: a piece's towers are shared between its two neighbours there, so nothing jumps."""
        lower, upper, share = _neighbours(self.bearings_deg)
        keys = np.append(lower, upper) + 1j * np.tile(self.factors, 2)
        towers = np.append(self.towers * (1 - share), self.towers * share)
        found, group = np.unique(keys[towers > 0], return_inverse=True)
        bearings_deg = np.append(BEARINGS_DEG, np.nan)[found.real.astype(int)]
        return StormExposure(bearings_deg, found.imag, np.bincount(group, towers[towers > 0]).astype(float))


class Storms(Protocol):
    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        """Storms a year that pass each bearing's row of gusts across it, as (direction, bearing, gust)."""

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        """Storms a year that fell a line which each covers whole, by shift of its log strength and by `LUCK`.

        A tower survives each of `LOG_GUSTS` across it with the chance exp(-exp(log_hazard)).
        """


@dataclass(frozen=True, eq=False)
class Undirected:
    """With no direction on record, every storm is square to every piece of the line."""

    maxima: Distribution

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        return np.exp(-reduced.of(self.maxima, np.exp(log_gusts)))[None]

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        (log_gusts,) = _felling_gusts(line._replace(bearings_deg=line.bearings_deg * np.nan), log_hazard, 1)
        return np.exp(-reduced.of(self.maxima, np.exp(shifts[:, None] + log_gusts)))


@dataclass(frozen=True, eq=False)
class BySector:
    """`maxima` are those of the eight sectors, in which storms come evenly from every direction."""

    maxima: Distribution

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        return self._rates(np.exp(log_gusts) / _across(bearings_deg).T[:, :, None])

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        gusts_ms = np.exp(_felling_gusts(line, log_hazard, len(DIRECTIONS_DEG)))
        return np.asarray(self._rates(gusts_ms[:, None] * np.exp(shifts)[:, None]).sum(axis=0))

    def _rates(self, gusts_ms: Array) -> Array:
        each = len(DIRECTIONS_DEG) // 4
        sides = {name: np.repeat(values, each).reshape(2, -1, 1, 1) for name, values in self.maxima.parameters.items()}
        return np.asarray(np.exp(-reduced.of(Distribution("gumbel", sides), gusts_ms)).sum(axis=0) / each)


@dataclass(frozen=True, eq=False)
class ByBearing:
    """A station's. Each bearing keeps the fit to its own maxima; the record's directions say which storms they share.

    `variates` has a row for each of `BEARINGS_DEG`, then one for no bearing, and a column for each of `LOG_GUSTS`.
    `weights` are of the strong gusts from each of `DIRECTIONS_DEG`, then of those with no direction.
    """

    variates: Array
    weights: Array

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        lower, upper, share = _neighbours(bearings_deg)
        rows = self.variates[lower] + share[:, None] * (self.variates[upper] - self.variates[lower])
        variates = np.array([np.interp(gusts, LOG_GUSTS, row) for gusts, row in zip(log_gusts, rows, strict=True)])
        shares = self.weights * self._reach(bearings_deg)
        return np.asarray((shares / shares.sum(axis=1, keepdims=True)).T[:, :, None] * np.exp(-variates))

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        line, size = line.pooled(), len(reduced.GRID)
        hazard = np.zeros((len(self.weights), size, len(shifts)))
        # A storm counts as this many steps commoner on a bearing that it is not square to.
        steps = np.rint(-np.log(self._reach(line.bearings_deg)) / reduced.STEP).astype(int)
        for row, factor, towers, lags in zip(_neighbours(line.bearings_deg)[0], *line[1:], steps, strict=True):
            variates = reduced.GRID - np.log(self.weights @ np.exp(-reduced.STEP * lags))
            rising = self.variates[row] + 1e-9 * LOG_GUSTS
            log_gusts = np.interp(variates, rising, LOG_GUSTS) + np.log(factor)
            own = towers * np.exp(np.interp(log_gusts[:, None] - shifts, LOG_GUSTS, log_hazard))
            for direction in np.flatnonzero((lags < size) & (self.weights > 0)):
                hazard[direction, lags[direction] :] += own[: size - lags[direction]]
        curves = np.log(hazard + _TINY).transpose(0, 2, 1).reshape(-1, size)
        variates = np.array([np.interp(_LOG_HAZARDS, curve, reduced.GRID) for curve in curves])
        return np.tensordot(self.weights, np.exp(-variates).reshape(len(self.weights), len(shifts), -1), 1)

    def _reach(self, bearings_deg: Array) -> Array:
        return np.column_stack([_across(bearings_deg) ** TAIL_POWER, np.ones(len(bearings_deg))])


def without_notches(variates: Array) -> Array:
    """A bearing counts as hardly safer than those near it. There is a row for each of `BEARINGS_DEG`.

    A few storms can leave a narrow notch in the fits, and the hour's mean direction does not place a gust so finely.
    """
    apart_deg = np.abs((BEARINGS_DEG[:, None] - BEARINGS_DEG + 90) % 180 - 90)
    return np.array([(variates + _STEEPEST_PER_DEG * row[:, None]).min(axis=0) for row in apart_deg])


def _across(bearings_deg: Array) -> Array:
    """The share of each direction's gust that is across each bearing, as (bearing, direction)."""
    return np.nan_to_num(np.abs(np.sin(np.radians(DIRECTIONS_DEG - bearings_deg[:, None]))), nan=1).clip(1e-3)


def _neighbours(bearings_deg: Array) -> tuple[np.ndarray, np.ndarray, Array]:
    """The two of `BEARINGS_DEG` about each, and the share of the second. No bearing has the place after the last."""
    count, is_blank = len(BEARINGS_DEG), np.isnan(bearings_deg)
    whole, share = np.divmod(np.nan_to_num(bearings_deg) / BEARING_STEP_DEG, 1)
    lower, upper = (np.where(is_blank, count, (whole.astype(int) + step) % count) for step in (0, 1))
    return lower, upper, share


def _felling_gusts(line: StormExposure, log_hazard: Array, directions: int) -> Array:
    """The log of the gust that fells the line, by direction and `LUCK`."""
    line, hazard = line.pooled(), np.zeros((directions, len(LOG_GUSTS)))
    for across, factor, towers in zip(_across(line.bearings_deg)[:, :directions], *line[1:], strict=True):
        hazard += towers * np.exp(np.interp(LOG_GUSTS + np.log(factor * across)[:, None], LOG_GUSTS, log_hazard))
    return np.array([np.interp(_LOG_HAZARDS, curve, LOG_GUSTS) for curve in np.log(hazard + _TINY)])
