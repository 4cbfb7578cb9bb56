"""The temperatures that a conductor needs in order to carry a current, under the line's rating basis.

Every result can be had from all the hours, or as a quick bound from the worst hours alone. Leaving out an hour counts
it as cool, so the bound never asks for more than the full record does.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from analysis.arrays import Array, Indices
from analysis.capacity import basis
from analysis.capacity.basis import Criteria, Requirement
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, Hourly
from analysis.conductors import Conductor
from analysis.line import StatedLine
from analysis.line.section import HOTTEST_C
from analysis.rating.exposure import Selection
from analysis.thermal.balance import ampacity, temperature

_SPARE_K = 0.05  # The heat balance is solved to 0.01 K, and a design must not fail by that error.
_WORST_HOURS_OVER_RISK = 1.5  # Another conductor ranks the hours a little differently. Any value gives a valid bound.


class Temperatures(NamedTuple):
    """The design temperature, and the temperature up to which every span must keep its clearance, in °C."""

    design_c: float
    clearance_c: float


class _Phase(NamedTuple):
    """The facts of a line that its thermal rating reads."""

    conductor: Conductor
    bundle: int
    max_temperature_c: float


class _Hours:
    """Some hours of the weather record, with the share of each requirement's hours that each one stands for."""

    def __init__(self, year: Selection, hours: Indices, required: list[Requirement]) -> None:
        self.weathers = replace(year, hours=hours).weathers
        self._risks = [requirement.limit.risk for requirement in required]
        self._shares = []
        for requirement in required:
            weights = year.plan.weigh(hours)
            all_weights = year.plan.weigh(year.hours)
            if requirement.hours is not None:
                weights = np.where(requirement.hours[hours], weights, 0)
                all_weights = all_weights[requirement.hours[year.hours]]
            self._shares.append(weights / all_weights.sum())

    def quantiles(self, values: Array) -> list[float]:
        """Return, for each requirement, the highest value that has no more than its risk of the hours below it."""
        order = np.argsort(values)
        ascending = np.append(values[order], np.inf)
        return [
            float(ascending[np.searchsorted(shares[order].cumsum(), risk + 1e-12, side="right")])
            for shares, risk in zip(self._shares, self._risks, strict=True)
        ]


class Demand:
    """A phase current that the line has to carry under one rating basis. `year` holds the present line's ampacities."""

    def __init__(self, current_a: float, criteria: Criteria, year: Hourly) -> None:
        self.current_a = current_a
        self._criteria = criteria
        self._year = year
        self._model = year.selection.exposure.settings.model
        self._required = basis.requirements(criteria, year)
        self._all_hours = _Hours(year.selection, year.selection.hours, self._required)
        self._worst_hours = _Hours(year.selection, _worst_hours(year, self._required), self._required)
        self._allowed_c: dict[tuple[float, float], list[float]] = {}

    def most_a(self, conductor: Conductor) -> float:
        """Return an upper bound on the rating of one conductor at its maximum continuous temperature, in A."""
        if not self._required:
            return basis.governing_rating_a(self._criteria, self._thermal_only(conductor, 1, conductor.highest_c))
        by_site = [
            ampacity(conductor, weather, max_temperature_c=conductor.highest_c, model=self._model)
            for weather in self._worst_hours.weathers
        ]
        return min(self._named(TEMPERATURE, self._worst_hours.quantiles(np.min(by_site, axis=0))))

    def temperatures(self, conductor: Conductor, bundle: int, least_c: float, *, is_bound: bool) -> Temperatures | None:
        """Return the lowest sufficient temperatures, or None if the conductor cannot withstand them.

        The design temperature is `least_c` or a whole number above it. With `is_bound`, both may be too low.
        """
        highest_c = conductor.highest_c
        choices_c = [min(least_c, highest_c), *range(math.floor(least_c) + 1, math.ceil(highest_c)), highest_c]
        reached_c = self._reached_c(conductor, bundle, self._worst_hours if is_bound else self._all_hours)

        def is_enough(design_c: float) -> bool:
            """Return whether this design temperature gives the rating."""
            if not self._required:
                hourly = self._thermal_only(conductor, bundle, design_c)
                return basis.governing_rating_a(self._criteria, hourly) >= self.current_a
            pairs = zip(self._named(TEMPERATURE, reached_c), self._limits_c(conductor, design_c), strict=True)
            return all(hot_c <= limit_c for hot_c, limit_c in pairs)

        index = bisect_left(choices_c, True, key=is_enough)
        if index == len(choices_c):
            return None
        design_c = float(choices_c[index])
        return Temperatures(design_c, min(max([design_c, *self._named(CLEARANCE, reached_c)]), HOTTEST_C))

    def _reached_c(self, conductor: Conductor, bundle: int, hours: _Hours) -> list[float]:
        """Return, for each requirement, the temperature that the conductor exceeds in no more than its risk."""
        if not self._required:
            return []
        by_site = [
            temperature(conductor, weather, current_a=self.current_a / bundle, model=self._model)
            for weather in hours.weathers
        ]
        return [_SPARE_K - value for value in hours.quantiles(-np.max(by_site, axis=0))]

    def _limits_c(self, conductor: Conductor, design_c: float) -> list[float]:
        """Return the conductor temperatures that the basis allows a line with this design temperature."""
        key = design_c, conductor.highest_c
        if key not in self._allowed_c:
            required = basis.requirements(self._criteria, self._thermal_only(conductor, 1, design_c))
            self._allowed_c[key] = [requirement.limit.temperature_c for requirement in required]
        return self._allowed_c[key]

    def _thermal_only(self, conductor: Conductor, bundle: int, design_c: float) -> Hourly:
        """Return the line with this phase and no other limit than its temperature. No hour is rated yet."""
        phase = cast(StatedLine, _Phase(conductor, bundle, design_c))
        return Hourly(replace(self._year.limits, line=phase, clearance=None, terminal_a=None), self._year.selection, {})

    def _named(self, name: str, values: list[float]) -> list[float]:
        """Return the values that belong to the requirements on the named limit."""
        return [value for value, requirement in zip(values, self._required, strict=True) if requirement.name == name]


@dataclass(frozen=True, eq=False)
class Demands:
    """Every current that an option has to carry. The first is that of the required rating."""

    demands: tuple[Demand, ...]
    least_c: float

    @property
    def highest_a(self) -> float:
        """The highest of the currents."""
        return max(demand.current_a for demand in self.demands)

    def temperatures(self, conductor: Conductor, bundle: int, *, is_bound: bool) -> Temperatures | None:
        """Return the lowest temperatures that meet every demand, or None if the conductor cannot withstand them."""
        found = []
        for demand in self.demands:
            needed = demand.temperatures(conductor, bundle, self.least_c, is_bound=is_bound)
            if needed is None:
                return None
            found.append(needed)
        return Temperatures(max(needed.design_c for needed in found), max(needed.clearance_c for needed in found))


def _worst_hours(year: Hourly, required: list[Requirement]) -> Indices:
    """Return the hours in which the present conductor is cooled worst, enough of them to cover each risk."""
    found = [np.empty(0, dtype=np.intp)]
    for requirement in required:
        sample = year.samples[TEMPERATURE]
        if requirement.hours is not None:
            sample = sample.where(requirement.hours[sample.hours])
        found.append(sample.hours[: sample.rank_at(min(_WORST_HOURS_OVER_RISK * requirement.limit.risk, 1)) + 2])
    return np.unique(np.concatenate(found))
