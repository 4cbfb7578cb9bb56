"""A fleet from above. There is no base map, so nothing is fetched."""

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
    "Not met": ("Above", RED),
    "Met, but not across its band": ("Just within", SKY),
    "Met": ("Has room", BLUE),
    "Not judged": ("Not declared", GREY),
    "Not rated": ("Not rated", "#c3c9d1"),
}
_CLASSES, _MOST_POINTS = 5, 30_000


def fleet_map(fleet: Fleet, *, by_risk: bool) -> Chart:
    table, drawn = fleet.table, [number for number, line in enumerate(fleet.lines) if line.route.parts]
    most = max(_MOST_POINTS // len(fleet.lines), 4)
    paths = {number: _path(fleet.lines[number].route.parts, most) for number in drawn}
    everything = np.vstack(list(paths.values()))
    ratio = 1 / np.cos(np.radians(np.nanmean(everything[:, 1])))
    degrees = {"ticksuffix": "°", "showgrid": True}
    figure = chart(height=400, hovermode="closest", showlegend=True, xaxis=degrees, yaxis=degrees)
    figure.update_y_axis(scaleanchor="x", scaleratio=ratio)
    title = "Declared rating's risk" if by_risk else "Rating"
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
    return [(name, colour, table["verdict"] == verdict) for verdict, (name, colour) in STANDINGS.items()]


def _by_rating(table: pd.DataFrame) -> list[tuple[str, str, pd.Series]]:
    """In classes of about as many lines each."""
    rating_a = table["rating_a"].round()
    classes = np.ceil(rating_a.rank(method="max", pct=True) * _CLASSES)
    found = []
    for number in range(1, _CLASSES + 1):
        low_a, high_a = rating_a[classes == number].agg(["min", "max"])
        colour = sample_colorscale(SEQUENTIAL, 0.1 + 0.8 * (number - 1) / (_CLASSES - 1))[0]
        found.append((f"{low_a:.0f} to " * (low_a < high_a) + f"{high_a:.0f} A", colour, classes == number))
    return [*found, (*STANDINGS["Not rated"], rating_a.isna())]


def _path(parts: tuple[Array, ...], most: int) -> Array:
    """Thinned for drawing, with a gap after each part."""
    step = max(sum(map(len, parts)) // most, 1)
    return np.vstack([np.vstack([part[:-1:step], part[-1], [np.nan, np.nan]]) for part in parts]).round(4)


def _hover(table: pd.DataFrame) -> list[str]:
    texts = []
    for row in table.to_dict("records"):
        text = f"<b>{for_chart(row['line'])}</b>"
        if pd.notna(row["rating_a"]):
            text += f"<br>{row['rating_a']:.0f} A ({row['rating_low_a']:.0f} to {row['rating_high_a']:.0f})"
        if pd.notna(row["declared_risk"]):
            text += (
                f"<br>At {row['declared_a']:g} A, too hot in {formatting.probability(row['declared_risk'])} of hours"
            )
        texts.append(text)
    return texts
