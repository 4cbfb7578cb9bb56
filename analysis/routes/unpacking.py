"""This module unzips uploaded route files, and passes each to the reader for its format."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from analysis.errors import InputError
from analysis.routes.errors import check_size
from analysis.routes.formats import esri, geojson, geopackage, kml, table
from analysis.routes.formats.layer import Layer
from analysis.tables.text import to_utf8
from analysis.tables.workbook import is_workbook

_BESIDE_A_SHAPEFILE = (".dbf", ".prj", ".cpg", ".shx", ".sbn", ".sbx", ".qix", ".qmd")
_READ_IN_A_ZIP = (".kml", ".kmz", ".geojson", ".json", ".gpkg", ".csv", ".xlsx", ".shp", ".dbf", ".prj", ".cpg")


def layers(files: Mapping[str, bytes]) -> list[Layer]:
    """Return the map layers in all the files, which are given as {name: content}."""
    all_layers: list[Layer] = []
    for name, data in files.items():
        check_size(name, len(data))
    name = ""
    try:
        unpacked: dict[str, bytes] = {}
        for name, data in files.items():
            unpacked |= _unzipped(name, data)
        for name in unpacked:
            all_layers += _layers(name, unpacked)
    except InputError:
        raise
    except Exception:  # Each format's library fails in ways of its own.
        raise InputError(f"{name} is damaged, or is not a route file. Export it again.") from None
    return all_layers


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
                f"{name} holds no KML, GeoJSON, Shapefile, GeoPackage or table. Check that you uploaded the right "
                "archive."
            )
        check_size(name, sum(entry.file_size for entry in entries))
        contents: dict[str, bytes] = {}
        for entry in entries:
            with archive.open(entry) as stream:
                contents |= _unzipped(f"{name}/{entry.filename}", stream.read(entry.file_size), depth + 1)
            check_size(name, sum(map(len, contents.values())))
    return contents


def _layers(name: str, files: Mapping[str, bytes]) -> Iterator[Layer]:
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
        yield table.read(name, data)
    else:
        text = to_utf8(name, data).lstrip()
        reader = {b"<": kml.read, b"{": geojson.read}.get(text[:1])
        yield reader(name, text) if reader else table.read(name, data)
