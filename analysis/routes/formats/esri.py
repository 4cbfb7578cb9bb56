"""This module reads a Shapefile. It gives pyshp streams, because pyshp would open a name as a path."""

import io
import warnings
from collections.abc import Mapping
from itertools import repeat
from typing import Any

import shapefile

from analysis.routes.errors import check_lines, check_vertices
from analysis.routes.formats.layer import Layer
from analysis.tables.text import code_page

_BYTES_A_VERTEX = 32  # With a height and a measure.
# These are the dBASE language drivers of code pages other than Western European ones.
_CODE_PAGES = {
    b"\x64": "cp852",
    b"\x65": "cp866",
    b"\x26": "cp866",
    b"\xc8": "cp1250",
    b"\xc9": "cp1251",
    b"\xca": "cp1254",
    b"\xcb": "cp1253",
}


def read(name: str, by_suffix: Mapping[str, bytes]) -> Layer:
    """Return the lines and points of a Shapefile, whose component files are given by their suffixes."""
    check_vertices(name, len(by_suffix[".shp"]) // _BYTES_A_VERTEX)
    layer = Layer(name, by_suffix.get(".prj", b"").decode("utf-8-sig", errors="replace").strip())
    streams: dict[str, Any] = {key[1:]: io.BytesIO(by_suffix[key]) for key in (".shp", ".dbf") if key in by_suffix}
    first, second = _encodings(by_suffix)
    with warnings.catch_warnings(action="ignore"):  # About padding in text.
        try:
            reader = shapefile.Reader(**streams, encoding=first)
            if "dbf" in streams and "POLYLINE" in reader.shapeTypeName:
                check_lines(name, len(reader))
            records = _records(reader) if "dbf" in streams else None
        except (UnicodeError, shapefile.ShapefileException):
            reader = shapefile.Reader(**streams, encoding=second, encodingErrors="replace")
            records = _records(reader)
        for shape, record in zip(reader.iterShapes(), records or repeat(dict[str, Any]()), strict=False):
            if shape and record is not None and shape.points and "POLYGON" not in shape.shapeTypeName:
                layer.add(shape.__geo_interface__, record)
    return layer


def _records(reader: shapefile.Reader) -> list[dict[str, Any] | None]:
    """Return the attribute rows. A deleted row is None, so that the other rows stay paired with their shapes."""
    return [None if record is None else record.as_dict() for record in reader.iterRecords(deleted_as_None=True)]


def _encodings(by_suffix: Mapping[str, bytes]) -> tuple[str, str]:
    """Return the text encoding to try first, and the one to use if the first fails.

    The .cpg file names the encoding. Without one, the table's language byte counts only for text that is not UTF-8.
    """
    declared = code_page(by_suffix.get(".cpg", b"")[:60].decode("utf-8-sig", errors="replace"))
    language = by_suffix.get(".dbf", b"")[29:30]
    return declared or "utf-8", _CODE_PAGES.get(language, "cp1252")
