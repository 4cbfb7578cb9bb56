"""An alternative: a set of changes to the existing line, and the line that those changes make."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from analysis.inputs import touches, within
from analysis.line import typical
from analysis.line.alterations import Alterations
from analysis.line.duty import TowerLoad
from analysis.line.reinforcement import Reinforcement
from analysis.scenario import alterations, edits, surveying, tower_top
from analysis.scenario.design_wind import design_wind_ratio
from analysis.scenario.edits import Edit
from analysis.scenario.existing import resolved
from analysis.scenario.provenance import Borrowed
from analysis.scenario.scenario import Scenario
from analysis.wind import service_record

NEW_TOWERS = "has_new_towers"
_HEAD = "line.tower.head"
_STEEL = "line.tower.steel"
_CLEARANCE = "line.section.ground_clearance_m"
_UNPLACED_SHIELD_WIRES = {"line.insulation.peak_height_m": None, "line.insulation.shield_offset_m": None}
# Two lists of the same towers may differ by this share in their mean span and in their mean height.
_SAME_MEAN_SPAN = 0.01
_SAME_MEAN_HEIGHT = 0.03


@dataclass(frozen=True)
class Alternative:
    """Works that would be carried out on the existing line.

    `changes` holds the new value of each changed input by its dotted path, and `borrowed` marks those among them that
    are not the user's own. An alternative stores nothing else, so it inherits every correction to the existing line.
    """

    changes: Mapping[str, Any] = field(default_factory=dict)
    borrowed: tuple[Borrowed, ...] = ()

    def edited(self, existing: Scenario, edit: Edit) -> Self:
        """Return the alternative with further changes. `existing` is the existing line as it was entered."""
        if not edit.values:
            return self
        before = existing.updated(self.changes)
        values = edits.single_inputs(before, edits.with_conductor_names(before, edit.values))
        kept = (mark for mark in self.borrowed if not touches(values, mark.path))
        return type(self)({**self.changes, **values}, (*kept, *edit.marks(before.updated(values))))

    def without(self, paths: Collection[str]) -> Self:
        """Return the alternative without its changes to these inputs or groups of inputs."""
        changes = {path: value for path, value in self.changes.items() if not touches(paths, path)}
        return type(self)(changes, tuple(mark for mark in self.borrowed if not touches(paths, mark.path)))

    def entered_on(self, existing: Scenario) -> Scenario:
        """Return the entered scenario with these changes, as if they were corrections."""
        changed = existing.updated(self.changes)
        own = {mark.path for mark in self.borrowed}
        return changed.replace(borrowed=(*(mark for mark in changed.borrowed if mark.path not in own), *self.borrowed))

    def applied_to(self, existing: Scenario, *, is_what_if: bool = False) -> Scenario:
        """Return the resolved line after the works. `existing` is the existing line as it was entered.

        The towers stay as they were built, unless the alternative asks for new ones or changes their design wind.
        With `is_what_if`, another design wind leaves the rest of the design basis and the tower sites as they are.
        """
        before = resolved(existing)
        entered = self.entered_on(existing)
        wind_ratio = design_wind_ratio(before, entered)
        has_new_towers = bool(self.changes.get(NEW_TOWERS, wind_ratio != 1 and not is_what_if))
        inherited = self._as_built(existing, before) | _member_data(before, entered, wind_ratio)
        inherited |= surveying.inherited(before, self.changes)
        if has_new_towers:
            inherited |= _new_towers(before, is_asked_for=NEW_TOWERS in self.changes)
        else:
            inherited |= _design_basis(before)
            inherited |= self._members_on_stated_basis(before)
        if wind_ratio != 1:
            inherited["line.tower.years_in_service"] = 0.0
        inherited[NEW_TOWERS] = has_new_towers or (is_what_if and before.has_new_towers)
        scenario = self._inheriting(entered, inherited, before)
        scenario = self._with_values_for_voltage(scenario, before, has_new_towers)
        after = resolved(scenario)
        same_towers = self._for_another_list(before, after, has_new_towers)
        if not has_new_towers:
            same_towers |= _tension_as_built(before, after)
            same_towers |= tower_top.steel_as_built(before, after)
        same_towers |= service_record.kept_through_works(before.wind.observed, before.line, after.line)
        if same_towers:
            after = resolved(self._inheriting(scenario, same_towers, before))
        after = surveying.with_listed_changes(before, after, self.changes)
        after = surveying.with_estimates_kept(before, after)
        altered = alterations.between(before, after, has_new_towers=has_new_towers, keeps_section=is_what_if)
        if touches(self.changes, "line.alterations"):
            return after
        return after.replace(line=after.line.replace(alterations=altered))

    def _inheriting(self, scenario: Scenario, values: Mapping[str, Any], before: Scenario) -> Scenario:
        """Set each of these values unless the alternative changes it. A borrowed value stays borrowed."""
        single = edits.single_inputs(scenario, values)
        kept = {path: value for path, value in single.items() if path not in self.changes}
        inheriting = scenario.updated(kept)
        accepted = (Borrowed(path=value.path, origin=value.origin) for value in before.accepted)
        marks = [mark for mark in (*before.borrowed, *accepted) if touches(kept, mark.path)]
        return inheriting.replace(borrowed=(*inheriting.borrowed, *marks))

    def _as_built(self, existing: Scenario, before: Scenario) -> dict[str, Any]:
        """Return the existing line's typical and listed values, which describe its towers and do not follow works."""
        paths = [mark.path for mark in existing.borrowed if mark.follows_line]
        if not touches(self.changes, "line.tower_list") and not touches(self.changes, "line.route"):
            paths += ["line.tower_height_m"]
        if touches(self.changes, "line.tower_list"):
            paths = [path for path in paths if path != "line.section.towers"]
        elif not existing.line.section.towers:
            paths += ["line.section.towers"]
        return {path: before.get(path) for path in paths}

    def _members_on_stated_basis(self, before: Scenario) -> dict[str, Any]:
        """A design basis that is stated for the same towers also holds for their member data."""
        tower = before.line.tower
        if touches(self.changes, "line.tower.built_for") and tower.steel.drawn_for == tower.built_for:
            return {f"{_STEEL}.drawn_for": TowerLoad()}
        return {}

    def _with_values_for_voltage(self, scenario: Scenario, before: Scenario, has_new_towers: bool) -> Scenario:
        """New towers get the typical top of their voltage, and a clearance that is the usual rule follows the rule."""
        new_kv = scenario.line.voltage_kv
        old_kv = before.line.voltage_kv
        if not new_kv or not old_kv:
            return scenario
        if new_kv != old_kv and before.get(_CLEARANCE) == typical.ground_clearance_m(old_kv):
            scenario = self._inheriting(scenario, {_CLEARANCE: typical.ground_clearance_m(new_kv)}, before)
        if not has_new_towers or new_kv == before.line.tower.built_for_kv:
            return scenario
        head = {path: value for path, value in scenario.typical_values().items() if within(path, _HEAD)}
        if not head:
            return self._inheriting(scenario, {"line.tower.built_for_kv": before.line.tower.built_for_kv}, before)
        scenario = self._inheriting(scenario, {f"{_HEAD}.source": "dimensions", **_UNPLACED_SHIELD_WIRES}, before)
        unchanged = {path: value for path, value in head.items() if path not in self.changes}
        return Edit(unchanged, "typical").applied_to(scenario)

    def _for_another_list(self, before: Scenario, after: Scenario, has_new_towers: bool) -> dict[str, Any]:
        """Another tower list loads the towers only where it really differs. Shorter spans are given no credit."""
        if not touches(self.changes, "line.route") and not touches(self.changes, "line.tower_list"):
            return {}
        values: dict[str, Any] = {}
        old_m = before.line.tower_height_m
        new_m = after.line.tower_height_m
        if old_m and (not new_m or abs(new_m / old_m - 1) <= _SAME_MEAN_HEIGHT):
            values["line.tower_height_m"] = old_m
        design_span_m = before.line.tower.built_for.span_m
        span_m = after.line.span_m
        is_listed = after.line.route.are_towers and not has_new_towers
        if is_listed and design_span_m and span_m and span_m <= (1 + _SAME_MEAN_SPAN) * design_span_m:
            values["line.tower.built_for.span_m"] = span_m
        return values


def _design_basis(before: Scenario) -> dict[str, Any]:
    tower = before.line.tower
    return {"line.tower.built_for": tower.built_for, "line.tower.built_for_kv": tower.built_for_kv}


def _new_towers(before: Scenario, *, is_asked_for: bool) -> dict[str, Any]:
    """A blank design basis is filled from the line, so these towers are designed for the line after the works."""
    values = {
        "line.tower.built_for": TowerLoad(),
        "line.tower.built_for_kv": None,
        tower_top.BUILT_FOR_DROP: None,
        "line.tower.years_in_service": 0.0,
        "line.tower.reinforcement": Reinforcement(),
        "line.stringing.built_for_n": None,
        "line.stringing.as_built": (),
        "line.alterations": Alterations(),
    }
    if is_asked_for:
        values[f"{_STEEL}.is_redesigned"] = before.line.tower.steel.is_stated
    return values


def _member_data(before: Scenario, entered: Scenario, wind_ratio: float) -> dict[str, Any]:
    """Member data that the existing line has describes the existing towers, whatever replaces them."""
    tower = before.line.tower
    if not tower.steel.is_stated:
        return {}
    values: dict[str, Any] = {f"{_STEEL}.drawn_for": tower.steel.drawn_for}
    speed_ms = entered.line.tower.design_speed_ms
    if speed_ms and tower.steel.drawn_for_ms and tower.design_speed_ms:
        # The wind of the member data is stated on the same basis as the design wind.
        share = tower.steel.drawn_for_ms / tower.design_speed_ms / wind_ratio
        values[f"{_STEEL}.drawn_for_ms"] = speed_ms if share == 1 else round(share * speed_ms, 6)
    return values


def _tension_as_built(before: Scenario, after: Scenario) -> dict[str, Any]:
    """The towers were designed for the existing conductor as it is strung."""
    old = before.line.stringing
    if not old.is_stated or not (after.line.is_reconductored or after.line.stringing.rule != old.rule):
        return {}
    return {"line.stringing.as_built": (old.rule_as_built,)}
