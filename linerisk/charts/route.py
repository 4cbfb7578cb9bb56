"""This module draws a route as a map and along its chainage."""

import math
from collections.abc import Sequence

import numpy as np
from plotly.colors import sample_colorscale
from scipy.spatial import KDTree

from analysis.arrays import Array, Mask
from analysis.line.route import LineRoute
from analysis.rating.limiting import Limiting
from analysis.rating.reaches import position
from analysis.routes import geodesy
from analysis.stations import Station
from linerisk.charts.background import Projection
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, RED, chart
from linerisk.output.escaping import for_chart

_HEIGHT = 380
_COLOURS = [[0.0, "#f3dc9b"], [0.45, ORANGE], [0.75, RED], [1.0, "#a3200c"]]
_DOTS = "#4b5563"
_SHADES = 10
Label = tuple[str, Array]
_STATIONS_WITHIN_KM = 60
_ACROSS_PX = 260
_LEADER_PX = 26
_LETTER_PX = 6
_CLEAR_PX = 16


def route_map(route: LineRoute, limits: Limiting | None = None) -> Chart:
    """Return a map of the route. `limits` adds the stations, and colours the spans if enough hours rank them."""
    segments = route.segments
    projection = Projection.around(segments.start)
    figure = projection.empty_map(_HEIGHT)
    ranked = limits if limits and limits.can_rank_spans else None
    drawn = ranked.pieces if ranked else segments
    start = projection.km(drawn.start)
    end = projection.km(drawn.end)
    spots: dict[str, object] = {"size": 8, "opacity": 0}
    if ranked:
        percent = 100 * ranked.share
        high = _top_percent(ranked)
        colours = np.array(span_colours(ranked))
        for colour in dict.fromkeys(colours[np.argsort(percent)].tolist()):
            _add_lines(figure, start, end, colours == colour, colour)
        bar = {"title": {"text": "Critical (% of worst hours)", "side": "right"}, "thickness": 10, "len": 0.8}
        spots |= {"color": percent, "colorscale": _COLOURS, "cmin": 0, "cmax": high, "colorbar": bar}
    else:
        _add_lines(figure, start, end, np.ones(len(start), dtype=bool), BLUE)
    x, y = ((start + end) / 2).T
    hover = _hover(ranked) if ranked else [for_chart(name) for name in segments.names]
    figure.add("scatter", x=x, y=y, mode="markers", marker=spots, text=hover, hoverinfo="text", showlegend=False)
    positions = np.array([(point.longitude_deg, point.latitude_deg) for point in route.points])
    corners = projection.km(positions)
    if not ranked:  # Dots would muddy the colours.
        name = "Towers" if route.are_towers else "Bends"
        dots = {"size": 2 if len(corners) > 60 else 4, "color": _DOTS}
        x, y = corners.T
        figure.add("scatter", x=x, y=y, mode="markers", marker=dots, name=name, hoverinfo="skip")
    near = _add_stations(figure, limits.reaches.stations, positions, projection) if limits else []
    shown = np.vstack([corners, *(place for _, place in near)])
    size_km = max(float(np.ptp(shown, axis=0).max()), 0.01)
    scale = _add_scale(figure, shown, size_km)
    course = np.linspace(start, end, max(2, 400 // len(start))).reshape(-1, 2)
    labels = _labels([("km 0", corners[0]), *near], np.vstack([course, shown, scale]), size_km / _ACROSS_PX)
    return figure.update_layout(showlegend=True, annotations=labels)


def along_chainage(limits: Limiting) -> Chart:
    """Return a bar chart of how often each span limits the line. Draw it only if `limits.can_rank_spans`."""
    length_km = limits.pieces.length_m / 1000
    high = _top_percent(limits)
    figure = chart("Chainage (km)", "Critical (% of worst hours)", height=_HEIGHT, bargap=0)
    colours = {"color": 100 * limits.share, "colorscale": _COLOURS, "cmin": 0, "cmax": high, "line": {"width": 0}}
    return figure.update_y_axis(range=[0, min(1.3 * high, 102)]).add(
        "bar",
        x=np.cumsum(length_km) - length_km / 2,
        y=100 * limits.share,
        width=length_km,
        marker=colours,
        hovertext=_hover(limits),
        hoverinfo="text",
    )


def span_colours(limits: Limiting) -> list[str]:
    """Return each span's colour, which is darker the more often the span limits the line."""
    palette = sample_colorscale(_COLOURS, np.linspace(0, 1, _SHADES + 1))
    shades = np.rint(100 * limits.share / _top_percent(limits) * _SHADES).astype(int)
    return [palette[shade] for shade in shades]


def _top_percent(limits: Limiting) -> float:
    """Return the top of the colour scale: the highest share of any span in percent, and at least 1."""
    return max(100 * float(limits.share.max()), 1)


def _hover(limits: Limiting) -> list[str]:
    """Return the hover text of each piece of the route."""
    return [
        f"<b>{for_chart(name)}</b><br>At km {start_km:.1f}, bearing {azimuth_deg:.0f}°<br>"
        f"Limits the line in {percent:.0f} % of its worst hours<br>Weather of {for_chart(station)}"
        for name, start_km, _, azimuth_deg, station, percent in limits.table().itertuples(index=False)
    ]


def _add_lines(figure: Chart, start: Array, end: Array, kept: Mask, colour: str) -> None:
    """Draw the segments that `kept` selects, in one colour."""
    x, y = np.stack([start[kept], end[kept], np.full_like(end[kept], np.nan)], axis=1).reshape(-1, 2).T
    figure.add(
        "scatter", x=x, y=y, mode="lines", line={"color": colour, "width": 6}, hoverinfo="skip", showlegend=False
    )


def _add_stations(figure: Chart, stations: Sequence[Station], route: Array, projection: Projection) -> list[Label]:
    """Draw the stations near the route, and return their names and positions.

    A distant station would shrink the route to a dot, so it appears only in the legend.
    """
    positions = np.array([position(station) for station in stations])
    places = projection.km(positions)
    away_km = np.array([geodesy.between(place, route)[0].min() / 1000 for place in positions])
    is_near = away_km <= max(_STATIONS_WITHIN_KM, np.ptp(projection.km(route), axis=0).max() / 2)
    names = np.array([for_chart(station.name) for station in stations])
    style = {"marker": {"symbol": "triangle-up", "size": 13, "color": GREEN}, "hoverinfo": "text"}
    if is_near.any():
        x, y = places[is_near].T
        figure.add("scatter", x=x, y=y, mode="markers", name="Stations", text=names[is_near].tolist(), **style)
    for name, distance_km in zip(names[~is_near], away_km[~is_near], strict=True):
        label = f"{name} is outside this map, {distance_km:.0f} km away"
        figure.add("scatter", x=[None], y=[None], mode="markers", name=label, **style)
    return list(zip(names[is_near].tolist(), places[is_near], strict=True))


def _labels(labels: Sequence[Label], taken: Array, km_per_px: float) -> list[dict[str, object]]:
    """Return an annotation for each label, on the side that avoids the `taken` points and widens the map least."""
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False) + np.pi / 16
    leaders_px = _LEADER_PX * np.column_stack([np.cos(angles), np.sin(angles)])
    annotations = []
    taken_px = taken / km_per_px
    least_px = taken_px.min(axis=0)
    most_px = taken_px.max(axis=0)
    for text, place in labels:
        along_px = np.arange(0, _LETTER_PX * len(text) + 1, _CLEAR_PX / 2)[:, None] * [1, 0]
        sides_px = place / km_per_px + leaders_px[:, None] + np.sign(leaders_px[:, None, :1]) * along_px
        clear_px = np.min(KDTree(taken_px).query(sides_px)[0], axis=1).clip(max=_CLEAR_PX)
        beyond_px = np.maximum(least_px - sides_px, sides_px - most_px).clip(0).max(axis=(1, 2))
        best = int(np.argmax(clear_px - beyond_px / 100))
        right_px, up_px = leaders_px[best].round().tolist()
        taken_px = np.vstack([taken_px, sides_px[best]])
        leader = {"ax": right_px, "ay": -up_px, "arrowwidth": 1, "arrowcolor": GREY, "standoff": 5, "arrowhead": 0}
        annotations.append(
            {"text": text, "x": place[0], "y": place[1], "xanchor": "left" if right_px > 0 else "right", **leader}
        )
    return annotations


def _add_scale(figure: Chart, shown: Array, size_km: float) -> Array:
    """Draw a scale bar with a note that north is up, and return points along them for labels to avoid."""
    power = 10 ** math.floor(math.log10(size_km / 4))
    bar_km = max(step * power for step in (1, 2, 5) if step * power <= size_km / 4)
    left = shown[:, 0].min()
    below = shown[:, 1].min() - 0.15 * size_km
    figure.add(
        "scatter",
        x=[left, left + bar_km],
        y=[below, below],
        mode="lines+markers+text",
        text=["", f" {bar_km:g} km. North is up"],
        textposition="middle right",
        line={"color": GREY, "width": 2},
        marker={"symbol": "line-ns-open", "size": 8, "color": GREY},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )
    return np.linspace([left, below], [left + bar_km + size_km / 2, below], 20)
