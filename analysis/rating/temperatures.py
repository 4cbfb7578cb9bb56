"""This module finds the conductor's temperature at a given current, over the record or in one weather condition."""

import calendar
from dataclasses import dataclass

import numpy as np

from analysis import formatting
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MONTHS, SingleCondition
from analysis.results import Curve, Estimate, KeyFigure
from analysis.thermal.balance import ampacity, heat_terms, temperature
from analysis.thermal.weather import Weather

MELTING_C = 660.0


@dataclass(frozen=True, eq=False)
class Temperatures:
    """The share of hours above each conductor temperature, and figures for the limit `limit_c`."""

    limit_c: float
    exceedance: Curve
    figures: tuple[KeyFigure, ...]


@dataclass(frozen=True, eq=False)
class HeatBalance:
    """The heat balance in one weather condition. `terms_wm` are in W/m per conductor, and cooling is negative."""

    terms_wm: dict[str, float]
    figures: tuple[KeyFigure, ...]


def hourly_temperatures(
    current_a: float, limit_c: float | None, risk: float, line: StatedLine, selection: Selection
) -> Temperatures:
    """Return how often the hottest span exceeds each temperature at a constant phase current.

    `limit_c` defaults to the design temperature.
    """
    limit_c = line.max_temperature_c if limit_c is None else limit_c
    model = selection.exposure.settings.model
    conductor = line.conductor
    conductor_a = current_a / line.bundle
    hourly_c = -selection.least(lambda weather: -temperature(conductor, weather, current_a=conductor_a, model=model))
    _refuse_melting(float(hourly_c.max()), current_a)
    # Negated, so that "below" in the sample is "hotter than".
    sample = HourlySample.of(-hourly_c, selection.hours, selection.plan)
    levels_c = np.linspace(hourly_c.max(), np.quantile(hourly_c, 0.05), 150)
    share, low, high = (values[::-1] for values in sample.shares_below(-levels_c))
    curve = Curve(
        levels_c[::-1], share, "Conductor temperature (°C)", "Share of hours above this temperature", low, high
    )
    above = _scaled(sample.share_below(-limit_c), _hours_a_year(selection))
    figures = (
        KeyFigure("time_above_the_limit", "Time above the limit", above, "h a year", f"above {limit_c:g} °C"),
        KeyFigure(
            "exceeded_at_the_accepted_risk",
            "Temperature at the accepted risk",
            _scaled(sample.quantile(risk), -1),
            "°C",
            f"exceeded in {100 * risk:g} % of hours",
        ),
        KeyFigure(
            "hottest_hour",
            "Highest temperature",
            Estimate(float(hourly_c.max())),
            "°C",
            f"in {formatting.count(len(hourly_c), 'hour')} of weather",
        ),
    )
    return Temperatures(limit_c, curve, figures)


def single_condition(
    condition: SingleCondition, current_a: float, line: StatedLine, selection: Selection
) -> HeatBalance:
    """Return the conductor's temperature, ampacity and heat terms in one weather condition."""
    weather = Weather(**dict(condition), altitude_m=selection.exposure.altitude_m)
    conductor = line.conductor
    model = selection.exposure.settings.model
    conductor_a = current_a / line.bundle
    conductor_c = float(temperature(conductor, weather, current_a=conductor_a, model=model))
    _refuse_melting(conductor_c, current_a)
    terms = heat_terms(conductor, weather, temperature_c=conductor_c, current_a=conductor_a, model=model)
    rating_a = line.bundle * float(ampacity(conductor, weather, max_temperature_c=line.max_temperature_c, model=model))
    signed = {
        "Joule heating": terms.joule,
        "Solar heating": terms.solar,
        "Convection": -terms.convection,
        "Radiation": -terms.radiation,
    }
    figures = (
        KeyFigure("conductor_temperature", "Conductor temperature", Estimate(conductor_c), "°C", f"at {current_a:g} A"),
        KeyFigure(
            "ampacity", "Ampacity", Estimate(rating_a), "A", f"at {line.max_temperature_c:g} °C", better="higher"
        ),
    )
    return HeatBalance({name: heat.item() for name, heat in signed.items()}, figures)


def _refuse_melting(hottest_c: float, current_a: float) -> None:
    """Raise an InputError if the conductor's temperature reaches the melting point of aluminium."""
    if not hottest_c < MELTING_C:
        raise InputError(
            f"At {current_a:g} A the conductor would melt, so it has no steady temperature. Lower the current."
        )


def _hours_a_year(selection: Selection) -> float:
    """Return the number of hours in one year that fall in the selected months and time of day."""
    exposure = selection.exposure
    period = selection.period
    months = period.months or tuple(MONTHS)
    share_of_those_months = exposure.in_period(period).sum() / np.isin(exposure.month, months).sum()
    return float(24 * sum(calendar.monthrange(2001, month)[1] for month in months) * share_of_those_months)


def _scaled(estimate: Estimate, factor: float) -> Estimate:
    """Return the estimate and its confidence interval multiplied by a factor, which may be negative."""
    low, high = sorted(factor * (end or 0.0) for end in (estimate.low, estimate.high))
    return Estimate(factor * estimate.value, low, high)
