"""The temperature at which each span's clearance runs out, and how often the conductor is hotter than that."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.probability.empirical import HourlySample
from analysis.sag.clearance import least_clearances
from analysis.sag.inputs import Model, SpanCondition
from analysis.sag.stringing import Stringing, by_span
from analysis.thermal.exposure import Selection

_GRID_C = np.linspace(COLDEST_C, HOTTEST_C, 36)
_HALVINGS = 24


@dataclass(frozen=True, eq=False)
class Limits:
    """In still air, after creep. `margin_m` is by temperature of the grid and span.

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


def find_limits(stringing: Stringing, model: Model, creep_k: float, conditions: tuple[SpanCondition, ...]) -> Limits:
    extra_k, _ = by_span(conditions, len(stringing.unstressed_m))
    shape = stringing.at(_GRID_C[:, None] + creep_k + extra_k, model=model)
    margin_m = least_clearances(shape, stringing.terrain.surfaces).margin_m
    return Limits(_GRID_C, margin_m, _first_zero_c(margin_m))


def rate_hours(line: StatedLine, selection: Selection, critical_c: float) -> RatedHours:
    return RatedHours(selection, selection.ampacities(line, float(np.clip(critical_c, COLDEST_C, HOTTEST_C))))


def _first_zero_c(margin_m: Array) -> Array:
    """By bisection on each span's monotone cubic through the grid."""
    is_short = margin_m < 0
    interval = (is_short.argmax(axis=0) - 1).clip(0)
    cubic = PchipInterpolator(_GRID_C, margin_m).c[:, interval, np.arange(len(interval))]
    rise_k, step_k = np.zeros(len(interval)), _GRID_C[1] - _GRID_C[0]
    for _ in range(_HALVINGS):
        step_k /= 2
        rise_k += step_k * (np.polynomial.polynomial.polyval(rise_k + step_k, cubic[::-1], tensor=False) >= 0)
    return np.select([is_short[0], ~is_short.any(axis=0)], [-np.inf, np.inf], _GRID_C[interval] + rise_k)
