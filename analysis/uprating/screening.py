"""What another conductor needs in order to carry a current: how hot it runs, and how far its clamps must rise."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Array
from analysis.capacity.limits import TEMPERATURE, Hourly
from analysis.conductors import Conductor
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.sag.limits import ClearanceLimits
from analysis.thermal.balance import HOTTEST_C, ampacity, temperature
from analysis.thermal.convection import Model
from analysis.thermal.weather import Weather

_SCREENED_HOURS = 2000
_SPARE_K, _SPARE_M, _STEP_M = 0.05, 0.02, 0.1


@dataclass(frozen=True, eq=False)
class Screen:
    """A few hours, spread evenly from the worst to the best, that rate any conductor roughly and quickly."""

    weathers: list[Weather]
    rank: int
    model: Model

    @classmethod
    def of(cls, present: Hourly) -> Self:
        sample, selection = present.samples[TEMPERATURE], present.selection
        places = np.unique(np.linspace(0, len(sample) - 1, _SCREENED_HOURS).astype(np.intp))
        rating_a = present.capacity().by_limit[TEMPERATURE].value
        rank = min(int(np.searchsorted(sample.values[places], rating_a)), len(places) - 1)
        return cls(replace(selection, hours=sample.hours[places]).weathers, rank, selection.exposure.settings.model)

    def rating_a(self, conductor: Conductor, temperature_c: float) -> float:
        each_a = [ampacity(conductor, at, max_temperature_c=temperature_c, model=self.model) for at in self.weathers]
        return float(np.partition(np.min(each_a, axis=0), self.rank)[self.rank])


def temperatures_c(line: StatedLine, selection: Selection, current_a: float, *risks: float) -> tuple[float, ...]:
    """Those that the conductor passes in no more than each share of the hours."""
    conductor, each_a, model = line.conductor, current_a / line.bundle, selection.exposure.settings.model
    coolness = selection.least(lambda at: -temperature(conductor, at, current_a=each_a, model=model))
    sample = HourlySample.of(coolness.clip(-HOTTEST_C), selection.hours, selection.plan)
    return tuple(_SPARE_K - sample.quantile(risk).value for risk in risks)


def shortfalls_m(limits: ClearanceLimits, temperature_c: float) -> Array:
    """How far each span must rise to keep its clearance up to this temperature, in whole steps."""
    margin_m = PchipInterpolator(limits.grid_c, limits.margin_m)(temperature_c)
    steps = np.ceil((_SPARE_M - margin_m) / _STEP_M).clip(1)
    return np.where(limits.temperature_c < temperature_c, _STEP_M * steps, 0)


def at_towers_m(spans_m: Array) -> Array:
    """A span rises by as much as both its ends do."""
    padded_m = np.pad(spans_m, 1)
    rises_m: Array = np.maximum(padded_m[:-1], padded_m[1:])
    return rises_m
