"""Thermal rating rests on the station. Its detailed views are the same study with one thing changed."""

from collections.abc import Iterator, Mapping
from typing import Any

from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.probability.empirical import HourlySample
from analysis.results import Caution, Curve
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Criterion, Study
from analysis.thermal import assessment, emergency, exposure, seasonal, temperatures, uncertainty
from analysis.thermal.convection import LOW_WIND_MS, MODEL_NAMES
from analysis.thermal.inputs import Period


def selection(evaluation: Evaluation, period: Period | None = None) -> exposure.Selection:
    """The station's hours under the rating study's settings."""
    inputs, station = evaluation.scenario.rating, evaluation.station()
    siting = evaluation.scenario.line.only(*exposure.siting_fields(inputs.weather))
    exposed = evaluation.step(exposure.expose, inputs.weather, siting, station)
    plan = evaluation.step(exposure.plan_resampling, inputs.resampling, station)
    return evaluation.step(exposure.select, period or inputs.period, exposed, plan)


def rated_hours(
    evaluation: Evaluation, period: Period | None = None
) -> tuple[StatedLine, exposure.Selection, HourlySample]:
    line, hours = evaluation.scenario.line.only(*assessment.LINE_FIELDS), selection(evaluation, period)
    return line, hours, evaluation.step(assessment.rate_hours, line, hours)


def evaluate(evaluation: Evaluation) -> assessment.RatingResult:
    return evaluation.step(assessment.run, evaluation.scenario.rating, *rated_hours(evaluation))


def rating_table(evaluation: Evaluation) -> seasonal.SeasonalRatings:
    """It covers the whole year, whatever the study's period."""
    inputs = evaluation.scenario.rating
    return evaluation.step(seasonal.seasonal_ratings, inputs.table, inputs.static, *rated_hours(evaluation, Period()))


def hourly_temperatures(evaluation: Evaluation) -> temperatures.Temperatures:
    inputs, (line, hours, _) = evaluation.scenario.rating, rated_hours(evaluation)
    return evaluation.step(
        temperatures.hourly_temperatures, inputs.current, inputs.temperature_limit_c, inputs.risk, line, hours
    )


def emergency_ratings(evaluation: Evaluation) -> emergency.EmergencyRatings:
    inputs, (line, hours, _) = evaluation.scenario.rating, rated_hours(evaluation)
    return evaluation.step(emergency.emergency_ratings, inputs.emergency, inputs.risk, line, hours)


def by_standard(evaluation: Evaluation) -> dict[str, assessment.RatingResult]:
    return {name: _variant(evaluation, {"rating.weather.model": model}) for model, name in MODEL_NAMES.items()}


def by_wind_treatment(evaluation: Evaluation) -> dict[str, assessment.RatingResult]:
    """Each option by itself against the wind as measured: at the value chosen, or at a usual one if it is off."""
    chosen, height_m = evaluation.scenario.rating.weather, evaluation.scenario.line.conductor_height_m
    measured = chosen.updated({"correct_height": False, "attack_angle_deg": None, "min_wind_speed_ms": 0})
    angle_deg = 45.0 if chosen.attack_angle_deg is None else chosen.attack_angle_deg
    least_ms = chosen.min_wind_speed_ms or LOW_WIND_MS
    treatments = {
        "As measured": measured,
        **({f"Raised to {height_m:g} m": measured.updated({"correct_height": True})} if height_m else {}),
        f"Always at {angle_deg:g}°": measured.updated({"attack_angle_deg": angle_deg}),
        f"At least {least_ms:g} m/s": measured.updated({"min_wind_speed_ms": least_ms}),
    }
    if chosen not in treatments.values():
        treatments["As chosen, together"] = chosen
    return {name: _variant(evaluation, {"rating.weather": weather}) for name, weather in treatments.items()}


def by_station(evaluation: Evaluation) -> dict[str, assessment.RatingResult]:
    results: dict[str, assessment.RatingResult] = {}
    for station in dict.fromkeys((evaluation.scenario.station, *evaluation.scenario.other_stations)):
        name = evaluation.station(station).name
        try:
            result = _variant(evaluation, {"station": station})
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        results[f"{name} ({len(results) + 1})" if name in results else name] = result
    return results


def by_method(evaluation: Evaluation) -> dict[str, Curve]:
    """The risk curve with each method's band."""
    schemes = {"Blocks of days": "blocks", "Whole years": "years", "Single hours": "hours"}
    results = {name: _variant(evaluation, {"rating.resampling.scheme": scheme}) for name, scheme in schemes.items()}
    curves = {name: result.summary.curve for name, result in results.items() if result.ampacities.degrees_of_freedom}
    monte_carlo = evaluation.scenario.rating.monte_carlo
    return curves | {
        "Monte Carlo": evaluation.step(uncertainty.conditional_monte_carlo, monte_carlo, evaluate(evaluation))
    }


def _variant(evaluation: Evaluation, changes: Mapping[str, Any]) -> assessment.RatingResult:
    return evaluate(evaluation.of(evaluation.scenario.updated(changes)))


def weather_facts(scenario: Scenario) -> tuple[str, ...]:
    raised = ["line.conductor_height_m"] * scenario.rating.weather.correct_height
    return "rating.current_a", "station", "line.azimuth_deg", *raised


def _needs(scenario: Scenario) -> tuple[str, ...]:
    temperature = ["line.max_temperature_c"] * (scenario.line.max_temperature_c is not None)
    return "line.conductor_choice.name", *temperature, *weather_facts(scenario)


def _remarks(evaluation: Evaluation) -> Iterator[str]:
    if evaluation.scenario.line.max_temperature_c is None:
        yield Caution(
            f"No design temperature is stated, so {USUAL_TEMPERATURE_C:g} °C is assumed. Enter the line's own."
        )


_JUDGED = "Thermal risk"
STUDY = Study("rating", evaluate, _JUDGED, Criterion(_JUDGED, "rating.risk"), _needs, remarks=_remarks)
