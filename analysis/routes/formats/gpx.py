"""This module reads the tracks, routes and waypoints of GPX, whose coordinates are always degrees on WGS 84."""

from xml.etree.ElementTree import Element

from analysis.routes.formats import markup
from analysis.routes.formats.layer import Layer


def read(name: str, text: bytes) -> Layer:
    """Return the tracks and routes of a GPX document as lines, and its waypoints as points.

    Elevations are left out, because those of a handheld receiver are too rough to be ground levels.
    """
    root = markup.parse(name, text, "GPX")
    layer = Layer(name)
    for track in root.iter("trk"):
        segments = [list(map(_position, segment.iter("trkpt"))) for segment in track.iter("trkseg")]
        layer.add({"type": "MultiLineString", "coordinates": segments}, _attributes(track))
    for route in root.iter("rte"):
        layer.add({"type": "LineString", "coordinates": list(map(_position, route.iter("rtept")))}, _attributes(route))
    for waypoint in root.iter("wpt"):
        layer.add({"type": "Point", "coordinates": _position(waypoint)}, _attributes(waypoint))
    return layer


def _position(point: Element) -> tuple[float, float]:
    """Return the longitude and the latitude of a point."""
    return float(point.attrib["lon"]), float(point.attrib["lat"])


def _attributes(element: Element) -> dict[str, str]:
    """Return the name, the type and the description of a track, a route or a waypoint, where it has them."""
    return {tag: text for tag in ("name", "type", "desc") if (text := element.findtext(tag))}
