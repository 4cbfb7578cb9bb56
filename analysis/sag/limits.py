"""The temperature at which each span's clearance runs out, and how often the conductor is hotter than that."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.sag.clearance import least_clearances
from analysis.sag.inputs import Model, SpanCondition
from analysis.sag.stringing import Stringing, by_span

_GRID_C = np.linspace(COLDEST_C, HOTTEST_C, 36)
_FINER_K = np.array([-0.8, 0, 0.8])
_HALVINGS = 24


@dataclass(frozen=True, eq=False)
class ClearanceLimits:
    """In still air, in the final state. `margin_m` is by temperature of the grid and span.

    A span's limit is -inf if it is too low however cold, and inf if it still clears at the top of the grid.
    """

    grid_c: Array
    margin_m: Array
    temperature_c: Array

    @property
    def critical_span(self) -> int:
        """The first to run out; among spans that always or never do, the one with the least margin."""
        margin_m = self.margin_m[0 if self.temperature_c.min() < 0 else -1]
        return int(np.lexsort((margin_m, self.temperature_c))[0])

    @property
    def critical_c(self) -> float:
        return float(self.temperature_c.min())

    @property
    def design_temperature_c(self) -> float | None:
        """The critical temperature rounded down to a tenth, if a line can have it."""
        return float(np.floor(10 * self.critical_c) / 10) if 0 <= self.critical_c <= HOTTEST_C else None


@dataclass(frozen=True, eq=False)
class RatedHours:
    """Each hour's current that takes the conductor to the critical temperature."""

    selection: Selection
    ampacities: HourlySample


def find_limits(stringing: Stringing, model: Model, conditions: tuple[SpanCondition, ...]) -> ClearanceLimits:
    extra_k, _ = by_span(conditions, len(stringing.unstressed_m))

    def margins_m(grid_c: Array) -> Array:
        shape = stringing.at(grid_c[:, None] + extra_k, model=model, stage="final")
        return least_clearances(shape, stringing.terrain.surfaces).margin_m

    margin_m = margins_m(_GRID_C)
    limit_c = _first_zero_c(_GRID_C, margin_m)
    if stringing.material.metals and np.isfinite(limit_c.min()):
        # A cubic rounds off the knee, so the temperature that the risk rests on gets a finer grid around it.
        finer_c = np.setdiff1d((limit_c.min() + _FINER_K).round(3).clip(COLDEST_C, HOTTEST_C), _GRID_C)
        grid_c = np.append(_GRID_C, finer_c)
        order = grid_c.argsort()
        limit_c = _first_zero_c(grid_c[order], np.vstack([margin_m, margins_m(finer_c)])[order])
    return ClearanceLimits(_GRID_C, margin_m, limit_c)


def rate_hours(line: StatedLine, selection: Selection, critical_c: float) -> RatedHours:
    return RatedHours(selection, selection.ampacities(line, float(np.clip(critical_c, COLDEST_C, HOTTEST_C))))


def _first_zero_c(grid_c: Array, margin_m: Array) -> Array:
    """By bisection on each span's monotone cubic through the grid."""
    is_short = margin_m < 0
    interval = (is_short.argmax(axis=0) - 1).clip(0)
    cubic = PchipInterpolator(grid_c, margin_m).c[:, interval, np.arange(len(interval))]
    rise_k, step_k = np.zeros(len(interval)), np.diff(grid_c)[interval]
    for _ in range(_HALVINGS):
        step_k /= 2
        rise_k += step_k * (np.polynomial.polynomial.polyval(rise_k + step_k, cubic[::-1], tensor=False) >= 0)
    return np.select([is_short[0], ~is_short.any(axis=0)], [-np.inf, np.inf], grid_c[interval] + rise_k)
