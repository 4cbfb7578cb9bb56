"""This module unzips uploaded route files, and passes each to the reader for its format."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from analysis.errors import InputError
from analysis.routes.errors import check_elements, check_size
from analysis.routes.formats import esri, geojson, geopackage, gpx, kml, table
from analysis.routes.formats.layer import Layer
from analysis.tables.questions import Answers
from analysis.tables.text import to_utf8
from analysis.tables.workbook import is_workbook

_BESIDE_A_SHAPEFILE = (".dbf", ".prj", ".cpg", ".shx", ".sbn", ".sbx", ".qix", ".qmd")
_READ_IN_A_ZIP = (".kml", ".kmz", ".gpx", ".geojson", ".json", ".gpkg", ".csv", ".xlsx", ".shp", ".dbf", ".prj", ".cpg")


def layers(files: Mapping[str, bytes], answers: Answers) -> list[Layer]:
    """Return the map layers in all the files, which are given as {name: content}."""
    all_layers: list[Layer] = []
    for name, data in files.items():
        check_size(name, len(data))
    name = ""
    try:
        unpacked: dict[str, bytes] = {}
        for name, data in files.items():
            unpacked |= _unzipped(name, data)
        elements = 0
        for name, data in unpacked.items():
            elements += _count_elements(data)
            check_elements(name, elements)
        for name in unpacked:
            all_layers += _layers(name, unpacked, answers)
    except InputError:
        raise
    except Exception:  # Each format's library fails in ways of its own.
        raise InputError(f"{name} is damaged, or is not a route file. Export it again.") from None
    return all_layers


def _count_elements(data: bytes) -> int:
    """Return the number of XML elements or JSON objects in a document without parsing it, or 0 for any other file."""
    start = data[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")[:1]
    if start in (b"<", b""):
        return data.count(b"<") - data.count(b"</") - data.count(b"<\x00/") + data.count(b"{")
    return data.count(b"{") if start == b"{" else 0


def _unzipped(name: str, data: bytes, depth: int = 0) -> dict[str, bytes]:
    """Return the route files inside a zip archive by name, or the file itself if it is not an archive."""
    if not data.startswith(b"PK\x03\x04"):
        return {name: data}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if is_workbook(data):
            check_size(name, sum(entry.file_size for entry in archive.infolist()))
            return {name: data}
        suffixes = tuple(suffix for suffix in _READ_IN_A_ZIP if suffix != ".kmz" or not depth)
        entries = [
            entry
            for entry in archive.infolist()
            if entry.filename.lower().endswith(suffixes) and not PurePosixPath(entry.filename).name.startswith(".")
        ]
        if not entries or depth > 1:
            raise InputError(
                f"{name} holds no KML, GPX, GeoJSON, Shapefile, GeoPackage or table. Check that you uploaded the right "
                "archive."
            )
        check_size(name, sum(entry.file_size for entry in entries))
        contents: dict[str, bytes] = {}
        for entry in entries:
            with archive.open(entry) as stream:
                contents |= _unzipped(f"{name}/{entry.filename}", stream.read(entry.file_size), depth + 1)
            check_size(name, sum(map(len, contents.values())))
    return contents


def _layers(name: str, files: Mapping[str, bytes], answers: Answers) -> Iterator[Layer]:
    """Yield the layers of the named file. `files` also holds the files that accompany a Shapefile."""
    data = files[name]
    stem, dot, suffix = name.lower().rpartition(".")
    if dot + suffix == ".shp":
        beside = {other.lower().removeprefix(stem): content for other, content in files.items()}
        yield esri.read(name, beside)
    elif dot + suffix in _BESIDE_A_SHAPEFILE or name.lower().endswith(".shp.xml"):
        return
    elif data.startswith(b"SQLite format 3"):
        yield from geopackage.read(name, data)
    elif is_workbook(data):
        yield table.read(name, data, answers)
    elif (text := to_utf8(name, data).lstrip()).startswith(b"<"):
        is_gpx = re.search(rb"<(\w+:)?gpx\b", text[:2000])
        yield gpx.read(name, text) if is_gpx else kml.read(name, text)
    elif text.startswith(b"{"):
        yield geojson.read(name, text)
    else:
        yield table.read(name, data, answers)
