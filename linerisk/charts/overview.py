"""Each judged study against its own target, on one axis."""

from collections.abc import Sequence

import numpy as np

from analysis.checks import STATUS_LABELS
from analysis.results import StudyResult
from analysis.studies.outcomes import Outcome
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, GREY, ORANGE, RED, chart, translucent
from linerisk.output.escaping import for_chart

_COLOURS = {"pass": GREEN, "marginal": ORANGE, "fail": RED}
_LEAST, _MOST = 0.01, 100
_TICKS = {0.01: "a hundredth or less", 0.1: "a tenth", 1: "<b>the target</b>", 10: "10 times", 100: "100 times or more"}
Outcomes = Sequence[Outcome[StudyResult]]


def against_targets(outcomes: Outcomes, baseline: Outcomes = ()) -> Chart | None:
    """Nothing, if no study is judged."""
    rows = [(each, each.target_figure, each.target) for each in outcomes if each.status in _COLOURS]
    judged = [(each, figure, target) for each, figure, target in rows if figure and target]
    if not judged:
        return None
    figure = chart(
        height=50 + 20 * bool(baseline) + 25 * len(judged),
        margin={"t": 22, "r": 60},
        legend={"x": 1, "xanchor": "right"},
    )
    for each, result, target in judged:
        estimate, colour, title = result.estimate, _COLOURS[each.status], each.study.title
        if estimate.low is not None and estimate.high is not None:
            ends, band = (
                _placed([estimate.low, estimate.high], target),
                {"color": translucent(colour, 0.35), "width": 12},
            )
            figure.add("scatter", x=ends, y=[title] * 2, mode="lines", line=band, hoverinfo="skip", showlegend=False)
        (x,) = _placed([estimate.value], target)
        symbol = {_LEAST: "triangle-left", _MOST: "triangle-right"}.get(x, "circle")
        figure.add(
            "scatter",
            x=[x],
            y=[title],
            mode="markers+text",
            text=["  but another check fails" if each.status == "fail" and x <= 1 else ""],
            textposition="middle right",
            textfont={"color": RED},
            marker={"color": colour, "size": 12, "symbol": symbol},
            hovertext=for_chart(
                f"{STATUS_LABELS[each.status]}: {each.reason}" + f" Band {result.band}." * bool(result.band)
            ),
            hoverinfo="text",
            showlegend=False,
        )
    targets = {each.study.title: target for each, _, target in judged}
    before = {
        each.study.title: each.target_figure.estimate.value
        for each in baseline
        if each.target_figure and each.study.title in targets
    }
    if before:
        places = [_placed([value], targets[title])[0] for title, value in before.items()]
        marker = {"color": GREY, "symbol": "diamond-open", "size": 11, "line": {"width": 2}}
        figure.add(
            "scatter", x=places, y=list(before), mode="markers", marker=marker, name="Existing line", hoverinfo="name"
        )
    missed = {"type": "rect", "x0": 1, "x1": 2 * _MOST, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    target_line = missed | {"type": "line", "x1": 1, "line": {"color": GREY, "width": 1.5}}
    figure.update_layout(shapes=[missed | {"fillcolor": translucent(RED, 0.06), "line": {"width": 0}}, target_line])
    figure.update_x_axis(
        type="log",
        range=[-2.15, 2.15],
        tickvals=list(_TICKS),
        ticktext=list(_TICKS.values()),
        showgrid=True,
        fixedrange=True,
    )
    return figure.update_y_axis(type="category", range=[len(judged) - 0.5, -0.5], fixedrange=True).update_layout(
        showlegend=bool(before)
    )


def _placed(values: list[float], target: float) -> list[float]:
    return [float(np.clip(value / target, _LEAST, _MOST)) for value in values]
