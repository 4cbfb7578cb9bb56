"""This module builds the first page's rating basis, its table of results and its list of what was not checked."""

from dataclasses import dataclass

import pandas as pd

from analysis import formatting
from analysis.capacity import tables
from analysis.capacity.assessment import LOADING, CapacityResult
from analysis.capacity.limits import CLEARANCE, TEMPERATURE
from analysis.checks import Check
from analysis.inputs import within
from analysis.line.duty import TowerLoad
from analysis.results import KeyFigure, find_figure
from analysis.scenario import facts
from analysis.studies import all_studies, wind
from analysis.studies.conclusion import labels
from analysis.studies.limiting_spans import ERROR_K
from linerisk.report import subjects
from linerisk.report.contents import RAISED_TOWERS, Contents

_MOST_CHANGES = 4
_RESERVATION_NOTES = (
    "collapses_not_stated",
    "far_station",
    "low_required_clearance",
    "partial_section",
    "sheltered_station",
    "sparse_survey",
    "strings_changed",
    "thin_months",
)
_PRELIMINARY = "The results are only preliminary, and do not count as passed. The table of checks says why."
_WOULD_FAIL = "The results are only preliminary, but they are outside their limits. The table of checks says why."
STRUCTURAL_NOTES = ("strength_source", "years_in_service")
_CAPTION_NOTES = ("seasons", "emergency_method", "emergency_equals_normal")


@dataclass(frozen=True)
class Gap:
    """Something that was not checked, and why."""

    what: str
    reason: str


def rating_basis(contents: Contents, result: CapacityResult) -> str:
    """Return the sentences that define the governing rating, and say which limit sets it."""
    scenario = contents.scenario
    basis = scenario.capacity.basis
    if basis == "deterministic":
        static = scenario.rating.static
        definition = (
            f"The rating is deterministic. It assumes air at {static.air_temperature_c:g} °C, a wind of "
            f"{static.wind_speed_ms:g} m/s and sunshine of {static.irradiance_wm2:g} W/m²."
        )
    elif basis == "nbr5422":
        definition = "The rating is that of the nominal regime of NBR 5422:2024, at that standard's risks."
    elif basis == "worst_period":
        definition = f"The rating is the lowest normal rating of the four seasonal periods. {_risks(result)}"
    else:
        definition = f"The rating is calculated from the weather of all seasons together. {_risks(result)}"
    figure = contents.rating_outcome.headline
    interval = f", and its 95 % confidence interval is {figure.band}" if figure and figure.band else ""
    sentences = f"{definition} The rating is limited by {result.limits.cause(result.capacity.limited_by)}{interval}."
    if not result.limits.terminal_a:
        sentences += " No rating of the terminal equipment was entered."
    if result.limits.clearance and (clearance_m := scenario.line.section.ground_clearance_m):
        return f"{sentences} The required ground clearance is {clearance_m:g} m."
    return sentences


def _risks(result: CapacityResult) -> str:
    """Return the sentence that states the accepted risks of a statistical rating."""
    thermal = result.limits.thermal
    temperature_c, risk = thermal[TEMPERATURE]
    sentence = f"The conductor is allowed to exceed {temperature_c:g} °C in {100 * risk:g} % of the hours"
    if CLEARANCE in thermal:
        return f"{sentence}, and to violate its clearance in {100 * thermal[CLEARANCE].risk:g} % of them."
    return f"{sentence}."


def seasonal_ratings(contents: Contents, result: CapacityResult) -> pd.DataFrame:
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


def seasonal_caption(contents: Contents, result: CapacityResult) -> str:
    """Return the sentences that define the seasonal and emergency ratings, and say whether they govern."""
    explanation = " ".join(note.finding for note in result.notes if note.code in _CAPTION_NOTES)
    emergency = result.summary.table("seasonal_ratings").query("Duration == 'Short'")
    if set(emergency[tables.LIMITED_BY]) == {CLEARANCE}:
        explanation = (
            "Ground clearance limits every emergency rating, so the emergency method (see Assumptions) has no "
            f"effect. {result.seasons}"
        )
    elif contents.is_proposal and contents.existing_rating:
        # The emergency factor follows the design temperature, so the existing line may have another.
        for note in contents.existing_rating.notes:
            if note.code == "emergency_method" and note.finding not in explanation:
                explanation += " The existing line's factor or temperature is different."
    if contents.is_proposal:
        explanation = f"The rest of this note describes the proposed line. {explanation}"
    return _with_basis(contents, result, explanation)


def _with_basis(contents: Contents, result: CapacityResult, explanation: str) -> str:
    """Return the explanation of the seasonal ratings, after a statement that they do not govern if that is so."""
    basis = contents.scenario.capacity.basis
    if basis == "worst_period":
        return explanation
    if basis == "annual":
        reason = "Each applies the same risks to the hours of its own period, so it can be below the annual rating."
    else:
        reason = f"They come from the weather record. {_risks(result)}"
    return f"The seasonal ratings are for information, and do not govern. {reason} {explanation}"


def main_changes(contents: Contents) -> str:
    """Return the proposal's first few changes. The next page lists them all."""
    changes = contents.changes()
    if RAISED_TOWERS in (works := contents.works_tables):
        changes.append(f"{formatting.count(len(works[RAISED_TOWERS]), 'tower')} raised")
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES - 1 :] = [f"and {len(changes) - _MOST_CHANGES + 1} more"]
    return "; ".join(changes) or "No change"


def structural_basis(contents: Contents) -> str:
    """Return the sentences that say which strength and service record the existing line's collapse risk rests on."""
    outcome = contents.existing.get(wind.STUDY.key)
    findings = " ".join(note.finding for note in (outcome.notes if outcome else ()) if note.code in STRUCTURAL_NOTES)
    if findings and contents.is_proposal:
        return f"For the existing line, the basis is as follows. {findings}"
    return findings


def structural_results(contents: Contents) -> pd.DataFrame:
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


def reservations(contents: Contents) -> list[str]:
    """Return what could overturn a passed check: a thin margin, unchecked tower load, or a doubt about the data."""
    # The line rating's check of the sag limits only repeats the sag study's.
    checks = [check for check in contents.checks_in_subject if check.key != "sag_limits"]
    marginal = [check for check in checks if check.status == "marginal"]
    found = [f"{check.label}. {check.reason}" for check in marginal]
    if load := contents.unchecked_tower_load:
        raised = contents.works_tables.get(RAISED_TOWERS)
        tower = "the most loaded tower"
        if raised is not None:
            tower = f"tower {raised.nlargest(1, 'Raise (m)')['Tower'].item()}"
        found.append(
            f"Tower strength was not checked, although the works take {tower} to {100 * load:.1f} % of its design load."
        )
        if contents.project.existing.line.tower.built_for == TowerLoad():
            found[-1] += " No tower design basis was entered, so today's load is assumed to equal the design load."
    codes = set(_RESERVATION_NOTES)
    if any(check.key == LOADING for check in marginal):
        codes.add("natural_convection_altitude")
    notes = [note for outcome in contents.reported for note in outcome.notes if note.code in codes]
    found += {note.code: note.finding for note in reversed(notes)}.values()
    if contents.subject == "structural":
        return found + _structural_reservations(contents)
    return found + _tower_top_reservations(contents) + _survey_reservations(contents)


def _tower_top_reservations(contents: Contents) -> list[str]:
    """Return a sentence if a check of the insulation was made on a tower top with typical values, and else nothing."""
    scenario = contents.scenario
    checked = [
        outcome
        for outcome in contents.verdicts_in_subject
        if outcome.study.topic == "insulation" and any(check.status != "not_checked" for check in outcome.checks)
    ]
    read = dict.fromkeys(path for outcome in checked for path in outcome.study.facts(scenario))
    typical = [path for path in read if within(path, "line.tower.head") and scenario.source(path) == "typical"]
    if not typical:
        return []
    return [
        f"The insulation checks use typical values for the {facts.listing(scenario, typical)}, and not those of the "
        "line's own towers. The real air gaps may be shorter."
    ]


def _survey_reservations(contents: Contents) -> list[str]:
    """Return how the rating depends on the conductor's temperature during the survey, if it does."""
    table = contents.survey_sensitivity
    if table is None:
        return []
    if_cooler_a, _, if_warmer_a = table["Change in rating (A)"]
    assumed_c = table["Temperature during the survey (°C)"][1]
    sentences = []
    if if_cooler_a < 0:
        sentences.append(f"If it was {ERROR_K} °C cooler, the rating is {-if_cooler_a:.0f} A lower.")
        needed_a = contents.rating.needed_a if contents.rating else None
        if needed_a and table["Line rating (A)"][0] < needed_a <= table["Line rating (A)"][1]:
            sentences.append("The line would then fail the required rating.")
    if if_warmer_a > 0:
        sentences.append(f"If it was {ERROR_K} °C warmer, the rating is {if_warmer_a:.0f} A higher.")
    if not sentences:
        return []
    return [f"The conductor is taken to have been at {assumed_c:.0f} °C during the survey. {' '.join(sentences)}"]


def _structural_reservations(contents: Contents) -> list[str]:
    """Return the assumptions on which the collapse probability and the appraisal of reinforcement mostly depend."""
    found = []
    outcome = contents.active.get(wind.STUDY.key)
    unequal = find_figure("independent_towers", outcome.figures if outcome else ())
    if outcome and outcome.target_figure and unequal and unequal.estimate.value > outcome.target_figure.estimate.value:
        line = "proposed line" if contents.is_proposal else "line"
        found.append(
            "The result assumes that towers of one design have equal or similar strengths. If strength varied at "
            f"random from tower to tower, which is the most pessimistic case, the probability for the {line} would be "
            f"{unequal.text}."
        )
    if contents.appraisal:
        prices = contents.scenario.cost
        break_even = " ".join(note.finding for note in contents.appraisal.notes if note.code == "break_even")
        found += [note.finding for note in contents.appraisal.notes if note.code == "illustrative_prices"]
        found.append(
            f"The appraisal prices one collapse at {prices.price_text('collapse')}, over "
            f"the next {contents.scenario.wind.life_years:g} years at a discount rate of "
            f"{100 * prices.discount_rate:g} %. {break_even}".strip()
        )
    return found


def gaps(contents: Contents) -> list[Gap]:
    """Return the checks of the report's subject that were not made, and then the studies outside that subject."""
    found = []
    for study in all_studies():
        if not study.declared_checks or not subjects.covers(contents.subject, study):
            continue
        if not study.applies(contents.scenario):
            found.append(Gap(study.title, study.why_left_out(contents.scenario)))
        elif study.has_verdict(contents.scenario):
            found += _gaps_of_study(contents, study.key)
    return _with_each_reason_once(found) + _outside_the_subject(contents)


def _gaps_of_study(contents: Contents, key: str) -> list[Gap]:
    """Return one gap for a study that made no check, and otherwise one for each check that it did not make."""
    outcome = contents.active[key]
    if outcome.result is None:
        return [Gap(outcome.study.title, outcome.why_no_result)]
    found = [Gap(check.label, _why_not_checked(check)) for check in outcome.checks if check.status == "not_checked"]
    if len(found) == len(outcome.checks) and len({gap.reason for gap in found}) == 1:
        return [Gap(outcome.study.title, found[0].reason)]
    return found


def _why_not_checked(check: Check) -> str:
    if check.preliminary_status == "fail":
        return _WOULD_FAIL
    if check.preliminary_status:
        return _PRELIMINARY
    return check.reason


def _with_each_reason_once(found: list[Gap]) -> list[Gap]:
    """Return the gaps with those that share a reason joined."""
    by_reason: dict[str, list[str]] = {}
    for gap in found:
        by_reason.setdefault(gap.reason, []).append(gap.what)
    return [Gap(formatting.listing(dict.fromkeys(whats)), reason) for reason, whats in by_reason.items()]


def _outside_the_subject(contents: Contents) -> list[Gap]:
    """Return the studies that the subject leaves out. A failure among them is never hidden."""
    outside = [outcome for outcome in contents.with_verdicts if not subjects.covers(contents.subject, outcome.study)]
    if not outside:
        return []
    reason = "These studies are outside the subject of this report."
    if failed := [check for outcome in outside for check in outcome.checks if check.expected_status == "fail"]:
        reason += f" With the data entered so far, they show a failure of: {labels(failed)}."
    return [Gap(formatting.listing(outcome.study.title for outcome in outside), reason)]
