"""These functions give a line its route, its tower list and its stations, and warn about the route."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from analysis import routes
from analysis.errors import InputError
from analysis.line import Line, tower_list, typical
from analysis.line.insulation import HIGHEST_FOOTING_OHM, LONGEST_TOWER_NAME, Footing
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

_LENGTH_TOLERANCE = 0.15
_VOLTAGE_TOLERANCE = 0.1
_VOLTAGE = re.compile(r"\b(\d{2,4}) ?kV", re.IGNORECASE)
_LENGTHS = {
    "string_length_m": "the string length",
    "clamp_below_top_m": "the distance from the tower top to the lowest attachment point",
}


def read(
    files: Mapping[str, bytes], *, name: str | None = None, crs: str = "", answers: Mapping[str, str] | None = None
) -> tuple[Route | None, tuple[ListedTower, ...]]:
    """Return the chosen route and its towers by chainage. A construction list gives towers and no route."""
    try:
        route = routes.choose(routes.read(files, crs=crs, answers=answers), name)
    except NoPositionsError:
        if towers := read_tower_list(files, answers):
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
    return {"line.route": LineRoute.of(route), "line.stretches": (), **footing_changes(route.towers)}


def section_changes(
    towers: Sequence[ListedTower],
    *,
    strain_types: Collection[str] | None = None,
    string_length_m: float | None = None,
    clamp_below_top_m: float | None = None,
) -> dict[str, Any]:
    """Return the changes that make a tower list the line's section. A length that is not given will be typical."""
    if not tower_list.is_surveyed(towers):
        raise InputError(
            "A section needs at least two towers, each with a ground level and a height. Add these values to the "
            "tower list."
        )
    known = tower_list.kinds(towers)
    if unknown := sorted(set(strain_types or ()) - set(known)):
        raise InputError(f"No tower is of the type '{unknown[0]}'. The types are: {', '.join(known) or 'none'}.")
    if (clamp_below_top_m or 0) < 0:
        raise InputError("The distance from the tower top down to the lowest attachment point cannot be negative.")
    listed = TowerList.of(towers, strain_types, string_length_m=string_length_m, clamp_below_top_m=clamp_below_top_m)
    return {"line.tower_list": listed, "line.section.towers": (), **footing_changes(towers)}


def footing_changes(towers: Sequence[ListedTower]) -> dict[str, Any]:
    """Return the changes that give the line a tower list's footing resistances. A blank or a 0 is not a measurement."""
    footings = tuple(
        Footing(tower=tower.name[:LONGEST_TOWER_NAME], resistance_ohm=min(tower.footing_ohm, HIGHEST_FOOTING_OHM))
        for tower in towers
        if tower.footing_ohm is not None and tower.footing_ohm > 0
    )
    if not footings:
        return {}
    return {"line.insulation.footings": footings}


def require_section(scenario: Scenario) -> None:
    """Raise `InputError` if the tower list of a resolved scenario lacks a length that the section needs."""
    if not scenario.line.section.towers:
        needed = " and ".join(_LENGTHS[name] for name in scenario.line.tower_list.unknown_lengths)
        raise InputError(
            f"The section needs {needed}. Enter the missing data, or enter the line's voltage so that typical values "
            "can be used."
        )


def station_changes(scenario: Scenario, station: StationInputs, *, add: bool) -> dict[str, Any]:
    """Return the changes that add a station, or that make it the only one if `add` is false.

    The first station with files becomes the primary station. A station that the line already has is not added again.
    """
    if not add:
        return {"station": station, "further_stations": ()}
    if not scenario.station.files:
        return {"station": station, "further_stations": scenario.further_stations}
    distinct = tuple(dict.fromkeys((scenario.station, *scenario.further_stations, station)))
    return {"further_stations": distinct[1:]}


def line_for_weather(scenario: Scenario) -> Line:
    """Return the line as the studies of hourly weather see it."""
    return scenario.line.replace(stretches=()) if scenario.overrides.one_bearing else scenario.line


def length_notes(line: Line) -> list[Note]:
    """Return a warning if the number of towers and the typical span disagree with the length of the route."""
    if not (line.route.points and line.towers and line.span_m):
        return []
    typed_km = line.towers * line.span_m / 1000
    route_km = line.route.length_m / 1000
    if abs(typed_km - route_km) <= _LENGTH_TOLERANCE * route_km + line.span_m / 1000:
        return []
    finding = (
        f"{line.towers} towers with a typical span of {line.span_m:g} m cover {typed_km:.1f} km, but the route is "
        f"{route_km:.1f} km long. The risks of the whole line depend on the number of towers."
    )
    remedy = "Correct the number of towers or the span, or clear the number of towers to have it calculated."
    return [Note.warning("length_disagrees", finding, remedy, "line.towers")]


def route_notes(scenario: Scenario) -> list[Note]:
    """Return the warnings about the route that apply to every study that reads it."""
    line = scenario.line
    notes = [Note.warning("route_file", remark.text) for remark in line.route.cautions]
    named = _VOLTAGE.search(line.route.name)
    if named and line.voltage_kv and abs(int(named[1]) / line.voltage_kv - 1) > _VOLTAGE_TOLERANCE:
        finding = (
            f"The route's name says {named[1]} kV, but the line's voltage is {line.voltage_kv:g} kV, so the route "
            "may belong to another line."
        )
        notes.append(Note.warning("route_voltage", finding, "Check the voltage and the route file.", "line.voltage_kv"))
    if scenario.overrides.one_bearing:
        finding = (
            "The studies of hourly weather use a single bearing and ignore the line's stretches, as they did "
            "when this project was saved."
        )
        notes.append(
            Note.warning("stretches_ignored", finding, "Choose to use the stretches in every study.", "line.stretches")
        )
    return notes
