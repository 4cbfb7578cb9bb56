"""A route from above, and along its chainage. There is no base map, so nothing is fetched."""

import math
from collections.abc import Sequence

import numpy as np
from plotly.colors import sample_colorscale

from analysis.arrays import Array, Mask
from analysis.line.route import LineRoute
from analysis.rating.limiting import Limiting
from analysis.rating.reaches import position
from analysis.routes import geodesy
from analysis.stations import Station
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, RED, chart
from linerisk.output.escaping import for_chart

_HEIGHT = 380
_COLOURS = [[0.0, "#f3dc9b"], [0.45, ORANGE], [0.75, RED], [1.0, "#a3200c"]]
_DOTS = "#4b5563"
_SHADES = 10
_STATIONS_WITHIN_KM = 60


def route_map(route: LineRoute, limits: Limiting | None = None) -> Chart:
    """Without `limits`, the route alone."""
    segments, hidden = route.segments, {"visible": False}
    centre = segments.start[len(segments.start) // 2]

    def km(positions: Array) -> Array:
        return (geodesy.on_plane(positions, centre) / 1000).round(3)

    figure = chart(height=_HEIGHT, xaxis=hidden, yaxis={**hidden, "scaleanchor": "x"}, hovermode="closest")
    drawn = limits.pieces if limits else segments
    start, end = km(drawn.start), km(drawn.end)
    spots: dict[str, object] = {"size": 8, "opacity": 0}
    if limits:
        percent, high = 100 * limits.share, _top_percent(limits)
        shade = np.rint(percent / high * _SHADES)
        for each in np.unique(shade):
            _add_lines(figure, start, end, shade == each, sample_colorscale(_COLOURS, each / _SHADES)[0])
        bar = {"title": {"text": "Limits the line (%)", "side": "right"}, "thickness": 10, "len": 0.8}
        spots |= {"color": percent, "colorscale": _COLOURS, "cmin": 0, "cmax": high, "colorbar": bar}
    else:
        _add_lines(figure, start, end, np.ones(len(start), dtype=bool), BLUE)
    x, y = ((start + end) / 2).T
    hover = _hover(limits) if limits else [for_chart(name) for name in segments.names]
    figure.add("scatter", x=x, y=y, mode="markers", marker=spots, text=hover, hoverinfo="text", showlegend=False)
    corners = km(np.array([(point.longitude_deg, point.latitude_deg) for point in route.points]))
    name, dots = "Towers" if route.are_towers else "Bends", {"size": 2 if len(corners) > 60 else 5, "color": _DOTS}
    figure.add("scatter", x=corners[:, 0], y=corners[:, 1], mode="markers", marker=dots, name=name, hoverinfo="skip")
    stations = limits.reaches.stations if limits else ()
    places = km(np.array([position(station) for station in stations])) if stations else np.empty((0, 2))
    _add_scale(figure, np.vstack([corners, _add_stations(figure, stations, places, corners)]), corners[0])
    return figure.update_layout(showlegend=True)


def along_chainage(limits: Limiting) -> Chart:
    length_km, high = limits.pieces.length_m / 1000, _top_percent(limits)
    figure = chart("Chainage (km)", "Limits the line (% of its worst hours)", height=_HEIGHT, bargap=0)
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


def _top_percent(limits: Limiting) -> float:
    return max(100 * float(limits.share.max()), 1)


def _hover(limits: Limiting) -> list[str]:
    return [
        f"<b>{for_chart(name)}</b><br>At km {start_km:.1f}, bearing {azimuth_deg:.0f}°<br>"
        f"Limits the line in {percent:.0f} % of its worst hours<br>Weather of {for_chart(station)}"
        for name, start_km, _, azimuth_deg, station, percent in limits.table().itertuples(index=False)
    ]


def _add_lines(figure: Chart, start: Array, end: Array, kept: Mask, colour: str) -> None:
    x, y = np.stack([start[kept], end[kept], np.full_like(end[kept], np.nan)], axis=1).reshape(-1, 2).T
    figure.add(
        "scatter", x=x, y=y, mode="lines", line={"color": colour, "width": 6}, hoverinfo="skip", showlegend=False
    )


def _add_stations(figure: Chart, stations: Sequence[Station], places: Array, corners: Array) -> Array:
    """Returns the places drawn. A distant station would shrink the route to a dot, so it is only named."""
    away_km = np.array([np.hypot(*(corners - place).T).min() for place in places])
    is_near = away_km <= max(_STATIONS_WITHIN_KM, np.ptp(corners, axis=0).max() / 2)
    names = np.array([for_chart(station.name) for station in stations])
    style = {"marker": {"symbol": "triangle-up", "size": 13, "color": GREEN}, "hoverinfo": "text"}
    if is_near.any():
        x, y = places[is_near].T
        sides = np.where(y > corners[:, 1].mean(), "top center", "bottom center").tolist()
        labels = {"text": names[is_near].tolist(), "textposition": sides, "cliponaxis": False}
        figure.add("scatter", x=x, y=y, mode="markers+text", name="Stations", **labels, **style)
    for name, distance_km in zip(names[~is_near], away_km[~is_near], strict=True):
        figure.add("scatter", x=[None], y=[None], mode="markers", name=f"{name}, {distance_km:.0f} km away", **style)
    near: Array = places[is_near]
    return near


def _add_scale(figure: Chart, shown: Array, origin: Array) -> None:
    """A bar of a round length below everything, the start of the chainage, and north."""
    size_km = max(float(np.ptp(shown, axis=0).max()), 0.01)
    power = 10 ** math.floor(math.log10(size_km / 4))
    bar_km = max(step * power for step in (1, 2, 5) if step * power <= size_km / 4)
    left, below = shown[:, 0].min(), shown[:, 1].min() - 0.15 * size_km
    figure.add(
        "scatter",
        x=[left, left + bar_km],
        y=[below, below],
        mode="lines+markers+text",
        text=["", f"{bar_km:g} km"],
        textposition="middle right",
        line={"color": GREY, "width": 2},
        marker={"symbol": "line-ns-open", "size": 8, "color": GREY},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )
    arrow = {"arrowcolor": GREY, "font": {"color": GREY}}
    north = {"text": "N", "xref": "paper", "yref": "paper", "x": 0.02, "y": 0.97, "ax": 0, "ay": 36, "arrowhead": 2}
    start = {"text": "km 0", "x": origin[0], "y": origin[1], "ax": -26, "ay": -16, "arrowwidth": 1}
    figure.update_layout(annotations=[north | arrow, start | arrow])
