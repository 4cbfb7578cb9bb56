"""This module reads KML, whose coordinates are always degrees on WGS 84."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from analysis.errors import InputError
from analysis.notes import Note
from analysis.routes.errors import check_lines, check_vertices
from analysis.routes.formats import markup
from analysis.routes.formats.layer import Layer


def read(name: str, text: bytes) -> Layer:
    """Return the lines and points of a KML document in UTF-8. Links to other files are never opened."""
    check_vertices(name, text.count(b",") // 2)
    check_lines(name, min(text.count(b"</Placemark>"), text.count(b"</LineString>")))
    root = markup.parse(name, text, "KML")
    layer = Layer(name, has_all_attributes=False)
    for folders, placemark in _placemarks(root, ()):
        folder = folders[-1] if folders else ""
        attributes = {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
        attributes |= {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}
        named = {key: value for key, value in {"name": placemark.findtext("name"), "folder": folder}.items() if value}
        layer.add(
            {"type": "GeometryCollection", "geometries": list(_geometries(name, placemark))},
            attributes | named,
            folders,
        )
    if root.find(".//NetworkLink") is not None:
        link = f"{name} links to other files, which are not opened."
        if not layer.vertices:
            raise InputError(f"{link} In Google Earth, save the line itself as KML.")
        layer.notes.append(Note.info("links_not_opened", link))
    return layer


def _placemarks(element: Element, folders: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Element]]:
    """Yield every placemark under this element, with the names of the named folders that contain it."""
    for child in element:
        if child.tag == "Placemark":
            yield folders, child
        elif child.tag in ("Folder", "Document"):
            title = _spaced(child.findtext("name"))
            yield from _placemarks(child, (*folders, title) if title else folders)


def _geometries(name: str, placemark: Element) -> Iterator[dict[str, Any]]:
    """Yield the points, lines and tracks of a placemark as GeoJSON geometries."""
    for shape in placemark.iter():
        if shape.tag in ("Point", "LineString"):
            rows = [
                vertex.split(",") for vertex in re.sub(r" ?, ?", ",", _spaced(shape.findtext("coordinates"))).split()
            ]
            if odd := next((row for row in rows if not 2 <= len(list(filter(None, row))) <= 3), None):
                raise InputError(
                    f"{name} has '{','.join(odd)[:40]}' where a longitude and a latitude are expected. Correct that "
                    "coordinate in the file."
                )
            if rows:
                yield {"type": shape.tag, "coordinates": rows[0] if shape.tag == "Point" else rows}
        elif shape.tag == "Track":
            yield {"type": "LineString", "coordinates": [(vertex.text or "").split() for vertex in shape.iter("coord")]}


def _spaced(text: str | None) -> str:
    """Return the text with each run of white space replaced by one space."""
    return " ".join((text or "").split())
