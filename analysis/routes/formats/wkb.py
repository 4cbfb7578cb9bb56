"""This module reads well-known binary geometry (ISO 13249-3), including the curve types that shapely refuses."""

import io
import struct
from typing import Any

import numpy as np
import shapely

from analysis.arrays import Array

_LINE_STRING = 2
_CIRCULAR_STRING = 8
_COMPOUND_CURVE = 9
_MULTI_CURVE = 11
_CURVED_SURFACES = (10, 12)
_VALUES_A_VERTEX = (2, 3, 3, 4)  # The thousands of a type's code add a height, a measure, or both.


def read(data: bytes) -> tuple[dict[str, Any] | None, bool]:
    """Return a geometry as GeoJSON, or None if it is empty, and whether any circular arc was replaced by its points."""
    _, kind, _ = _header(io.BytesIO(data))
    if kind in _CURVED_SURFACES:
        return None, False
    if kind in (_CIRCULAR_STRING, _COMPOUND_CURVE, _MULTI_CURVE):
        parts, has_arcs = _curve(io.BytesIO(data))
        return {"type": "MultiLineString", "coordinates": parts}, has_arcs
    geometry = shapely.from_wkb(data)
    return (None if geometry.is_empty else geometry.__geo_interface__), False


def _header(stream: io.BytesIO) -> tuple[str, int, int]:
    """Read a geometry's byte order, its type and the number of values in each of its vertices."""
    order = "<" if stream.read(1) == b"\x01" else ">"
    (code,) = struct.unpack(f"{order}I", stream.read(4))
    return order, code % 1000, _VALUES_A_VERTEX[code // 1000 % 4]


def _curve(stream: io.BytesIO) -> tuple[list[Array], bool]:
    """Read one curve or collection of curves, and return its parts and whether any of them has an arc."""
    order, kind, width = _header(stream)
    (size,) = struct.unpack(f"{order}I", stream.read(4))
    if kind in (_LINE_STRING, _CIRCULAR_STRING):
        values = np.frombuffer(stream.read(8 * width * size), f"{order}f8")
        return [values.reshape(size, width)[:, :2]], kind == _CIRCULAR_STRING
    members = [_curve(stream) for _ in range(size)]
    parts = [part for member_parts, _ in members for part in member_parts]
    if kind == _COMPOUND_CURVE and parts:
        parts = [np.concatenate([parts[0], *(part[1:] for part in parts[1:])])]
    return parts, any(has_arcs for _, has_arcs in members)
