"""Facts of the line that were entered in one scenario after the others were made."""

from collections.abc import Callable
from typing import Any

from analysis.inputs import within
from analysis.scenario.scenario import Scenario

# By name: whether a scenario has it, and the inputs that hold it.
_FACTS: dict[str, tuple[Callable[[Scenario], object], tuple[str, ...]]] = {
    "station": (lambda each: each.station.files, ("station", "further_stations")),
    "route": (lambda each: each.line.route.points, ("line.route",)),
    "section": (lambda each: each.line.section.towers, ("line.section", "line.stringing")),
    "ground profile": (lambda each: each.line.section.ground, ("line.section.ground",)),
    "steel": (lambda each: each.line.tower.steel.is_stated, ("line.tower.steel",)),
    "terminal limit": (lambda each: each.line.terminal_limit_a, ("line.terminal_limit_a",)),
}


def lacking(known: Scenario, other: Scenario) -> dict[str, dict[str, Any]]:
    """The changes that give `other` each fact that only `known` has. A borrowed one is not passed on."""
    return {
        name: {path: known.get(path) for path in paths}
        for name, (has, paths) in _FACTS.items()
        if has(known) and not has(other)
        if not any(within(each.path, path) for each in known.borrowed for path in paths)
    }


def completed(known: Scenario, other: Scenario) -> Scenario:
    for changes in lacking(known, other).values():
        other = other.updated(changes)
    return other
