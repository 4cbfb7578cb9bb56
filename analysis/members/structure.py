"""This module validates a tower's geometry tables and converts them to arrays."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError, MissingFactsError
from analysis.line.steel import Geometry
from analysis.line.steel_rows import AngleSection, Bar, Node

_SHORTEST_M = 0.001
_RADIUS_OVER_WIDTH = 0.195


@dataclass(frozen=True, eq=False)
class Structure:
    """A tower's geometry as arrays.

    `points_m` and `is_support` have a row for each node, `attached_at` for each attachment, and the rest for each
    member.
    """

    geometry: Geometry
    points_m: Array
    is_support: Mask
    attached_at: Indices
    ends: Indices
    length_m: Array
    axis: Array
    width_m: Array
    thickness_m: Array
    area_m2: Array
    radius_m: Array
    yield_pa: Array

    def node_names(self, nodes: Indices) -> str:
        """Return a phrase for a message that names up to six of these nodes."""
        named = ", ".join(self.geometry.nodes[node].name for node in nodes[:6])
        if len(nodes) == 1:
            return f"node {named}"
        if len(nodes) > 6:
            return f"nodes {named} and {len(nodes) - 6} more"
        return f"nodes {named}"


def build(geometry: Geometry) -> Structure:
    """Convert the geometry tables to arrays, and raise an InputError that names any inconsistent row."""
    nodes = _by_name("Nodes", geometry.nodes)
    sections = _by_name("Sections", geometry.sections)
    bars = geometry.bars
    _by_name("Members", bars)
    places = [f"Members, row {row} ({bar.name})" for row, bar in enumerate(bars, start=1)]
    ends = np.array(
        [
            [_find(nodes, end, "node", place) for end in (bar.start, bar.end)]
            for place, bar in zip(places, bars, strict=True)
        ]
    )
    of_bar = [_find(sections, bar.section, "section", place) for place, bar in zip(places, bars, strict=True)]
    attached_at = [
        _find(nodes, attachment.node, "node", f"Attachments, row {row}")
        for row, attachment in enumerate(geometry.attachments, start=1)
    ]
    points_m = np.array([(node.x_m, node.y_m, node.z_m) for node in geometry.nodes])
    is_support = np.array([node.is_support for node in geometry.nodes])
    if not is_support.any():
        raise InputError("No node is a support. Mark the nodes at the tower's feet as supports in the Nodes table.")
    spans_m = points_m[ends[:, 1]] - points_m[ends[:, 0]]
    length_m = np.linalg.norm(spans_m, axis=1)
    if len(short := np.flatnonzero(length_m < _SHORTEST_M)):
        bar = bars[short[0]]
        raise InputError(
            f"{places[short[0]]} has no length: nodes {bar.start} and {bar.end} are at the same point. "
            "Correct their coordinates."
        )
    sizes = np.array([_sizes(section) for section in geometry.sections])[of_bar].T
    return Structure(
        geometry,
        points_m,
        is_support,
        np.array(attached_at, dtype=np.intp),
        ends,
        length_m,
        spans_m / length_m[:, None],
        *sizes,
    )


def _sizes(section: AngleSection) -> tuple[float, float, float, float, float]:
    """Return a section's width, thickness, area, least radius of gyration and yield stress, estimating any blanks."""
    width_m = section.width_m
    thickness_m = section.thickness_m
    if 3 * thickness_m > width_m:
        raise InputError(
            f"Section {section.name} is too thick for a steel angle: its thickness exceeds a third of its "
            "leg width. Check that both are in mm."
        )
    area_m2 = section.area_m2 or (2 * width_m - thickness_m) * thickness_m
    return width_m, thickness_m, area_m2, section.radius_m or _RADIUS_OVER_WIDTH * width_m, section.yield_pa


def _by_name(table: str, rows: Sequence[Node | Bar | AngleSection]) -> dict[str, int]:
    """Return each row's index by its case-folded name, and refuse an empty table or a repeated name."""
    if not rows:
        raise MissingFactsError(f"The {table} table is empty. Enter the tower's member data.")
    names = [row.name.casefold() for row in rows]
    commonest, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(
            f"{table}: the name {rows[names.index(commonest)].name} is used {times} times. Give each row "
            "a different name."
        )
    return {name: index for index, name in enumerate(names)}


def _find(index: Mapping[str, int], name: str, what: str, place: str) -> int:
    """Return the index of a named node or section, or raise an InputError that refers to `place`."""
    if name.casefold() not in index:
        raise InputError(
            f"{place}: there is no {what} '{name}'. Add that {what} to the member data, or correct the name."
        )
    return index[name.casefold()]
