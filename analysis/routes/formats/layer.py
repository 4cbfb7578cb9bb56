"""What every format is read into."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.notes import Note
from analysis.routes.errors import check_vertices


@dataclass(frozen=True, eq=False)
class Feature:
    """A line's parts, or one part of one row for a point."""

    parts: list[Array]
    attributes: dict[str, str]


@dataclass(frozen=True)
class SkippedRow:
    """A row of a tower table that has no coordinates. `line` identifies its line, and is empty if that is unknown."""

    place: str
    line: str


@dataclass(eq=False)
class Layer:
    """`system` is the coordinate system as the file states it, if it does."""

    name: str
    system: str = ""
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    skipped_rows: list[SkippedRow] = field(default_factory=list)
    vertices: int = 0

    def add(self, geometry: Mapping[str, Any] | None, attributes: Mapping[Any, Any]) -> None:
        """A geometry in GeoJSON's terms. Areas are passed over."""
        texts = {str(key): _text(value) for key, value in attributes.items() if not isinstance(value, bytes)}
        parts = []
        for each in _simple(geometry):
            is_point = each["type"] == "Point"
            rows = [each["coordinates"]] if is_point else each["coordinates"]
            self.vertices += len(rows)
            check_vertices(self.name, self.vertices)
            if not is_point and len(rows) > 1:
                parts.append(np.array([(row[0], row[1]) for row in rows], dtype=float))
            elif is_point and len(rows[0]):
                self.points.append(Feature([np.array([(rows[0][0], rows[0][1])], dtype=float)], texts))
        if parts:
            self.lines.append(Feature(parts, texts))


def _simple(geometry: Mapping[str, Any] | None) -> list[Mapping[str, Any]]:
    match geometry:
        case {"type": "Point" | "LineString" as kind, "coordinates": coordinates}:
            return [{"type": kind, "coordinates": coordinates}]
        case {"type": "MultiPoint" | "MultiLineString" as kind, "coordinates": members}:
            return [{"type": kind.removeprefix("Multi"), "coordinates": each} for each in members]
        case {"type": "GeometryCollection", "geometries": members}:
            return [simple for each in members for simple in _simple(each)]
    return []


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    # JSON can hold half of a character, which cannot be saved again.
    return "" if value is None else " ".join(str(value).encode(errors="replace").decode().split())
