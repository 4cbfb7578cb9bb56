"""Facts of the line that were entered in one scenario after the others were made."""

from collections.abc import Callable, Iterable
from typing import Any

from analysis.inputs import within
from analysis.line.section import Rule
from analysis.scenario.scenario import Scenario

_BLANK = Scenario()
# By name: whether a scenario has it, the input that holds it, and those that come along where they are blank.
_FACTS: dict[str, tuple[Callable[[Scenario], object], str, tuple[str, ...]]] = {
    "station": (lambda each: each.station.files, "station", ("further_stations",)),
    "route": (lambda each: each.line.route.points, "line.route", ()),
    "tower list": (lambda each: each.line.route.points and each.line.route.are_towers, "line.route", ()),
    "tower height": (lambda each: each.line.tower_height_m, "line.tower_height_m", ()),
    "section": (
        lambda each: each.line.section.towers,
        "line.section.towers",
        ("line.section.obstacles", "line.section.ground_clearance_m"),
    ),
    "ground profile": (lambda each: each.line.section.ground, "line.section.ground", ()),
    "stringing tension": (
        lambda each: each.line.stringing.is_stated,
        "line.stringing.given_as",
        tuple(f"line.stringing.{name}" for name in (*Rule.model_fields, "everyday_c")),
    ),
    "steel": (lambda each: each.line.tower.steel.is_stated, "line.tower.steel", ()),
}


def lacking(known: Scenario, other: Scenario) -> dict[str, dict[str, Any]]:
    """The changes that give `other` each fact that only `known` has. A borrowed one is not passed on."""
    found: dict[str, dict[str, Any]] = {}
    for name, (has, holder, along) in _FACTS.items():
        if has(known) and not has(other):
            paths = [holder, *(path for path in along if other.get(path) == _BLANK.get(path))]
            changes = {path: known.get(path) for path in paths}
            is_borrowed = any(within(each.path, path) for each in known.borrowed for path in paths)
            if not is_borrowed and changes not in found.values():
                found[name] = changes
    return found


def unknown_to(other: Scenario, known: Scenario, names: Iterable[str]) -> list[str]:
    """Those of these facts that only `known` has, borrowed or not."""
    return [name for name in names if _FACTS[name][0](known) and not _FACTS[name][0](other)]


def completed(known: Scenario, other: Scenario) -> Scenario:
    for changes in lacking(known, other).values():
        other = other.updated(changes)
    return other
