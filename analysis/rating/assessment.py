"""This module finds the thermal risk: the share of hours in which a current exceeds the line's ampacity."""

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
from analysis.rating import still_air
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MONTHS, Period, RatingInputs, StaticWeather
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather

LINE_FIELDS = ("conductor_choice", "bundle", "max_temperature_c")
_CURVE_POINTS = 160


@dataclass(frozen=True, eq=False)
class ReferenceCurve:
    """The rating and risk curve of a simplified line: one that is straight, or has the wind always along it."""

    name: str
    rating_a: float
    curve: Curve


class Basis(NamedTuple):
    """The parts of the result that do not depend on the entered current, and so can be cached."""

    static_a: float
    static_risk: Estimate
    curve: Curve


@dataclass(frozen=True, eq=False)
class RatingResult:
    """The result of the Thermal rating study. The `static` fields describe the deterministic rating."""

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
    reference: ReferenceCurve | None = None


def rate_hours(line: StatedLine, selection: Selection) -> HourlySample:
    """Return each selected hour's ampacity at the design temperature, and refuse a temperature that is too low."""
    ampacities = selection.ampacities(line, line.max_temperature_c)
    if np.median(ampacities.values) == 0:
        air_c = selection.exposure.sites[0].conditions.air_temperature_c[selection.hours]
        raise InputError(
            f"The design temperature of {line.max_temperature_c:g} °C is too low: with no current, the air and the "
            f"sun heat the conductor above it in most hours (the air averages {air_c.mean():.0f} °C and reaches "
            f"{air_c.max():.0f} °C). Enter a higher design temperature; 50 to 100 °C is usual."
        )
    return ampacities


def beyond_curve_a(ampacities: HourlySample, current_a: float) -> float:
    """Return the current if it lies beyond the usual end of the risk curve, which must then be extended, or else 0."""
    return current_a if current_a > ampacities.values[_curve_ranks(ampacities)[-1]] else 0.0


def basis_of(
    static: StaticWeather, reach_a: float, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> Basis:
    """Return the deterministic rating with its risk, and a risk curve that reaches `reach_a`."""
    static_a = static_rating(static, line, selection)
    curve = risk_curve(ampacities, reach_a, static_a)
    return Basis(static_a, ampacities.share_below(static_a), curve)


def run(
    inputs: RatingInputs, basis: Basis, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> RatingResult:
    """Return the study's result: the thermal risk at the entered current, and the ratings."""
    risk = ampacities.share_below(inputs.current)
    rating_a = ampacities.quantile(inputs.risk)
    static_a, static_risk, curve = basis
    of_hours = f"of {hours_of(inputs.period)}"
    figures = [
        KeyFigure("thermal_risk", "Thermal risk", risk, of_hours, f"at {inputs.current:g} A", kind="share"),
        KeyFigure("rating", "Thermal rating", rating_a, "A", f"at {100 * inputs.risk:g} % risk", better="higher"),
    ]
    if static_a > 0:
        static_weather = f"{inputs.static.air_temperature_c:g} °C, {inputs.static.wind_speed_ms:g} m/s"
        figures += [
            KeyFigure(
                "deterministic_rating",
                "Deterministic rating",
                Estimate(static_a),
                "A",
                f"at {static_weather}",
                better="higher",
            ),
            KeyFigure("deterministic_risk", "Risk at deterministic rating", static_risk, of_hours, kind="share"),
        ]
    summary = Summary(
        _sentence(inputs, line, figures[0], len(ampacities)),
        tuple(figures),
        _through(curve, inputs.current, risk),
        tables=(Table("hours_used", "Hours used", pd.DataFrame(selection.tally.items(), columns=["Hours", "Count"])),),
    )
    notes = (*record_notes(inputs, line, ampacities, static_a), *selection.notes)
    return RatingResult(inputs, line, selection, ampacities, risk, rating_a, static_a, static_risk, summary, notes)


def still_air_notes(risk: float, line: StatedLine, selection: Selection, ampacities: HourlySample) -> tuple[Note, ...]:
    """Return the warnings about calm hours that change the thermal rating at this risk."""

    def rate(hours: Selection) -> float:
        return hours.ampacities(line, line.max_temperature_c).point_quantile(risk)

    return tuple(still_air.notes(selection, ampacities.point_quantile(risk), rate))


def with_notes(result: RatingResult, notes: tuple[Note, ...]) -> RatingResult:
    """Return the result with these notes added."""
    return replace(result, notes=(*result.notes, *notes))


def beside_one_bearing(result: RatingResult, azimuth_deg: float, straight: HourlySample) -> RatingResult:
    """Return the result with a reference curve and a note for a straight line between the route's ends."""
    reference = _reference_curve("If the line were straight", result, straight)
    real_risk = formatting.probability(float(result.ampacities.point_shares(reference.rating_a)))
    note = Note.info(
        "one_bearing_comparison",
        "The rating uses the worst-cooled span in each hour. Treating the line as straight, on a bearing of "
        f"{azimuth_deg:.0f}°, would give {formatting.rating(reference.rating_a)} A, at which the real route has a "
        f"thermal risk of {real_risk}.",
    )
    return replace(result, reference=reference, notes=(note, *result.notes))


def beside_floor(result: RatingResult, along: HourlySample) -> RatingResult:
    """Return the result with a reference curve and a warning for the worst case: wind always along the line."""
    reference = _reference_curve("If the wind were always along the line", result, along)
    note = Note.warning(
        "one_bearing",
        "The rating assumes a straight line with one bearing. On a line with bends, the wind nearly always blows "
        f"along some span and cools it less, so the rating could be as low as "
        f"{formatting.rating(reference.rating_a)} A.",
        "Upload the line's route.",
        input_path="line.route",
    )
    return replace(result, reference=reference, notes=(note, *result.notes))


def _reference_curve(name: str, result: RatingResult, ampacities: HourlySample) -> ReferenceCurve:
    """Return the rating and the risk curve of other ampacities, at the same currents as the result's curve."""
    curve = result.summary.curve
    rating_a = ampacities.point_quantile(result.inputs.risk)
    return ReferenceCurve(
        name, rating_a, Curve(curve.x, ampacities.point_shares(curve.x), curve.x_title, curve.y_title)
    )


def static_rating(static: StaticWeather, line: StatedLine, selection: Selection) -> float:
    """Return the deterministic rating: the phase current, in A, at the design temperature in one fixed weather."""
    weather = Weather(**dict(static), altitude_m=selection.exposure.altitude_m)
    model = selection.exposure.settings.model
    return line.bundle * float(ampacity(line.conductor, weather, max_temperature_c=line.max_temperature_c, model=model))


def risk_curve(ampacities: HourlySample, *marked_a: float, title: str = "Thermal risk (share of hours)") -> Curve:
    """Return the risk against the current, from the worst hour to a risk of 70 %, including the marked currents.

    The points are closest together at low risks.
    """
    values = ampacities.values
    ranks = _curve_ranks(ampacities)
    evenly = np.linspace(values[ranks[0]], max(values[ranks[-1]], *marked_a, 0), _CURVE_POINTS // 2)
    currents_a = np.unique(np.concatenate([values[ranks].round(1), evenly.round(1), marked_a]))
    currents_a = currents_a[currents_a > 0]
    risk, low, high = ampacities.shares_below(currents_a)
    return Curve(currents_a, risk, "Current (A)", title, low, high)


def _curve_ranks(ampacities: HourlySample) -> Indices:
    """Return the ranks of the sorted hours that the risk curve passes through, spaced geometrically up to 70 %."""
    last = len(ampacities) - 1
    return np.geomspace(1, max(0.7 * last, 1), _CURVE_POINTS // 2).astype(np.intp).clip(max=last)


def _through(curve: Curve, current_a: float, risk: Estimate) -> Curve:
    """Return the curve with an exact point inserted for this current and its risk."""
    points = np.array([curve.x, curve.y, curve.low, curve.high])
    point = [current_a, risk.value, risk.low, risk.high]
    x, y, low, high = np.column_stack([points[:, curve.x < current_a], np.array(point), points[:, curve.x > current_a]])
    return replace(curve, x=x, y=y, low=low, high=high)


def side_by_side(results: Mapping[str, RatingResult], heading: str) -> pd.DataFrame:
    """Return a table of the risk and the rating of several results. `heading` titles the column of their names."""
    rows = []
    risks_in_all = tuple(result.risk.value for result in results.values())
    for name, result in results.items():
        risk = replace(result.summary.headline, beside=risks_in_all)
        rating = result.summary.figures[1]
        risks = {f"Risk {risk.detail}": risk.format(risk.estimate.value), "Risk, 95 % CI": risk.band}
        ratings = {f"Rating {rating.detail}": rating.text, "Rating, 95 % CI": rating.band}
        rows.append({heading: name, **risks, **ratings, "Hours": len(result.ampacities)})
    return pd.DataFrame(rows)


def hours_of(period: Period) -> str:
    """Return the words for a period's hours, such as "hours" or "night hours in Jan and Feb"."""
    hours = {"all": "hours", "day": "daytime hours", "night": "night hours"}[period.daylight]
    if len(period.months) in (0, len(MONTHS)):
        return hours
    return f"{hours} in {formatting.listing(MONTHS[month] for month in sorted(period.months))}"


def _sentence(inputs: RatingInputs, line: StatedLine, risk: KeyFigure, hours: int) -> str:
    """Return the study's answer: how often the conductor exceeds its design temperature at the entered current."""
    subject = f"At {inputs.current:g} A, {line.conductor.name}"
    limit = f"{line.max_temperature_c:g} °C"
    if risk.estimate.value == 0:
        return f"{subject} never exceeds {limit} in the {formatting.count(hours)} {hours_of(inputs.period)} on record."
    return f"{subject} exceeds {limit} in {risk.text} (95 % confidence interval: {risk.band})."


def record_notes(inputs: RatingInputs, line: StatedLine, ampacities: HourlySample, static_a: float) -> list[Note]:
    """Return warnings if the weather alone overheats the conductor, or if the record is too short for the risk."""
    notes: list[Note] = []
    limit = f"{line.max_temperature_c:g} °C"
    if too_hot := np.count_nonzero(ampacities.values == 0):
        hours = formatting.count(int(too_hot), "hour")
        notes.append(
            Note.warning(
                "hot_without_current",
                "Even with no current, the air and the sun heat the conductor above its design temperature of "
                f"{limit} in {hours} of the weather record.",
            )
        )
    if static_a == 0:
        notes.append(
            Note.warning(
                "no_deterministic_rating",
                "There is no deterministic rating, because the air temperature and the sun chosen for it heat the "
                f"conductor above {limit} even with no current.",
            )
        )
    if inputs.risk * len(ampacities) < 10:
        notes.append(
            Note.warning(
                "record_too_short",
                "The weather record is too short for the accepted risk: fewer than 10 hours set the rating, so the "
                "rating is uncertain.",
                "Upload more years of weather.",
            )
        )
    return notes
