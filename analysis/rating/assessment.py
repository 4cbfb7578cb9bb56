"""Thermal risk: the share of hours in which a current is more than the line can carry."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Indices
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MONTHS, Period, RatingInputs, StaticWeather
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather

LINE_FIELDS = ("conductor_choice", "bundle", "max_temperature_c")
_CURVE_POINTS = 160


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The line taken more simply: a route on one bearing, or one bearing with every wind along it."""

    name: str
    rating_a: float
    curve: Curve


class Basis(NamedTuple):
    """What a new current leaves as it is."""

    rating_a: Estimate
    static_a: float
    static_risk: Estimate
    curve: Curve


@dataclass(frozen=True, eq=False)
class RatingResult:
    inputs: RatingInputs
    line: StatedLine
    selection: Selection
    ampacities: HourlySample
    risk: Estimate
    rating_a: Estimate
    static_rating_a: float
    static_risk: Estimate
    summary: Summary
    notes: tuple[Note, ...]
    yardstick: Yardstick | None = None


def rate_hours(line: StatedLine, selection: Selection) -> HourlySample:
    """Every selected hour's ampacity at the design temperature."""
    ampacities = selection.ampacities(line, line.max_temperature_c)
    if np.median(ampacities.values) == 0:
        air_c = selection.exposure.sites[0].conditions.air_temperature_c[selection.hours]
        raise InputError(
            f"The design temperature of {line.max_temperature_c:g} °C is too low: air and sun alone take the conductor "
            f"past it in most hours (the air averages {air_c.mean():.0f} °C and reaches {air_c.max():.0f} °C). "
            "Raise it; 50 to 100 °C is usual."
        )
    return ampacities


def beyond_curve_a(ampacities: HourlySample, current_a: float) -> float:
    """The current if the curve must be drawn out to it, or else 0."""
    return current_a if current_a > ampacities.values[_curve_ranks(ampacities)[-1]] else 0.0


def basis_of(
    risk: float, static: StaticWeather, reach_a: float, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> Basis:
    static_a = static_rating(static, line, selection)
    curve = risk_curve(ampacities, reach_a, static_a)
    return Basis(ampacities.quantile(risk), static_a, ampacities.share_below(static_a), curve)


def run(
    inputs: RatingInputs, basis: Basis, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> RatingResult:
    risk, (rating_a, static_a, static_risk, curve) = ampacities.share_below(inputs.current), basis
    of_hours = f"of {hours_of(inputs.period)}"
    figures = [
        KeyFigure("thermal_risk", "Thermal risk", risk, of_hours, f"at {inputs.current:g} A", kind="share"),
        KeyFigure("rating", "Rating", rating_a, "A", f"at {100 * inputs.risk:g} % risk", better="higher"),
    ]
    if static_a > 0:
        static_weather = f"{inputs.static.air_temperature_c:g} °C, {inputs.static.wind_speed_ms:g} m/s"
        figures += [
            KeyFigure(
                "deterministic_rating",
                "Static rating",
                Estimate(static_a),
                "A",
                f"at {static_weather}",
                better="higher",
            ),
            KeyFigure("deterministic_risk", "Risk at static rating", static_risk, of_hours, kind="share"),
        ]
    summary = Summary(
        _sentence(inputs, line, figures[0], len(ampacities)),
        tuple(figures),
        _through(curve, inputs.current, risk),
        tables=(Table("hours_used", "Hours used", pd.DataFrame(selection.tally.items(), columns=["Hours", "Count"])),),
    )
    notes = (*_notes(inputs, line, ampacities, static_a), *selection.notes)
    return RatingResult(inputs, line, selection, ampacities, risk, rating_a, static_a, static_risk, summary, notes)


def beside_one_bearing(result: RatingResult, azimuth_deg: float, straight: HourlySample) -> RatingResult:
    yardstick = _yardstick("One bearing", result, straight)
    real_risk = formatting.probability(float(result.ampacities.point_shares(yardstick.rating_a)))
    note = Note.info(
        "one_bearing_comparison",
        f"Each hour takes its worst segment. On one bearing of {azimuth_deg:.0f}°, from end to end, the rating would "
        f"be {yardstick.rating_a:.0f} A, which really carries a risk of {real_risk}.",
    )
    return replace(result, yardstick=yardstick, notes=(note, *result.notes))


def beside_floor(result: RatingResult, along: HourlySample) -> RatingResult:
    yardstick = _yardstick("Floor, wind along the line", result, along)
    note = Note.warning(
        "one_bearing",
        "One bearing is optimistic: on a line that bends, some span is nearly always along the wind. The floor, with "
        f"every wind along the line, is {yardstick.rating_a:.0f} A.",
        "Load the route.",
        input_path="line.route",
    )
    return replace(result, yardstick=yardstick, notes=(note, *result.notes))


def _yardstick(name: str, result: RatingResult, ampacities: HourlySample) -> Yardstick:
    curve, rating_a = result.summary.curve, ampacities.point_quantile(result.inputs.risk)
    return Yardstick(name, rating_a, Curve(curve.x, ampacities.point_shares(curve.x), curve.x_title, curve.y_title))


def static_rating(static: StaticWeather, line: StatedLine, selection: Selection) -> float:
    weather = Weather(**dict(static), altitude_m=selection.exposure.altitude_m)
    model = selection.exposure.settings.model
    return line.bundle * float(ampacity(line.conductor, weather, max_temperature_c=line.max_temperature_c, model=model))


def risk_curve(ampacities: HourlySample, *marked_a: float, title: str = "Thermal risk (share of hours)") -> Curve:
    """From the worst hour to 70 % risk, and through the marked currents. Points crowd in the tail."""
    values, ranks = ampacities.values, _curve_ranks(ampacities)
    evenly = np.linspace(values[ranks[0]], max(values[ranks[-1]], *marked_a, 0), _CURVE_POINTS // 2)
    currents_a = np.unique(np.concatenate([values[ranks].round(1), evenly.round(1), marked_a]))
    currents_a = currents_a[currents_a > 0]
    risk, low, high = ampacities.shares_below(currents_a)
    return Curve(currents_a, risk, "Current (A)", title, low, high)


def _curve_ranks(ampacities: HourlySample) -> Indices:
    last = len(ampacities) - 1
    return np.geomspace(1, max(0.7 * last, 1), _CURVE_POINTS // 2).astype(np.intp).clip(max=last)


def _through(curve: Curve, current_a: float, risk: Estimate) -> Curve:
    points, point = np.array([curve.x, curve.y, curve.low, curve.high]), [current_a, risk.value, risk.low, risk.high]
    x, y, low, high = np.column_stack([points[:, curve.x < current_a], np.array(point), points[:, curve.x > current_a]])
    return replace(curve, x=x, y=y, low=low, high=high)


def side_by_side(results: Mapping[str, RatingResult], heading: str) -> pd.DataFrame:
    """The risk and the rating of several results, a row each."""
    rows, risks_in_all = [], tuple(result.risk.value for result in results.values())
    for name, result in results.items():
        risk, rating = replace(result.summary.headline, beside=risks_in_all), result.summary.figures[1]
        risks = {f"Risk {risk.detail}": risk.format(risk.estimate.value), "Risk's band": risk.band}
        ratings = {f"Rating {rating.detail}": rating.text, "Rating's band": rating.band}
        rows.append({heading: name, **risks, **ratings, "Hours": len(result.ampacities)})
    return pd.DataFrame(rows)


def hours_of(period: Period) -> str:
    """`hours`, or `night hours in Jan and Feb`."""
    hours = {"all": "hours", "day": "daytime hours", "night": "night hours"}[period.daylight]
    if len(period.months) in (0, len(MONTHS)):
        return hours
    return f"{hours} in {formatting.listing(MONTHS[month] for month in sorted(period.months))}"


def _sentence(inputs: RatingInputs, line: StatedLine, risk: KeyFigure, hours: int) -> str:
    start = f"At {inputs.current:g} A, {line.conductor.name} exceeds {line.max_temperature_c:g} °C in"
    if risk.estimate.value == 0:
        return f"{start} none of the {formatting.count(hours)} {hours_of(inputs.period)} on record."
    return f"{start} {risk.text}, 95 % band {risk.band}."


def _notes(inputs: RatingInputs, line: StatedLine, ampacities: HourlySample, static_a: float) -> list[Note]:
    notes: list[Note] = []
    limit = f"{line.max_temperature_c:g} °C"
    if too_hot := np.count_nonzero(ampacities.values == 0):
        hours = formatting.count(int(too_hot), "hour")
        notes.append(
            Note.warning(
                "hot_without_current",
                f"Air and sun alone take the conductor past the design temperature of {limit} in {hours}.",
            )
        )
    if static_a == 0:
        notes.append(
            Note.warning(
                "no_deterministic_rating",
                f"There is no static rating: its air and sun alone take the conductor past {limit}.",
            )
        )
    if inputs.risk * len(ampacities) < 10:
        notes.append(
            Note.warning(
                "record_too_short",
                "Fewer than 10 hours lie below the rating at this risk: the record is too short for it.",
            )
        )
    return notes
