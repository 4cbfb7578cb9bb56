"""This module turns uploaded files into routes, and selects one of them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np
import shapely

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.routes import folders, geodesy, labels, pieces, placing, towers, unpacking
from analysis.routes.columns import TowerColumns
from analysis.routes.errors import WhichLineError, check_vertices
from analysis.routes.formats import table
from analysis.routes.formats.layer import Feature, Layer
from analysis.routes.route import ListedTower, Route
from analysis.tables.questions import Answers, TableQuestionError
from analysis.tables.roles import columns_of_records
from analysis.tables.text import plain

_SPIKE_M = 50_000.0
_LONGEST_NAME = 110
_NAMED = 5
_ON_A_LINE_DEG = 0.001  # This is about 100 m.
_DRAWN_SHARE = 0.9


def read(files: Mapping[str, bytes], *, crs: str = "", answers: Answers | None = None) -> list[Route]:
    """Return every line in the files, which are given as {name: content}. Each line gets a unique name.

    `crs` is used for a file that states no coordinate system. It is a UTM zone such as `23S`, or an EPSG code.
    `answers` holds the replies to any `TableQuestionError` that an earlier call raised.
    """
    answers = answers or {}
    crs = str(crs or "")
    layers = unpacking.layers(files, answers)
    names = listing(list(files)[:_NAMED]) or "The upload"
    check_vertices(names, sum(layer.vertices for layer in layers))
    routes = [route for layer in layers for route in _drawn_routes(layer, crs, answers)]
    if routes:
        routes = _with_undrawn_towers(routes, layers, crs, answers)
    else:
        routes = [route for layer in layers for route in _tower_routes(layer, crs, answers)]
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

    An exact name is tried first, then the value of any attribute, and then a part of a name. Pieces that share a name
    and their ends can be chosen singly or, by that shared name, as one line.
    """
    routes = [*_whole_lines(routes), *routes]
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


def read_tower_list(files: Mapping[str, bytes], answers: Answers | None = None) -> tuple[ListedTower, ...]:
    """Return the towers of a construction list, which has chainages and no coordinates.

    The result is empty if none of the files is such a list.
    """
    for name, data in files.items():
        if listed := table.read_construction_list(name, data, answers or {}):
            return listed
    return ()


def _whole_lines(routes: Sequence[Route]) -> list[Route]:
    """Return the lines that are made by joining all the drawn routes of one name end to end."""
    by_label: dict[str, list[Route]] = {}
    for route in routes:
        if not route.towers and not route.fault:
            by_label.setdefault(labels.label(route.attributes)[:_LONGEST_NAME], []).append(route)
    whole = []
    for label, group in by_label.items():
        if label and len(group) > 1:
            features = [Feature(list(route.parts), dict(route.attributes)) for route in group]
            first, *others = pieces.joined(features, by_name_alone=True)
            if not others:
                whole.append(replace(group[0], name=label, parts=tuple(first.parts), attributes=first.attributes))
    return whole


def _drawn_routes(layer: Layer, crs: str, answers: Answers) -> list[Route]:
    """Return the drawn lines of one layer in degrees, with the pieces of each line joined."""
    if not (parts := [part for feature in layer.lines for part in feature.parts]):
        return []
    placed = placing.place(layer, np.concatenate(parts), crs, answers)
    in_degrees = iter(np.split(placed.positions, np.cumsum([len(part) for part in parts])))
    features = [Feature([next(in_degrees) for _ in feature.parts], feature.attributes) for feature in layer.lines]
    routes = [
        _drawn(labels.label(feature.attributes) or _title(layer), feature.parts, feature.attributes)
        for feature in pieces.joined(features, by_name_alone=layer.has_all_attributes)
    ]
    return _finished(routes, [*layer.notes, *placed.notes])


def _tower_routes(layer: Layer, crs: str, answers: Answers) -> list[Route]:
    """Return the lines through the points of one layer, in degrees."""
    if not layer.points:
        return []
    placed = placing.place(layer, np.concatenate([point.parts[0] for point in layer.points]), crs, answers)
    rows = folders.attributes_by_line(layer.points, placed.positions, _title(layer))
    columns = layer.columns or TowerColumns.of(columns_of_records(rows), answers)
    columns = columns.with_units(answers, is_grid_in_feet=placed.is_in_feet)
    routes = towers.routes_through(_title(layer), placed.positions, rows, layer.skipped_rows, columns)
    return _finished(routes, [*layer.notes, *placed.notes])


def _with_undrawn_towers(drawn: list[Route], layers: Sequence[Layer], crs: str, answers: Answers) -> list[Route]:
    """Return the drawn routes, followed by every row of towers that no drawn line follows.

    Other points beside drawn lines are their towers, substations or labels. If such points cannot be read and outnumber
    the vertices that are drawn, the drawn line may be a stray path, and so it gets a warning.
    """
    rows: list[Route] = []
    notes = []
    parts = [part for route in drawn for part in route.parts]
    for layer in layers:
        try:
            rows += filter(towers.is_row_of_towers, _tower_routes(layer, crs, answers))
        except TableQuestionError:
            raise
        except InputError as refusal:
            if len(layer.points) > sum(map(len, parts)):
                finding = f"The points of the route file were not used. {refusal}"
                notes.append(Note.warning("points_not_used", finding))
    if rows and parts:
        lines = shapely.STRtree([shapely.linestrings(part) for part in parts])
        rows = [route for route in rows if _share_on_lines(route, lines) < _DRAWN_SHARE]
    return _finished(drawn, notes) + rows


def _share_on_lines(route: Route, lines: shapely.STRtree) -> float:
    """Return the share of a route's towers that stand on one of the drawn lines."""
    points = shapely.points(np.concatenate(route.parts))
    near = lines.query(points, predicate="dwithin", distance=_ON_A_LINE_DEG)[0]
    return len(np.unique(near)) / len(route.towers)


def _title(layer: Layer) -> str:
    """Return the name of a layer's file, without its folders and its extension."""
    return PurePosixPath(layer.name.removesuffix("/doc.kml")).stem


def _finished(routes: Sequence[Route], notes: Sequence[Note]) -> list[Route]:
    """Return the routes with the notes about their file, and with names that are short enough to store."""
    return [replace(route, name=route.name[:_LONGEST_NAME], notes=(*notes, *route.notes)) for route in routes]


def _drawn(name: str, parts: list[Array], attributes: dict[str, str]) -> Route:
    """Return a drawn line as a route. The route has a fault if it has no length, or if a vertex lies far off it."""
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
