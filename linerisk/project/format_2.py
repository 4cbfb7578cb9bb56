"""Projects of format 2, which stored every scenario whole, with the design basis that its edits had left."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analysis.line.duty import TowerLoad
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.design_wind import design_wind_ratio
from analysis.scenario.scenario import Scenario
from linerisk.project import reproduction
from linerisk.project.model import Project

# Where each group of inputs that has since been renamed was.
MOVED = {"earlier": "overrides"}
# Formats 1 and 2 took the wind's angle to the line as measured, down to 0°.
MIN_ATTACK_ANGLE = "rating.weather.min_attack_angle_deg"
# An alternative's works now reach every study, and its tension is held to the existing line's.
_CORRECTED = ("line.alterations", "line.stringing.as_built", "line.tower.head.built_for_drop_m", NEW_TOWERS)
_FROM_THE_LINE = {
    "line.tower.built_for": TowerLoad(),
    "line.tower.built_for_kv": None,
    "line.tower.steel.drawn_for": TowerLoad(),
    "line.tower.steel.drawn_for_ms": None,
}


def scenario(inputs: Mapping[str, Any]) -> Scenario:
    """Return one stored scenario with the values that its studies read."""
    saved = Scenario(**{MOVED.get(name, name): value for name, value in inputs.items()})
    choice = saved.line.conductor_choice
    team_name = next((row.name for row in choice.team if row.construction() == choice.custom), "")
    # The voltage of the tower tops was once stored as a typical value, and is now part of the design basis.
    borrowed = tuple(mark for mark in saved.borrowed if mark.path != "line.tower.built_for_kv")
    return saved.updated({"line.conductor_choice.team_name": team_name, "borrowed": borrowed, MIN_ATTACK_ANGLE: 0.0})


def project(scenarios: Mapping[str, Scenario], active: str, baseline: str | None) -> Project:
    """Return the project whose existing line is the baseline, or else the first scenario."""
    existing_name = baseline or next(iter(scenarios))
    saved = scenarios[existing_name]
    existing = reproduction.existing_line(_as_entered(saved), saved)
    alternatives = {
        name: reproduction.alternative(existing, _new_towers(saved, other), other, _CORRECTED)
        for name, other in scenarios.items()
        if name != existing_name
    }
    return replace(Project(existing, alternatives), active=active, existing_name=existing_name)


def _as_entered(saved: Scenario) -> Scenario:
    """Leave to the line what may have been derived from it, so that later corrections reach those values."""
    blank: dict[str, Any] = dict(_FROM_THE_LINE)
    line = saved.line
    if line.route.points and line.span_m and line.towers == max(round(line.route.length_m / line.span_m), 1):
        blank["line.towers"] = None
    if saved.origin("line.towers"):
        blank.pop("line.towers", None)
    typical = saved.typical_values()
    marks = tuple(
        mark.replace(follows_line=mark.origin == "typical" and mark.path in typical) for mark in saved.borrowed
    )
    return saved.updated({**blank, "borrowed": marks})


def _new_towers(existing: Scenario, other: Scenario) -> Alternative:
    has_other_towers = not existing.has_new_towers or other.line.tower.built_for != existing.line.tower.built_for
    if other.has_new_towers and has_other_towers:
        return Alternative({NEW_TOWERS: True})
    if design_wind_ratio(existing, other) != 1 and not other.line.is_as_built:
        # These towers were assessed with their old design basis and another design wind, and stay so.
        return Alternative({NEW_TOWERS: False})
    return Alternative()
