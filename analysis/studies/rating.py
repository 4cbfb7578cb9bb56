"""This module runs the Thermal rating study. Each cross-check runs it again with one input changed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from analysis.checks import Check
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.line.route import LineRoute
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating import (
    assessment,
    by_month,
    cautions,
    exposure,
    limiting,
    reaches,
    temperatures,
    terminal,
    uncertainty,
    yearly,
    years,
)
from analysis.rating.inputs import RECOMMENDED_MIN_ATTACK_DEG, Period, RatingInputs, WeatherModel
from analysis.results import Curve
from analysis.scenario import routing
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import DIRECTION_READS, Reads
from analysis.studies.study import Study, Target
from analysis.thermal.convection import LOW_WIND_MS, MODEL_NAMES

_ALTITUDES_AGREE_M = 300
_FOREST_SHELTERING = 0.5
_WEATHER_FACTS = ("station", "line.conductor_height_m", *DIRECTION_READS.facts)


def stations(evaluation: Evaluation) -> tuple[Station, ...]:
    """Return the stations, the primary one first, without the years that the user excluded."""
    return tuple(in_kept_years(evaluation, station) for station in evaluation.stations())


def in_kept_years(evaluation: Evaluation, station: Station) -> Station:
    """Return the station without the years that the user excluded."""
    left_out = evaluation.scenario.rating.left_out_years
    return evaluation.step(years.without, left_out, station) if left_out else station


def left_out_notes(evaluation: Evaluation) -> tuple[Note, ...]:
    """Return notes on the years that the user excluded from the primary station's record."""
    left_out = evaluation.scenario.rating.left_out_years
    return evaluation.step(years.left_out_notes, left_out, evaluation.station()) if left_out else ()


def station_reaches(evaluation: Evaluation) -> reaches.Reaches:
    """Return which station supplies the weather for each part of the line."""
    return evaluation.step(reaches.assign, _shape(evaluation), stations(evaluation))


def selection(evaluation: Evaluation, period: Period | None = None) -> exposure.Selection:
    """Return the hourly weather at the worst-cooled spans, in `period` or else in the period that the user chose."""
    inputs = evaluation.scenario.rating
    served = station_reaches(evaluation)
    return _selection(evaluation, served, stations(evaluation), inputs.weather, period or inputs.period)


def _selection(
    evaluation: Evaluation,
    served: reaches.Reaches,
    candidates: tuple[Station, ...],
    weather: WeatherModel,
    period: Period,
) -> exposure.Selection:
    """Return the usable hours of a period and their resampling plan, for the given stations and weather model."""
    scenario = evaluation.scenario
    exposed = evaluation.step(exposure.expose, weather, scenario.line.subset(*exposure.siting_fields(weather)), served)
    plan = evaluation.step(exposure.plan_resampling, scenario.rating.resampling, candidates[exposed.station_number])
    return evaluation.step(exposure.select, period, exposed, plan, left_out_notes(evaluation))


def _shape(evaluation: Evaluation) -> StatedLine:
    """Return only the fields of the line that give its route and bearings."""
    return routing.line_for_weather(evaluation.scenario).subset(*reaches.LINE_FIELDS)


def _first_in_use(evaluation: Evaluation) -> Station:
    """Return the first station that supplies weather to some part of the line."""
    return stations(evaluation)[next(iter(station_reaches(evaluation).azimuths_deg))]


def _on_one_station(evaluation: Evaluation, shape: StatedLine, station: Station, weather: WeatherModel) -> HourlySample:
    """Return the hourly ampacities of a line of the given shape, if all of it had one station's weather."""
    scenario = evaluation.scenario
    served = evaluation.step(reaches.assign, shape, (station,))
    hours = _selection(evaluation, served, (station,), weather, scenario.rating.period)
    return evaluation.step(_ampacities, scenario.line.subset(*assessment.LINE_FIELDS), hours)


def _ampacities(line: StatedLine, hours: exposure.Selection) -> HourlySample:
    return hours.ampacities(line, line.max_temperature_c)


def rated_hours(
    evaluation: Evaluation, period: Period | None = None
) -> tuple[StatedLine, exposure.Selection, HourlySample]:
    """Return the line's thermal data, the selected hours, and the ampacity in each of those hours."""
    line = evaluation.scenario.line.subset(*assessment.LINE_FIELDS)
    hours = selection(evaluation, period)
    return line, hours, evaluation.step(assessment.rate_hours, line, hours)


def rate(evaluation: Evaluation) -> assessment.RatingResult:
    """Return the thermal risk and the rating, without the comparisons that `evaluate` adds."""
    inputs = evaluation.scenario.rating
    hours = rated_hours(evaluation)
    reach_a = assessment.beyond_curve_a(hours[2], inputs.current)
    basis = evaluation.step(assessment.basis_of, inputs.static, reach_a, *hours)
    return evaluation.step(assessment.run, inputs, basis, *hours)


def evaluate(evaluation: Evaluation) -> assessment.RatingResult:
    """Run the study, and add each year's rating and a reference curve that shows the effect of the line's bends."""
    result = rate(evaluation)
    line = routing.line_for_weather(evaluation.scenario)
    result = evaluation.step(yearly.with_years, result, each_year(evaluation))
    result = evaluation.step(assessment.with_notes, result, still_air_notes(evaluation))
    weather = result.inputs.weather
    station = _first_in_use(evaluation)
    if line.azimuth_deg is None or weather.attack_angle_deg is not None:
        return result
    straight = line.replace(route=LineRoute(), stretches=()).subset(*reaches.LINE_FIELDS)
    if line.has_shape:
        on_one = _on_one_station(evaluation, straight, station, weather)
        return evaluation.step(assessment.beside_one_bearing, result, line.azimuth_deg, on_one)
    along = _on_one_station(
        evaluation, straight, station, weather.replace(attack_angle_deg=weather.min_attack_angle_deg)
    )
    return evaluation.step(assessment.beside_floor, result, along)


def still_air_notes(evaluation: Evaluation) -> tuple[Note, ...]:
    """Return the warnings about calm hours that change the thermal rating."""
    return evaluation.step(assessment.still_air_notes, evaluation.scenario.rating.risk, *rated_hours(evaluation))


def each_year(evaluation: Evaluation) -> yearly.Years:
    """Return the hourly ampacities split by calendar year, without the excluded years."""
    return evaluation.step(yearly.split, *rated_hours(evaluation)[1:])


def all_years(evaluation: Evaluation) -> yearly.Years:
    """Return the hourly ampacities split by calendar year, including the years that the user excluded."""
    return each_year(evaluation.of(evaluation.scenario.updated({"rating.left_out_years": ()})))


def limiting_parts(evaluation: Evaluation) -> limiting.Limiting:
    """Return how often each span limits the rating. The line needs a route, but no current."""
    require(evaluation.scenario, ("line.conductor_choice.name", "station"))
    risk = evaluation.scenario.rating.risk
    served = station_reaches(evaluation)
    return evaluation.step(limiting.limiting, risk, _shape(evaluation), served, *rated_hours(evaluation))


def by_station(evaluation: Evaluation) -> pd.DataFrame:
    """Return a table of each station's distance to the route, and the line's rating in that station's weather alone."""
    inputs = evaluation.scenario.rating
    shape = _shape(evaluation)
    alone = tuple(_on_one_station(evaluation, shape, station, inputs.weather) for station in stations(evaluation))
    return evaluation.step(limiting.station_table, station_reaches(evaluation), alone, inputs.risk)


def hourly_temperatures(evaluation: Evaluation) -> temperatures.Temperatures:
    """Return the distribution of the conductor's temperature at the entered current."""
    inputs = evaluation.scenario.rating
    line, hours, _ = rated_hours(evaluation)
    return evaluation.step(
        temperatures.hourly_temperatures, inputs.current, inputs.temperature_limit_c, inputs.risk, line, hours
    )


def by_standard(evaluation: Evaluation) -> dict[str, assessment.RatingResult]:
    """Return the result under each heat balance standard, by the standard's name."""
    return {name: _variant(evaluation, {"rating.weather.model": model}) for model, name in MODEL_NAMES.items()}


def by_wind_treatment(evaluation: Evaluation) -> dict[str, assessment.RatingResult]:
    """Return the result with the wind as measured, and with each wind adjustment applied alone.

    An adjustment that is switched off is shown at a typical value.
    """
    chosen = evaluation.scenario.rating.weather
    height_m = evaluation.scenario.line.conductor_height_m
    measured = WeatherModel(
        model=chosen.model, albedo=chosen.albedo, shear_exponent=chosen.shear_exponent, min_attack_angle_deg=0
    )
    min_angle_deg = chosen.min_attack_angle_deg or RECOMMENDED_MIN_ATTACK_DEG
    sheltering = chosen.sheltering_factor if chosen.sheltering_factor < 1 else _FOREST_SHELTERING
    angle_deg = 45.0 if chosen.attack_angle_deg is None else chosen.attack_angle_deg
    least_ms = chosen.min_wind_speed_ms or LOW_WIND_MS
    treatments = {"As measured": measured}
    treatments[f"At least {min_angle_deg:g}° to the line"] = measured.updated({"min_attack_angle_deg": min_angle_deg})
    if height_m:
        treatments[f"Corrected to a height of {height_m:g} m"] = measured.updated({"correct_height": True})
    treatments[f"Always at {angle_deg:g}° to the line"] = measured.updated({"attack_angle_deg": angle_deg})
    treatments[f"At least {least_ms:g} m/s"] = measured.updated({"min_wind_speed_ms": least_ms})
    treatments[f"Sheltered by a factor of {sheltering:g}"] = measured.updated({"sheltering_factor": sheltering})
    if chosen not in treatments.values():
        treatments["All chosen adjustments"] = chosen
    return {name: _variant(evaluation, {"rating.weather": weather}) for name, weather in treatments.items()}


def by_method(evaluation: Evaluation) -> dict[str, Curve]:
    """Return the risk curve with the confidence interval of each method, by the method's name."""
    schemes = {"Blocks of days": "blocks", "Whole years": "years", "Single hours": "hours"}
    methods: dict[str, dict[str, Any]] = {"Days and years": {"scheme": "blocks", "year_effect": True}}
    methods |= {name: {"scheme": scheme, "year_effect": False} for name, scheme in schemes.items()}
    chosen = evaluation.scenario.rating.resampling
    results = {
        name: _variant(evaluation, {"rating.resampling": chosen.updated(settings)})
        for name, settings in methods.items()
    }
    curves = {name: result.summary.curve for name, result in results.items() if result.ampacities.degrees_of_freedom}
    if len(selection(evaluation).exposure.sites) > 1:
        return curves  # The published Monte Carlo draws from one station.
    monte_carlo = evaluation.scenario.rating.monte_carlo
    return curves | {
        "Monte Carlo": evaluation.step(uncertainty.conditional_monte_carlo, monte_carlo, evaluate(evaluation))
    }


def risks_by_month(evaluation: Evaluation) -> pd.DataFrame:
    """Return the thermal risk by current, month, time of day and method, with single hours resampled as published."""
    inputs = evaluation.scenario.rating
    as_published = evaluation.of(evaluation.scenario.updated({"rating.resampling.scheme": "hours"}))
    months = inputs.compared_months or RatingInputs().compared_months
    hours = rated_hours(as_published, Period())
    return evaluation.step(by_month.risks, months, inputs.current, inputs.monte_carlo, *hours)


def _variant(evaluation: Evaluation, changes: Mapping[str, Any]) -> assessment.RatingResult:
    """Return the result with some inputs changed. `changes` maps their dotted paths to the new values."""
    return rate(evaluation.of(evaluation.scenario.updated(changes)))


def weather_reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the hourly weather at the conductor."""
    required: tuple[str, ...] = ("station",)
    if scenario.rating.weather.correct_height:
        required += ("line.conductor_height_m",)
    settings = ("further_stations", "rating.weather", "rating.period", "rating.resampling", "rating.left_out_years")
    return DIRECTION_READS + Reads(required, settings=(*settings, "line.altitude_m"))


def ampacity_reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the current that the conductor can carry in each hour."""
    conductor = Reads(
        required=("line.conductor_choice.name",),
        may_be_blank={"line.max_temperature_c": f"a design temperature of {USUAL_TEMPERATURE_C:g} °C"},
        settings=("line.conductor_choice", "line.bundle", "rating.risk"),
        secondary=("line.section.towers",),
    )
    return conductor + weather_reads(scenario)


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs that the Thermal rating study reads."""
    own = Reads(
        required=("rating.current_a",), settings=("rating.static", "line.terminal_limit_a"), secondary=("rating",)
    )
    return ampacity_reads(scenario) + own


def altitude_notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield a warning if the towers stand far above the altitude that the rating uses.

    The towers' ground levels may be on a local datum, so they are never used as the altitude.
    """
    line = evaluation.scenario.line
    used_m = selection(evaluation).exposure.altitude_m
    highest_m = max((tower.ground_m for tower in line.section.towers), default=used_m)
    is_own = evaluation.scenario.origin("line.section.towers") != "example"
    if is_own and line.altitude_m is None and highest_m > used_m + _ALTITUDES_AGREE_M:
        yield Note.warning(
            "altitude_differs",
            f"The towers stand at altitudes up to {highest_m:.0f} m, but the rating uses the station's altitude of "
            f"{used_m:.0f} m. Thinner air cools less, so the rating may be too high.",
            "Enter the line's altitude.",
            input_path="line.altitude_m",
        )


def distance_warnings(evaluation: Evaluation) -> list[Note]:
    """Return a warning for each station that is far from the spans that use its weather."""
    with suppress(InputError):  # The studies explain why the stations cannot be placed along the route.
        return [note for note in station_reaches(evaluation).notes if note.code == "far_station"]
    return []


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield the notes on the route, the design temperature, the altitude and annealing."""
    yield from routing.route_notes(evaluation.scenario)
    if evaluation.scenario.line.max_temperature_c is None:
        yield Note.warning(
            "no_design_temperature",
            f"No design temperature has been entered, so the rating assumes {USUAL_TEMPERATURE_C:g} °C.",
            "Enter the line's design temperature.",
            input_path="line.max_temperature_c",
        )
    yield from altitude_notes(evaluation)
    # Annealing does not depend on the design temperature, so an edit of that temperature reuses these currents.
    line = evaluation.scenario.line.subset("conductor_choice", "bundle")
    current_a = evaluation.scenario.rating.current
    softening_a = evaluation.step(cautions.softening_currents, line, selection(evaluation, Period()))
    yield from cautions.notes(line, softening_a, current_a)


def _checks(evaluation: Evaluation) -> Iterator[Check]:
    """Yield the checks of the design temperature and of the terminal equipment. Neither needs any weather."""
    scenario = evaluation.scenario
    yield cautions.temperature_check(scenario.line.subset(*assessment.LINE_FIELDS))
    yield from terminal.checks(scenario.rating.current_a, scenario.line.terminal_limit_a)


TARGET = Target("thermal_risk", "Thermal risk", "thermal_risk", "rating.risk", "of hours")
STUDY = Study(
    "rating",
    "ratings",
    evaluate,
    headline="thermal_risk",
    reads=_reads,
    target=TARGET,
    check_labels={"conductor_temperature": cautions.TEMPERATURE_CHECK, terminal.KEY: terminal.LABEL},
    checks=_checks,
    facts_not_used={
        "conductor_temperature": (*_WEATHER_FACTS, "rating.current_a"),
        terminal.KEY: (*_WEATHER_FACTS, "line.max_temperature_c"),
    },
    notes=_notes,
)
