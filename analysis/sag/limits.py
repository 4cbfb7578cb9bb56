"""The clearance-limited temperature of each span, and the hourly ampacities at the lowest such temperature."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Array, Mask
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
_UNLIMITED_M = 1e4  # This margin never governs. It is finite, so that margins can be interpolated.


@dataclass(frozen=True, eq=False)
class ClearanceLimits:
    """The clearance-limited temperature of each span, in still air and in the final state.

    `margin_m` runs over the temperatures of `grid_c` and then over spans. A span's `temperature_c` is -inf if the span
    is too low at any temperature, and inf if it keeps its clearance at the top of the grid. A span that is not
    checked limits nothing: its temperature is inf, and its margin is larger than any real one.
    """

    grid_c: Array
    margin_m: Array
    temperature_c: Array
    is_checked: Mask

    @property
    def critical_span(self) -> int:
        """The index of the span with the lowest limit. A tie goes to the span with the smallest margin."""
        margin_m = self.margin_m[0 if self.temperature_c.min() < 0 else -1]
        return int(np.lexsort((margin_m, self.temperature_c))[0])

    @property
    def critical_c(self) -> float:
        """The section's clearance-limited temperature, which is the lowest of any span."""
        return float(self.temperature_c.min())

    @property
    def design_temperature_c(self) -> float | None:
        """The clearance-limited temperature rounded down to 0.1 °C, or None outside the range of the input."""
        return float(np.floor(10 * self.critical_c) / 10) if 0 <= self.critical_c <= HOTTEST_C else None


@dataclass(frozen=True, eq=False)
class RatedHours:
    """The selected hours, and the current that heats the conductor to the clearance-limited temperature in each."""

    selection: Selection
    ampacities: HourlySample


def find_limits(stringing: Stringing, model: Model, conditions: tuple[SpanCondition, ...]) -> ClearanceLimits:
    """Return the temperature at which each span reaches its required clearance, in the final state."""
    extra_k, _ = by_span(conditions, len(stringing.unstressed_m))
    is_checked = stringing.terrain.is_checked

    def margins_m(grid_c: Array) -> Array:
        """Return the clearance margin of each span at each of these temperatures."""
        if not is_checked.any():
            return np.full((len(grid_c), len(is_checked)), _UNLIMITED_M)
        shape = stringing.at(grid_c[:, None] + extra_k, model=model, stage="final")
        return np.where(is_checked, least_clearances(shape, stringing.terrain.surfaces).margin_m, _UNLIMITED_M)

    margin_m = margins_m(_GRID_C)
    limit_c = _first_zero_c(_GRID_C, margin_m)
    if stringing.material.metals and np.isfinite(limit_c.min()):
        # A cubic rounds off the knee, so the temperature that the risk rests on gets a finer grid around it.
        finer_c = np.setdiff1d((limit_c.min() + _FINER_K).round(3).clip(COLDEST_C, HOTTEST_C), _GRID_C)
        grid_c = np.append(_GRID_C, finer_c)
        order = grid_c.argsort()
        limit_c = _first_zero_c(grid_c[order], np.vstack([margin_m, margins_m(finer_c)])[order])
    return ClearanceLimits(_GRID_C, margin_m, limit_c, is_checked)


def rate_hours(line: StatedLine, selection: Selection, critical_c: float) -> RatedHours:
    """Return the ampacity of each selected hour at the clearance-limited temperature `critical_c`."""
    return RatedHours(selection, selection.ampacities(line, float(np.clip(critical_c, COLDEST_C, HOTTEST_C))))


def _first_zero_c(grid_c: Array, margin_m: Array) -> Array:
    """Return the lowest temperature at which each span's margin is zero, by bisection on a monotone cubic.

    The result is -inf if the margin is negative at the first temperature, and inf if it is never negative.
    """
    is_short = margin_m < 0
    interval = (is_short.argmax(axis=0) - 1).clip(0)
    cubic = PchipInterpolator(grid_c, margin_m).c[:, interval, np.arange(len(interval))]
    rise_k = np.zeros(len(interval))
    step_k = np.diff(grid_c)[interval]
    for _ in range(_HALVINGS):
        step_k /= 2
        rise_k += step_k * (np.polynomial.polynomial.polyval(rise_k + step_k, cubic[::-1], tensor=False) >= 0)
    return np.select([is_short[0], ~is_short.any(axis=0)], [-np.inf, np.inf], grid_c[interval] + rise_k)
