"""The tower, with its members coloured by utilisation: as a flat drawing, and as a 3D view that the user can turn."""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Mask
from analysis.members.structure import Structure
from linerisk.charts.figure import Chart, Trace
from linerisk.charts.template import GREY, ORANGE, RED, SKY, add_outline, chart
from linerisk.output.escaping import for_chart

_MOST_LABELS = 3
_LABEL_SPACING = 0.06  # Of the tower's height.
# The direction from which the tower is seen: mostly along the line, a little from the side and from above.
_EYE = np.array([0.8, -2.0, 0.3])


class UtilisationRange(NamedTuple):
    """A range of utilisation, with the style of its members and the mask that selects them."""

    name: str
    colour: str
    width: float
    members: Mask


def utilisation_ranges(used_pct: Array, limit_pct: float) -> list[UtilisationRange]:
    """Return the ranges into which the members are sorted, the highest first."""
    near = 0.85 * limit_pct
    busy = 0.6 * limit_pct
    return [
        UtilisationRange(f"over {limit_pct:g} %", RED, 3.5, used_pct > limit_pct),
        UtilisationRange(f"over {near:.0f} %", ORANGE, 2.5, (used_pct > near) & (used_pct <= limit_pct)),
        UtilisationRange(f"over {busy:.0f} %", SKY, 1.5, (used_pct > busy) & (used_pct <= near)),
        UtilisationRange(f"up to {busy:.0f} %", GREY, 0.75, used_pct <= busy),
    ]


def add_drawing(figure: Chart, structure: Structure, used_pct: Array, limit_pct: float, named: Sequence[int]) -> None:
    """Draw the tower on the left half of a chart. The first few of the `named` members get a label."""
    tips_m = _projected(structure.points_m)[structure.ends]
    middles_m = tips_m.mean(axis=1)
    texts = _texts(structure, used_pct)
    lines_m = np.concatenate([tips_m, np.full_like(middles_m, np.nan)[:, None]], axis=1)
    for rank, (name, colour, width, members) in reversed(list(enumerate(utilisation_ranges(used_pct, limit_pct)))):
        if members.any():
            style = {"xref": "x2", "yref": "y2", "legendrank": rank, "fillcolor": colour}
            add_outline(figure, lines_m[members], {"color": colour, "width": width}, name, **style)
    x, y = middles_m.T
    panel = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
    figure.add("scatter", x=x, y=y, mode="lines", line={"width": 0}, hovertext=texts, hoverinfo="text", **panel)
    figure.add("scatter", **_labels(middles_m, texts, named), **panel)
    low_m = tips_m.min(axis=(0, 1))
    high_m = tips_m.max(axis=(0, 1))
    border_m = 0.02 * (high_m - low_m).max()
    across, up = np.column_stack([low_m - border_m, high_m + border_m]).tolist()
    figure.update_layout(
        xaxis2={"domain": [0, 0.56], "anchor": "y2", "range": across, "visible": False},
        yaxis2={"anchor": "x2", "range": up, "scaleanchor": "x2", "visible": False},
    )


def in_three_dimensions(structure: Structure, used_pct: Array, limit_pct: float) -> Chart:
    """Return a 3D view of the tower, in which hovering over a member shows its name and its utilisation."""
    figure = chart(height=560, showlegend=True, legend={"itemsizing": "constant"})
    tips_m = structure.points_m[structure.ends]
    middles_m = tips_m.mean(axis=1)
    # Each member is its ends with its middle between them, for the hover, and a gap after.
    points_m = np.stack([tips_m[:, 0], middles_m, tips_m[:, 1], np.full_like(middles_m, np.nan)], axis=1)
    texts = _texts(structure, used_pct)
    for name, colour, width, members in utilisation_ranges(used_pct, limit_pct):
        if members.any():
            x, y, z = points_m[members].reshape(-1, 3).astype(np.float32).T
            text = [label for member in np.flatnonzero(members) for label in ("", texts[member], "", "")]
            line = {"color": colour, "width": 2 * width}
            figure.add("scatter3d", x=x, y=y, z=z, mode="lines", name=name, line=line, text=text, hoverinfo="text")
    sizes_m = np.ptp(structure.points_m, axis=0).clip(0.1)
    hidden = {"visible": False}
    return figure.update_layout(
        scene={
            "xaxis": hidden,
            "yaxis": hidden,
            "zaxis": hidden,
            "aspectmode": "manual",
            "aspectratio": dict(zip("xyz", 2.0 * sizes_m / sizes_m.max(), strict=True)),
            "camera": {"eye": dict(zip("xyz", _EYE.tolist(), strict=True)), "projection": {"type": "orthographic"}},
            "bgcolor": "rgba(0,0,0,0)",
        }
    )


def _projected(points_m: Array) -> Array:
    """Return each point's position across and up the screen, seen from the direction `_EYE`."""
    right = np.cross([0, 0, 1], _EYE)
    up = np.cross(_EYE, right)
    return np.asarray(points_m @ np.column_stack([right / np.linalg.norm(right), up / np.linalg.norm(up)]))


def _texts(structure: Structure, used_pct: Array) -> list[str]:
    """Return each member's name and utilisation."""
    members = zip(structure.geometry.bars, used_pct.tolist(), strict=True)
    return [f"{for_chart(member.name)}, {percent:.1f} %" for member, percent in members]


def _labels(middles_m: Array, texts: Sequence[str], named: Sequence[int]) -> Trace:
    """Return a trace that labels the first of these members which are not too near each other, on alternate sides.

    Plotly's annotations would take the browser several times as long to draw.
    """
    height_m = np.ptp(middles_m[:, 1])
    labelled: list[int] = []
    for member in named:
        apart_m = np.abs(middles_m[labelled, 1] - middles_m[member, 1])
        if len(labelled) < _MOST_LABELS and (apart_m > _LABEL_SPACING * height_m).all():
            labelled.append(member)
    beside_m = {"middle left": middles_m[:, 0].min(), "middle right": middles_m[:, 0].max()}
    leaders: list[tuple[float, float, str, str]] = []
    for member, side in zip(labelled, cycle(beside_m)):
        x, y = middles_m[member]
        leaders += [(x, y, "", side), (beside_m[side], y, texts[member], side), (np.nan, np.nan, "", side)]
    columns = dict(zip(("x", "y", "text", "textposition"), zip(*leaders, strict=True), strict=True))
    return {"mode": "lines+text", "line": {"color": GREY, "width": 1}, "hoverinfo": "skip", **columns}
