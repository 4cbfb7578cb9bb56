"""This is a small synthetic fleet, with which the Fleet page can be tried. Its weather is the example station's."""

import json
from importlib import resources

_STATION_FILE = "723170TYA.CSV"
# These invented substations stand around the station in Greensboro. Positions are longitude and latitude.
_PLACES = {
    "Alder": (-80.20, 36.05),
    "Birch": (-79.98, 36.22),
    "Cedar": (-79.72, 36.16),
    "Elm": (-79.78, 35.94),
    "Maple": (-80.02, 35.90),
}
_BEND_DEG = 0.02
_LINES = {
    ("Alder", "Birch"): "ACSR 636 Grosbeak,1,230,60,680,",
    ("Birch", "Cedar"): "Drake,2,345,75,,750",
    ("Cedar", "Elm"): "Linnet,1,138,60,280,",
    ("Elm", "Maple"): "Hawk,1,138,75,,150",
    ("Maple", "Alder"): "Grosbeak,1,230,75,520,",
    ("Birch", "Elm"): "Linnet,1,138,75,,",
}
_HEADER = "Line,Conductor,Bundle,Voltage (kV),Design temperature (°C),Declared rating (A),Declared rating (MVA)"


def routes() -> dict[str, bytes]:
    """Return the route file of the synthetic lines, each with one bend, as {name: content}."""
    features = []
    for ends in _LINES:
        start, end = (_PLACES[place] for place in ends)
        bend = (start[0] + end[0]) / 2 + _BEND_DEG, (start[1] + end[1]) / 2 + _BEND_DEG
        geometry = {"type": "LineString", "coordinates": [start, bend, end]}
        features.append({"type": "Feature", "properties": {"name": _name(ends)}, "geometry": geometry})
    return {"synthetic routes.geojson": json.dumps({"type": "FeatureCollection", "features": features}).encode()}


def table() -> dict[str, bytes]:
    """Return the table of the synthetic lines, as {name: content}."""
    rows = [_HEADER, *(f"{_name(ends)},{cells}" for ends, cells in _LINES.items())]
    return {"synthetic lines.csv": "\n".join(rows).encode()}


def stations() -> dict[str, bytes]:
    """Return the file of the example station, which is a real typical year, as {name: content}."""
    return {"example station Greensboro.csv": (resources.files("pvlib") / "data" / _STATION_FILE).read_bytes()}


def _name(ends: tuple[str, str]) -> str:
    """Return the name of the line between two substations."""
    return f"Synthetic {ends[0]} - {ends[1]}"
