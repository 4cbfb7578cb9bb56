"""This module exports a line's route as KML, with each span coloured as it is on the map."""

import numpy as np

from analysis.line.route import LineRoute
from analysis.rating.limiting import SHARE, Limiting
from analysis.rating.reaches import position
from linerisk.charts.route import span_colours
from linerisk.charts.template import BLUE, GREEN
from linerisk.output import kml


def document(name: str, route: LineRoute, limits: Limiting | None) -> bytes:
    """Return the route's spans and the weather stations. `limits` is None if the line cannot be rated yet."""
    if limits is None:
        return kml.document(name, {"Spans": _plain_spans(route)})
    spans = _ranked_spans(limits) if limits.can_rank_spans else _plain_spans(route)
    stations = [
        kml.Placemark(station.name, [np.array([position(station)])], GREEN) for station in limits.reaches.stations
    ]
    return kml.document(name, {"Spans": spans, "Weather stations": stations}, limits.explanation)


def _plain_spans(route: LineRoute) -> list[kml.Placemark]:
    """Return every span in one colour."""
    segments = route.segments
    return [
        kml.Placemark(name, [np.array([start, end])], BLUE)
        for name, start, end in zip(segments.names, segments.start, segments.end, strict=True)
    ]


def _ranked_spans(limits: Limiting) -> list[kml.Placemark]:
    """Return every span, coloured by how often it limits the rating."""
    rows = limits.table().to_dict("records")
    spans = []
    for row, start, end, colour in zip(rows, limits.pieces.start, limits.pieces.end, span_colours(limits), strict=True):
        details = {"From (km)": f"{row['From (km)']:.2f}", SHARE: f"{row[SHARE]:.0f}", "Station": row["Station"]}
        spans.append(kml.Placemark(row["Span"], [np.array([start, end])], colour, details))
    return spans
