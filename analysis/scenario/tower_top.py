"""What stays of a tower top when its strings are changed, or when typical values are taken for it."""

from typing import Any

from analysis.inputs import within
from analysis.line import typical
from analysis.line.head import Head
from analysis.scenario.edits import Edit
from analysis.scenario.scenario import Scenario

_HEAD = "line.tower.head"
BUILT_FOR_DROP = f"{_HEAD}.built_for_drop_m"
_LAYOUT = f"{_HEAD}.dimensions.layout"
_ARM = f"{_HEAD}.dimensions.arm_m"
_SPACING = f"{_HEAD}.dimensions.spacing_m"


def steel_as_built(before: Scenario, after: Scenario) -> dict[str, Any]:
    """Return the value that keeps the steel in place when the same towers get longer or shorter strings.

    An outline needs none, because it does not depend on the strings. A tower top is built around its new strings if it
    is replaced by one for another voltage, or rebuilt to change between I and V strings.
    """
    old = before.line.tower.head
    new = after.line.tower.head
    if old.source == "outline" or old.discs is None or new.discs is None:
        return {}
    is_replaced = after.line.tower.built_for_kv != before.line.tower.built_for_kv and new.dimensions != old.dimensions
    if is_replaced or new.dimensions.string != old.dimensions.string:
        return {BUILT_FOR_DROP: None}
    if new.drop_m == old.drop_m:
        return {}
    return {BUILT_FOR_DROP: old.built_for_drop_m or old.drop_m}


def typical_edits(shown: Scenario, existing: Scenario) -> list[Edit]:
    """Return the edits that give the `shown` line a typical tower top, and keep every value that the user entered.

    An alternative at another voltage replaces the top of the `existing` line, so it keeps only its own changes.
    """
    offered = [path for path in shown.typical_values() if within(path, _HEAD)]
    kept = {path for path in offered if _is_entered(shown, path)}
    is_replaced = shown.line.voltage_kv != existing.line.voltage_kv
    if is_replaced:
        kept = {path for path in kept if shown.get(path) != existing.get(path)}
    choices: dict[str, Any] = {f"{_HEAD}.source": "dimensions"}
    if _SPACING in kept:
        kept.add(_LAYOUT)  # A phase spacing has a meaning only with its arrangement.
    if is_replaced or not kept & {_ARM, _SPACING}:
        choices["line.tower.built_for_kv"] = None
        if shown == existing:
            choices[BUILT_FOR_DROP] = None
    designed = shown.updated(choices)
    usual = designed.typical_values()
    following = {path: usual[path] for path in offered if path not in kept}
    fixed = {}
    if _LAYOUT in kept and _SPACING not in kept and shown.get(_LAYOUT) != usual[_LAYOUT]:
        # The typical spacing of the line is that of the other arrangement.
        del following[_SPACING]
        circuits = 2 if shown.get(_LAYOUT) == "stacked" else 1
        arranged = designed.line.updated({"tower.built_for.circuits": circuits})
        fixed[_SPACING] = typical.values(arranged)[_SPACING.removeprefix("line.")]
    return [Edit(choices), Edit.of_typical(following), Edit(fixed, "typical")]


def _is_entered(scenario: Scenario, path: str) -> bool:
    """Return whether an input of the tower top holds the user's own value, and not a default or a borrowed one."""
    default = Head().get(path.removeprefix(f"{_HEAD}."))
    return scenario.source(path) is None and scenario.get(path) != default
