"""This module builds the charts of the tower-members study."""

import numpy as np

from analysis.arrays import Array, Mask
from analysis.members.assessment import MembersResult
from analysis.members.structure import Structure
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, RED, SKY, add_level, chart, curves_chart
from linerisk.output.escaping import for_chart

_HEIGHT = 410
_NAMED = 3
_RANKED = 12


def main_chart(result: MembersResult, existing: MembersResult | None = None) -> Chart:
    """Chart the utilisation of the most loaded members, beside a 3D view of the tower if its geometry is known."""
    demands = result.betas.demands
    limit = 100 * result.inputs.utilisation_limit
    structure = demands.structure
    by_bar = 100 * demands.utilisation_by_bar().round(9)
    title = f"Member utilisation at load factor {demands.load_factor:g} (%)"
    figure = chart(title, height=_HEIGHT, showlegend=True, legend={"itemsizing": "constant"})
    classes = _classes(by_bar, limit)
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
        marker={"color": [next(colour for _, colour, members in classes if members[bar]) for bar in ranked]},
        text=[f"{by_bar[bar]:.1f}" for bar in ranked],
        insidetextanchor="start",  # At the far end, the limit's line would cross it.
        hoverinfo="y+text",
        showlegend=False,
    )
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
    figure.update_x_axis(range=[0, 1.05 * max(limit, by_bar.max())])
    figure.update_y_axis(autorange="reversed", type="category")
    if structure is not None:
        _add_tower(figure, structure, by_bar, classes, ranked)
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


def _classes(used_pct: Array, limit: float) -> list[tuple[str, str, Mask]]:
    """Return the legend label, colour and mask of members for each range of utilisation."""
    near = 0.85 * limit
    busy = 0.6 * limit
    return [
        (f"over {limit:g} %", RED, used_pct > limit),
        (f"over {near:.0f} %", ORANGE, (used_pct > near) & (used_pct <= limit)),
        (f"over {busy:.0f} %", SKY, (used_pct > busy) & (used_pct <= near)),
        (f"up to {busy:.0f} %", GREY, used_pct <= busy),
    ]


def _add_tower(
    figure: Chart, structure: Structure, used_pct: Array, classes: list[tuple[str, str, Mask]], ranked: list[int]
) -> None:
    """Add a 3D view of the tower, coloured by utilisation, with labels on up to three of the most loaded members."""
    tips_m = structure.points_m[structure.ends]
    bars = structure.geometry.bars
    middles_m = tips_m.mean(axis=1)
    for (name, colour, members), width in zip(classes, (7, 5, 3, 1.5), strict=True):
        if members.any():
            # Each bar is its ends with its middle between them, for the hover, and a gap after.
            points = np.stack([tips_m[:, 0], middles_m, tips_m[:, 1], np.full_like(middles_m, np.nan)], axis=1)[members]
            x, y, z = points.reshape(-1, 3).astype(np.float32).T
            text = [
                label
                for bar in np.flatnonzero(members)
                for label in ("", f"{for_chart(bars[bar].name)}: {used_pct[bar]:.0f} %", "", "")
            ]
            figure.add(
                "scatter3d",
                x=x,
                y=y,
                z=z,
                mode="lines",
                name=name,
                line={"color": colour, "width": width},
                text=text,
                hoverinfo="text",
            )
    labels: list[dict[str, object]] = []
    for bar in ranked:
        x, y, z = middles_m[bar]
        if len(labels) < _NAMED and all(abs(z - other["z"]) > 0.06 * np.ptp(tips_m[:, :, 2]) for other in labels):
            caption = f"{for_chart(bars[bar].name)}, {used_pct[bar]:.0f} %"
            labels.append(
                {
                    "x": x,
                    "y": y,
                    "z": z,
                    "text": caption,
                    "ax": -85 * (-1) ** len(labels),
                    "ay": -8,
                    "arrowcolor": GREY,
                    "arrowwidth": 1,
                }
            )
    sizes_m = np.ptp(structure.points_m, axis=0).clip(0.1)
    hidden = {"visible": False}
    figure.update_layout(
        scene={
            "domain": {"x": [0, 0.56], "y": [0, 1]},
            "xaxis": hidden,
            "yaxis": hidden,
            "zaxis": hidden,
            "aspectmode": "manual",
            "aspectratio": dict(zip("xyz", 2.0 * sizes_m / sizes_m.max(), strict=True)),
            "camera": {"eye": {"x": 0.8, "y": -2.0, "z": 0.3}, "projection": {"type": "orthographic"}},
            "annotations": labels,
            "bgcolor": "rgba(0,0,0,0)",
        }
    )
