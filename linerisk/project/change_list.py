"""An alternative's changes as a list that a planner can read."""

from dataclasses import dataclass

from analysis import formatting
from analysis.compare.differences import short_name, value_text
from analysis.inputs import within
from analysis.scenario.alternative import NEW_TOWERS
from analysis.scenario.scenario import Scenario
from linerisk.project.model import Project

_CLEARANCE = "line.section.ground_clearance_m"
_CONDUCTOR = "line.conductor_choice.name"
_SECTION = "line.section.towers"
_STRINGS = "line.tower.head.dimensions.string"
_STRINGING = "line.stringing.given_as"
_VOLTAGE = "line.voltage_kv"
# Inputs that are changed together are listed, and removed, as one change.
_LISTED_AS = {
    "line.route": "line.route.points",
    "line.tower_list": _SECTION,
    "line.conductor_choice.custom": _CONDUCTOR,
    "line.conductor_choice.team_name": _CONDUCTOR,
    "line.stringing.strength_share": _STRINGING,
    "line.stringing.tension_n": _STRINGING,
    **{f"line.tower.head.{phase}": f"line.tower.head.{phase}" for phase in "abc"},
    **{group: group for group in ("line.tower.built_for", "line.tower.steel.drawn_for", "line.alterations", "station")},
}


@dataclass(frozen=True)
class Change:
    """One entry of the list. `paths` are the inputs that are restored when the entry is removed."""

    text: str
    paths: tuple[str, ...]


def listed_changes(project: Project, name: str) -> list[Change]:
    """Return the changes of this alternative, leaving out those that no longer differ from the existing line."""
    before = project.existing_scenario
    after = project.scenarios[name]
    groups: dict[str, list[str]] = {}
    for path in project.alternatives[name].changes:
        listed_as = next((shown for group, shown in _LISTED_AS.items() if within(path, group)), path)
        groups.setdefault(listed_as, []).append(path)
    changes = []
    for shown, paths in groups.items():
        if shown != NEW_TOWERS and all(before.get(path) == after.get(path) for path in paths):
            continue
        text = _text(shown, before, after)
        # A typical clearance follows the voltage, and is restored with it.
        if shown == _VOLTAGE and _CLEARANCE not in groups and before.get(_CLEARANCE) != after.get(_CLEARANCE):
            text += f"; {_text(_CLEARANCE, before, after)}"
        if shown == _STRINGS and after.line.tower.head.steel_corners != before.line.tower.head.steel_corners:
            text += ", in tower tops that are rebuilt around them"
        changes.append(Change(text, tuple(paths)))
    return changes


def _raises_m(before: Scenario, after: Scenario) -> list[float]:
    """Return each raise of an attachment point, or nothing if the section's towers also differ in another way."""
    old = before.line.section.towers
    new = after.line.section.towers
    if len(old) != len(new):
        return []
    pairs = [(was, now) for was, now in zip(old, new, strict=True) if was != now]
    if any(
        now.attachment_m < was.attachment_m or now.replace(attachment_m=was.attachment_m) != was for was, now in pairs
    ):
        return []
    return [now.attachment_m - was.attachment_m for was, now in pairs]


def _tension_text(scenario: Scenario) -> str:
    """Return the stringing tension with its unit, or the rule that sets it."""
    path = _STRINGING
    if name := scenario.line.stringing.tension_input:
        path = f"line.stringing.{name}"
    return value_text(scenario.spec(path), scenario.get(path), scenario.get(path))


def _text(path: str, before: Scenario, after: Scenario) -> str:
    if path == NEW_TOWERS:
        return "New towers" if after.has_new_towers else "The towers keep their design basis"
    if path == _SECTION and (raises_m := _raises_m(before, after)):
        return f"{formatting.count(len(raises_m), 'attachment point')} raised by up to {max(raises_m):.1f} m"
    if path == _STRINGING:
        return f"Everyday tension: {_tension_text(before)} → {_tension_text(after)}"
    label = short_name(after, path)
    spec = after.spec(path)
    if path == _CONDUCTOR and before.get(path) and after.get(path):
        return f"{label}: {before.line.conductor.name} → {after.line.conductor.name}"
    if spec.kind == "group":
        return f"{label}: edited"
    old = before.get(path)
    return f"{label}: {value_text(spec, old, old)} → {value_text(spec, after.get(path), old)}"
