"""This module draws a fleet coloured by its results, as a map and as KML for Google Earth."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from analysis import formatting
from analysis.arrays import Array
from analysis.checks import PRELIMINARY_LABEL, STATUS_LABELS, VERDICTS, WOULD_FAIL_LABEL
from analysis.fleet.result import RISK_MEANING, SCOPE, Fleet
from linerisk.charts.background import Projection
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SEQUENTIAL, SKY
from linerisk.output import kml
from linerisk.output.escaping import for_chart

_NOT_RATED = "Not rated"
_LABELS = {verdict: STATUS_LABELS[status] for status, verdict in VERDICTS.items()}
_COLOURS = {
    STATUS_LABELS["fail"]: RED,
    WOULD_FAIL_LABEL: ORANGE,
    STATUS_LABELS["marginal"]: SKY,
    STATUS_LABELS["pass"]: BLUE,
    PRELIMINARY_LABEL: PURPLE,
    STATUS_LABELS["not_checked"]: GREY,
    _NOT_RATED: "#c3c9d1",
}
_CLASSES = 5
_MOST_POINTS = 30_000
_HEIGHT = 360


class _Group(NamedTuple):
    """The lines that share a colour, by their indices in the fleet."""

    name: str
    colour: str
    numbers: list[int]


def has_checks(fleet: Fleet) -> bool:
    """Return whether any declared rating was checked, so that the lines can be coloured by their status."""
    return any(row.is_checked for row in fleet.rows)


def statuses(fleet: Fleet) -> list[str]:
    """Return each line's status in the words that its own project uses. One on assumed values is preliminary."""
    shown = []
    for verdict, is_preliminary in zip(fleet.table["basis_verdict"], fleet.are_preliminary, strict=True):
        if not is_preliminary:
            shown.append(_LABELS.get(verdict, _NOT_RATED))
        elif verdict == VERDICTS["fail"]:
            shown.append(WOULD_FAIL_LABEL)
        else:
            shown.append(PRELIMINARY_LABEL)
    return shown


def fleet_map(fleet: Fleet, *, by_status: bool) -> Chart:
    """Return a map of the lines and their stations, coloured by the declared rating's status or by the rating."""
    most = max(_MOST_POINTS // len(fleet.lines), 4)
    paths = {number: _path(line.route.parts, most) for number, line in enumerate(fleet.lines) if line.route.parts}
    projection = Projection.around(np.vstack(list(paths.values())))
    figure = projection.empty_map(_HEIGHT)
    title = "Declared rating" if by_status else "Rating"
    legend = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "traceorder": "reversed"}
    figure.update_layout(showlegend=True, legend=legend | {"title": {"text": title}})
    hover = [_hover(row) for row in _rows(fleet)]
    # The worst are drawn last, so that a circuit beside them does not hide them.
    for name, colour, numbers in reversed(_groups(fleet, by_status=by_status)):
        x, y = projection.km(np.vstack([paths[number] for number in numbers])).T
        text = [hover[number] for number in numbers for _ in paths[number]]
        style = {"mode": "lines", "line": {"color": colour, "width": 2}, "hoverinfo": "text"}
        figure.add("scatter", x=x, y=y, text=text, name=name, **style)
    used = _used_stations(fleet)
    x, y = projection.km(used[["longitude", "latitude"]].to_numpy(float)).T
    marker = {"symbol": "triangle-up-open", "size": 8, "color": GREEN}
    names = [for_chart(name) for name in used["station"]]
    return figure.add(
        "scatter", x=x, y=y, mode="markers", marker=marker, text=names, name="Stations", legendrank=1, hoverinfo="text"
    )


def to_kml(fleet: Fleet, *, by_status: bool = True) -> bytes:
    """Return a KML file with a folder for each colour of the map. Without any check, the colour shows the rating."""
    rows = _rows(fleet)
    folders = {
        name: [
            kml.Placemark(rows[number]["line"], fleet.lines[number].route.parts, colour, _details(rows[number]))
            for number in numbers
        ]
        for name, colour, numbers in _groups(fleet, by_status=by_status and has_checks(fleet))
    }
    folders["Weather stations"] = [
        kml.Placemark(station["station"], [np.array([[station["longitude"], station["latitude"]]])], GREEN)
        for station in _used_stations(fleet).to_dict("records")
    ]
    return kml.document("Fleet", folders, " ".join((fleet.sentence, fleet.basis_sentence, SCOPE, RISK_MEANING)))


def _rows(fleet: Fleet) -> list[dict[Hashable, Any]]:
    """Return the row of results of each line, with the status that screens show."""
    return fleet.table.assign(status=statuses(fleet)).to_dict("records")


def _used_stations(fleet: Fleet) -> pd.DataFrame:
    """Return the rows of the stations that serve at least one line."""
    return fleet.stations[fleet.stations["lines"] > 0]


def _groups(fleet: Fleet, *, by_status: bool) -> list[_Group]:
    """Return the groups of lines that can be drawn, the worst first."""
    groups = []
    for name, colour, members in _by_status(fleet) if by_status else _by_rating(fleet.table):
        if numbers := [number for number in np.flatnonzero(members).tolist() if fleet.lines[number].route.parts]:
            groups.append(_Group(name, colour, numbers))
    return groups


def _by_status(fleet: Fleet) -> list[tuple[str, str, pd.Series]]:
    """Return the name, colour and mask of lines for each status of the declared rating."""
    shown = pd.Series(statuses(fleet))
    return [(name, colour, shown == name) for name, colour in _COLOURS.items()]


def _by_rating(table: pd.DataFrame) -> list[tuple[str, str, pd.Series]]:
    """Return the name, colour and mask of lines for five rating classes of similar size, and for unrated lines."""
    rating_a = table["governing_a"].round()
    classes = np.ceil(rating_a.rank(method="max", pct=True) * _CLASSES)
    groups = []
    for number in range(1, _CLASSES + 1):
        low_a, high_a = rating_a[classes == number].agg(["min", "max"])
        colour = sample_colorscale(SEQUENTIAL, 0.1 + 0.8 * (number - 1) / (_CLASSES - 1))[0]
        name = f"{high_a:.0f} A"
        if low_a < high_a:
            name = f"{low_a:.0f} to {high_a:.0f} A"
        groups.append((name, colour, classes == number))
    return [*groups, (_NOT_RATED, _COLOURS[_NOT_RATED], rating_a.isna())]


def _path(parts: tuple[Array, ...], most: int) -> Array:
    """Return a route's coordinates thinned to about `most` points, with a row of NaN after each part."""
    step = max(sum(map(len, parts)) // most, 1)
    return np.vstack([np.vstack([part[:-1:step], part[-1], [np.nan, np.nan]]) for part in parts])


def _results(row: Mapping[Hashable, Any]) -> dict[str, str]:
    """Return a line's main results as text, by their labels."""
    results = {"Status": row["status"]}
    if pd.notna(row["governing_a"]):
        results["Rating"] = f"{formatting.rating(row['governing_a'])} A"
    if pd.notna(row["declared_a"]):
        results["Declared rating"] = f"{row['declared_a']:.0f} A"
    if row["basis_verdict"] == "Not judged":
        results["Not checked because"] = row["not_checked_because"]
    elif pd.notna(row["declared_risk"]):
        results["Thermal risk at declared rating"] = f"{formatting.probability(row['declared_risk'])} of hours"
    return results


def _details(row: Mapping[Hashable, Any]) -> dict[str, str]:
    """Return what Google Earth shows about a line: its results, and the data and warnings behind them."""
    details = _results(row)
    if pd.notna(row["governing_a"]):
        details["Conductor"] = f"{row['bundle']} × {row['conductor']} at {row['max_temperature_c']:g} °C"
    for label, column in (("Assumed values", "assumed"), ("Warnings", "cautions")):
        if row[column]:
            details[label] = row[column]
    return details


def _hover(row: Mapping[Hashable, Any]) -> str:
    """Return a line's hover text."""
    results = (f"{label}: {for_chart(text)}" for label, text in _results(row).items())
    return "<br>".join((f"<b>{for_chart(row['line'])}</b>", *results))
