"""This module finds the rating that governs a line, under the basis that the user chose.

A basis says which weather the line must withstand:

- `annual` takes the hours of the chosen period together, by default the whole year, at the accepted risks.
- `worst_period` takes the lowest normal rating of summer and winter, by day and by night, at the same risks.
- `deterministic` takes one stated weather condition.
- `nbr5422` takes the nominal regime of NBR 5422:2024, with the standard's own risks.

Every basis respects the clearance and terminal equipment limits. `governing_rating_a` gives only the current, and is
cheap enough for a fleet or a search:

    criteria = Criteria.of(scenario.capacity, scenario.rating)
    rating_a = governing_rating_a(criteria, Hourly.of(limits, whole_year))

`rate` also says which limit and period set the rating, and can add the confidence interval. `requirements` lists the
temperatures and risks of a statistical basis, for a caller that has to find the temperature that a current needs.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

from analysis.arrays import Mask
from analysis.capacity import nbr5422, periods
from analysis.capacity.inputs import CapacityInputs, RatingBasis, Regimes
from analysis.capacity.limits import CLEARANCE, Capacity, Hourly, Limit, RatingLimits, lowest
from analysis.errors import InputError
from analysis.rating.inputs import Period, RatingInputs, StaticWeather, emergency_temperature_c
from analysis.results import Estimate
from analysis.thermal.balance import ampacity
from analysis.thermal.convection import Model
from analysis.thermal.weather import Weather


@dataclass(frozen=True)
class Criteria:
    """The inputs that define the bases. `basis` is the one that governs, and `emergency_c` is None if left blank."""

    basis: RatingBasis
    period: Period
    summer_months: tuple[int, ...]
    static: StaticWeather
    regimes: Regimes
    emergency_c: float | None

    @classmethod
    def of(cls, capacity: CapacityInputs, rating: RatingInputs) -> Self:
        """Return the criteria in the inputs of the Line rating and Thermal rating studies."""
        return cls(
            capacity.basis,
            rating.period,
            capacity.summer_months,
            rating.static,
            capacity.regimes,
            rating.emergency.temperature_c,
        )


class Requirement(NamedTuple):
    """A temperature that the conductor may exceed in only a share of some hours.

    `name` is the limit's name, TEMPERATURE or CLEARANCE. `hours` is a mask over the weather record, or None for all
    hours. `period` is a season and a time of day, such as ("Summer", "Day"), if the hours are those of one.
    """

    name: str
    limit: Limit
    hours: Mask | None = None
    period: tuple[str, str] | None = None


@dataclass(frozen=True, eq=False)
class BasisRating:
    """A line's rating under one basis.

    `deciding` is the requirement that allows the lowest current, whether or not the terminal equipment allows less. It
    is None for the deterministic basis.
    """

    basis: RatingBasis
    capacity: Capacity
    deciding: Requirement | None

    @property
    def current_a(self) -> float:
        """The rating in A, within all the line's limits."""
        return self.capacity.by_limit[self.capacity.limited_by].value


def governing_rating_a(criteria: Criteria, year: Hourly) -> float:
    """Return the rating in A under the chosen basis, within the clearance and terminal equipment limits.

    `year` holds the hourly ampacities of all months. No confidence interval or risk curve is calculated.
    """
    return rate(criteria, year).current_a


def rate(criteria: Criteria, year: Hourly, *, with_intervals: bool = False) -> BasisRating:
    """Return the rating under the chosen basis, with the current that each limit allows by itself."""
    limits = year.limits
    if criteria.basis == "deterministic":
        exposure = year.selection.exposure
        weather = Weather(**dict(criteria.static), altitude_m=exposure.altitude_m)
        return BasisRating(criteria.basis, in_weather(limits, weather, exposure.settings.model), None)
    required = requirements(criteria, year)
    capacity, deciding = meeting(required, year, with_intervals=with_intervals)
    return BasisRating(criteria.basis, capacity, deciding)


def requirements(criteria: Criteria, year: Hourly) -> list[Requirement]:
    """Return everything that the rating must meet under a statistical basis. The deterministic basis has none."""
    exposure = year.selection.exposure
    thermal = year.limits.thermal.items()
    match criteria.basis:
        case "annual":
            hours = None if criteria.period == Period() else exposure.in_period(criteria.period)
            return [Requirement(name, limit, hours) for name, limit in thermal]
        case "worst_period":
            quarters = periods.quarters(periods.summer_of(criteria.summer_months, exposure), exposure)
            return [
                Requirement(name, limit, hours, period) for period, hours in quarters.items() for name, limit in thermal
            ]
        case "nbr5422":
            emergency_c = emergency_temperature_c(criteria.emergency_c, year.limits.design_c)
            return [
                requirement
                for condition in nbr5422.conditions(criteria.regimes, emergency_c, year.limits)
                if condition.regime == nbr5422.NOMINAL
                for requirement in of_condition(condition, year.limits)
            ]
    return []


def of_condition(condition: nbr5422.OperatingCondition, limits: RatingLimits) -> list[Requirement]:
    """Return the requirements of one operating condition of NBR 5422."""
    required = [Requirement(name, limit) for name, limit in condition.limits.items()]
    if limits.clearance and condition.regime == nbr5422.NOMINAL:
        # In normal operation the user's accepted clearance risk still holds, whatever the standard allows.
        required.append(Requirement(CLEARANCE, limits.thermal[CLEARANCE]))
    return required


def meeting(required: list[Requirement], year: Hourly, *, with_intervals: bool) -> tuple[Capacity, Requirement]:
    """Return the rating that meets these requirements and the terminal limit, and the requirement that allows least."""
    allowed = [_allowed_a(requirement, year, with_intervals=with_intervals) for requirement in required]
    by_name: dict[str, list[Estimate]] = {}
    for requirement, current_a in zip(required, allowed, strict=True):
        by_name.setdefault(requirement.name, []).append(current_a)
    values_a = [current_a.value for current_a in allowed]
    capacity = year.limits.within({name: lowest(currents_a) for name, currents_a in by_name.items()})
    return capacity, required[values_a.index(min(values_a))]


def in_weather(limits: RatingLimits, weather: Weather, model: Model) -> Capacity:
    """Return the rating in one weather condition, within all the line's limits."""
    line = limits.line
    by_limit = {}
    for name, limit in limits.thermal.items():
        conductor_a = ampacity(line.conductor, weather, max_temperature_c=limit.temperature_c, model=model)
        by_limit[name] = Estimate(line.bundle * float(conductor_a))
    return limits.within(by_limit)


def _allowed_a(requirement: Requirement, year: Hourly, *, with_intervals: bool) -> Estimate:
    """Return the highest current, in A, that meets one requirement."""
    sample = year.at(requirement.limit.temperature_c)
    if requirement.hours is not None:
        sample = sample.where(requirement.hours[sample.hours])
    if not len(sample):
        raise InputError("The weather record has no usable hour in the chosen period. Choose another period.")
    if with_intervals:
        return sample.quantile(requirement.limit.risk)
    return Estimate(sample.point_quantile(requirement.limit.risk))
