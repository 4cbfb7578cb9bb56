"""Edits: what a user asks to change, and whether that enters a fact or changes one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from analysis.conductors import catalogue
from analysis.errors import InputError
from analysis.inputs import Inputs, touches, within
from analysis.line.conductor_choice import CUSTOM, construction_of, is_catalogue_copy
from analysis.line.route import LineRoute
from analysis.line.tower_list import TowerList
from analysis.scenario import facts
from analysis.scenario.provenance import OVERRIDDEN_FACTS, Borrowed, Origin
from analysis.scenario.scenario import Scenario

_CONDUCTOR = "line.conductor_choice"
_HEAD = "line.tower.head"
# The inputs that works can change. Every other input is a record of what exists, a method, a target or a price.
_WORKS = (
    *(f"{_CONDUCTOR}.{name}" for name in ("name", "team_name", "custom", "emissivity", "absorptivity")),
    *(f"line.{name}" for name in ("voltage_kv", "circuits", "bundle", "max_temperature_c", "terminal_limit_a")),
    *(f"line.{name}" for name in ("route", "stretches", "towers", "span_m", "tower_height_m", "conductor_height_m")),
    *(f"line.tower.{name}" for name in ("design_speed_ms", "design_basis", "steel", "head", "guys.per_tower")),
    *(f"line.tower.strength.{name}" for name in ("mean_ratio", "variation")),
    *(f"line.section.{name}" for name in ("towers", "ground", "obstacles")),
    *(f"line.stringing.{name}" for name in ("given_as", "strength_share", "tension_n", "temperature_c")),
    *(f"line.insulation.{name}" for name in ("shield_wires", "shield_offset_m", "disc_creepage_m")),
    *(f"line.insulation.{name}" for name in ("footing_ohm", "footings", "improved_footing_ohm")),
    "line.tower.reinforcement",
    "line.tower_list",
    "surge.surges",
    "has_new_towers",
)
# An input that has a default counts as entered once the fact that it describes has been entered.
_DESCRIBED_FACTS = {
    "line.bundle": f"{_CONDUCTOR}.name",
    "line.circuits": f"{_CONDUCTOR}.name",
    _CONDUCTOR: f"{_CONDUCTOR}.name",
    "line.stretches": "line.towers",
    "line.route": "line.route.points",
    "line.tower_list": "line.section.towers",
    "line.stringing.given_as": "line.stringing",
    "line.stringing.strength_share": "line.stringing",
    "line.stringing.tension_n": "line.stringing",
    "line.stringing.temperature_c": "line.stringing",
    "line.tower.design_basis": "line.tower.design_speed_ms",
    "line.tower.reinforcement": "line.tower.design_speed_ms",
    "line.tower.steel": "line.tower.steel",
    "line.tower.guys": "line.tower.guys.towers",
    _HEAD: f"{_HEAD}.discs",
    "line.insulation.improved_footing_ohm": "line.voltage_kv",
    "station": "station.files",
    "surge.surges": "surge.surges.mean_pu",
    "capacity.load": "capacity.load.readings",
}
_SET_BY_ROUTE = {
    "line.azimuth_deg": "The route or its stretches set the bearings. Change the route or the stretches instead.",
    "line.towers": "The tower list or the stretches set the number of towers. Change those instead.",
    "line.span_m": "The tower list sets the spans. Load another list, or remove the route.",
}


@dataclass(frozen=True)
class Edit:
    """New values by dotted path.

    `origin` marks values that are not the user's own. With `follows_line` they are the line's typical values, and are
    calculated again whenever the facts behind them change.
    """

    values: Mapping[str, Any]
    origin: Origin | None = None
    follows_line: bool = False

    @classmethod
    def of_typical(cls, values: Mapping[str, Any]) -> Self:
        """Return the edit that takes up these values from `Scenario.typical_values`."""
        return cls(values, "typical", follows_line=True)

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """Return an edit of the same origin with other values."""
        return replace(self, values=values)

    def split(self, belongs: Callable[[str], bool]) -> tuple[Self, Self]:
        """Return the part of the edit whose paths satisfy `belongs`, and the rest."""
        inside = {path: value for path, value in self.values.items() if belongs(path)}
        outside = {path: value for path, value in self.values.items() if path not in inside}
        return self.with_values(inside), self.with_values(outside)

    def marks(self, edited: Scenario) -> list[Borrowed]:
        """Return the marks of the borrowed values. Each typical value is marked, so that its box can say so."""
        if self.origin is None:
            return []
        paths = list(self.values)
        if self.origin != "typical":
            paths = [path for path in facts.NAMES if touches(self.values, path)]
        return [
            Borrowed(path=path, origin=self.origin, follows_line=self.follows_line)
            for path in paths
            if edited.get(path) not in (None, ())
        ]

    def applied_to(self, scenario: Scenario) -> Scenario:
        """Return the scenario with these values, and with no other input changed."""
        if not self.values:
            return scenario
        edited = scenario.updated(with_conductor_names(scenario, self.values))
        marks = self.marks(edited)
        marked = {mark.path for mark in marks}
        return edited.replace(borrowed=(*(mark for mark in edited.borrowed if mark.path not in marked), *marks))


def is_works(path: str) -> bool:
    """Return whether changing this input, once it has been entered, means works on the line."""
    return any(within(path, group) or within(group, path) for group in _WORKS)


def _is_entered(existing: Scenario, path: str, *, typical_is_blank: bool) -> bool:
    """Return whether the resolved existing line has a value for this input, or for the fact that it describes."""
    described = next((fact for group, fact in _DESCRIBED_FACTS.items() if within(path, group)), path)
    if typical_is_blank and "typical" in (existing.origin(described), existing.origin(path)):
        return False
    if within(path, _HEAD) and existing.get(path) is None:
        return False
    return facts.is_entered(existing.get(described))


def enters_fact(
    existing: Scenario, values: Mapping[str, Any], *, typical_is_blank: bool = False
) -> Callable[[str], bool]:
    """Return a test of whether a path of these values enters a fact of the existing line, and does not change one.

    With `typical_is_blank`, replacing a typical value that the user has not accepted also enters the fact.
    """

    def is_entry(path: str) -> bool:
        if path in ("line.route", "line.stretches") and "line.route" in values:
            return _is_first_route(existing, values["line.route"])
        if path in ("line.tower_list", "line.section.towers") and "line.tower_list" in values:
            return _describes_existing_towers(existing, values["line.tower_list"])
        return not _is_entered(existing, path, typical_is_blank=typical_is_blank)

    return is_entry


def _is_first_route(existing: Scenario, route: object) -> bool:
    """Return whether this is the line's first route of its own, or the first one that lists its towers."""
    if not existing.line.route.points:
        return True
    if not isinstance(route, LineRoute) or not route.points:
        return False
    return existing.origin("line.route.points") is not None or (route.are_towers and not existing.line.route.are_towers)


def _describes_existing_towers(existing: Scenario, listed: object) -> bool:
    """Return whether a tower list is the line's first, or is the same list with other answers about its towers."""
    present = existing.line.tower_list.towers
    if not present:
        return not existing.line.section.towers or existing.source("line.section.towers") is not None
    if not isinstance(listed, TowerList):
        return False
    return [row.replace(is_strain=False) for row in listed.towers] == [row.replace(is_strain=False) for row in present]


def single_inputs(scenario: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values checked against their declarations, with each group replaced by the inputs in it."""
    edited = scenario.updated(values)
    found: dict[str, Any] = {}
    for path in values:
        value = edited.get(path)
        if isinstance(value, Inputs):
            found |= {inner: inner_value for inner, _, inner_value in value.leaves(f"{path}.")}
        else:
            found[path] = value
    return found


def with_conductor_names(scenario: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values with each conductor's name as it is stored: in the catalogue's spelling, or as a team's row."""
    named = dict(values)
    for path, name in values.items():
        if (
            not isinstance(name, str)
            or name == CUSTOM
            or not path.endswith(("conductor_choice.name", "conductor.name"))
        ):
            continue
        team = scenario.line.conductor_choice.team
        if f"{_CONDUCTOR}.team" in values:
            team = scenario.line.conductor_choice.updated({"team": values[f"{_CONDUCTOR}.team"]}).team
        row = next((row for row in team if row.name == name), None)
        group = path.removesuffix(".name")
        if row is None:
            named[path] = catalogue.get(name).name
            continue
        named |= {path: CUSTOM, f"{group}.custom": row.construction()}
        if group == _CONDUCTOR:
            named[f"{group}.team_name"] = name
    return named


def spelled_out(shown: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values together with the choices that they stand for on the line that the user is looking at.

    A first custom conductor or outline starts as a copy of the present one, and data that is entered for a source is
    meant to be used. The added values are part of the edit, so they appear in an alternative's list of changes.
    """
    values = with_conductor_names(shown, values)
    implied = _conductor_copy(shown, values) | _first_outline(shown, values)
    if any(path.startswith("line.tower.strength.") for path in values):
        implied["line.tower.strength.source"] = "typed"
    # A straight line that is stated whole, as in a published case, replaces a route just as stretches do.
    is_straight_line = "line.stretches" in values and ("line.azimuth_deg" in values or "line.towers" in values)
    if (
        (values.get("line.stretches") or is_straight_line)
        and shown.line.route.points
        and not touches(values, "line.route")
    ):
        implied["line.route"] = LineRoute()
    if "line.section.towers" in values and not values["line.section.towers"] and shown.line.tower_list.towers:
        implied["line.tower_list"] = TowerList()
    for override, fact in OVERRIDDEN_FACTS.items():
        if touches(values, fact) and shown.get(override) is not None:
            implied[override] = None
    if shown.overrides.one_bearing and (touches(values, "line.route") or touches(values, "line.stretches")):
        implied["overrides.one_bearing"] = False
    return implied | values


def refuse_overridden(values: Mapping[str, Any], result: Scenario) -> None:
    """Raise `InputError` for a value that has no effect on the resolved `result`, because the route sets it."""
    if touches(values, "line.route") and result.line.route.points:
        return
    for path, message in _SET_BY_ROUTE.items():
        is_exempt = path == "line.azimuth_deg" and ("line.stretches" in values or result.overrides.one_bearing)
        if values.get(path) is not None and result.get(path) != values[path] and not is_exempt:
            raise InputError(message)


def _conductor_copy(shown: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    choice = shown.line.conductor_choice
    implied: dict[str, Any] = {}
    is_custom_chosen = values.get(f"{_CONDUCTOR}.name") == CUSTOM
    if choice.team_name and (is_custom_chosen or touches(values, f"{_CONDUCTOR}.custom")):
        implied = {f"{_CONDUCTOR}.team_name": "", f"{_CONDUCTOR}.custom": choice.custom}
    # A custom conductor that the user has edited is kept for them to come back to.
    if is_custom_chosen and choice.name not in (CUSTOM, None) and is_catalogue_copy(choice.custom):
        implied[f"{_CONDUCTOR}.custom"] = construction_of(str(choice.name))
    return implied


def _first_outline(shown: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    head = shown.line.tower.head
    implied: dict[str, Any] = {}
    if any(within(path, f"{_HEAD}.{phase}") for path in values for phase in "abc"):
        implied[f"{_HEAD}.source"] = "outline"
    becomes_outline = (implied | dict(values)).get(f"{_HEAD}.source") == "outline" and head.source != "outline"
    has_shape = None not in (head.discs, head.dimensions.arm_m, head.dimensions.spacing_m)
    if becomes_outline and has_shape and not head.a.outline:
        implied |= {f"{_HEAD}.{name.lower()}": phase for name, phase in head.phases.items()}
    return implied
