"""This module defines the limits on a line's current, and finds the highest current that meets them all."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple, Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis import formatting
from analysis.arrays import Mask
from analysis.line import StatedLine
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.results import Estimate
from analysis.sag import limits as sag
from analysis.sag.tensioning import Tensioned

LINE_FIELDS = ("conductor_choice", "bundle", "max_temperature_c")
TEMPERATURE = "Conductor temperature"
CLEARANCE = "Clearance"
TERMINAL = "Terminal equipment"


class Limit(NamedTuple):
    """A conductor temperature that may be exceeded in a share `risk` of the hours."""

    temperature_c: float
    risk: float


@dataclass(frozen=True, eq=False)
class Clearance:
    """The ground clearance limit: each span's margins, the name of the critical span, and the accepted risk."""

    spans: sag.ClearanceLimits
    span_name: str
    risk: float

    def temperature_c(self, reduction_m: float = 0) -> float:
        """Return the highest conductor temperature at which every span keeps its required clearance.

        `reduction_m` lowers the required clearance of every span.
        """
        highest_c = self.spans.critical_c
        if reduction_m:
            grid_c = np.arange(COLDEST_C, HOTTEST_C, 0.1)
            least_m = PchipInterpolator(self.spans.grid_c, self.spans.margin_m)(grid_c).min(axis=1)
            highest_c = max(highest_c, grid_c[least_m < -reduction_m].min(initial=np.inf) - 0.1)
        return float(np.clip(highest_c, COLDEST_C, HOTTEST_C))


@dataclass(frozen=True, eq=False)
class RatingLimits:
    """Everything that limits a line's current. `risk` is the thermal risk, and `clearance` is None if not checked."""

    line: StatedLine
    risk: float
    clearance: Clearance | None
    terminal_a: float | None
    voltage_kv: float | None

    @property
    def design_c(self) -> float:
        """The design temperature, capped at the conductor's maximum continuous temperature."""
        return min(self.line.max_temperature_c, self.line.conductor.highest_c)

    @property
    def thermal(self) -> dict[str, Limit]:
        """The limits that are conductor temperatures, by name: the design temperature and the clearance limit."""
        by_name = {TEMPERATURE: Limit(self.design_c, self.risk)}
        if self.clearance:
            by_name[CLEARANCE] = Limit(self.clearance.temperature_c(), self.clearance.risk)
        return by_name

    def mva(self, current_a: float) -> float:
        """Return the apparent power of one circuit at this current, in MVA, or NaN if the voltage is unknown."""
        return current_a * mva_per_ampere(self.voltage_kv) if self.voltage_kv else math.nan

    def amount(self, current_a: float) -> str:
        """Return a rating as text in A, and also in MVA if the voltage is known."""
        if not self.voltage_kv:
            return f"{formatting.rating(current_a)} A"
        return f"{formatting.rating(current_a)} A ({formatting.rating(self.mva(current_a))} MVA)"

    def cause(self, name: str) -> str:
        """Return the words that describe the named limit after "limited by"."""
        if name == CLEARANCE and self.clearance:
            return f"the clearance of {self.clearance.span_name}"
        if name == TEMPERATURE:
            return f"the conductor temperature of {self.design_c:g} °C"
        return "the terminal equipment"

    def within(self, by_limit: Mapping[str, Estimate]) -> "Capacity":
        """Return the rating under the given currents of each limit, and under the terminal equipment's if known."""
        currents_a = dict(by_limit)
        if self.terminal_a:
            currents_a[TERMINAL] = Estimate(self.terminal_a)
        return Capacity(currents_a)


@dataclass(frozen=True, eq=False)
class Capacity:
    """A line's rating, held as the current in A that each limit allows by itself."""

    by_limit: Mapping[str, Estimate]

    @property
    def limited_by(self) -> str:
        """The name of the limit that allows the lowest current."""
        return min(self.by_limit, key=lambda name: self.by_limit[name].value)

    @property
    def but_for_clearance_a(self) -> float:
        """The rating in A if the clearance limit is ignored."""
        return min(current.value for name, current in self.by_limit.items() if name != CLEARANCE)

    @property
    def current_a(self) -> Estimate:
        """The rating in A. Its lower and upper confidence limits are each the lowest among all the limits."""
        return lowest(list(self.by_limit.values()))


@dataclass(frozen=True, eq=False)
class Hourly:
    """The current that reaches each temperature limit in each hour.

    `factor` multiplies the rating by conductor temperature, and is above 1 for an emergency rating.
    """

    limits: RatingLimits
    selection: Selection
    samples: Mapping[str, HourlySample]
    factor: float = 1.0

    @classmethod
    def of(cls, limits: RatingLimits, selection: Selection) -> Self:
        """Return the steady-state ampacities of the selected hours, at each of the line's temperature limits."""
        samples = {
            name: selection.ampacities(limits.line, limit.temperature_c) for name, limit in limits.thermal.items()
        }
        return cls(limits, selection, samples)

    def at(self, temperature_c: float) -> HourlySample:
        """Return the steady-state ampacities at any temperature. Those of the line's own limits are reused."""
        for name, limit in self.limits.thermal.items():
            if limit.temperature_c == temperature_c:
                return self.samples[name]
        return self.selection.ampacities(self.limits.line, temperature_c)

    def among(self, hours: Mask) -> "Hourly":
        """Return only the hours that are True in `hours`, a mask over the whole weather record."""
        return replace(self, samples={name: sample.where(hours[sample.hours]) for name, sample in self.samples.items()})

    def capacity(self) -> Capacity:
        """Return the rating over these hours, with each limit at its accepted risk."""
        by_limit = {name: self.samples[name].quantile(limit.risk) for name, limit in self.limits.thermal.items()}
        return self._within_limits(by_limit)

    def point_capacity(self) -> Capacity:
        """Return the same rating without confidence intervals, which is much quicker."""
        thermal = self.limits.thermal.items()
        return self._within_limits(
            {name: Estimate(self.samples[name].point_quantile(limit.risk)) for name, limit in thermal}
        )

    def _within_limits(self, by_limit: dict[str, Estimate]) -> Capacity:
        """Return the rating after the emergency factor and the terminal equipment's limit."""
        return self.limits.within(by_limit | {TEMPERATURE: scaled(by_limit[TEMPERATURE], self.factor)})


def lowest(currents: Sequence[Estimate]) -> Estimate:
    """Return the lowest of these currents. Each confidence limit and each replicate is also the lowest among them."""
    governing = min(currents, key=lambda current: current.value)
    if all(current.low is None for current in currents):
        return governing
    low = min(current.value if current.low is None else current.low for current in currents)
    high = min(current.value if current.high is None else current.high for current in currents)
    if governing.replicates is None:
        return Estimate(governing.value, low, high)
    replicates = reduce(
        np.minimum, (current.value if current.replicates is None else current.replicates for current in currents)
    )
    return replace(governing, low=low, high=high, replicates=np.asarray(replicates))


def mva_per_ampere(voltage_kv: float) -> float:
    """Return the apparent power of one three-phase circuit per ampere of phase current, in MVA/A."""
    return math.sqrt(3) * voltage_kv / 1000


def clearance_of(strung: Tensioned, spans: sag.ClearanceLimits, risk: float) -> Clearance:
    """Return the clearance limit of a tension section, named after its critical span."""
    return Clearance(spans, strung.stringing.terrain.span_name(spans.critical_span), risk)


def steady(limits: RatingLimits, *rated: sag.RatedHours) -> Hourly:
    """Pair each temperature limit with its hourly steady-state ampacities, given in the order of `limits.thermal`."""
    samples = {name: hours.ampacities for name, hours in zip(limits.thermal, rated, strict=True)}
    return Hourly(limits, rated[0].selection, samples)


def scaled(estimate: Estimate, factor: float) -> Estimate:
    """Return the estimate with its value, confidence interval and replicates multiplied by a positive factor."""
    low, high = (None if end is None else factor * end for end in (estimate.low, estimate.high))
    replicates = None if estimate.replicates is None else factor * estimate.replicates
    return replace(estimate, value=factor * estimate.value, low=low, high=high, replicates=replicates)
