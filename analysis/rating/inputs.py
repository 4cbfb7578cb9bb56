"""These are the inputs of the Thermal rating study."""

import calendar
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.errors import InputError, stated
from analysis.inputs import Inputs, fact, option, quantity
from analysis.probability.resampling import Scheme
from analysis.thermal.convection import MODEL_NAMES, Model

Daylight = Literal["all", "day", "night"]
MONTHS = {month: calendar.month_abbr[month] for month in range(1, 13)}
RECOMMENDED_MIN_ATTACK_DEG = 15.0
EMERGENCY_RISE_K = 15.0


class WeatherModel(Inputs):
    """The settings that turn a station's readings into the weather at the conductor."""

    model: Model = option(
        "electra144",
        "Heat balance standard",
        choices=MODEL_NAMES,
        help="The standard whose equations give the conductor's heating and cooling.",
    )
    correct_height: bool = option(
        False,
        "Correct the wind to the conductor's height",
        help="A power law converts the wind speed from the anemometer's height to the conductor's height.",
    )
    shear_exponent: float = quantity(
        0.143,
        "Wind shear exponent",
        ge=0,
        le=0.5,
        help=(
            "The exponent of the power law for wind speed with height. Use 0.143 over open country, and 0.25 among "
            "trees and houses."
        ),
    )
    attack_angle_deg: float | None = quantity(
        None,
        "Fixed wind angle to the line",
        "°",
        ge=0,
        le=90,
        blank="as measured",
        help=(
            "This angle replaces the measured wind direction, for a line with many bends or an unreliable wind vane. "
            "90° is perpendicular to the line."
        ),
    )
    min_attack_angle_deg: float = quantity(
        RECOMMENDED_MIN_ATTACK_DEG,
        "Minimum wind angle to the line",
        "°",
        ge=0,
        le=45,
        usual=(0, RECOMMENDED_MIN_ATTACK_DEG),
        help=(
            "Real wind wanders in direction, so it never stays exactly parallel to a span. Smaller angles of attack "
            "are raised to this value. One-minute weather records support 15°, and a larger angle may be optimistic."
        ),
    )
    sheltering_factor: float = quantity(
        1.0,
        "Sheltering factor",
        ge=0.1,
        le=1,
        help=(
            "The wind speed at the line is the station's times this factor. Use 1 in open country. A corridor through "
            "forest may halve the wind, which is a factor of 0.5."
        ),
    )
    min_wind_speed_ms: float = quantity(
        0.0,
        "Minimum wind speed",
        "m/s",
        ge=0,
        le=3,
        help="Lower wind speeds are raised to this value. Cup anemometers stall near 0.5 m/s, and then read too low.",
    )
    albedo: float = quantity(
        0.2,
        "Ground albedo",
        ge=0,
        le=1,
        help=(
            "The share of sunlight that the ground reflects: about 0.1 for forest and 0.2 for grass. Only CIGRE TB "
            "601 uses it."
        ),
    )


class Period(Inputs):
    """The months and the time of day whose hours are rated."""

    months: tuple[int, ...] = option(
        (), "Months", choices=MONTHS, blank="All year", help="Only the hours in these months, by local time, are rated."
    )
    daylight: Daylight = option(
        "all",
        "Time of day",
        choices={"all": "All", "day": "Day", "night": "Night"},
        help="Only these hours are rated. An hour counts as day if the sun is up in the middle of the hour.",
    )


class Resampling(Inputs):
    """The settings of the bootstrap that gives the confidence intervals."""

    scheme: Scheme = option(
        "blocks",
        "Confidence interval by resampling",
        choices={"blocks": "Blocks of days", "years": "Whole years", "hours": "Single hours (too narrow)"},
        help=(
            "The weather record is resampled in these units to find the 95 % confidence interval. Single hours, the "
            "published method, give too narrow an interval because weather persists for days."
        ),
    )
    year_effect: bool = option(
        True,
        "Include variation between years",
        help=(
            "This widens the confidence intervals of the rating, clearance and switching surge studies when blocks "
            "of days are resampled. Without it, real years fall outside the interval half the time."
        ),
    )
    replicates: int = quantity(
        1000,
        "Number of resamples",
        ge=200,
        le=5000,
        numerical=True,
        help="More resamples make the limits of the confidence interval more stable, but take longer.",
    )
    seed: int = quantity(
        0,
        "Random seed",
        ge=0,
        le=1_000_000,
        numerical=True,
        help="The same seed always gives the same confidence interval.",
    )


class StaticWeather(Inputs):
    """The fixed weather of the deterministic rating."""

    air_temperature_c: float = quantity(
        35.0,
        "Deterministic air temperature",
        "°C",
        ge=-50,
        le=60,
        help="The air temperature for the deterministic rating, usually that of a hot day.",
    )
    wind_speed_ms: float = quantity(
        0.6,
        "Deterministic wind speed",
        "m/s",
        ge=0,
        le=10,
        help="The wind speed for the deterministic rating, perpendicular to the line.",
    )
    irradiance_wm2: float = quantity(
        1000.0,
        "Deterministic irradiance",
        "W/m²",
        ge=0,
        le=1500,
        help="The solar irradiance for the deterministic rating. Full sun is about 1000 W/m².",
    )


class RatingTable(Inputs):
    """The periods and the risk levels of the table of ratings by month or season."""

    periods: Literal["months", "seasons", "halves"] = option(
        "months",
        "Periods",
        choices={"months": "Months", "seasons": "Four seasons", "halves": "Summer and winter"},
        help="The table gives a rating for each of these periods. The seasons follow the station's hemisphere.",
    )
    risks: tuple[Annotated[float, Field(ge=0.0001, le=0.9)], ...] = option(
        (0.15, 0.05, 0.01),
        "Risk levels",
        unit="% of hours",
        scale=100,
        max_length=5,
        help="The table gives a rating at each of these thermal risks. Enter up to five, separated by semicolons.",
    )

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if not self.risks:
            raise InputError("Give at least one risk level, such as 15; 5; 1.")
        return self


class Emergency(Inputs):
    """The emergency for which a transient rating is calculated."""

    preload_a: float | None = fact(
        "Current before the emergency",
        "A",
        ge=0,
        le=20_000,
        help="The steady current that flows before the emergency. If you leave it blank, the annual rating is used.",
    )
    temperature_c: float | None = quantity(
        None,
        "Emergency temperature",
        "°C",
        ge=0,
        le=300,
        blank=f"design temperature + {EMERGENCY_RISE_K:g}",
        help=(
            "The temperature that the conductor may reach by the end of the emergency. If you leave it blank, it is "
            f"{EMERGENCY_RISE_K:g} °C above the design temperature."
        ),
    )
    minutes: float = quantity(
        15.0, "Emergency duration", "min", ge=5, le=60, help="The emergency current flows for this long."
    )


def emergency_temperature_c(entered_c: float | None, design_c: float) -> float:
    """Return the emergency temperature that is used, which is never below the design temperature."""
    if entered_c is None:
        return design_c + EMERGENCY_RISE_K
    return max(entered_c, design_c)


class SingleCondition(Inputs):
    """One weather condition, for which the heat balance is shown term by term."""

    air_temperature_c: float = quantity(
        30.0, "Air temperature", "°C", ge=-50, le=60, help="The air temperature is measured in the shade."
    )
    wind_speed_ms: float = quantity(
        1.0, "Wind speed", "m/s", ge=0, le=40, help="This is the wind speed at the conductor's height."
    )
    attack_angle_deg: float = quantity(
        90.0, "Wind angle to the line", "°", ge=0, le=90, help="0° is along the line, and 90° is perpendicular to it."
    )
    irradiance_wm2: float = quantity(
        1000.0, "Irradiance", "W/m²", ge=0, le=2000, help="This is the solar irradiance that reaches the conductor."
    )


class MonteCarlo(Inputs):
    """The settings of the Monte Carlo simulation of Furtado 2008."""

    runs: int = quantity(
        40,
        "Runs",
        ge=20,
        le=200,
        numerical=True,
        help="The simulation is repeated this many times. The confidence interval covers the middle 95 % of the runs.",
    )
    draws: int = quantity(
        600,
        "Draws per run",
        ge=100,
        le=5000,
        numerical=True,
        help=(
            "Each run draws this many weather conditions. More draws narrow the confidence interval, however short "
            "the weather record is."
        ),
    )
    window: float = quantity(
        0.05,
        "Temperature window",
        "± %",
        scale=100,
        ge=0,
        le=0.5,
        help=(
            "Wind and sun are drawn from hours whose air temperature, in °C, is within this percentage of the drawn "
            "temperature."
        ),
    )
    least_window_k: float = quantity(
        0.5,
        "Minimum temperature window",
        "± K",
        ge=0,
        le=10,
        help=(
            "The temperature window is never narrower than this, because a percentage of a temperature near 0 °C is "
            "almost zero."
        ),
    )


class RatingInputs(Inputs):
    """The current, the accepted risk and the settings of the Thermal rating study."""

    current_a: float | None = fact(
        "Current",
        "A",
        gt=0,
        le=20_000,
        help="The phase current whose thermal risk is calculated. It is assumed to flow in every hour.",
    )
    risk: float = quantity(
        0.05,
        "Accepted risk",
        "% of hours",
        scale=100,
        ge=0.0001,
        le=0.9,
        help="The share of hours in which the conductor may exceed its design temperature.",
    )
    weather: WeatherModel = option(
        WeatherModel(),
        "Weather model",
        help="These settings turn the station's readings into the weather at the conductor.",
    )
    period: Period = option(Period(), "Period", help="Only the hours of this period are rated.")
    left_out_years: tuple[Annotated[int, Field(ge=1800, le=2200)], ...] = option(
        (),
        "Excluded years",
        max_length=100,
        blank="none",
        help=(
            "The rating, clearance and switching surge studies ignore the weather of these years. Separate the years "
            "with semicolons, as in 2020; 2021."
        ),
    )
    resampling: Resampling = option(
        Resampling(), "Resampling", help="These settings control how the 95 % confidence interval is calculated."
    )
    static: StaticWeather = option(
        StaticWeather(), "Deterministic rating", help="The deterministic rating assumes this fixed weather."
    )
    table: RatingTable = option(
        RatingTable(), "Rating table", help="This table gives the ratings by month or season, by day and by night."
    )
    temperature_limit_c: float | None = quantity(
        None,
        "Temperature limit",
        "°C",
        ge=0,
        le=300,
        blank="the design temperature",
        help="The hours in which the conductor is hotter than this temperature are counted.",
    )
    emergency: Emergency = option(
        Emergency(), "Emergency", help="An emergency is a higher current that flows for a short time."
    )
    single_condition: SingleCondition = option(
        SingleCondition(), "Single condition", help="The heat balance is shown for this one weather condition."
    )
    compared_months: tuple[int, ...] = option(
        (1, 7),
        "Months to compare",
        choices=MONTHS,
        blank="January and July",
        help="The table of risks by current and method covers these months. Furtado (2008) uses January and July.",
    )
    monte_carlo: MonteCarlo = option(
        MonteCarlo(), "Monte Carlo", help="These settings control the Monte Carlo simulation of Furtado (2008)."
    )

    @property
    def current(self) -> float:
        """The entered current in A. Reading it raises an InputError if it is blank."""
        return stated(self.current_a, "the current")
