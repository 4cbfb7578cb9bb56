"""The inputs of the rating study."""

import calendar
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.errors import InputError, stated
from analysis.inputs import Inputs, fact, option, quantity
from analysis.probability.resampling import Scheme
from analysis.thermal.convection import MODEL_NAMES, Model

Daylight = Literal["all", "day", "night"]
MONTHS = {month: calendar.month_abbr[month] for month in range(1, 13)}


class WeatherModel(Inputs):
    """How a station's readings become the weather at the conductor."""

    model: Model = option("electra144", "Standard", choices=MODEL_NAMES, help="Whose heat balance to use.")
    correct_height: bool = option(
        False, "Raise the wind to the conductor's height", help="By a power law, from the anemometer's height."
    )
    shear_exponent: float = quantity(
        0.143, "Wind shear exponent", ge=0, le=0.5, help="0.143 over open country, 0.25 among trees and houses."
    )
    attack_angle_deg: float | None = quantity(
        None,
        "Fixed attack angle",
        "°",
        ge=0,
        le=90,
        blank="as measured",
        help="For a winding line or a doubtful vane. 90 is across the line.",
    )
    min_wind_speed_ms: float = quantity(
        0.0, "Minimum wind speed", "m/s", ge=0, le=3, help="Lighter winds are raised to this: cups stall near 0.5 m/s."
    )
    albedo: float = quantity(0.2, "Ground albedo", ge=0, le=1, help="CIGRE TB 601 only: 0.1 forest, 0.2 grass.")


class Period(Inputs):
    months: tuple[int, ...] = option((), "Months", choices=MONTHS, blank="All year", help="By local time.")
    daylight: Daylight = option(
        "all",
        "Hours",
        choices={"all": "All", "day": "Day", "night": "Night"},
        help="It is day when the sun is up in the middle of the hour.",
    )


class Resampling(Inputs):
    scheme: Scheme = option(
        "blocks",
        "Band from resampling",
        choices={"blocks": "Blocks of days", "years": "Whole years", "hours": "Single hours (too narrow)"},
        help="Weather persists, so single hours, the published method, overstate what the record knows.",
    )
    year_effect: bool = option(
        True,
        "Allow for how years differ",
        help="Added to blocks of days, for clearance and surge too. Without it, real years fall outside half the time.",
    )
    replicates: int = quantity(
        1000, "Replicates", ge=200, le=5000, numerical=True, help="More make the band's ends steadier."
    )
    seed: int = quantity(0, "Seed", ge=0, le=1_000_000, numerical=True, help="The same seed gives the same band.")


class StaticWeather(Inputs):
    air_temperature_c: float = quantity(35.0, "Static air temperature", "°C", ge=-50, le=60, help="A hot day.")
    wind_speed_ms: float = quantity(0.6, "Static wind speed", "m/s", ge=0, le=10, help="Across the line.")
    irradiance_wm2: float = quantity(1000.0, "Static irradiance", "W/m²", ge=0, le=1500, help="Full sun.")


class RatingTable(Inputs):
    periods: Literal["months", "seasons", "halves"] = option(
        "months",
        "Periods",
        choices={"months": "Months", "seasons": "Four seasons", "halves": "Summer and winter"},
        help="Seasons follow the station's hemisphere.",
    )
    risks: tuple[Annotated[float, Field(ge=0.0001, le=0.9)], ...] = option(
        (0.15, 0.05, 0.01),
        "Risk levels",
        unit="% of hours",
        scale=100,
        max_length=5,
        help="Up to five, with semicolons between them.",
    )

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if not self.risks:
            raise InputError("Give at least one risk level, such as 15; 5; 1.")
        return self


class Emergency(Inputs):
    preload_a: float | None = fact("Preload", "A", ge=0, le=20_000, help="The steady current before the emergency.")
    temperature_c: float = quantity(
        90.0, "Emergency temperature", "°C", ge=0, le=300, help="What the conductor may reach by the end."
    )
    minutes: float = quantity(15.0, "Duration", "min", ge=5, le=60, help="How long the emergency current flows.")


class SingleCondition(Inputs):
    air_temperature_c: float = quantity(30.0, "Air temperature", "°C", ge=-50, le=60, help="In the shade.")
    wind_speed_ms: float = quantity(1.0, "Wind speed", "m/s", ge=0, le=40, help="At the conductor.")
    attack_angle_deg: float = quantity(90.0, "Attack angle", "°", ge=0, le=90, help="90 is across the line.")
    irradiance_wm2: float = quantity(1000.0, "Irradiance", "W/m²", ge=0, le=2000, help="On the conductor.")


class MonteCarlo(Inputs):
    runs: int = quantity(
        40, "Runs", ge=20, le=200, numerical=True, help="The band is the range of the middle 95 % of them."
    )
    draws: int = quantity(
        600, "Draws a run", ge=100, le=5000, numerical=True, help="The band narrows as this grows, whatever the record."
    )
    window: float = quantity(
        0.05, "Temperature window", "± %", scale=100, ge=0, le=0.5, help="Of the drawn air temperature in °C."
    )
    least_window_k: float = quantity(
        0.5, "Least window", "± K", ge=0, le=10, help="A percentage of °C shrinks to nothing near freezing."
    )


class RatingInputs(Inputs):
    current_a: float | None = fact("Current", "A", gt=0, le=20_000, help="Per phase, held in every hour.")
    risk: float = quantity(
        0.05,
        "Accepted risk",
        "% of hours",
        scale=100,
        ge=0.0001,
        le=0.9,
        help="The share of hours in which the conductor may exceed its design temperature.",
    )
    weather: WeatherModel = option(WeatherModel(), "Weather model", help="From the station to the conductor.")
    period: Period = option(Period(), "Period", help="Which hours count.")
    left_out_years: tuple[Annotated[int, Field(ge=1800, le=2200)], ...] = option(
        (),
        "Years left out",
        max_length=100,
        blank="none",
        help="Such as 2020; 2021. Rating, clearance and surge all do without them.",
    )
    resampling: Resampling = option(Resampling(), "Resampling", help="How the band is made.")
    static: StaticWeather = option(StaticWeather(), "Static rating", help="The conventional rating's weather.")
    table: RatingTable = option(RatingTable(), "Rating table", help="Ratings by period, day and night.")
    temperature_limit_c: float | None = quantity(
        None,
        "Temperature limit",
        "°C",
        ge=0,
        le=300,
        blank="the design temperature",
        help="Hours above it are counted.",
    )
    emergency: Emergency = option(Emergency(), "Emergency", help="A higher current for a short time.")
    single_condition: SingleCondition = option(SingleCondition(), "Single condition", help="One chosen weather.")
    monte_carlo: MonteCarlo = option(MonteCarlo(), "Monte Carlo", help="The published simulation.")

    @property
    def current(self) -> float:
        return stated(self.current_a, "the current")
