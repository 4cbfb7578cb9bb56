"""Files to routes."""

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
    """Every line in {name: content}, each with a name of its own.

    `crs` serves a file that states no coordinate system: a UTM zone such as `23S`, or an EPSG code.
    """
    layers, names = unpacking.layers(files), listing(list(files)[:_NAMED]) or "The upload"
    check_vertices(names, sum(layer.vertices for layer in layers))
    # Points beside lines are their substations or labels.
    has_lines = any(layer.lines for layer in layers)
    found = [route for layer in layers for route in _routes(layer, str(crs or ""), has_lines=has_lines)]
    if not found:
        raise InputError(f"{names} holds no line and no towers. A Shapefile needs its .shp, .dbf and .prj together.")
    if all(route.fault for route in found):
        raise InputError(found[0].fault)
    uses, seen = Counter(route.name for route in found), Counter[str]()
    for index, route in enumerate(found):
        if uses[route.name] > 1:
            seen[route.name] += 1
            found[index] = replace(route, name=f"{route.name} ({seen[route.name]})")
    return found


def choose(routes: Sequence[Route], name: str | None = None) -> Route:
    """The only one, or the only one that has this name, this attribute, or this in its name."""
    wanted = plain(name or "")
    matches = (
        [route for route in routes if route.name == name]
        or [route for route in routes if wanted and wanted in map(plain, (route.name, *route.attributes.values()))]
        or [route for route in routes if wanted in plain(route.name)]
    )
    if len(matches) != 1:
        names = [route.name for route in matches or routes]
        problem = f"There are {count(len(names), 'line')}" + f" like '{name}'" * bool(name)
        some = "; ".join(names[:_NAMED]) + "; and more" * (len(names) > _NAMED)
        raise WhichLineError(f"{problem if matches else f'No line is named {name!r}'}. Name one of: {some}.", names)
    if matches[0].fault:
        raise InputError(matches[0].fault)
    return matches[0]


def read_tower_list(files: Mapping[str, bytes]) -> tuple[ListedTower, ...]:
    """Of a construction list, which places its towers by chainage alone. Nothing, if the files are not one."""
    for name, data in files.items():
        if rows := table.read_rows(name, data, lambda roles: {"distance_m", "ground_m"} <= set(roles)):
            found = (towers.listed(row, columns.roles(row)) for row in rows.values())
            return tuple(tower for tower in found if tower.distance_m is not None)
    return ()


def _routes(layer: Layer, crs: str, *, has_lines: bool) -> list[Route]:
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
        found = [_drawn(title, [next(placed) for _ in each.parts], each.attributes) for each in features]
    else:
        found = towers.routes_through(
            title, positions, [feature.attributes for feature in features], layer.skipped_rows
        )
    return [replace(route, name=route.name[:_LONGEST_NAME], notes=(*layer.notes, *route.notes)) for route in found]


def _drawn(title: str, parts: list[Array], attributes: dict[str, str]) -> Route:
    roles = columns.roles(key for key, value in attributes.items() if value)
    headers = [roles[role] for role in ("line_name", "name", "line") if role in roles]
    name = attributes[headers[0]] if headers else title
    steps_m = [geodesy.steps_m(part) for part in parts]
    route = Route(name, tuple(part for part, steps in zip(parts, steps_m, strict=True) if steps.any()), attributes)
    if not route.parts:
        return replace(route, fault=f"{name} has no length. Choose another line.")
    for part, steps in zip(parts, steps_m, strict=True):
        away_m = np.minimum(steps[:-1], steps[1:])
        for index in np.flatnonzero(away_m > _SPIKE_M):
            if geodesy.between(part[index], part[index + 2])[0][0] < 0.1 * away_m[index]:
                stray = f"vertex {index + 2} is {away_m[index] / 1000:.0f} km off the line"
                return replace(route, fault=f"{name}: {stray}. Correct its position, or remove it.")
    return route


def _refuse_swapped(name: str, positions: Array) -> None:
    """By pvlib's coarse map of altitudes, which gives exactly 0 at sea only."""
    sample = positions[np.linspace(0, len(positions) - 1, 5).astype(np.intp)]
    if np.abs(sample[:, 0]).max() > 90:
        return
    from pvlib.location import lookup_altitude

    is_at_sea = not any(lookup_altitude(latitude, longitude) for longitude, latitude in sample)
    if is_at_sea and all(lookup_altitude(longitude, latitude) for longitude, latitude in sample):
        raise InputError(
            f"{name} lies at sea, at latitude {sample[0, 1]:.2f} and longitude {sample[0, 0]:.2f}, and would be on "
            "land the other way round. Latitude and longitude look swapped: exchange them."
        )
