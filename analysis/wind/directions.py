"""This module models the directions of storms, which load a line by their component perpendicular to it.

Opposite directions load a line equally, so they are counted together. A bearing of NaN is perpendicular to every wind.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.probability.distributions import Distribution
from analysis.wind import reduced
from analysis.wind.failure import GUSTS_MS

DIRECTION_STEP_DEG = 7.5
BEARING_STEP_DEG = 2.5
DIRECTIONS_DEG = np.arange(DIRECTION_STEP_DEG / 2, 180, DIRECTION_STEP_DEG)
BEARINGS_DEG = np.arange(0, 180, BEARING_STEP_DEG)
LOG_GUSTS = np.log(GUSTS_MS[::4])
# Normal scores of a line's resistance to one storm, which varies with turbulence and individual tower strength.
STORM_SCORES = np.arange(-7.5, 5, 0.75)
_LOG_HAZARDS = np.log(-special.log_ndtr(-STORM_SCORES))
# Near a design wind, the number of storms that exceed a speed falls about as this power of it.
TAIL_POWER = 8
_STEEPEST_PER_DEG = 0.09
_TINY = 1e-300


class StormExposure(NamedTuple):
    """The bearing and number of towers of each piece of a line.

    A gust across a piece is multiplied by its entry in `factors`, which allows for terrain and tower design.
    """

    bearings_deg: Array
    factors: Array
    towers: Array

    def pooled(self) -> "StormExposure":
        """Merge the pieces onto the grid `BEARINGS_DEG`.

        Each piece's towers are shared between the two nearest grid bearings, so that results vary smoothly with
        bearing.
        """
        lower, upper, share = _neighbours(self.bearings_deg)
        keys = np.append(lower, upper) + 1j * np.tile(self.factors, 2)
        towers = np.append(self.towers * (1 - share), self.towers * share)
        unique_keys, group = np.unique(keys[towers > 0], return_inverse=True)
        bearings_deg = np.append(BEARINGS_DEG, np.nan)[unique_keys.real.astype(int)]
        return StormExposure(bearings_deg, unique_keys.imag, np.bincount(group, towers[towers > 0]).astype(float))


class Storms(Protocol):
    """A model of how often storms of one type come from each direction."""

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        """Return the storms per year that exceed each bearing's row of gusts, with axes (direction, bearing, gust)."""

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        """Return the storms per year that bring down a tower, when each storm covers the whole line.

        The axes are the shifts of log strength and `STORM_SCORES`. A tower survives each of `LOG_GUSTS` across the line
        with the probability exp(-exp(log_hazard)).
        """


@dataclass(frozen=True, eq=False)
class Undirected:
    """Storms with no recorded direction, which are assumed perpendicular to every piece of the line."""

    maxima: Distribution

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        """Return the storms per year that exceed each gust, which are the same for every bearing."""
        return np.exp(-reduced.of(self.maxima, np.exp(log_gusts)))[None]

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        """Return the storms per year that bring down a tower, by strength shift and storm score."""
        (log_gusts,) = _felling_gusts(line._replace(bearings_deg=line.bearings_deg * np.nan), log_hazard, 1)
        return np.exp(-reduced.of(self.maxima, np.exp(shifts[:, None] + log_gusts)))


@dataclass(frozen=True, eq=False)
class BySector:
    """Storms given by the `maxima` of eight sectors. Within a sector, all directions are equally likely."""

    maxima: Distribution

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        """Return the storms per year whose perpendicular component exceeds each gust, by direction and bearing."""
        return self._rates(np.exp(log_gusts) / _across(bearings_deg).T[:, :, None])

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        """Return the storms per year from all directions that bring down a tower, by strength shift and storm score."""
        gusts_ms = np.exp(_felling_gusts(line, log_hazard, len(DIRECTIONS_DEG)))
        return np.asarray(self._rates(gusts_ms[:, None] * np.exp(shifts)[:, None]).sum(axis=0))

    def _rates(self, gusts_ms: Array) -> Array:
        """Return the storms per year that exceed the gusts from each direction, adding the opposite direction."""
        # The directions cover half a turn, which holds four of the eight sectors. The first axis is the two halves.
        per_sector = len(DIRECTIONS_DEG) // 4
        sides = {
            name: np.repeat(values, per_sector).reshape(2, -1, 1, 1) for name, values in self.maxima.parameters.items()
        }
        return np.asarray(np.exp(-reduced.of(Distribution("gumbel", sides), gusts_ms)).sum(axis=0) / per_sector)


@dataclass(frozen=True, eq=False)
class ByBearing:
    """A station's storms, with a separate fit to the annual maxima across each bearing.

    The recorded directions determine which storms two bearings share. `variates` has a row for each of `BEARINGS_DEG`,
    a last row for no bearing, and a column for each of `LOG_GUSTS`. `weights` holds the share of strong gusts from each
    of `DIRECTIONS_DEG`, followed by the share with no direction.
    """

    variates: Array
    weights: Array

    def exceeding(self, bearings_deg: Array, log_gusts: Array) -> Array:
        """Return the storms per year that exceed each gust across each bearing, divided among the directions."""
        lower, upper, share = _neighbours(bearings_deg)
        rows = self.variates[lower] + share[:, None] * (self.variates[upper] - self.variates[lower])
        variates = np.array([np.interp(gusts, LOG_GUSTS, row) for gusts, row in zip(log_gusts, rows, strict=True)])
        shares = self.weights * self._reach(bearings_deg)
        return np.asarray((shares / shares.sum(axis=1, keepdims=True)).T[:, :, None] * np.exp(-variates))

    def felling(self, line: StormExposure, log_hazard: Array, shifts: Array) -> Array:
        """Return the storms per year from all directions that bring down a tower, by strength shift and storm score."""
        line = line.pooled()
        size = len(reduced.GRID)
        hazard = np.zeros((len(self.weights), size, len(shifts)))
        # A storm counts as this many grid steps more frequent on a bearing that it meets obliquely.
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
        """Return how often storms from each direction exceed a speed across each bearing, relative to perpendicular
        ones.
        """
        return np.column_stack([_across(bearings_deg) ** TAIL_POWER, np.ones(len(bearings_deg))])


def without_notches(variates: Array) -> Array:
    """Limit how much safer a bearing can be than its neighbours. `variates` has a row for each of `BEARINGS_DEG`.

    A few storms can leave a narrow dip in the fits, but an hourly mean direction does not locate a gust so precisely.
    """
    apart_deg = np.abs((BEARINGS_DEG[:, None] - BEARINGS_DEG + 90) % 180 - 90)
    return np.array([(variates + _STEEPEST_PER_DEG * row[:, None]).min(axis=0) for row in apart_deg])


def _across(bearings_deg: Array) -> Array:
    """Return the share of a gust that is perpendicular to the line, with axes (bearing, direction)."""
    return np.nan_to_num(np.abs(np.sin(np.radians(DIRECTIONS_DEG - bearings_deg[:, None]))), nan=1).clip(1e-3)


def _neighbours(bearings_deg: Array) -> tuple[np.ndarray, np.ndarray, Array]:
    """Return the indices of the two grid bearings around each bearing, and the interpolation weight of the second.

    A bearing of NaN gets the index after the last of `BEARINGS_DEG`.
    """
    count = len(BEARINGS_DEG)
    is_blank = np.isnan(bearings_deg)
    whole, share = np.divmod(np.nan_to_num(bearings_deg) / BEARING_STEP_DEG, 1)
    lower, upper = (np.where(is_blank, count, (whole.astype(int) + step) % count) for step in (0, 1))
    return lower, upper, share


def _felling_gusts(line: StormExposure, log_hazard: Array, directions: int) -> Array:
    """Return the log of the gust that brings down a tower of the line, by direction and `STORM_SCORES`."""
    line = line.pooled()
    hazard = np.zeros((directions, len(LOG_GUSTS)))
    for across, factor, towers in zip(_across(line.bearings_deg)[:, :directions], *line[1:], strict=True):
        hazard += towers * np.exp(np.interp(LOG_GUSTS + np.log(factor * across)[:, None], LOG_GUSTS, log_hazard))
    return np.array([np.interp(_LOG_HAZARDS, curve, LOG_GUSTS) for curve in np.log(hazard + _TINY)])
