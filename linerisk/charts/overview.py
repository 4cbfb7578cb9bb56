"""The chart that shows each study's result divided by its limit, on one axis."""

from collections.abc import Sequence
from typing import NamedTuple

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
_SYMBOLS: dict[float, str] = {_LOWEST_RATIO: "triangle-left", _HIGHEST_RATIO: "triangle-right"}
Outcomes = Sequence[Outcome[StudyResult]]


class _Row(NamedTuple):
    """One study's row. `ratio` and the ends of `interval` are divided by the study's limit."""

    title: str
    ratio: float
    interval: tuple[float, ...]
    colour: str
    remark: str
    hover: str


def against_targets(outcomes: Outcomes, existing: Outcomes = ()) -> Chart | None:
    """Return a chart of each study's result divided by its limit, or None if no study could be checked."""
    figure = chart("Result divided by the limit (bars show the 95 % confidence interval)", margin={"t": 22, "r": 60})
    limits = {}
    rows = []
    for outcome in outcomes:
        if outcome.status in _COLOURS and outcome.target_figure and outcome.target:
            rows.append(_row(outcome, outcome.target_figure, outcome.target))
            limits[outcome.study.title] = outcome.target
    if not limits:
        return None
    _add_results(figure, rows)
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
    return figure.update_y_axis(
        type="category", categoryarray=list(limits), range=[len(limits) - 0.5, -0.5], fixedrange=True
    )


def _add_results(figure: Chart, rows: Sequence[_Row]) -> None:
    """Draw a bar for each confidence interval and a marker for each result. Rows share traces, for speed."""
    with_interval = [row for row in rows if row.interval]
    for colour in dict.fromkeys(row.colour for row in with_interval):
        alike = [row for row in with_interval if row.colour == colour]
        figure.add(
            "scatter",
            x=[end for row in alike for end in (*row.interval, None)],
            y=[title for row in alike for title in (row.title, row.title, None)],
            mode="lines",
            line={"color": translucent(colour, 0.35), "width": 12},
            hoverinfo="skip",
            showlegend=False,
        )
    figure.add(
        "scatter",
        x=[row.ratio for row in rows],
        y=[row.title for row in rows],
        mode="markers+text",
        text=[row.remark for row in rows],
        textposition="middle right",
        textfont={"color": RED},
        marker={
            "color": [row.colour for row in rows],
            "size": 12,
            "symbol": [_SYMBOLS.get(row.ratio, "circle") for row in rows],
        },
        hovertext=[for_chart(row.hover) for row in rows],
        hoverinfo="text",
        showlegend=False,
    )


def _row(outcome: Outcome[StudyResult], result: KeyFigure, limit: float) -> _Row:
    """Return what the chart shows of one study."""
    estimate = result.estimate
    hover = f"{STATUS_LABELS[outcome.status]}: {outcome.reason}"
    interval: tuple[float, ...] = ()
    if estimate.low is not None and estimate.high is not None:
        interval = (_ratio(estimate.low, limit), _ratio(estimate.high, limit))
        if outcome.status != "marginal":  # The reason of a marginal check already states the interval.
            hover += f" The 95 % confidence interval is {result.band}."
    ratio = _ratio(estimate.value, limit)
    remark = ""
    if outcome.status == "fail" and ratio <= 1:
        remark = "  Another check of this study fails."
    return _Row(outcome.study.title, ratio, interval, _COLOURS[outcome.status], remark, hover)


def _ratio(value: float, limit: float) -> float:
    """Return the value divided by its limit, kept within the range of the axis."""
    return float(np.clip(value / limit, _LOWEST_RATIO, _HIGHEST_RATIO))
