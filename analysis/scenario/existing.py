"""The existing line as the studies read it.

A project stores only what the user entered. `resolved` adds everything that follows from it, so a result depends on the
entered values alone and never on the order in which they were entered.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from analysis.inputs import within
from analysis.line import derived
from analysis.line.route import LineRoute
from analysis.sag import example as example_section
from analysis.scenario import surveying
from analysis.scenario.alterations import is_same_section
from analysis.scenario.provenance import Accepted, Borrowed
from analysis.scenario.scenario import Scenario

_HEAD = "line.tower.head"


def resolved(entered: Scenario) -> Scenario:
    """Return the scenario with its derived values, its typical values and its towers' design basis filled in."""
    scenario = _without_unrelated_example_data(entered)
    scenario = scenario.replace(line=derived.with_choices(scenario.line))
    from_route = derived.from_route(scenario.line)
    if scenario.overrides.one_bearing:
        from_route.pop("azimuth_deg", None)
    scenario = _with_derived(scenario, from_route)
    following = [mark.path for mark in scenario.borrowed if mark.follows_line]
    # A tower list's attachment heights depend on the tower top, and the typical section depends on both.
    scenario = _with_typical(scenario, [path for path in following if within(path, _HEAD)])
    scenario = _with_derived(scenario, *derived.from_tower_list(scenario.line))
    scenario = _with_typical(scenario, following)
    scenario = surveying.with_survey_applied(scenario)
    scenario = scenario.replace(line=derived.with_design_basis(scenario.line))
    return _with_acceptances(scenario)


def _without_unrelated_example_data(scenario: Scenario) -> Scenario:
    """The example's route and hills belong to the example's place, and give way to the user's own data."""
    unrelated: dict[str, Any] = {}
    is_elsewhere = scenario.origin("line.azimuth_deg") != "example" or scenario.station.files or scenario.line.stretches
    if scenario.origin("line.route.points") == "example" and is_elsewhere:
        unrelated["line.route"] = LineRoute()
    hills = [path for path in ("line.section.ground", "line.section.obstacles") if scenario.origin(path) == "example"]
    has_own_towers = scenario.origin("line.section.towers") != "example"
    if hills and has_own_towers and not is_same_section(example_section.TOWERS, scenario.line.section.towers):
        unrelated |= dict.fromkeys(hills, ())
    if not unrelated:
        return scenario
    return scenario.updated(unrelated)


def _with_derived(scenario: Scenario, values: Mapping[str, Any], on_typical_values: Iterable[str] = ()) -> Scenario:
    """Set inputs of the line by their paths within it. A value that the user's own data sets is no longer borrowed."""
    if not values:
        return scenario
    changes = {f"line.{path}": value for path, value in values.items()}
    marks = [Borrowed(path=f"line.{path}", origin="typical") for path in on_typical_values]
    if scenario.origin("line.route.points") == "example":
        marks += [mark for mark in scenario.borrowed if mark.path in changes]
    completed = scenario.updated(changes)
    return completed.replace(borrowed=(*completed.borrowed, *marks))


def _with_typical(scenario: Scenario, paths: list[str]) -> Scenario:
    if not paths:
        return scenario
    typical = scenario.typical_values()
    values = {path: typical[path] for path in paths if path in typical}
    return scenario.updated({**values, "borrowed": scenario.borrowed})


def _with_acceptances(scenario: Scenario) -> Scenario:
    """An acceptance holds for the value that the user saw, and ends when that value changes."""
    accepted_paths = {acceptance.path for acceptance in scenario.accepted}
    borrowed = []
    accepted = []
    for mark in scenario.borrowed:
        acceptance = Accepted.of(mark, scenario.get(mark.path)) if mark.path in accepted_paths else None
        if acceptance in scenario.accepted:
            accepted.append(acceptance)
        else:
            borrowed.append(mark.replace(follows_line=False))
    return scenario.replace(borrowed=tuple(borrowed), accepted=tuple(accepted))
