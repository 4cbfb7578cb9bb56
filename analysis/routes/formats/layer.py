"""Every route format is read into these types."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.notes import Note
from analysis.routes.columns import TowerColumns
from analysis.routes.errors import check_lines, check_vertices


@dataclass(frozen=True, eq=False)
class Feature:
    """A feature is a line with its parts, or a point, which has one part with one row.

    `folders` are the names of the KML folders around the feature, the outermost first.
    """

    parts: list[Array]
    attributes: dict[str, str]
    folders: tuple[str, ...] = ()


@dataclass(frozen=True)
class SkippedRow:
    """A row of a tower table that has no coordinates. `line` identifies its line, and is empty if that is unknown."""

    place: str
    line: str


@dataclass(eq=False)
class Layer:
    """A layer holds the lines and points of one file or table. `system` is its stated coordinate system, if any.

    A table also has its matched `columns`. `has_unnamed_axes` is true if its coordinates are headed only X and Y, and
    `unit_m` is the size of their unit if the table states one. KML often keeps only the names of its features, so
    that two circuits look alike, and then `has_all_attributes` is false. `zone_number` is a UTM zone that a table
    states without its hemisphere.
    """

    name: str
    system: str = ""
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    skipped_rows: list[SkippedRow] = field(default_factory=list)
    vertices: int = 0
    columns: TowerColumns | None = None
    has_unnamed_axes: bool = False
    unit_m: float | None = None
    zone_number: int | None = None
    has_all_attributes: bool = True

    def add(
        self, geometry: Mapping[str, Any] | None, attributes: Mapping[Any, Any], folders: tuple[str, ...] = ()
    ) -> None:
        """Add the lines and points of a GeoJSON geometry, with their attributes. Polygons are ignored."""
        texts = {str(key): _text(value) for key, value in attributes.items() if not isinstance(value, bytes)}
        parts = []
        for shape in _simple(geometry):
            is_point = shape["type"] == "Point"
            rows = [shape["coordinates"]] if is_point else shape["coordinates"]
            self.vertices += len(rows)
            check_vertices(self.name, self.vertices)
            if not is_point and len(rows) > 1:
                parts.append(np.array([(row[0], row[1]) for row in rows], dtype=float))
            elif is_point and len(rows[0]):
                self.points.append(Feature([np.array([(rows[0][0], rows[0][1])], dtype=float)], texts, folders))
        if parts:
            self.lines.append(Feature(parts, texts))
            check_lines(self.name, len(self.lines))


def _simple(geometry: Mapping[str, Any] | None) -> list[Mapping[str, Any]]:
    """Split a GeoJSON geometry into single points and line strings, and drop anything else."""
    match geometry:
        case {"type": "Point" | "LineString" as kind, "coordinates": coordinates}:
            return [{"type": kind, "coordinates": coordinates}]
        case {"type": "MultiPoint" | "MultiLineString" as kind, "coordinates": members}:
            return [{"type": kind.removeprefix("Multi"), "coordinates": member} for member in members]
        case {"type": "GeometryCollection", "geometries": members}:
            return [simple for member in members for simple in _simple(member)]
    return []


def _text(value: object) -> str:
    """Return an attribute's value as one line of valid text."""
    if isinstance(value, float):
        return f"{value:.15g}"
    # JSON can hold half of a character, which cannot be saved again.
    return "" if value is None else " ".join(str(value).encode(errors="replace").decode().split())
