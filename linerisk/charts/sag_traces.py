"""The lines and labels from which the profile of a section is drawn."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from linerisk.charts.figure import Trace
from linerisk.output.escaping import for_chart

EARTH = "#9a7b4f"
GAP = (np.nan, np.nan)
_CHARACTERS_ACROSS = 100  # About this many characters of a label fit across the narrowest profile.


def polyline(points: Iterable[Any], line: dict[str, Any], name: str = "", **options: Any) -> Trace:
    """Return a line trace through (x, y) points. It appears in the legend only if it has a name."""
    x, y = np.array(points, dtype=float).reshape(-1, 2).T
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}
    return trace | {"name": name, "showlegend": bool(name)} | options


def labels(
    points: Sequence[tuple[float, float]], names: list[str], details: list[str], position: str, view_m: float
) -> Trace:
    """Return a trace that writes a name at each point, and shows its details on hover.

    A name is left out if it would overlap the previous one in a view that is `view_m` long.
    """
    texts = [""] * len(names)
    free_from_m = -np.inf
    for index in sorted(range(len(names)), key=lambda index: points[index][0]):
        half_width_m = (len(names[index]) + 1) / 2 * view_m / _CHARACTERS_ACROSS
        if points[index][0] - half_width_m >= free_from_m:
            texts[index] = for_chart(names[index])
            free_from_m = points[index][0] + half_width_m
    hover = {"hovertext": details, "hovertemplate": "%{hovertext}<extra></extra>", "hoverinfo": None}
    return polyline(points, {}, mode="text", text=texts, textposition=position, textfont={"size": 11}) | hover
