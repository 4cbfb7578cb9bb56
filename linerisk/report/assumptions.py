"""This module lists the report's warnings, assumptions and inputs, so that each appears once."""

from collections.abc import Iterable

from analysis import formatting
from analysis.compare.differences import nearest_group, value_text
from analysis.inputs import within
from analysis.notes import Note, Severity
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.scenario.scenario import Scenario
from analysis.studies.study import Study
from linerisk.output.tabulation import stated_inputs
from linerisk.report import conclusion, first_page
from linerisk.report.contents import Contents

_DESCRIBED_ELSEWHERE = ("station", "further_stations", "switched_off")
_MOST_NAMED = 5
_ORIGINS = {"typical": "typical of the voltage", "published": "taken from a published case"}


def warnings(contents: Contents) -> dict[str, list[str]]:
    """Return each warning under the first study that gives it. The reason for a check is not repeated as a warning."""
    reasons = [check.reason for check in contents.checks_in_subject] + first_page.reservations(contents)
    return _findings_once(contents, reasons, are_warnings=True)


def remarks(contents: Contents) -> dict[str, list[str]]:
    """Return each remark on a method or on the data under the first study that gives it."""
    stated = [finding for findings in warnings(contents).values() for finding in findings]
    stated += [*first_page.reservations(contents), conclusion.reinforcement_needed(contents)]
    if contents.rating and contents.subject != "structural":
        stated.append(first_page.seasonal_caption(contents, contents.rating))
    if contents.subject == "structural":
        notes = (note for outcome in contents.reported for note in outcome.notes)
        stated += [note.finding for note in notes if note.code in first_page.STRUCTURAL_NOTES]
    return _findings_once(contents, stated, are_warnings=False)


def _findings_once(contents: Contents, stated: Iterable[str], *, are_warnings: bool) -> dict[str, list[str]]:
    """Return the findings by the title of their source, leaving out any that has been stated already."""
    sources: dict[str, Iterable[Note]] = {}
    if contents.station:
        # The rating's own warning about thin months names them, and so replaces the station's.
        names_months = any(note.code == "thin_months" for outcome in contents.reported for note in outcome.notes)
        findings = contents.station.findings
        sources["Weather data"] = [note for note in findings if not (names_months and note.code == "thin_record")]
    sources |= {outcome.study.title: outcome.notes for outcome in contents.reported}
    if contents.is_proposal and contents.is_costed:
        sources["Cost"] = contents.cost_notes()
    if contents.appraisal:
        # That note only repeats the wind study's warnings.
        sources["Reinforcement"] = [note for note in contents.appraisal.notes if note.code != "risk_in_doubt"]
    seen = list(stated)
    grouped: dict[str, list[str]] = {}
    first_to_warn: dict[str, str] = {}
    for title, notes in sources.items():
        for note in notes:
            # Studies word one warning with their own figures, so the first study speaks for all.
            if note.is_warning and first_to_warn.setdefault(note.code, title) != title:
                continue
            # A study may repeat a station's finding with the station's name in front.
            is_stated = any(note.finding in text or note.finding.endswith(text) for text in seen if text)
            is_new = note.severity != Severity.FAILURE and not is_stated
            if is_new and note.is_warning == are_warnings:
                seen.append(note.finding)
                grouped.setdefault(title, []).append(note.finding)
    return grouped


def assumed_values(contents: Contents) -> list[str]:
    """Return sentences on the values that are not the line's own, and on what is assumed in place of missing data."""
    scenario = contents.scenario
    read = dict.fromkeys(path for outcome in contents.reported for path in outcome.study.facts(scenario))
    sentences = []
    for origin, words in _ORIGINS.items():
        borrowed = [path for path in read if scenario.source(path) == origin]
        if accepted := [path for path in borrowed if not scenario.origin(path)]:
            sentences.append(f"The author accepted values that are {words} for the {_with_values(scenario, accepted)}.")
        if unaccepted := [path for path in borrowed if scenario.origin(path)]:
            sentences.append(
                f"Values that are {words} stand in for the {_with_values(scenario, unaccepted)}. The author has not "
                "accepted them, so the results that use them are preliminary."
            )
    assumed = dict.fromkeys(phrase for outcome in contents.reported for phrase in outcome.assumptions)
    if assumed:
        sentences.append(f"In place of missing data, the results assume {formatting.listing(assumed)}.")
    return sentences


def _with_values(scenario: Scenario, paths: Iterable[str]) -> str:
    """Return the names of these facts as a list in words, each with its value."""
    return formatting.listing(f"{facts.name(scenario, path)} ({_value(scenario, path)})" for path in paths)


def _value(scenario: Scenario, path: str) -> str:
    """Return an input's value as text, without the surplus digits of a converted number."""
    if path.startswith("cost.") and (price := scenario.cost.price_text(path.removeprefix("cost."))):
        return price
    value = scenario.get(path)
    return value_text(scenario.spec(path), value, value)


def example_facts(contents: Contents) -> str:
    """Return the names of the first few facts that still have the example's values, or an empty string."""
    paths = [path for outcome in contents.reported for path in outcome.borrowed.get("example", ())]
    names = list(dict.fromkeys(facts.name(contents.scenario, path) for path in paths))
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} others"]
    return formatting.listing(names)


def input_paths(scenario: Scenario, studies: Iterable[Study[StudyResult]]) -> list[str]:
    """Return the inputs that have a value and can change these studies' results, without the numerical settings."""
    reads = [study.reads(scenario) for study in studies]
    return [
        path
        for path, _ in stated_inputs(scenario)
        if path.partition(".")[0] not in _DESCRIBED_ELSEWHERE and not scenario.spec(path).numerical
        if any(declared.can_change_result(path) for declared in reads)
    ]


def inputs(contents: Contents) -> dict[str, list[tuple[str, str]]]:
    """Return the label and the value of each input behind the reported results, under the name of its group."""
    scenario = contents.scenario
    paths = input_paths(scenario, [outcome.study for outcome in contents.reported])
    paths = [path for path in paths if not within(path, "line.alterations")]  # The tables of works list these.
    capacity = scenario.capacity
    if capacity.short_by == "factor" and capacity.basis != "nbr5422":
        # These only feed tables that the report does not print.
        paths = [path for path in paths if not path.startswith(("rating.emergency.", "capacity.regimes."))]
    if contents.appraisal or (contents.is_proposal and contents.is_costed):
        paths += [path for path, _ in stated_inputs(scenario) if path.startswith("cost.")]
    groups: dict[str, list[tuple[str, str]]] = {}
    for path in paths:
        groups.setdefault(nearest_group(scenario, path), []).append((scenario.spec(path).label, _value(scenario, path)))
    return groups
