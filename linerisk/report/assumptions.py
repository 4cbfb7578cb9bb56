"""This module lists the report's warnings, assumptions and inputs, so that each appears once."""

from collections.abc import Collection, Iterable, Iterator

from analysis import formatting
from analysis.compare.differences import nearest_group, value_text
from analysis.errors import InputError
from analysis.inputs import within
from analysis.notes import Note, Severity
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.scenario.scenario import Scenario
from analysis.studies import sag, wind
from analysis.studies.study import Study
from linerisk.output.tabulation import stated_inputs
from linerisk.report import prices
from linerisk.report.contents import Contents

_DESCRIBED_ELSEWHERE = ("station", "further_stations", "switched_off")
_MOST_NAMED = 5
_DESIGN_BASIS = ("line.tower.built_for", "line.tower.built_for_kv")
_STORM_INPUTS_OF_TOWER_LOAD = ("wind.storms.conductor_share", "wind.storms.averaging_time_s")


def each_once(found: Iterable[tuple[str, Note]], stated: Iterable[str]) -> Iterator[tuple[str, Note]]:
    """Yield each note with the title of its source, unless it explains a failed check or has been stated already."""
    seen = [text for text in stated if text]
    first_to_warn: dict[str, str] = {}
    for title, note in found:
        # Studies word one warning with their own figures, so the first study speaks for all.
        if note.severity == Severity.WARNING and first_to_warn.setdefault(note.code, title) != title:
            continue
        # A study may repeat a station's finding with the station's name in front.
        is_stated = any(note.finding in text or note.finding.endswith(text) for text in seen)
        if note.severity != Severity.FAILURE and not is_stated:
            seen.append(note.finding)
            yield title, note


def warnings(contents: Contents, stated: Iterable[str]) -> dict[str, list[str]]:
    """Return the warnings that are not among the `stated` texts, each under the first study that gives it."""
    return _by_source([item for item in _notes(contents) if item[1].is_warning], stated)


def remarks(contents: Contents, stated: Iterable[str], covered: Collection[str]) -> dict[str, list[str]]:
    """Return the remarks on methods and data, without those that are `stated` or whose codes are `covered`."""
    notes = _notes(contents)
    remaining = [(title, note) for title, note in notes if not note.is_warning and note.code not in covered]
    return _by_source(remaining, [*stated, *(note.finding for _, note in notes if note.is_warning)])


def _by_source(found: Iterable[tuple[str, Note]], stated: Iterable[str]) -> dict[str, list[str]]:
    """Return the findings that have not been stated already, by the title of their source."""
    grouped: dict[str, list[str]] = {}
    for title, note in each_once(found, stated):
        grouped.setdefault(title, []).append(note.finding)
    return grouped


def _notes(contents: Contents) -> list[tuple[str, Note]]:
    """Return every note behind the report, with the title of its source."""
    sources: dict[str, Iterable[Note]] = {}
    if contents.station:
        # The rating's own warning about thin months names them, and so replaces the station's.
        names_months = any(note.code == "thin_months" for outcome in contents.reported for note in outcome.notes)
        findings = contents.station.findings
        sources["Weather data"] = [note for note in findings if not (names_months and note.code == "thin_record")]
    sources |= {outcome.study.title: outcome.notes for outcome in contents.reported}
    sources["Reinforcement"] = contents.appraisal_notes
    if contents.is_proposal and contents.is_costed:
        sources["Cost"] = contents.cost_notes()
    return [(title, note) for title, notes in sources.items() for note in notes]


def assumed_values(contents: Contents) -> list[str]:
    """Return sentences on the values that are not the line's own, and on what is assumed in place of missing data."""
    scenario = contents.scenario
    read = dict.fromkeys(path for outcome in contents.reported for path in outcome.study.facts(scenario))
    sentences = []
    for words, borrowed in by_origin(contents, read).items():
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


def by_origin(contents: Contents, paths: Iterable[str]) -> dict[str, list[str]]:
    """Return the paths of the typical and published values among these, under words such as "typical of 138 kV"."""
    scenario = contents.scenario
    # A proposal that raises the voltage keeps most of the values that are typical of the existing line.
    lines = [line for line in (contents.project.existing_scenario, scenario) if line.line.voltage_kv]
    offered = [(line.line.voltage_kv, line.typical_values()) for line in lines]
    grouped: dict[str, list[str]] = {}
    for path in paths:
        if scenario.source(path) == "published":
            grouped.setdefault("taken from a published case", []).append(path)
        elif scenario.source(path) == "typical":
            voltages = [voltage_kv for voltage_kv, values in offered if values.get(path) == scenario.get(path)]
            words = f"typical of {voltages[0]:g} kV" if voltages else "typical"
            grouped.setdefault(words, []).append(path)
    return grouped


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
    unused = _groups_not_in_use(contents)
    paths = [
        path
        for path in paths
        if path in _STORM_INPUTS_OF_TOWER_LOAD or not any(within(path, group) for group in unused)
    ]
    priced = prices.in_use(contents)
    paths += [path for path, _ in stated_inputs(scenario) if path in priced]
    groups: dict[str, list[tuple[str, str]]] = {}
    for path in paths:
        text = _value(scenario, path)
        if _is_assumed_design_basis(contents, path):
            text = f"{text} (assumed)"
        groups.setdefault(nearest_group(scenario, path), []).append((scenario.spec(path).label, text))
    return groups


def _groups_not_in_use(contents: Contents) -> list[str]:
    """Return the inputs that the studies declare, but on which no printed result of this line depends."""
    scenario = contents.scenario
    groups = ["line.alterations"]  # The tables of works list these.
    if scenario.capacity.short_by == "factor" and scenario.capacity.basis != "nbr5422":
        groups += ["rating.emergency", "capacity.regimes"]
    has_own_table = scenario.wind.observed.collapses and scenario.wind.observed.towers is None
    # The line's own table answers both questions, and a "no" would be read as an answer that nobody gave.
    answers = ("wind.observed.had_none", "wind.observed.had_some")
    groups += [path for path in answers if has_own_table or not scenario.get(path)]
    if sag.has_curves(scenario):
        groups.append("sag.creep_k")
    try:
        facts.require(scenario, wind.climate_reads(scenario).required)
        wind.wind_climate(contents.evaluation)
    except InputError:
        groups += ["wind.climate", "wind.storms"]
    return groups


def _is_assumed_design_basis(contents: Contents, path: str) -> bool:
    """Return whether this is a part of the towers' design basis that was left blank, and copied from the line."""
    if contents.scenario.has_new_towers or not any(within(path, group) for group in _DESIGN_BASIS):
        return False
    if within(path, "line.tower.built_for.conductor"):
        path = "line.tower.built_for.conductor.name"
    project = contents.project
    return project.existing.get(path) is None and contents.scenario.get(path) == project.existing_scenario.get(path)
