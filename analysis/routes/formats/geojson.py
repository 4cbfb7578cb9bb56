"""This module reads GeoJSON (RFC 7946), including the named `crs` of the 2008 specification."""

import json

from analysis.errors import InputError
from analysis.routes.errors import check_lines, check_vertices
from analysis.routes.formats.layer import Layer


def read(name: str, text: bytes) -> Layer:
    """Return the lines and points of a GeoJSON document in UTF-8."""
    check_vertices(name, text.count(b"[") // 2)  # Before the slow step. A vertex needs one, and a feature few more.
    check_lines(name, min(text.count(b'"Feature"'), text.count(b'LineString"')))
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name} is not valid GeoJSON at line {error.lineno}. Export it again.") from None
    layer = Layer(name)
    if crs := document.get("crs"):
        properties = crs.get("properties") or {}
        layer.system = str(properties.get("name") or properties.get("code") or "a link")
    for feature in document.get("features", [document]):
        label = {"id": feature["id"]} if "id" in feature else {}
        layer.add(feature.get("geometry", feature), label | (feature.get("properties") or {}))
    return layer
