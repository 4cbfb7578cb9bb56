"""The chart that shows each study's result divided by its limit, on one axis."""

from collections.abc import Sequence

import numpy as np

from analysis.checks import STATUS_LABELS
from analysis.results import KeyFigure, StudyResult
from analysis.studies.outcomes import Outcome
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, GREY, ORANGE, RED, chart, translucent
from linerisk.output.escaping import for_chart

_COLOURS = {"pass": GREEN, "marginal": ORANGE, "fail": RED}
_LOWEST_RATIO = 0.01
_HIGHEST_RATIO = 100
_TICKS = {0.01: "0.01 or less", 0.1: "0.1", 1: "<b>1 (the limit)</b>", 10: "10", 100: "100 or more"}
Outcomes = Sequence[Outcome[StudyResult]]


def against_targets(outcomes: Outcomes, existing: Outcomes = ()) -> Chart | None:
    """Return a chart of each study's result divided by its limit, or None if no study could be checked."""
    figure = chart("Result divided by the limit (bars show the 95 % confidence interval)", margin={"t": 22, "r": 60})
    limits = {}
    for outcome in outcomes:
        if outcome.status in _COLOURS and outcome.target_figure and outcome.target:
            _add_result(figure, outcome, outcome.target_figure, outcome.target)
            limits[outcome.study.title] = outcome.target
    if not limits:
        return None
    existing_ratios = {
        outcome.study.title: _ratio(outcome.target_figure.estimate.value, limits[outcome.study.title])
        for outcome in existing
        if outcome.target_figure and outcome.study.title in limits
    }
    height = 80 + 25 * len(limits)
    if existing_ratios:
        height += 20
        figure.add(
            "scatter",
            x=list(existing_ratios.values()),
            y=list(existing_ratios),
            mode="markers",
            marker={"color": GREY, "symbol": "diamond-open", "size": 11, "line": {"width": 2}},
            name="Existing line",
            hoverinfo="name",
        )
    full_height = {"x0": 1, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shading = {"type": "rect", "x1": 2 * _HIGHEST_RATIO, "fillcolor": translucent(RED, 0.06), "line": {"width": 0}}
    limit_line = {"type": "line", "x1": 1, "line": {"color": GREY, "width": 1.5}}
    figure.update_layout(
        height=height,
        shapes=[full_height | shading, full_height | limit_line],
        showlegend=bool(existing_ratios),
        legend={"x": 1, "xanchor": "right"},
    )
    figure.update_x_axis(
        type="log",
        range=[-2.15, 2.15],
        tickvals=list(_TICKS),
        ticktext=list(_TICKS.values()),
        showgrid=True,
        fixedrange=True,
    )
    return figure.update_y_axis(type="category", range=[len(limits) - 0.5, -0.5], fixedrange=True)


def _add_result(figure: Chart, outcome: Outcome[StudyResult], result: KeyFigure, limit: float) -> None:
    """Draw one study's row: a bar for the confidence interval and a marker for the result."""
    estimate = result.estimate
    colour = _COLOURS[outcome.status]
    title = outcome.study.title
    hover = f"{STATUS_LABELS[outcome.status]}: {outcome.reason}"
    if estimate.low is not None and estimate.high is not None:
        ends = [_ratio(estimate.low, limit), _ratio(estimate.high, limit)]
        bar = {"color": translucent(colour, 0.35), "width": 12}
        figure.add("scatter", x=ends, y=[title, title], mode="lines", line=bar, hoverinfo="skip", showlegend=False)
        if outcome.status != "marginal":  # The reason of a marginal check already states the interval.
            hover += f" The 95 % confidence interval is {result.band}."
    ratio = _ratio(estimate.value, limit)
    remark = ""
    if outcome.status == "fail" and ratio <= 1:
        remark = "  Another check of this study fails."
    symbol = {_LOWEST_RATIO: "triangle-left", _HIGHEST_RATIO: "triangle-right"}.get(ratio, "circle")
    figure.add(
        "scatter",
        x=[ratio],
        y=[title],
        mode="markers+text",
        text=[remark],
        textposition="middle right",
        textfont={"color": RED},
        marker={"color": colour, "size": 12, "symbol": symbol},
        hovertext=for_chart(hover),
        hoverinfo="text",
        showlegend=False,
    )


def _ratio(value: float, limit: float) -> float:
    """Return the value divided by its limit, kept within the range of the axis."""
    return float(np.clip(value / limit, _LOWEST_RATIO, _HIGHEST_RATIO))
