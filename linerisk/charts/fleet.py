"""This module draws a map of a fleet. It has no base map, so it makes no network request."""

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from analysis import formatting
from analysis.arrays import Array
from analysis.fleet.result import Fleet
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREY, RED, SEQUENTIAL, SKY, chart
from linerisk.output.escaping import for_chart

STANDINGS = {
    "Not met": ("Fail", RED),
    "Met, but not across its band": ("Marginal", SKY),
    "Met": ("Pass", BLUE),
    "Not judged": ("Not checked", GREY),
    "Not rated": ("Not rated", "#c3c9d1"),
}
_CLASSES = 5
_MOST_POINTS = 30_000


def fleet_map(fleet: Fleet, *, by_risk: bool) -> Chart:
    """Return a map of the lines and their stations, coloured by the declared rating's status or by the rating."""
    table = fleet.table
    drawn = [number for number, line in enumerate(fleet.lines) if line.route.parts]
    most = max(_MOST_POINTS // len(fleet.lines), 4)
    paths = {number: _path(fleet.lines[number].route.parts, most) for number in drawn}
    everything = np.vstack(list(paths.values()))
    ratio = 1 / np.cos(np.radians(np.nanmean(everything[:, 1])))
    degrees = {"ticksuffix": "°", "showgrid": True}
    figure = chart(height=400, hovermode="closest", showlegend=True, xaxis=degrees, yaxis=degrees)
    figure.update_y_axis(scaleanchor="x", scaleratio=ratio)
    title = "Declared rating" if by_risk else "Rating"
    legend = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "traceorder": "reversed"}
    figure.update_layout(legend=legend | {"title": {"text": title}})
    hover = _hover(table)
    # The worst are drawn last, so that a circuit beside them does not hide them.
    for name, colour, members in reversed(_by_risk(table) if by_risk else _by_rating(table)):
        if numbers := [number for number in drawn if members.iloc[number]]:
            x, y = np.vstack([paths[number] for number in numbers]).T
            text = [hover[number] for number in numbers for _ in paths[number]]
            style = {"mode": "lines", "line": {"color": colour, "width": 2}, "hoverinfo": "text"}
            figure.add("scatter", x=x, y=y, text=text, name=name, **style)
    used = fleet.stations[fleet.stations["lines"] > 0]
    marker = {"symbol": "triangle-up-open", "size": 8, "color": GREY}
    places = {"x": used["longitude"].tolist(), "y": used["latitude"].tolist(), "mode": "markers", "marker": marker}
    names = [for_chart(name) for name in used["station"]]
    return figure.add("scatter", text=names, name="Stations", legendrank=1, hoverinfo="text", **places)


def _by_risk(table: pd.DataFrame) -> list[tuple[str, str, pd.Series]]:
    """Return the name, colour and mask of lines for each status of the declared rating."""
    return [(name, colour, table["verdict"] == verdict) for verdict, (name, colour) in STANDINGS.items()]


def _by_rating(table: pd.DataFrame) -> list[tuple[str, str, pd.Series]]:
    """Return the name, colour and mask of lines for five rating classes of similar size, and for unrated lines."""
    rating_a = table["rating_a"].round()
    classes = np.ceil(rating_a.rank(method="max", pct=True) * _CLASSES)
    groups = []
    for number in range(1, _CLASSES + 1):
        low_a, high_a = rating_a[classes == number].agg(["min", "max"])
        colour = sample_colorscale(SEQUENTIAL, 0.1 + 0.8 * (number - 1) / (_CLASSES - 1))[0]
        name = f"{high_a:.0f} A"
        if low_a < high_a:
            name = f"{low_a:.0f} to {high_a:.0f} A"
        groups.append((name, colour, classes == number))
    return [*groups, (*STANDINGS["Not rated"], rating_a.isna())]


def _path(parts: tuple[Array, ...], most: int) -> Array:
    """Return a route's coordinates thinned to about `most` points, with a row of NaN after each part."""
    step = max(sum(map(len, parts)) // most, 1)
    return np.vstack([np.vstack([part[:-1:step], part[-1], [np.nan, np.nan]]) for part in parts]).round(4)


def _hover(table: pd.DataFrame) -> list[str]:
    """Return each line's hover text, with its rating and the risk at its declared rating."""
    texts = []
    for row in table.to_dict("records"):
        text = f"<b>{for_chart(row['line'])}</b>"
        if pd.notna(row["rating_a"]):
            text += f"<br>{row['rating_a']:.0f} A (95 % CI {row['rating_low_a']:.0f} to {row['rating_high_a']:.0f})"
        if pd.notna(row["declared_risk"]):
            text += (
                f"<br>At the declared {row['declared_a']:g} A, the thermal risk is "
                f"{formatting.probability(row['declared_risk'])} of hours"
            )
        texts.append(text)
    return texts
