"""Some inputs follow from other facts of the line, because detailed data replaces a typical value."""

from statistics import fmean
from typing import Any

from analysis.line import typical
from analysis.line.conductor_choice import CUSTOM, ConductorChoice
from analysis.line.line import Line
from analysis.line.stretches import end_to_end_deg
from analysis.line.tower import Strength, TowerDesign

TOWER_HEIGHT = "tower_height_m"
SECTION_TOWERS = "section.towers"


def with_choices(line: Line) -> Line:
    """Return the line with its team conductor looked up, and with the sources that were left to its data."""
    return line.replace(conductor_choice=_team_conductor(line.conductor_choice), tower=_sources(line.tower))


def from_route(line: Line) -> dict[str, Any]:
    """Return the inputs that the route or the stretches set, by their names."""
    if line.route.points:
        return {"stretches": (), "azimuth_deg": line.route.segments.end_to_end_deg, **_towers_on_route(line)}
    if line.stretches:
        towers = sum(stretch.towers for stretch in line.stretches)
        return {"azimuth_deg": end_to_end_deg(line.stretches), "towers": towers}
    return {}


def from_tower_list(line: Line) -> tuple[dict[str, Any], list[str]]:
    """Return the blank inputs that a tower list fills, by path, and the paths of those that rest on typical values."""
    listed = line.tower_list
    usual = typical.hanging(line)
    values: dict[str, Any] = {}
    on_typical_values = []
    if not line.section.towers and (towers := listed.section_towers(usual)):
        values[SECTION_TOWERS] = towers
        if listed.rests_on_typical_values:
            on_typical_values.append(SECTION_TOWERS)
    if line.tower_height_m is None:
        height_m, is_typical = _listed_height_m(line, usual)
        if height_m and _is_in_range(line, TOWER_HEIGHT, height_m):
            values[TOWER_HEIGHT] = height_m
            if is_typical:
                on_typical_values.append(TOWER_HEIGHT)
    return values, on_typical_values


def with_design_basis(line: Line) -> Line:
    """Return the line with every blank in its towers' design basis filled from the line itself."""
    tower = line.tower
    built_for = tower.built_for.filled_from(line.duty_before_raising)
    steel = tower.steel.replace(
        drawn_for=tower.steel.drawn_for.filled_from(built_for),
        drawn_for_ms=tower.steel.drawn_for_ms or tower.design_speed_ms,
    )
    built_for_kv = tower.built_for_kv or line.voltage_kv
    return line.replace(tower=tower.replace(built_for=built_for, built_for_kv=built_for_kv, steel=steel))


def _team_conductor(choice: ConductorChoice) -> ConductorChoice:
    """Return the choice with its custom properties copied from the selected row of the user's conductors."""
    for row in choice.team:
        if choice.name == CUSTOM and row.name == choice.team_name:
            return choice.replace(custom=row.construction())
    return choice


def _sources(tower: TowerDesign) -> TowerDesign:
    """Return the towers with any blank source of strength or of tower-top geometry set to suit the entered data."""
    strength = tower.strength
    if strength.source is None:
        strength = strength.replace(source="statistics" if strength == Strength() else "typed")
    head = tower.head
    if head.source is None:
        head = head.replace(source="outline" if head.a.outline else "dimensions")
    return tower.replace(strength=strength, head=head)


def _towers_on_route(line: Line) -> dict[str, float]:
    """Return the number of towers and the typical span, as far as the route determines them.

    A tower list sets both. On a drawn route, a blank one is calculated from the other and the route's length.
    """
    route = line.route
    if route.are_towers:
        return {"towers": len(route.points), "span_m": round(route.length_m / len(route.segments.names), 1)}
    if line.span_m and not line.towers:
        return {"towers": max(round(route.length_m / line.span_m), 1)}
    if line.towers and not line.span_m:
        span_m = round(route.length_m / line.towers, 1)
        if _is_in_range(line, "span_m", span_m):
            return {"span_m": span_m}
    return {}


def _listed_height_m(line: Line, usual: dict[str, float]) -> tuple[float | None, bool]:
    """Return the mean height of the listed towers, and whether it was estimated from a typical tower top."""
    if line.route.points and line.route.tower_height_m:
        return line.route.tower_height_m, False
    listed = line.tower_list
    if heights_m := [row.height_m for row in listed.towers if row.height_m]:
        return round(fmean(heights_m), 1), False
    is_typical = listed.clamp_below_top_m is None
    below_top_m = usual.get("clamp_below_top_m") if is_typical else listed.clamp_below_top_m
    if below_top_m is None or not listed.towers:
        return None, False
    return round(fmean((row.attachment_m or 0) + below_top_m for row in listed.towers), 1), is_typical


def _is_in_range(line: Line, name: str, value: float) -> bool:
    """Return whether a value is within the allowed bounds of the line's field with this name."""
    spec = line.spec(name)
    return (spec.low or 0) <= value <= (spec.high or value)
