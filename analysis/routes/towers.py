"""This module groups points into lines, puts the towers of each line in order, and checks that they form a line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse, spatial
from scipy.sparse import csgraph

from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.formatting import count
from analysis.notes import Note
from analysis.routes import geodesy
from analysis.routes.columns import TowerColumns
from analysis.routes.formats.layer import SkippedRow
from analysis.routes.route import ListedTower, Route

_STRAY_M = 30_000.0
_GAP_M = 5000.0
_TIMES_USUAL = 15
_SAME_PLACE_M = 1.0
_SHORTEST_USUAL_SPAN_M = 20.0
_LONGEST_USUAL_SPAN_M = 2000.0
_FEWEST_IN_A_ROW = 4
_CHAINAGE_TOLERANCE = 0.2
# These limit a path's length divided by that of the minimum spanning tree of its points. The higher limit is for a
# winding path that is in the file's order and has no jumps.
_DIRECT = 1.25
_WINDING = 2.0
Attributes = Mapping[str, str]


def routes_through(
    name: str, positions: Array, rows: Sequence[Attributes], skipped: Sequence[SkippedRow], table: TowerColumns
) -> list[Route]:
    """Group the points of a layer by their line, and return a route through the towers of each line."""
    indices_by_line: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        indices_by_line.setdefault(table.line(row), []).append(index)
    routes = []
    for line, indices in indices_by_line.items():
        line_rows = [rows[index] for index in indices]
        label = next(filter(None, (table.text(row, "line_name") for row in line_rows)), line or name)
        route = _with_checked_chainages(_route(label, positions[indices], line_rows, table))
        skipped_notes = _skipped_notes(skipped, line, is_only_line=len(indices_by_line) == 1)
        notes = (*table.notes, *skipped_notes, *route.notes)
        routes.append(replace(route, notes=notes, columns=tuple(table.matches.values())))
    if len(routes) > 1 and 2 * sum(len(route.towers) for route in routes if not route.fault) < len(rows):
        raise InputError(_no_line(name, len(rows)))
    return routes


def is_row_of_towers(route: Route) -> bool:
    """Return whether a route through points has enough of them, close enough together, to be a line's towers."""
    if route.fault or len(route.towers) < _FEWEST_IN_A_ROW:
        return False
    usual_m = np.median(np.concatenate([geodesy.steps_m(part) for part in route.parts]))
    return bool(_SHORTEST_USUAL_SPAN_M <= usual_m <= _LONGEST_USUAL_SPAN_M)


def _with_checked_chainages(route: Route) -> Route:
    """Return the route without its chainages, and with a warning, if they contradict its coordinates."""
    chainages_m = [tower.distance_m for tower in route.towers if tower.distance_m is not None]
    if len(route.parts) != 1 or len(chainages_m) != len(route.towers):
        return route
    listed_m = max(chainages_m) - min(chainages_m)
    if abs(listed_m / route.length_m - 1) <= _CHAINAGE_TOLERANCE:
        return route
    finding = (
        f"The chainages of {route.name} cover {listed_m:.0f} m, but its coordinates cover {route.length_m:.0f} m. "
        "The spans were taken from the coordinates."
    )
    note = Note.warning("chainages_disagree", finding, "Check the units of the tower list and its coordinate system.")
    towers = tuple(replace(tower, distance_m=None) for tower in route.towers)
    return replace(route, towers=towers, notes=(*route.notes, note))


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


def _route(name: str, positions: Array, rows: list[Attributes], table: TowerColumns) -> Route:
    """Return the route through one line's towers, split at long gaps. It has a fault if they do not form a line."""
    towers = [table.tower(row) for row in rows]
    shared = {key: value for key, value in rows[0].items() if value and all(row.get(key) == value for row in rows)}
    plane = geodesy.on_plane(positions, np.median(positions, axis=0))
    try:
        _refuse_strays(name, plane, towers)
        order, notes = _order(name, plane, towers, [table.number(row, "sequence") for row in rows])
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
    yield np.arange(len(towers)), ""
    yield order_of_names([tower.name for tower in towers]), "by name"
    neighbours = np.bincount(np.concatenate(tree.nonzero()), minlength=len(towers))
    along_m = csgraph.dijkstra(tree, directed=False, indices=[int(neighbours.argmin())])[0]
    if neighbours.max() > 2:  # That start may be a spur's end, but the point furthest from it is the line's.
        along_m = csgraph.dijkstra(tree, directed=False, indices=[int(along_m.argmax())])[0]
    # Structures that stand side by side make a spur. More than a span of it is a branch.
    if abs(tree.sum() - along_m.max()) < np.median(tree.data) < _LONGEST_USUAL_SPAN_M:
        yield np.argsort(along_m), "by joining each tower to its nearest neighbour"


def order_of_names(names: Sequence[str]) -> Indices:
    """Return the indices that sort names by their numbers, so that T2 comes before T10."""
    keys = [[part.zfill(12) for part in re.split(r"(\d+)", name)] for name in names]
    return np.array(sorted(range(len(names)), key=keys.__getitem__))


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
