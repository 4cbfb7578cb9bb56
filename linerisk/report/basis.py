"""This module words the basis of the main result on the report's first page: the rating's, or the collapse risk's."""

from contextlib import suppress
from dataclasses import dataclass

import pandas as pd

from analysis.capacity import tables
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.limits import CLEARANCE, TEMPERATURE
from analysis.capacity.short import regulators_factor
from analysis.errors import InputError
from analysis.rating.assessment import hours_of
from analysis.rating.inputs import MONTHS, Period, emergency_temperature_c
from analysis.results import KeyFigure
from analysis.scenario.scenario import Scenario
from analysis.studies import capacity, wind, wind_explanation
from linerisk.report import subjects
from linerisk.report.contents import Contents

_STRENGTH_NOTES = ("strength_source", "years_in_service")
_NO_GAIN = "equal to the normal rating"
_EACH_PERIOD = "hours of each period"


@dataclass(frozen=True, eq=False)
class Basis:
    """A paragraph, a table and the table's caption. `covered` holds the codes of the notes that they replace."""

    heading: str
    text: str
    table: pd.DataFrame
    caption: str
    covered: tuple[str, ...]


def of(contents: Contents) -> Basis | None:
    """Return the basis that suits the report's subject, or None if there is no result to explain."""
    if contents.subject == "structural":
        results = _structural_results(contents)
        if results.empty:
            return None
        return Basis("Results and their basis", _wind(contents), results, _strength(contents), _STRENGTH_NOTES)
    result = contents.rating
    if result is None:
        return None
    text = f"{_rating_definition(contents, result)} {_rating_limits(contents, result)} {contents.weather_sentence}"
    return Basis("Rating basis", text, _seasonal_ratings(contents, result), _caption(contents, result), ("seasons",))


def hours_of_year(period: Period) -> str:
    """Return the hours of which a risk is a share, such as "hours of the year" or "night hours in Jan and Feb"."""
    if len(period.months) in (0, len(MONTHS)):
        return f"{hours_of(period)} of the year"
    return hours_of(period)


def _rating_definition(contents: Contents, result: CapacityResult) -> str:
    """Return the sentences that define the governing rating."""
    scenario = contents.scenario
    basis = scenario.capacity.basis
    if basis == "deterministic":
        static = scenario.rating.static
        return (
            f"The rating is deterministic. It assumes air at {static.air_temperature_c:g} °C, a wind of "
            f"{static.wind_speed_ms:g} m/s and sunshine of {static.irradiance_wm2:g} W/m²."
        )
    if basis == "nbr5422":
        return "The rating is that of the nominal regime of NBR 5422:2024, at that standard's risks."
    if basis == "worst_period":
        return f"The rating is the lowest normal rating of the four periods below. {_risks(result, _EACH_PERIOD)}"
    return f"The rating is statistical. {_risks(result, hours_of_year(scenario.rating.period))}"


def _rating_limits(contents: Contents, result: CapacityResult) -> str:
    """Return the sentences that say which limit sets the rating, and what the other limits are."""
    figure = contents.rating_outcome.headline
    interval = f", and its 95 % confidence interval is {figure.band}" if figure and figure.band else ""
    sentences = [f"The rating is limited by {result.limits.cause(result.capacity.limited_by)}{interval}."]
    if not result.limits.terminal_a:
        sentences.append("No rating of the terminal equipment was entered.")
    if result.limits.clearance and (clearance_m := contents.scenario.line.section.ground_clearance_m):
        sentences.append(f"The required ground clearance is {clearance_m:g} m.")
    return " ".join(sentences)


def _risks(result: CapacityResult, hours: str) -> str:
    """Return the sentence that states the accepted risks of a statistical rating, as shares of these hours."""
    thermal = result.limits.thermal
    temperature_c, risk = thermal[TEMPERATURE]
    sentence = f"The conductor is allowed to exceed {temperature_c:g} °C in {100 * risk:g} % of the {hours}"
    if CLEARANCE in thermal:
        return f"{sentence}, and to violate its clearance in {100 * thermal[CLEARANCE].risk:g} % of them."
    return f"{sentence}."


def _seasonal_ratings(contents: Contents, result: CapacityResult) -> pd.DataFrame:
    """Return the normal and emergency rating of each period, for the existing line and for any proposal."""
    results = {"": result}
    if contents.is_proposal:
        results = {"Proposed, ": result}
        if contents.existing_rating:
            results = {"Existing, ": contents.existing_rating, **results}
    rows: dict[str, dict[str, str]] = {}
    for prefix, rated in results.items():
        for row in rated.summary.table("seasonal_ratings").to_dict("records"):
            period = f"{row['Season']} {row['Hours'].lower()}"
            duration = "normal" if row["Duration"] == "Long" else "emergency"
            cells = rows.setdefault(period, {"Period": period})
            cells[f"{prefix}{duration}".capitalize()] = rated.limits.amount(row[tables.CURRENT])
    return pd.DataFrame(list(rows.values()))


def _caption(contents: Contents, result: CapacityResult) -> str:
    """Return the sentences that define the seasonal and emergency ratings, and say whether they govern."""
    sentences = []
    basis = contents.scenario.capacity.basis
    if basis == "annual":
        sentences.append("These seasonal ratings do not govern. Each has the same risks within its own period.")
    elif basis != "worst_period":
        sentences.append(f"These seasonal ratings do not govern. {_risks(result, _EACH_PERIOD)}")
    return " ".join([*sentences, result.seasons, *_emergency_sentences(contents, result)])


def _emergency_sentences(contents: Contents, result: CapacityResult) -> list[str]:
    """Return how the emergency rating is defined, how long it may last, and how hot the conductor then gets."""
    rule = _emergency_rule(contents.scenario, result)
    subject = "The proposed emergency rating" if contents.is_proposal else "The emergency rating"
    emergency = result.summary.table("seasonal_ratings").query("Duration == 'Short'")
    if rule == _NO_GAIN:
        sentences = [f"{subject} is {rule}."]
    elif set(emergency[tables.LIMITED_BY]) == {CLEARANCE}:
        sentences = [f"{subject} would be {rule}, but ground clearance limits it in every period."]
    else:
        sentences = [f"{subject} is {rule}, unless another limit is lower."]
    has_factor = contents.scenario.capacity.short_by == "factor" and rule != _NO_GAIN
    if has_factor and (reached_c := emergency_c(contents)) is not None:
        sentences.append(
            "The factor sets no time limit. At a constant load equal to the annual emergency rating, the conductor "
            f"would exceed {reached_c:.0f} °C in {100 * result.limits.risk:g} % of the hours."
        )
    before = contents.existing_rating if contents.is_proposal else None
    if before and before.governing.current_a:
        existing_rule = _emergency_rule(contents.project.existing_scenario, before)
        if existing_rule != rule:
            sentences.append(f"The existing emergency rating is {existing_rule}.")
    return sentences


def _emergency_rule(scenario: Scenario, result: CapacityResult) -> str:
    """Return the definition of a line's emergency rating, as the words that follow "The emergency rating is"."""
    design_c = result.limits.design_c
    if scenario.capacity.short_by == "factor":
        factor = scenario.capacity.factor or regulators_factor(design_c)
        if factor == 1:
            return _NO_GAIN
        return f"{factor:.2f} times the normal thermal rating"
    emergency = scenario.rating.emergency
    limit_c = emergency_temperature_c(emergency.temperature_c, design_c)
    return f"the current that heats the conductor to {limit_c:g} °C in {emergency.minutes:g} minutes"


def emergency_c(contents: Contents) -> float | None:
    """Return the conductor's temperature at the emergency rating, or None if the line has no such rating."""
    result = contents.rating
    if result is None or not result.governing.current_a:
        return None
    scenario = contents.scenario
    if scenario.capacity.short_by != "factor":
        lowest_c = [emergency_temperature_c(scenario.rating.emergency.temperature_c, result.limits.design_c)]
        if result.limits.clearance:
            lowest_c.append(result.limits.clearance.temperature_c())
        return min(lowest_c)
    with suppress(InputError):
        by_duration = capacity.by_duration(contents.evaluation)
        return float(by_duration.loc[by_duration["Duration"].str.startswith("Factor"), "At (°C)"].item())
    return None


def _wind(contents: Contents) -> str:
    """Return the site's 50-year gust beside the towers' design wind, or an empty string without a collapse risk."""
    outcome = contents.active.get(wind.STUDY.key)
    if outcome is None or outcome.result is None:
        return ""
    speeds = {step.key: step.result for step in wind_explanation.steps(contents.evaluation)}
    return (
        f"The site's 50-year gust is {speeds['gust']}, and the towers' design wind equals a gust of "
        f"{speeds['design_wind']}. Both are 3-second gusts at a height of 10 m in open country."
    )


def _strength(contents: Contents) -> str:
    """Return the sentences that say which strength and service record the existing line's collapse risk rests on."""
    outcome = contents.existing.get(wind.STUDY.key)
    findings = " ".join(note.finding for note in (outcome.notes if outcome else ()) if note.code in _STRENGTH_NOTES)
    if findings and contents.is_proposal:
        return f"Existing line: {findings}"
    return findings


def _structural_results(contents: Contents) -> pd.DataFrame:
    """Return the main result of each structural study against its limit, for the existing line and any proposal."""
    rows = []
    for outcome in contents.with_verdicts:
        target = outcome.study.target
        figure = outcome.target_figure
        if not subjects.covers(contents.subject, outcome.study) or not target or not figure or outcome.target is None:
            continue
        label = f"{target.label}, {figure.unit}" if figure.is_probability else target.label
        row = {"Check": label, "Limit": figure.format(outcome.target)}
        if contents.is_proposal:
            before = contents.existing.get(outcome.study.key)
            row["Existing"] = _with_interval(before.target_figure) if before and before.target_figure else ""
        rows.append(row | {"Proposed" if contents.is_proposal else "Result": _with_interval(figure)})
    return pd.DataFrame(rows)


def _with_interval(figure: KeyFigure) -> str:
    """Return a figure's value, followed by its confidence interval if it has one."""
    value = figure.format(figure.estimate.value)
    return f"{value} (95 % CI {figure.band})" if figure.band else value
