"""What holds a line's current down, and the most that it can carry within all of that."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Mask
from analysis.line import StatedLine
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.results import Estimate
from analysis.sag import limits as sag
from analysis.sag.tensioning import Tensioned

LINE_FIELDS = ("conductor_choice", "bundle", "max_temperature_c")
TEMPERATURE, CLEARANCE, TERMINAL = "Conductor temperature", "Clearance", "Terminal equipment"


class Limit(NamedTuple):
    """The conductor may pass this temperature in a share `risk` of the hours."""

    temperature_c: float
    risk: float


@dataclass(frozen=True, eq=False)
class Clearance:
    spans: sag.ClearanceLimits
    span_name: str
    risk: float

    def temperature_c(self, margin_m: float = 0) -> float:
        """The highest at which every span keeps this much over its required clearance."""
        found_c = self.spans.critical_c
        if margin_m:
            grid_c = np.arange(COLDEST_C, HOTTEST_C, 0.1)
            least_m = PchipInterpolator(self.spans.grid_c, self.spans.margin_m)(grid_c).min(axis=1)
            found_c = min(found_c, grid_c[least_m < margin_m].min(initial=np.inf) - 0.1)
        return float(np.clip(found_c, COLDEST_C, HOTTEST_C))


@dataclass(frozen=True, eq=False)
class RatingLimits:
    """`clearance` is None where it was not assessed."""

    line: StatedLine
    risk: float
    clearance: Clearance | None
    terminal_a: float | None
    voltage_kv: float | None

    @property
    def design_c(self) -> float:
        return min(self.line.max_temperature_c, self.line.conductor.highest_c)

    @property
    def thermal(self) -> dict[str, Limit]:
        found = {TEMPERATURE: Limit(self.design_c, self.risk)}
        if self.clearance:
            found[CLEARANCE] = Limit(self.clearance.temperature_c(), self.clearance.risk)
        return found

    def mva(self, current_a: float) -> float:
        return current_a * mva_per_ampere(self.voltage_kv) if self.voltage_kv else math.nan

    def cause(self, name: str) -> str:
        """A limit, to follow `limited by`."""
        if name == CLEARANCE and self.clearance:
            return f"the clearance of {self.clearance.span_name}"
        return f"the conductor's {self.design_c:g} °C" if name == TEMPERATURE else "its terminal equipment"

    def within(self, by_limit: Mapping[str, Estimate]) -> "Capacity":
        terminal_a = self.terminal_a
        return Capacity({**by_limit, **({TERMINAL: Estimate(terminal_a)} if terminal_a else {})})


@dataclass(frozen=True, eq=False)
class Capacity:
    """The current that each limit allows by itself."""

    by_limit: Mapping[str, Estimate]

    @property
    def limited_by(self) -> str:
        return min(self.by_limit, key=lambda name: self.by_limit[name].value)

    @property
    def but_for_clearance_a(self) -> float:
        return min(each.value for name, each in self.by_limit.items() if name != CLEARANCE)

    @property
    def current_a(self) -> Estimate:
        """Each end of the band is the least of the limits' own."""
        each, least = self.by_limit.values(), self.by_limit[self.limited_by]
        low = min(one.value if one.low is None else one.low for one in each)
        high = min(one.value if one.high is None else one.high for one in each)
        if least.replicates is None:
            return Estimate(least.value, low, high)
        replicates = reduce(np.minimum, (one.value if one.replicates is None else one.replicates for one in each))
        return replace(least, low=low, high=high, replicates=np.asarray(replicates))


@dataclass(frozen=True, eq=False)
class Hourly:
    """Each hour's current that just reaches each limit. `factor` multiplies that of the conductor's temperature."""

    limits: RatingLimits
    selection: Selection
    samples: Mapping[str, HourlySample]
    factor: float = 1.0

    def among(self, hours: Mask) -> "Hourly":
        """`hours` covers the whole record."""
        return replace(self, samples={name: each.where(hours[each.hours]) for name, each in self.samples.items()})

    def capacity(self) -> Capacity:
        found = {name: self.samples[name].quantile(limit.risk) for name, limit in self.limits.thermal.items()}
        return self.limits.within(found | {TEMPERATURE: scaled(found[TEMPERATURE], self.factor)})


def mva_per_ampere(voltage_kv: float) -> float:
    """Of one circuit."""
    return math.sqrt(3) * voltage_kv / 1000


def clearance_of(strung: Tensioned, spans: sag.ClearanceLimits, risk: float) -> Clearance:
    return Clearance(spans, strung.stringing.terrain.span_name(spans.critical_span), risk)


def steady(limits: RatingLimits, *rated: sag.RatedHours) -> Hourly:
    """`rated` is in the order of `limits.thermal`."""
    samples = {name: hours.ampacities for name, hours in zip(limits.thermal, rated, strict=True)}
    return Hourly(limits, rated[0].selection, samples)


def scaled(estimate: Estimate, factor: float) -> Estimate:
    low, high = (None if end is None else factor * end for end in (estimate.low, estimate.high))
    replicates = None if estimate.replicates is None else factor * estimate.replicates
    return replace(estimate, value=factor * estimate.value, low=low, high=high, replicates=replicates)
