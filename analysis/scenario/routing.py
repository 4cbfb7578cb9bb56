"""The changes that give a line its route, its tower list and its stations."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from analysis import routes
from analysis.errors import InputError
from analysis.line import Line, tower_list, typical
from analysis.line.route import LineRoute
from analysis.line.section import MAX_TOWERS
from analysis.line.tower_list import TowerList
from analysis.notes import Note
from analysis.routes import Route
from analysis.routes.errors import NoPositionsError
from analysis.routes.reading import read_tower_list
from analysis.routes.route import ListedTower
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import StationInputs

_LENGTHS_AGREE, _VOLTAGES_AGREE = 0.15, 0.1
_VOLTAGE = re.compile(r"\b(\d{2,4}) ?kV", re.IGNORECASE)
_LENGTHS = {"string_length_m": "the string length", "clamp_below_top_m": "the clamp's distance below the top"}


def read(
    files: Mapping[str, bytes], *, name: str | None = None, crs: str = ""
) -> tuple[Route | None, tuple[ListedTower, ...]]:
    """The chosen route and its towers by chainage. A construction list has towers and no route."""
    try:
        route = routes.choose(routes.read(files, crs=crs), name)
    except NoPositionsError:
        if towers := read_tower_list(files):
            return None, towers
        raise
    return route, tower_list.along(route)


def gives_section(scenario: Scenario, towers: Sequence[ListedTower]) -> bool:
    """Return whether these towers become the section without further answers from the user.

    A list that still needs the voltage for its typical lengths is kept for later, unless the line has a section.
    """
    if not tower_list.is_surveyed(towers) or len(towers) > MAX_TOWERS:
        return False
    return (
        set(tower_list.open_lengths(towers)) <= typical.hanging(scenario.line).keys()
        or not scenario.line.section.towers
    )


def route_changes(route: Route) -> dict[str, Any]:
    """Return the changes that put the line on this route."""
    return {"line.route": LineRoute.of(route), "line.stretches": ()}


def section_changes(
    towers: Sequence[ListedTower],
    *,
    strain_types: Collection[str] | None = None,
    string_length_m: float | None = None,
    clamp_below_top_m: float | None = None,
) -> dict[str, Any]:
    """Return the changes that make a tower list the line's section. A length that is not given will be typical."""
    if not tower_list.is_surveyed(towers):
        raise InputError("A section needs two towers or more, each with its ground level and height. Check the list.")
    known = tower_list.kinds(towers)
    if unknown := sorted(set(strain_types or ()) - set(known)):
        raise InputError(f"No tower is of the type '{unknown[0]}'. The types are: {', '.join(known) or 'none'}.")
    if (clamp_below_top_m or 0) < 0:
        raise InputError("The clamp's distance below the top cannot be negative.")
    listed = TowerList.of(towers, strain_types, string_length_m=string_length_m, clamp_below_top_m=clamp_below_top_m)
    return {"line.tower_list": listed, "line.section.towers": ()}


def require_section(scenario: Scenario) -> None:
    """Raise `InputError` if the tower list of a resolved scenario lacks a length that the section needs."""
    if not scenario.line.section.towers:
        needed = " and ".join(_LENGTHS[name] for name in scenario.line.tower_list.unknown_lengths)
        raise InputError(f"The section needs {needed}. Give that, or the line's voltage for typical values.")


def station_changes(scenario: Scenario, station: StationInputs, *, add: bool) -> dict[str, Any]:
    """The first station that a user loads is the main one. One that the line has is not added twice."""
    if not (add and scenario.station.files):
        return {"station": station, "further_stations": scenario.further_stations if add else ()}
    return {"further_stations": tuple(dict.fromkeys((scenario.station, *scenario.further_stations, station)))[1:]}


def line_for_weather(scenario: Scenario) -> Line:
    """Return the line as the studies of hourly weather see it."""
    return scenario.line.replace(stretches=()) if scenario.overrides.one_bearing else scenario.line


def length_notes(line: Line) -> list[Note]:
    """Return a warning if the number of towers and the typical span disagree with the length of the route."""
    if not (line.route.points and line.towers and line.span_m):
        return []
    typed_km = line.towers * line.span_m / 1000
    route_km = line.route.length_m / 1000
    if abs(typed_km - route_km) <= _LENGTHS_AGREE * route_km + line.span_m / 1000:
        return []
    finding = f"{line.towers} towers at {line.span_m:g} m make {typed_km:.1f} km, and the route is {route_km:.1f} km."
    remedy = "Correct them, or clear the number of towers to have it calculated from the span."
    return [Note.warning("length_disagrees", finding, remedy, "line.towers")]


def route_notes(scenario: Scenario) -> list[Note]:
    """Return the warnings about the route that apply to every study that reads it."""
    line = scenario.line
    notes = [Note.warning("route_file", remark.text) for remark in line.route.cautions]
    named = _VOLTAGE.search(line.route.name)
    if named and line.voltage_kv and abs(int(named[1]) / line.voltage_kv - 1) > _VOLTAGES_AGREE:
        finding = f"The route's name says {named[1]} kV, and the line is of {line.voltage_kv:g} kV."
        notes.append(Note.warning("route_voltage", finding, "Check both.", "line.voltage_kv"))
    if scenario.overrides.one_bearing:
        finding = (
            "This study uses the line's one bearing and ignores its stretches, as it did when the project was saved."
        )
        notes.append(Note.warning("stretches_ignored", finding, "Choose to follow the stretches.", "line.stretches"))
    return notes
