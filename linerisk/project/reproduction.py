"""Finding the entered values that reproduce a resolved scenario.

Formats 1 and 2 stored every scenario whole, and `Line.updated` keeps the towers while it changes the existing line.
Both need the values that have to be stated explicitly for the resolved result to come out as it should.
"""

from collections.abc import Callable, Collection
from typing import Any

from analysis.inputs import differing_values, touches
from analysis.scenario.alternative import Alternative
from analysis.scenario.existing import resolved
from analysis.scenario.provenance import Borrowed
from analysis.scenario.scenario import Scenario

# Each group depends on those before it, so it is stated only if it still differs once they are right.
_DERIVED_IN_ORDER = (
    ("line.azimuth_deg", "line.towers", "line.span_m"),
    ("line.tower.built_for", "line.tower.built_for_kv"),
    ("line.tower.steel.drawn_for", "line.tower.steel.drawn_for_ms", "line.stringing.as_built"),
    ("line.alterations",),
)
_PROVENANCE = ("borrowed", "accepted")
_MOST_ROUNDS = 8


def existing_line(start: Scenario, target: Scenario) -> Scenario:
    """Return the entered scenario `start`, with the further values that make it resolve to `target`."""
    stated = _stated(Alternative(), target, lambda changes: resolved(changes.entered_on(start)), ())
    return stated.entered_on(start)


def alternative(existing: Scenario, start: Alternative, target: Scenario, ignored: Collection[str] = ()) -> Alternative:
    """Return `start` with the further changes that turn the entered `existing` line into `target`.

    The inputs under the `ignored` paths are left to be calculated.
    """
    return _stated(start, target, lambda changes: changes.applied_to(existing), ignored)


def _stated(
    start: Alternative, target: Scenario, resolve: Callable[[Alternative], Scenario], ignored: Collection[str]
) -> Alternative:
    found = start
    for _ in range(_MOST_ROUNDS):
        result = resolve(found)
        values = _next_differences(result, target, ignored)
        if not values:
            break
        found = _with_values(found, values, target)
    # A value may be equal and still differ in whether it is the user's own.
    owned = {mark.path: target.get(mark.path) for mark in result.borrowed if target.source(mark.path) is None}
    borrowed = {mark.path: target.get(mark.path) for mark in target.borrowed if result.source(mark.path) != mark.origin}
    values = {
        path: value for path, value in (owned | borrowed).items() if path not in ("station", "line.tower.strength")
    }
    return _with_values(found, values, target)


def _next_differences(result: Scenario, target: Scenario, ignored: Collection[str]) -> dict[str, Any]:
    differing = {
        path: values[1]
        for path, _, values in differing_values([result, target])
        if not touches((*_PROVENANCE, *ignored), path)
    }
    derived = [path for group in _DERIVED_IN_ORDER for path in group]
    if entered := {path: value for path, value in differing.items() if not touches(derived, path)}:
        return entered
    for group in _DERIVED_IN_ORDER:
        if in_group := {path: value for path, value in differing.items() if touches(group, path)}:
            return in_group
    return {}


def _with_values(found: Alternative, values: dict[str, Any], target: Scenario) -> Alternative:
    kept = [mark for mark in found.borrowed if not touches(values, mark.path)]
    sources = (*target.borrowed, *target.accepted)
    marks = [Borrowed(path=mark.path, origin=mark.origin) for mark in sources if touches(values, mark.path)]
    return Alternative({**found.changes, **values}, (*kept, *marks))
