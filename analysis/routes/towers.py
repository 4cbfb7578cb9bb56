"""This module groups points into lines, puts the towers of each line in order, and checks that they form a line."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace

import numpy as np
from scipy import sparse, spatial
from scipy.sparse import csgraph

from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.formatting import count
from analysis.notes import Note
from analysis.routes import columns, geodesy
from analysis.routes.formats.layer import SkippedRow
from analysis.routes.route import ListedTower, Route

_STRAY_M = 30_000.0
_GAP_M = 5000.0
_TIMES_USUAL = 15
_SAME_PLACE_M = 1.0
_LONGEST_USUAL_SPAN_M = 2000.0
# These limit a path's length divided by that of the minimum spanning tree of its points. The higher limit is for a
# winding path that is in the file's order and has no jumps.
_DIRECT = 1.25
_WINDING = 2.0
Attributes = Mapping[str, str]


def routes_through(
    name: str, positions: Array, rows: Sequence[Attributes], skipped: Sequence[SkippedRow]
) -> list[Route]:
    """Group the points of a layer by their line, and return a route through the towers of each line."""
    roles = columns.roles(dict.fromkeys(key for row in rows for key in row))
    line_header = columns.line_header(roles)
    name_header = roles.get("line_name", "")
    indices_by_line: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        indices_by_line.setdefault(row.get(line_header, ""), []).append(index)
    routes = []
    for line, indices in indices_by_line.items():
        line_rows = [rows[index] for index in indices]
        label = next(filter(None, (row.get(name_header) for row in line_rows)), line or name)
        route = _route(label, positions[indices], line_rows, roles)
        skipped_notes = _skipped_notes(skipped, line, is_only_line=len(indices_by_line) == 1)
        routes.append(replace(route, notes=(*skipped_notes, *route.notes)))
    if len(routes) > 1 and 2 * sum(len(route.towers) for route in routes if not route.fault) < len(rows):
        raise InputError(_no_line(name, len(rows)))
    return routes


def _skipped_notes(skipped: Sequence[SkippedRow], line: str, *, is_only_line: bool) -> list[Note]:
    """Return the notes that one line gets about rows without coordinates. Rows of other lines give no note."""
    own = [row for row in skipped if row.line == line or (is_only_line and not row.line)]
    notes = []
    if own:
        finding = (
            f"The route leaves out {count(len(own), 'row')} without coordinates, so towers may be missing. The first "
            f"is at {own[0].place}."
        )
        remedy = "Add the coordinates and upload the file again."
        notes.append(Note.warning("rows_without_position", finding, remedy))
    unassigned = [row for row in skipped if not row.line]
    if unassigned and line and not is_only_line:
        finding = (
            f"The file has {count(len(unassigned), 'row')} with no readable line or coordinates, which no route "
            f"uses. The first is at {unassigned[0].place}."
        )
        notes.append(Note.info("rows_without_line", finding))
    return notes


def listed(row: Attributes, roles: Mapping[str, str]) -> ListedTower:
    """Return one row of a tower table as a tower with lengths in metres. `roles` gives the header for field value."""
    lengths = {
        field.name: value * columns.metres_in_unit(roles[field.name])
        for field in fields(ListedTower)
        if field.name.endswith("_m") and (value := _number(row.get(roles.get(field.name, ""), ""))) is not None
    }
    name = row.get(roles.get("name", ""), "")
    kind = row.get(roles.get("kind", ""), "")
    return ListedTower(name, kind, footing_ohm=_number(row.get(roles.get("footing_ohm", ""), "")), **lengths)


def _route(name: str, positions: Array, rows: list[Attributes], roles: Mapping[str, str]) -> Route:
    """Return the route through one line's towers, split at long gaps. It has a fault if they do not form a line."""
    towers = [listed(row, roles) for row in rows]
    shared = {key: value for key, value in rows[0].items() if value and all(row.get(key) == value for row in rows)}
    plane = geodesy.on_plane(positions, np.median(positions, axis=0))
    try:
        _refuse_strays(name, plane, towers)
        order, notes = _order(name, plane, towers, [_number(row.get(roles.get("sequence", ""), "")) for row in rows])
    except InputError as fault:
        return Route(name, (), shared, fault=str(fault))
    order = order[np.append(True, geodesy.steps_m(positions[order]) >= _SAME_PLACE_M)]
    steps_m = geodesy.steps_m(positions[order])
    if not len(steps_m):
        return Route(name, (), shared, fault=_no_line(name, len(rows)))
    usual_m = np.median(steps_m)
    gaps = []
    if usual_m < _LONGEST_USUAL_SPAN_M / 2:
        gaps = np.flatnonzero(steps_m > max(_GAP_M, _TIMES_USUAL * usual_m)).tolist()
    for gap in gaps:
        ends = " and ".join(_called(towers, index) for index in order[gap : gap + 2])
        notes.append(
            Note.warning(
                "gap_between_towers",
                f"The towers {ends} are {steps_m[gap] / 1000:.1f} km apart, which is too far for one span. The gap "
                "between them is left out of the route.",
                "Check whether towers are missing from the tower list.",
            )
        )
    parts = [part for part in np.split(order, np.asarray(gaps, dtype=np.intp) + 1) if len(part) > 1]
    in_order = tuple(towers[index] for part in parts for index in part)
    return Route(name, tuple(positions[part] for part in parts), shared, in_order, tuple(notes))


def _refuse_strays(name: str, plane: Array, towers: Sequence[ListedTower]) -> None:
    """Raise `InputError` if all the towers are in one place, or if one tower is far from all the others."""
    places, first = np.unique(plane, axis=0, return_index=True)
    if len(places) < 2:
        raise InputError(_no_line(name, len(plane)))
    nearest_m = np.asarray(spatial.KDTree(places).query(places, k=2)[0])[:, 1]
    usual_m = np.median(nearest_m)
    if usual_m < _LONGEST_USUAL_SPAN_M and nearest_m.max() > max(_STRAY_M, _TIMES_USUAL * usual_m):
        raise InputError(
            f"{name}: {_called(towers, first[nearest_m.argmax()])} is {nearest_m.max() / 1000:.0f} km from any other "
            "tower. Check whether its latitude and longitude are swapped, and correct or remove that tower."
        )


def _order(
    name: str, plane: Array, towers: Sequence[ListedTower], sequence: Sequence[float | None]
) -> tuple[Indices, list[Note]]:
    """Return the indices of the towers in order along the line, and a note if the order had to be inferred.

    Sequence numbers or chainages decide if there are any. Otherwise the first order that forms a line is used, from the
    file's order, the order of the names, and the order of nearest neighbours.
    """
    for numbers in (sequence, [tower.distance_m for tower in towers]):
        if None not in numbers and 2 * len(set(numbers)) > len(numbers):
            return np.argsort(np.array(numbers), kind="stable"), []
    if len(plane) < 4:
        return np.arange(len(plane)), []
    tree = _shortest_tree(plane)
    for order, how in _candidates(tree, towers):
        steps_m = np.hypot(*np.diff(plane[order], axis=0).T)
        has_jump = steps_m.max() > max(2 * tree.max(), 5 * np.median(steps_m))
        if steps_m.sum() <= (_DIRECT if has_jump or how else _WINDING) * tree.sum():
            if not how:
                return order, []
            return order, [
                Note.info(
                    "towers_reordered",
                    f"The towers in the file were not in order along the line, so they were sorted {how}.",
                )
            ]
    raise InputError(_no_line(name, len(plane)))


def _candidates(tree: sparse.csr_array, towers: Sequence[ListedTower]) -> Iterator[tuple[Indices, str]]:
    """Yield possible orders of the towers, each with the words that say how it was found."""

    def by_number(index: int) -> list[str]:
        return [part.zfill(12) for part in re.split(r"(\d+)", towers[index].name)]

    yield np.arange(len(towers)), ""
    yield np.array(sorted(range(len(towers)), key=by_number)), "by name"
    neighbours = np.bincount(np.concatenate(tree.nonzero()), minlength=len(towers))
    along_m = csgraph.dijkstra(tree, directed=False, indices=[int(neighbours.argmin())])[0]
    if neighbours.max() > 2:  # That start may be a spur's end, but the point furthest from it is the line's.
        along_m = csgraph.dijkstra(tree, directed=False, indices=[int(along_m.argmax())])[0]
    # Structures that stand side by side make a spur. More than a span of it is a branch.
    if abs(tree.sum() - along_m.max()) < np.median(tree.data) < _LONGEST_USUAL_SPAN_M:
        yield np.argsort(along_m), "by joining each tower to its nearest neighbour"


def _shortest_tree(plane: Array) -> sparse.csr_array:
    """Return the minimum spanning tree of the points, with edge lengths in metres.

    The tree lies within the Delaunay triangulation. Qhull's joggle option lets it triangulate points in a straight row.
    """
    corners = spatial.Delaunay(plane, qhull_options="QJ").simplices
    start, end = np.unique(np.sort(np.column_stack([corners.ravel(), corners[:, [1, 2, 0]].ravel()])), axis=0).T
    length_m = np.hypot(*(plane[start] - plane[end]).T) + 1e-6
    return csgraph.minimum_spanning_tree(sparse.csr_array((length_m, (start, end)), shape=(len(plane), len(plane))))


def _called(towers: Sequence[ListedTower], index: int) -> str:
    """Return the tower's name for a message, or its position in the list if it has no name."""
    return towers[index].name[:40] or f"point {index + 1}"


def _no_line(name: str, points: int) -> str:
    """Return the error message for points that do not form a line."""
    return (
        f"{name} holds {count(points, 'point')} and no line, and the points do not form a row of towers. "
        "Upload the route as a drawn line, or number the towers in a column named Sequence."
    )


def _number(text: str) -> float | None:
    """Return the finite number in this text, with a decimal point or comma, or None if there is none."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
