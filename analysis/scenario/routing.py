"""Giving a scenario its route, and with a tower list its section."""

import re
from collections.abc import Collection, Mapping, Sequence
from statistics import fmean
from typing import Any

from analysis import routes
from analysis.errors import InputError
from analysis.line import Line, tower_list, typical
from analysis.line.route import LineRoute
from analysis.notes import Note
from analysis.routes import Route
from analysis.routes.errors import NoPositionsError
from analysis.routes.reading import read_tower_list
from analysis.routes.route import ListedTower
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import StationInputs

_TOWERS, _HEIGHT = "line.section.towers", "line.tower_height_m"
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
    """Whether these towers make a section with nothing more said."""
    most = scenario.spec(_TOWERS).most_items or len(towers)
    is_known = set(open_lengths(towers)) <= typical.hanging(scenario.line).keys()
    return tower_list.is_surveyed(towers) and len(towers) <= most and is_known


def with_route(scenario: Scenario, route: Route) -> Scenario:
    heights_m = [tower.height_m for tower in route.towers if tower.height_m]
    return scenario.updated({"line.route": LineRoute.of(route), **_blank_height(scenario, heights_m)})


def with_section(
    scenario: Scenario,
    towers: Sequence[ListedTower],
    *,
    strain_types: Collection[str] | None = None,
    string_length_m: float | None = None,
    clamp_below_top_m: float | None = None,
) -> Scenario:
    """What neither the list nor the caller states is typical, and Sag is not judged on it until it is accepted."""
    if not tower_list.is_surveyed(towers):
        raise InputError("A section needs two towers or more, each with its ground level and height. Check the list.")
    known = tower_list.kinds(towers)
    if unknown := sorted(set(strain_types or ()) - set(known)):
        raise InputError(f"No tower is of the type '{unknown[0]}'. The types are: {', '.join(known) or 'none'}.")
    if (clamp_below_top_m or 0) < 0:
        raise InputError("The clamp's distance below the top cannot be negative.")
    strain = tower_list.strain_kinds(towers) if strain_types is None else strain_types
    given = {"string_length_m": string_length_m, "clamp_below_top_m": clamp_below_top_m}
    lacking = [name for name in open_lengths(towers) if given[name] is None]
    usual = typical.hanging(scenario.line)
    if any(name not in usual for name in lacking):
        needed = " and ".join(_LENGTHS[name] for name in lacking)
        raise InputError(f"The section needs {needed}. Give that, or the line's voltage for typical values.")
    lengths = {name: usual[name] if name in lacking else value or 0.0 for name, value in given.items()}
    changes: dict[str, Any] = {_TOWERS: tower_list.section(towers, strain=strain, **lengths)}
    is_strain_open = strain_types is None and not strain and "string_length_m" in open_lengths(towers)
    scenario = scenario.borrowing(changes, "typical") if lacking or is_strain_open else scenario.updated(changes)
    return _with_height(scenario, towers, clamp_below_top_m)


def _with_height(scenario: Scenario, towers: Sequence[ListedTower], clamp_below_top_m: float | None) -> Scenario:
    """From the towers' own heights, or else from their clamps'."""
    if heights_m := [tower.height_m for tower in towers if tower.height_m]:
        return scenario.updated(_blank_height(scenario, heights_m))
    above_m = (
        typical.hanging(scenario.line).get("clamp_below_top_m") if clamp_below_top_m is None else clamp_below_top_m
    )
    if above_m is None:
        return scenario
    changes = _blank_height(scenario, [(tower.attachment_m or 0) + above_m for tower in towers])
    return scenario.borrowing(changes, "typical") if clamp_below_top_m is None else scenario.updated(changes)


def _blank_height(scenario: Scenario, heights_m: Sequence[float]) -> dict[str, Any]:
    """A height that is stated stays, since another would load the towers anew."""
    if scenario.line.tower_height_m or not heights_m:
        return {}
    mean_m, limits = round(fmean(heights_m), 1), scenario.spec(_HEIGHT)
    return {_HEIGHT: mean_m} if (limits.low or 0) <= mean_m <= (limits.high or mean_m) else {}


def open_lengths(towers: Sequence[ListedTower]) -> list[str]:
    """The arguments of `with_section` that this list leaves to be given."""
    lacks = {
        "string_length_m": any(tower.string_length_m is None for tower in towers[1:-1]),
        "clamp_below_top_m": any(not tower.attachment_m for tower in towers),
    }
    return [name for name, is_lacking in lacks.items() if is_lacking]


def station_changes(scenario: Scenario, station: StationInputs, *, add: bool) -> dict[str, Any]:
    """The first station that a user loads is the main one. One that the line has is not added twice."""
    if not (add and scenario.station.files):
        return {"station": station, "further_stations": scenario.further_stations if add else ()}
    return {"further_stations": tuple(dict.fromkeys((scenario.station, *scenario.further_stations, station)))[1:]}


def line_for_weather(scenario: Scenario) -> Line:
    """Return the line as the studies of hourly weather see it."""
    return scenario.line.but(stretches=()) if scenario.earlier.one_bearing else scenario.line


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
    if scenario.earlier.one_bearing:
        finding = (
            "This study uses the line's one bearing and ignores its stretches, as it did when the project was saved."
        )
        notes.append(Note.warning("stretches_ignored", finding, "Choose to follow the stretches.", "line.stretches"))
    return notes
