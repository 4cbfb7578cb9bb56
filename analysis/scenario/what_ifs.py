"""Alternatives that planners often weigh, made for whatever the existing line is."""

from typing import Any

from analysis import conductors
from analysis.scenario.alternative import NEW_TOWERS
from analysis.scenario.scenario import Scenario

_LARGER_AREA = 1.3
_NEAR_AREA = 1.2
_HOTTER_K = 15
_STRONGER = 1.1


def suggested_changes(existing: Scenario) -> dict[str, dict[str, Any]]:
    """Return the changes of each suggestion by its name. One that the line lacks a fact for is left out."""
    line = existing.line
    suggestions: dict[str, dict[str, Any]] = {}
    if line.conductor_choice.name and (name := _next_larger(line.conductor)):
        suggestions[f"{name} on new towers"] = {"line.conductor_choice.name": name, NEW_TOWERS: True}
    if line.max_temperature_c:
        hotter_c = line.max_temperature_c + _HOTTER_K
        suggestions[f"Hotter design ({hotter_c:g} °C)"] = {"line.max_temperature_c": hotter_c}
    if line.tower.design_speed_ms:
        speed_ms = round(_STRONGER * line.tower.design_speed_ms, 1)
        suggestions[f"Stronger towers ({speed_ms:g} m/s)"] = {"line.tower.design_speed_ms": speed_ms}
    return suggestions


def _next_larger(present: conductors.Conductor) -> str | None:
    """Return a larger conductor of the same family, with the same stranding if the catalogue has one near that size."""
    least_m2 = _LARGER_AREA * present.aluminium_area_m2
    larger = [
        conductor
        for conductor in map(conductors.get, conductors.names())
        if conductor.family == present.family and conductor.aluminium_area_m2 >= least_m2
    ]
    alike = [
        conductor
        for conductor in larger
        if conductor.stranding == present.stranding and conductor.aluminium_area_m2 < _NEAR_AREA * least_m2
    ]
    return next((conductor.name for conductor in (*alike, *larger)), None)
