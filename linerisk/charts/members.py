"""Charts of the tower-members study."""

import numpy as np

from analysis.arrays import Array, Mask
from analysis.members.assessment import MembersResult
from analysis.members.bars import SAFE_BETA
from analysis.members.structure import Structure
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, add_level, chart, curves_chart
from linerisk.escaping import for_chart

_HEIGHT = 410
_NAMED, _RANKED = 3, 12


def main_chart(result: MembersResult, baseline: MembersResult | None = None) -> Chart:
    """The tower coloured by beta, beside its weakest bars. A force table has only the bars."""
    structure, found = result.betas.demands.structure, result.betas
    figure = chart(
        "Beta, weakest bars",
        height=_HEIGHT,
        showlegend=True,
        legend={"itemsizing": "constant"},
    )
    by_bar, target = found.by_bar(), result.inputs.target_beta
    classes = _classes(by_bar, target)
    # A tower's bars come in twos and fours with one beta, and one of them can stand for the rest.
    alike: dict[float, list[int]] = {}
    for bar in found.demands.bar[found.governing]:
        if not np.isnan(by_bar[bar]):
            alike.setdefault(round(by_bar[bar], 2) if structure else bar, []).append(bar)
    groups = list(alike.values())[:_RANKED]
    ranked = [group[0] for group in groups]
    names = [for_chart(found.demands.names[group[0]]) + f" (×{len(group)})" * (len(group) > 1) for group in groups]
    figure.add(
        "bar",
        x=by_bar[ranked].clip(max=SAFE_BETA),
        y=names,
        orientation="h",
        marker={"color": [next(colour for _, colour, members in classes if members[bar]) for bar in ranked]},
        text=[_beta_text(by_bar[bar]) for bar in ranked],
        insidetextanchor="start",  # At the far end, the target's line would cross it.
        hoverinfo="y+text",
        showlegend=False,
    )
    if baseline:
        before = dict(zip(baseline.betas.demands.names, baseline.betas.by_bar().clip(max=SAFE_BETA), strict=True))
        marker = {"color": GREY, "symbol": "diamond", "size": 9, "line": {"color": "white", "width": 1}}
        figure.add(
            "scatter",
            x=[before.get(found.demands.names[bar]) for bar in ranked],
            y=names,
            mode="markers",
            name="Baseline",
            marker=marker,
            hovertemplate="%{x:.2f}",
        )
    add_level(figure, x=target, name="Target", colour=GREEN)
    figure.update_y_axis(autorange="reversed", type="category")
    if structure is not None:
        _add_tower(figure, structure, by_bar, classes, ranked)
        figure.update_x_axis(domain=[0.72, 1])
    return figure


def against_utilisation(result: MembersResult) -> Chart:
    found = result.betas
    figure = chart("Utilisation under the design wind (%)", "Beta")
    checks = found.governing[np.isfinite(found.beta[found.governing])][:1500]
    for mode, colour in (("compression", BLUE), ("tension", ORANGE)):
        own = [check for check in checks if found.demands.mode[check] == mode]
        names = [for_chart(found.demands.names[found.demands.bar[check]]) for check in own]
        figure.add(
            "scatter",
            x=100 * found.utilisation[own],
            y=found.beta[own],
            mode="markers",
            name=mode.title(),
            marker={"color": colour, "opacity": 0.7},
            text=names,
            hovertemplate="%{text}: %{x:.0f} %, beta %{y:.2f}<extra></extra>",
        )
    add_level(figure, y=result.inputs.target_beta, name="Target", colour=GREEN)
    return figure


def fragility(result: MembersResult, baseline: MembersResult | None) -> Chart:
    figure = curves_chart(
        {"Fragility": result.summary.curve}, baseline=baseline.summary.curve if baseline else None, decades=6
    )
    add_level(figure, x=result.inputs.design_speed_ms, name="Design wind", colour=RED)
    return figure


def iterations(history: Array) -> Chart:
    figure = chart("Iteration of iHLRF", "Distance from the origin", height=280, showlegend=False)
    return figure.add(
        "scatter",
        x=np.arange(1, len(history) + 1),
        y=history,
        mode="lines+markers",
        line={"color": BLUE},
        hovertemplate="%{y:.4f}<extra></extra>",
    )


def _classes(beta: Array, target: float) -> list[tuple[str, str, Mask]]:
    return [
        (f"β under {target:g}", RED, beta < target),
        (f"{target:g} to {target + 1:g}", ORANGE, (beta >= target) & (beta < target + 1)),
        (f"{target + 1:g} to {target + 2.5:g}", SKY, (beta >= target + 1) & (beta < target + 2.5)),
        ("higher", GREY, beta >= target + 2.5),
        ("no beta", PURPLE, np.isnan(beta)),
    ]


def _add_tower(
    figure: Chart, structure: Structure, beta: Array, classes: list[tuple[str, str, Mask]], ranked: list[int]
) -> None:
    tips_m, bars = structure.points_m[structure.ends], structure.geometry.bars
    middles_m = tips_m.mean(axis=1)
    for (name, colour, members), width in zip(classes, (7, 5, 3, 1.5, 5), strict=True):
        if members.any():
            # Each bar is its ends with its middle between them, for the hover, and a gap after.
            points = np.stack([tips_m[:, 0], middles_m, tips_m[:, 1], np.full_like(middles_m, np.nan)], axis=1)[members]
            x, y, z = points.reshape(-1, 3).astype(np.float32).T
            text = [
                label
                for bar in np.flatnonzero(members)
                for label in ("", f"{for_chart(bars[bar].name)}: β {_beta_text(beta[bar])}", "", "")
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
            caption = f"{for_chart(bars[bar].name)}, β {_beta_text(beta[bar])}"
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


def _beta_text(beta: float) -> str:
    return "not found" if np.isnan(beta) else f"above {SAFE_BETA:g}" if np.isinf(beta) else f"{beta:.2f}"
