"""This module decides what an approver has to know before signing.

The rule follows the severity of the studies' own findings: every check that does not pass, and every warning. Only the
warnings about the weather station or the route are left for a later page, as a study's own page folds them away.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from analysis.conductors.families import ANNEALING_C
from analysis.inputs import within
from analysis.line.duty import TowerLoad
from analysis.notes import Note, Severity
from analysis.results import find_figure
from analysis.sag.assessment import SagResult
from analysis.scenario import facts
from analysis.studies import members, sag, shared_warnings, wind
from analysis.studies.limiting_spans import ERROR_K
from linerisk.report import assumptions, basis
from linerisk.report.contents import RAISED_TOWERS, Contents

_YEARS_OF_CREEP = 10


@dataclass(frozen=True)
class Point:
    """One item of a list on the first page, with the check, study or topic that it is about, if any."""

    about: str
    text: str


def from_checks(contents: Contents) -> list[Point]:
    """Return the reason of each check that fails, would fail or is marginal, with the failures first."""
    # The line rating's check of the sag limits only repeats the sag study's.
    checks = [check for check in contents.checks_in_subject if check.key != "sag_limits"]
    failed = [check for check in checks if check.status == "fail"]
    doubtful = [check for check in checks if check.preliminary_status == "fail"]
    marginal = [check for check in checks if check.status == "marginal"]
    by_status = {"fails": failed, "would fail": doubtful, "marginal": marginal}
    return [Point(f"{check.label} ({status})", check.reason) for status, found in by_status.items() for check in found]


def from_notes(contents: Contents) -> list[Point]:
    """Return the studies' own warnings and assumptions, the most serious first.

    The page may not have room for all of them. Among equals, those that the proposed works cause come first, and those
    that several studies give come last, because these are usually about the weather data.
    """
    found: list[tuple[str, Note]] = []
    for outcome in contents.reported:
        _, shared = shared_warnings.split(outcome.warnings, contents.evaluation)
        shared_codes = {note.code for note in shared}
        own = [note for note in outcome.notes if note.is_warning or note.assumption]
        found += [(outcome.study.title, note) for note in own if note.code not in shared_codes]
    found += [("Reinforcement", note) for note in contents.appraisal_notes if note.is_warning]
    studies_by_code = Counter(code for _, code in {(title, note.code) for title, note in found})
    existing_codes = {note.code for outcome in contents.existing.values() for note in outcome.warnings}

    def rank(item: tuple[str, Note]) -> tuple[int, bool, bool]:
        """Return the key by which the notes are sorted."""
        _, note = item
        return -note.severity, note.code in existing_codes, studies_by_code[note.code] > 1

    stated = [point.text for point in from_checks(contents)]
    points = []
    for title, note in assumptions.each_once(sorted(found, key=rank), stated):
        about = title if note.severity == Severity.PRELIMINARY else ""
        points.append(Point(about, note.finding))
    return points


def of_the_method(contents: Contents) -> list[Point]:
    """Return the doubts that no study raises by itself, because they follow from the report's question."""
    found = [*_tower_load(contents)]
    if contents.subject == "structural":
        return [*found, *_ageing(contents), *_unequal_towers(contents), *_prices(contents)]
    found += [*_unchecked_sag(contents), *_rebuilt_tops(contents)]
    return [*found, *_annealing(contents), *_survey(contents), *_tower_top(contents), *_ageing(contents)]


def _tower_load(contents: Contents) -> Iterator[Point]:
    """Yield a point if the works load the towers beyond their design, and their members were not checked."""
    load = contents.unchecked_tower_load
    if not load:
        return
    raised = contents.works_tables.get(RAISED_TOWERS)
    tower = "the most loaded tower"
    if raised is not None:
        tower = f"tower {raised.nlargest(1, 'Raise (m)')['Tower'].item()}"
    text = f"The members were not checked, although the works take {tower} to {100 * load:.1f} % of its design load."
    if contents.project.existing.line.tower.built_for == TowerLoad():
        text += " No tower design basis was entered, so today's load is assumed to equal the design load."
    yield Point(members.STUDY.title, text)


def _unchecked_sag(contents: Contents) -> Iterator[Point]:
    """Yield a point if the works increase the sag of a line whose clearance is not checked in any span."""
    if not contents.is_proposal or sag.STUDY.key not in contents.active or sag.STUDY.key not in contents.existing:
        return
    before = contents.existing[sag.STUDY.key].result
    after = contents.active[sag.STUDY.key].result
    if not isinstance(before, SagResult) or not isinstance(after, SagResult) or after.limits.is_checked.any():
        return
    before_m = round(float(before.chosen.sag_m.max()), 1)
    after_m = round(float(after.chosen.sag_m.max()), 1)
    if after_m > before_m:
        yield Point(
            "Sag",
            f"The works increase the maximum sag from {before_m:.1f} m to {after_m:.1f} m, so the conductor may hang "
            "too low.",
        )


def _annealing(contents: Contents) -> Iterator[Point]:
    """Yield a point if a rating heats hard-drawn aluminium enough to anneal it, whatever the operating current is."""
    if contents.rating is None:
        return
    limits = contents.rating.limits
    conductor = limits.line.conductor
    if conductor.is_made_for_heat:
        return
    if limits.design_c > ANNEALING_C:
        temperature = f"design temperature of {limits.design_c:g} °C"
    elif (emergency_c := round(basis.emergency_c(contents) or 0)) > ANNEALING_C:
        temperature = f"emergency temperature of {emergency_c} °C"
    else:
        return
    yield Point(
        "Annealing",
        f"The {temperature} exceeds the {ANNEALING_C:g} °C at which the aluminium of {conductor.name} begins to lose "
        "strength permanently. That loss is not calculated.",
    )


def _ageing(contents: Contents) -> Iterator[Point]:
    """Yield what is assumed about the age of a line that has been in service."""
    years = contents.scenario.line.tower.years_in_service
    if not years:
        return
    text = f"After {years:g} years in service, the line is assumed to have lost no strength to corrosion or fatigue."
    outcome = contents.active.get(sag.STUDY.key)
    is_surveyed = contents.scenario.line.stringing.given_as == "survey"
    has_old_conductor = years > _YEARS_OF_CREEP and not contents.scenario.line.is_reconductored
    if outcome in contents.reported and has_old_conductor and not is_surveyed:
        if sag.has_curves(contents.scenario):
            text += f" The sag includes only {_YEARS_OF_CREEP} years of creep."
        else:
            text += f" The sag includes creep as a temperature rise of {contents.scenario.sag.creep_k:g} °C."
    yield Point("Ageing", text)


def _tower_top(contents: Contents) -> Iterator[Point]:
    """Yield a point if a check of the insulation was made on a tower top with typical values."""
    scenario = contents.scenario
    checked = [
        outcome
        for outcome in contents.verdicts_in_subject
        if outcome.study.topic == "insulation" and any(check.status != "not_checked" for check in outcome.checks)
    ]
    read = dict.fromkeys(path for outcome in checked for path in outcome.study.facts(scenario))
    typical = [path for path in read if within(path, "line.tower.head") and scenario.source(path) == "typical"]
    for origin, paths in assumptions.by_origin(contents, typical).items():
        yield Point(
            "Tower top",
            f"The insulation checks use values that are {origin} for the {facts.listing(scenario, paths)}. The real "
            "air gaps may be shorter.",
        )


def _rebuilt_tops(contents: Contents) -> Iterator[Point]:
    """Yield a point if the works change the steel around the phases, because the air gaps then depend on that steel."""
    before = contents.project.existing_scenario.line.tower.head
    after = contents.scenario.line.tower.head
    if contents.scenario.has_new_towers or not before.steel_corners or after.steel_corners == before.steel_corners:
        return
    yield Point(
        "Rebuilt tower tops",
        "The works change the steel around the phases. The insulation checks apply to the new steel only, and do not "
        "show that the existing tower tops are adequate.",
    )


def _survey(contents: Contents) -> Iterator[Point]:
    """Yield how the rating depends on the conductor's temperature during the survey, if it does."""
    table = contents.survey_sensitivity
    if table is None:
        return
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
    if sentences:
        assumed = f"The conductor is taken to have been at {assumed_c:.0f} °C during the survey."
        yield Point("Survey", " ".join([assumed, *sentences]))


def _unequal_towers(contents: Contents) -> Iterator[Point]:
    """Yield the collapse probability of towers that differ in strength, if it is higher than the result."""
    outcome = contents.active.get(wind.STUDY.key)
    unequal = find_figure("independent_towers", outcome.figures if outcome else ())
    if outcome and outcome.target_figure and unequal and unequal.estimate.value > outcome.target_figure.estimate.value:
        line = "proposed line" if contents.is_proposal else "line"
        yield Point(
            "Unequal towers",
            "The result assumes that towers of one design have equal or similar strengths. If strength varied at "
            f"random from tower to tower, the probability for the {line} would be "
            f"{unequal.text}.",
        )


def _prices(contents: Contents) -> Iterator[Point]:
    """Yield the assumptions on which the appraisal of reinforcement mostly depends."""
    if contents.appraisal is None:
        return
    prices = contents.scenario.cost
    break_even = " ".join(note.finding for note in contents.appraisal.notes if note.code == "break_even")
    yield Point(
        "Prices",
        f"The appraisal prices one collapse at {prices.price_text('collapse')}, over the next "
        f"{contents.scenario.wind.life_years:g} years at a discount rate of {100 * prices.discount_rate:g} %. "
        f"{break_even}".strip(),
    )
