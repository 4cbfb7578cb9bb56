"""This module reads a Shapefile. It gives pyshp streams, because pyshp would open a name as a path."""

import codecs
import io
import warnings
from collections.abc import Mapping
from itertools import repeat
from typing import Any

import shapefile

from analysis.routes.errors import check_vertices
from analysis.routes.formats.layer import Layer

_BYTES_A_VERTEX = 32  # With a height and a measure.


def read(name: str, by_suffix: Mapping[str, bytes]) -> Layer:
    """Return the lines and points of a Shapefile, whose component files are given by their suffixes."""
    check_vertices(name, len(by_suffix[".shp"]) // _BYTES_A_VERTEX)
    layer = Layer(name, by_suffix.get(".prj", b"").decode("utf-8-sig", errors="replace").strip())
    streams: dict[str, Any] = {key[1:]: io.BytesIO(by_suffix[key]) for key in (".shp", ".dbf") if key in by_suffix}
    with warnings.catch_warnings(action="ignore"):  # About padding in text.
        try:
            reader = shapefile.Reader(**streams, encoding=_encoding(by_suffix.get(".cpg", b"")))
            records = _records(reader) if "dbf" in streams else None
        except (UnicodeError, shapefile.ShapefileException):
            reader = shapefile.Reader(**streams, encoding="cp1252", encodingErrors="replace")
            records = _records(reader)
        for shape, record in zip(reader.iterShapes(), records or repeat(dict[str, Any]()), strict=False):
            if shape and record is not None and shape.points and "POLYGON" not in shape.shapeTypeName:
                layer.add(shape.__geo_interface__, record)
    return layer


def _records(reader: shapefile.Reader) -> list[dict[str, Any] | None]:
    """Return the attribute rows. A deleted row is None, so that the other rows stay paired with their shapes."""
    return [None if record is None else record.as_dict() for record in reader.iterRecords(deleted_as_None=True)]


def _encoding(code_page: bytes) -> str:
    """Return the text encoding that a .cpg file names, or UTF-8 if that name is not recognised."""
    try:
        return codecs.lookup(code_page.decode("ascii").strip()).name
    except (LookupError, ValueError):
        return "utf-8"
