"""This module turns uploaded files into routes, and selects one of them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.routes import columns, geodesy, systems, towers, unpacking
from analysis.routes.errors import WhichLineError, check_vertices
from analysis.routes.formats import table
from analysis.routes.formats.layer import Layer
from analysis.routes.route import ListedTower, Route
from analysis.tables.text import plain

_SPIKE_M = 50_000.0
_LONGEST_NAME = 110
_NAMED = 5


def read(files: Mapping[str, bytes], *, crs: str = "") -> list[Route]:
    """Return every line in the files, which are given as {name: content}. Each line gets a unique name.

    `crs` is used for a file that states no coordinate system. It is a UTM zone such as `23S`, or an EPSG code.
    """
    layers = unpacking.layers(files)
    names = listing(list(files)[:_NAMED]) or "The upload"
    check_vertices(names, sum(layer.vertices for layer in layers))
    # Points beside lines are their substations or labels.
    has_lines = any(layer.lines for layer in layers)
    routes = [route for layer in layers for route in _routes(layer, str(crs or ""), has_lines=has_lines)]
    if not routes:
        raise InputError(
            f"{names} holds no line and no towers. Check that this is the right file. For a Shapefile, upload the "
            ".shp, .dbf and .prj files together."
        )
    if all(route.fault for route in routes):
        raise InputError(routes[0].fault)
    uses = Counter(route.name for route in routes)
    seen = Counter[str]()
    for index, route in enumerate(routes):
        if uses[route.name] > 1:
            seen[route.name] += 1
            routes[index] = replace(route, name=f"{route.name} ({seen[route.name]})")
    return routes


def choose(routes: Sequence[Route], name: str | None = None) -> Route:
    """Return the only route that matches `name`, or raise `WhichLineError`.

    An exact name is tried first, then the value of any attribute, and then a part of a name.
    """
    wanted = plain(name or "")
    matches = (
        [route for route in routes if route.name == name]
        or [route for route in routes if wanted and wanted in map(plain, (route.name, *route.attributes.values()))]
        or [route for route in routes if wanted in plain(route.name)]
    )
    if len(matches) != 1:
        names = [route.name for route in matches or routes]
        if not matches:
            problem = f"No line is named {name!r} in the route file."
        elif name:
            problem = f"The route file has {count(len(names), 'line')} like '{name}'."
        else:
            problem = f"The route file has {count(len(names), 'line')}."
        examples = "; ".join(names[:_NAMED])
        if len(names) > _NAMED:
            examples += "; and more"
        raise WhichLineError(f"{problem} Name one of: {examples}.", names)
    if matches[0].fault:
        raise InputError(matches[0].fault)
    return matches[0]


def read_tower_list(files: Mapping[str, bytes]) -> tuple[ListedTower, ...]:
    """Return the towers of a construction list, which has chainages and no coordinates.

    The result is empty if none of the files is such a list.
    """
    for name, data in files.items():
        if rows := table.read_rows(name, data, lambda roles: {"distance_m", "ground_m"} <= set(roles)):
            listed = (towers.listed(row, columns.roles(row)) for row in rows.values())
            return tuple(tower for tower in listed if tower.distance_m is not None)
    return ()


def _routes(layer: Layer, crs: str, *, has_lines: bool) -> list[Route]:
    """Return the routes of one layer in degrees: its lines if `has_lines`, and otherwise lines through its points."""
    features = layer.lines if has_lines else layer.points
    if not (parts := [part for feature in features for part in feature.parts]):
        return []
    positions = systems.to_degrees(layer.name, np.concatenate(parts), layer.system, crs)
    positions[:, 0] = np.where(positions[:, 0] > 180, positions[:, 0] - 360, positions[:, 0])
    if not layer.system or layer.system.upper().endswith(("CRS84", "4326")):
        _refuse_swapped(layer.name, positions)
    title = PurePosixPath(layer.name.removesuffix("/doc.kml")).stem
    if has_lines:
        placed = iter(np.split(positions, np.cumsum([len(part) for part in parts])))
        routes = [_drawn(title, [next(placed) for _ in feature.parts], feature.attributes) for feature in features]
    else:
        routes = towers.routes_through(
            title, positions, [feature.attributes for feature in features], layer.skipped_rows
        )
    return [replace(route, name=route.name[:_LONGEST_NAME], notes=(*layer.notes, *route.notes)) for route in routes]


def _drawn(title: str, parts: list[Array], attributes: dict[str, str]) -> Route:
    """Return a drawn line as a route. The route has a fault if it has no length, or if a vertex lies far off it."""
    roles = columns.roles(key for key, value in attributes.items() if value)
    headers = [roles[role] for role in ("line_name", "name", "line") if role in roles]
    name = attributes[headers[0]] if headers else title
    steps_m = [geodesy.steps_m(part) for part in parts]
    route = Route(name, tuple(part for part, steps in zip(parts, steps_m, strict=True) if steps.any()), attributes)
    if not route.parts:
        return replace(route, fault=f"The line {name} has zero length. Choose another line from the file.")
    for part, steps in zip(parts, steps_m, strict=True):
        away_m = np.minimum(steps[:-1], steps[1:])
        for index in np.flatnonzero(away_m > _SPIKE_M):
            if geodesy.between(part[index], part[index + 2])[0][0] < 0.1 * away_m[index]:
                fault = (
                    f"{name}: vertex {index + 2} is {away_m[index] / 1000:.0f} km off the line. Correct or remove "
                    "that vertex in the route file."
                )
                return replace(route, fault=fault)
    return route


def _refuse_swapped(name: str, positions: Array) -> None:
    """Raise `InputError` if the route is at sea, and would be on land with latitude and longitude exchanged.

    The test uses pvlib's coarse altitude map, which gives exactly 0 only at sea.
    """
    sample = positions[np.linspace(0, len(positions) - 1, 5).astype(np.intp)]
    if np.abs(sample[:, 0]).max() > 90:
        return
    from pvlib.location import lookup_altitude

    is_at_sea = not any(lookup_altitude(latitude, longitude) for longitude, latitude in sample)
    if is_at_sea and all(lookup_altitude(longitude, latitude) for longitude, latitude in sample):
        raise InputError(
            f"{name} lies at sea, at latitude {sample[0, 1]:.2f} and longitude {sample[0, 0]:.2f}, and would be on "
            "land if the two were exchanged. Latitude and longitude look swapped, so exchange them in the file."
        )
