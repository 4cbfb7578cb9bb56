"""This module writes lines and points as KML 2.2, for Google Earth."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from plotly.colors import convert_colors_to_same_type, unlabel_rgb

from analysis.arrays import Array

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LINE_WIDTH_PX = 4


@dataclass(frozen=True, eq=False)
class Placemark:
    """A named line or point. `colour` is a chart colour, and `details` are shown when the user clicks it.

    Each part has rows of longitude and latitude. A part with one row is a point.
    """

    name: str
    parts: Sequence[Array]
    colour: str
    details: Mapping[str, str] = field(default_factory=dict)


def document(name: str, folders: Mapping[str, Sequence[Placemark]], description: str = "") -> bytes:
    """Return a KML file with a folder for each group of placemarks. Empty groups are left out."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    body = SubElement(root, "Document")
    _add_text(body, "name", name)
    _add_text(body, "description", description)
    colours = dict.fromkeys(placemark.colour for placemarks in folders.values() for placemark in placemarks)
    for colour in colours:
        _add_style(body, _kml_colour(colour))
    for title, placemarks in folders.items():
        if placemarks:
            folder = SubElement(body, "Folder")
            _add_text(folder, "name", title)
            for placemark in placemarks:
                _add_placemark(folder, placemark)
    indent(root)
    content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return content


def _add_style(parent: Element, colour: str) -> None:
    """Add a shared style that draws lines and points in this KML colour."""
    style = SubElement(parent, "Style", id=f"colour-{colour}")
    SubElement(SubElement(style, "IconStyle"), "color").text = colour
    line = SubElement(style, "LineStyle")
    SubElement(line, "color").text = colour
    SubElement(line, "width").text = str(_LINE_WIDTH_PX)


def _add_placemark(parent: Element, placemark: Placemark) -> None:
    """Add one placemark with its details and its geometry."""
    element = SubElement(parent, "Placemark")
    _add_text(element, "name", placemark.name)
    SubElement(element, "styleUrl").text = f"#colour-{_kml_colour(placemark.colour)}"
    if placemark.details:
        details = SubElement(element, "ExtendedData")
        for label, text in placemark.details.items():
            _add_text(SubElement(details, "Data", name=label), "value", text)
    holder = SubElement(element, "MultiGeometry") if len(placemark.parts) > 1 else element
    for part in placemark.parts:
        if len(part) == 1:
            geometry = SubElement(holder, "Point")
        else:
            geometry = SubElement(holder, "LineString")
            SubElement(geometry, "tessellate").text = "1"  # The line then follows the terrain.
        pairs = (f"{longitude:.7f},{latitude:.7f}" for longitude, latitude in part.tolist())
        SubElement(geometry, "coordinates").text = " ".join(pairs)


def _add_text(parent: Element, tag: str, text: str) -> None:
    """Add an element of plain text. Google Earth reads text as HTML, so any text with a tag is escaped twice."""
    text = _NOT_IN_XML.sub("", text)
    SubElement(parent, tag).text = html.escape(text, quote=False) if "<" in text else text


def _kml_colour(colour: str) -> str:
    """Return a chart colour in KML's order, which is opacity, blue, green and red in hexadecimal."""
    red, green, blue = (round(part) for part in unlabel_rgb(convert_colors_to_same_type(colour, "rgb")[0][0]))
    return f"ff{blue:02x}{green:02x}{red:02x}"
