"""This module builds the charts of the tower-members study."""

import numpy as np

from analysis.arrays import Array
from analysis.members.assessment import MembersResult
from linerisk.charts import members_tower
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, RED, add_level, chart, curves_chart, steady_range
from linerisk.output.escaping import for_chart

_HEIGHT = 410
_RANKED = 12
_ON_BARS = "#1b2633"
_ROOM_FOR_VALUE = 0.2  # Of the axis.


def main_chart(result: MembersResult, existing: MembersResult | None = None) -> Chart:
    """Chart the utilisation of the most loaded members, beside a drawing of the tower if its geometry is known."""
    demands = result.betas.demands
    limit = 100 * result.inputs.utilisation_limit
    structure = demands.structure
    by_bar = 100 * demands.utilisation_by_bar()
    title = f"Member utilisation at load factor {demands.load_factor:g} (%)"
    figure = chart(title, height=_HEIGHT, showlegend=True)
    ranges = members_tower.utilisation_ranges(by_bar, limit)
    # A tower's bars come in twos and fours with one load, and one of them can stand for the rest.
    alike: dict[float, list[int]] = {}
    for bar in np.argsort(-by_bar, kind="stable").tolist():
        alike.setdefault(round(by_bar[bar], 1) if structure else bar, []).append(bar)
    groups = list(alike.values())[:_RANKED]
    ranked = [group[0] for group in groups]
    names = []
    for group in groups:
        name = for_chart(demands.names[group[0]])
        if len(group) > 1:
            name += f" (×{len(group)})"
        names.append(name)
    figure.add(
        "bar",
        x=by_bar[ranked],
        y=names,
        orientation="h",
        marker={"color": [next(found.colour for found in ranges if found.members[bar]) for bar in ranked]},
        hovertemplate="%{y}: %{x:.1f} %<extra></extra>",
        showlegend=False,
    )
    _, widest = steady_range(0, 1.05 * max(limit, by_bar.max()))
    _add_values(figure, names, by_bar[ranked], widest)
    if existing:
        before = dict(zip(existing.betas.demands.names, 100 * existing.betas.demands.utilisation_by_bar(), strict=True))
        marker = {"color": GREY, "symbol": "diamond", "size": 9, "line": {"color": "white", "width": 1}}
        figure.add(
            "scatter",
            x=[before.get(demands.names[bar]) for bar in ranked],
            y=names,
            mode="markers",
            name="Existing line",
            marker=marker,
            hovertemplate="%{x:.1f} %",
        )
    add_level(figure, x=limit, name="Limit", colour=GREEN)
    figure.update_x_axis(range=[0, widest])
    figure.update_y_axis(autorange="reversed", type="category")
    if structure is not None:
        members_tower.add_drawing(figure, structure, by_bar, limit, ranked)
        figure.update_x_axis(domain=[0.72, 1])
    return figure


def fragility(result: MembersResult, existing: MembersResult | None) -> Chart:
    """Chart the tower's failure probability against wind speed, and mark the design wind."""
    figure = curves_chart(
        {"Tower failure probability": result.summary.curve},
        baseline=existing.summary.curve if existing else None,
        decades=6,
    )
    add_level(figure, x=result.design_speed_ms, name="Design wind", colour=RED)
    return figure


def iterations(history: Array) -> Chart:
    """Chart the estimate of the reliability index at each iteration of FORM."""
    figure = chart(
        "Iteration of the reliability calculation", "Estimate of the reliability index β", height=280, showlegend=False
    )
    return figure.add(
        "scatter",
        x=np.arange(1, len(history) + 1),
        y=history,
        mode="lines+markers",
        line={"color": BLUE},
        hovertemplate="%{y:.4f}<extra></extra>",
    )


def _add_values(figure: Chart, names: list[str], used_pct: Array, widest_pct: float) -> None:
    """Write each value at the start of its bar, clear of the limit's line, or else after a bar that is too short.

    The browser would measure each text of the bars themselves, which slows every redraw.
    """
    fits = used_pct > _ROOM_FOR_VALUE * widest_pct
    figure.add(
        "scatter",
        x=np.where(fits, 0, used_pct),
        y=names,
        mode="text",
        text=[f" {percent:.1f}" for percent in used_pct],
        textposition="middle right",
        textfont={"color": np.where(fits, _ON_BARS, GREY).tolist()},
        hoverinfo="skip",
        showlegend=False,
    )
