"""These are the charts of the Line rating study."""

from typing import NamedTuple

import numpy as np

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.declared import Reconciliation, Step
from analysis.capacity.load import RealLoading
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, add_level, chart, curves_chart, translucent


def main_chart(result: CapacityResult, existing: CapacityResult | None = None) -> Chart:
    """Return a bar chart of the current that each limit allows. The shortest bar is the line's rating."""
    limits = result.limits
    allowed = result.capacity.by_limit
    limited_by = result.capacity.limited_by
    title = "Current that each limit allows (A), with 95 % confidence interval"
    if result.governing.basis == "deterministic":
        title = "Current that each limit allows in the stated weather (A)"
    figure = chart(title, height=130 + 45 * len(allowed))
    figure.update_y_axis(autorange="reversed", showgrid=False).update_layout(showlegend=True, bargap=0.35)
    most_a = max(current.value for current in allowed.values())
    texts = []
    for current in allowed.values():
        text = f"{formatting.rating(current.value)} A"
        if limits.voltage_kv:
            text += f", {formatting.rating(limits.mva(current.value))} MVA"
        texts.append(text)
    figure.add(
        "bar",
        orientation="h",
        x=[current.value for current in allowed.values()],
        y=list(allowed),
        text=texts,
        textposition=["inside" if 4 * current.value > most_a else "outside" for current in allowed.values()],
        insidetextanchor="start",
        marker={"color": [BLUE if name == limited_by else translucent(BLUE, 0.3) for name in allowed]},
        error_x={
            "array": [(current.high or current.value) - current.value for current in allowed.values()],
            "arrayminus": [0 if current.low is None else current.value - current.low for current in allowed.values()],
            "color": ORANGE,
            "visible": True,
        },
        hoverinfo="y+text",
        showlegend=False,
    )
    if existing:
        before = existing.capacity.by_limit
        marker = {"color": GREY, "size": 12, "symbol": "diamond", "line": {"color": "white", "width": 1}}
        values = [current.value for current in before.values()]
        figure.add("scatter", x=values, y=list(before), mode="markers", name="Existing line", marker=marker)
    if (needed_mva := result.inputs.needed_mva) and limits.voltage_kv:
        add_level(figure, x=needed_mva / limits.mva(1), name=f"Required rating, {needed_mva:g} MVA", colour=RED)
    if result.declared_a:
        add_level(figure, x=result.declared_a, name=f"Declared rating, {result.declared_a:g} A", colour=PURPLE)
    return figure


def waterfall(reconciliation: Reconciliation) -> Chart:
    """Return a waterfall chart from the declared rating, through the deterministic one, to the line's rating."""
    bars = []
    steps = reconciliation.steps
    if reconciliation.declared_a:
        bars.append(_Bar("Declared rating", "absolute", reconciliation.declared_a, f"{reconciliation.declared_a:g} A"))
        bars.append(_change_bar(steps[0]))
        steps = steps[1:]
    bars.append(_total_bar("Deterministic rating", reconciliation.deterministic_a))
    bars += map(_change_bar, steps)
    bars.append(_total_bar("Line rating", reconciliation.rating_a))
    levels_a = [reconciliation.start_a, *(step.rating_a for step in reconciliation.steps)]
    # Small steps would be invisible on an axis from zero, so the axis starts below the lowest level.
    margin_a = max(0.15 * (max(levels_a) - min(levels_a)), 0.02 * max(levels_a), 1)
    bottom_a = max(min(levels_a) - 3 * margin_a, 0)
    figure = chart("", "Current (A), axis not from zero" if bottom_a else "Current (A)", height=340, showlegend=False)
    bottom_a = min(bottom_a, min(levels_a) - margin_a)  # A fall to 0 A has its label below the bar.
    figure.update_y_axis(range=[bottom_a, max(levels_a) + margin_a]).update_x_axis(tickangle=0)
    return figure.add(
        "waterfall",
        x=[bar.label.replace(" ", "<br>", 1) for bar in bars],
        y=[bar.value_a for bar in bars],
        measure=[bar.measure for bar in bars],
        text=[bar.text for bar in bars],
        textposition="outside",
        cliponaxis=False,
        increasing={"marker": {"color": GREEN}},
        decreasing={"marker": {"color": RED}},
        totals={"marker": {"color": BLUE}},
        connector={"line": {"color": GREY, "width": 1}},
        hoverinfo="x+text",
    )


class _Bar(NamedTuple):
    """One bar of the waterfall chart. Plotly's `measure` is "absolute" for a rating and "relative" for a change."""

    label: str
    measure: str
    value_a: float
    text: str


def _total_bar(label: str, rating_a: float) -> _Bar:
    """Return the bar of a calculated rating."""
    return _Bar(label, "absolute", rating_a, f"{formatting.rating(rating_a)} A")


def _change_bar(step: Step) -> _Bar:
    """Return the bar of one step's change."""
    text = f"{step.change_a:+.0f} A" if round(step.change_a) else "0 A"
    return _Bar(step.label, "relative", step.change_a, text)


def load_against_allowed(loading: RealLoading) -> Chart:
    """Return a load duration curve in 100 groups of hours, with the lowest ampacity in each group."""
    groups = np.array_split(np.argsort(-loading.load_a), min(100, len(loading.load_a)))
    shares = np.linspace(0, 100, len(groups))
    titles = ("Hours with a higher load (%)", "Current (A)")
    values = {
        "Recorded load": [loading.load_a[hours].max() for hours in groups],
        "Lowest ampacity at that load": [loading.allowed_a[hours].min() for hours in groups],
    }
    curves = {
        name: Curve(shares, np.array(currents_a), *titles, is_probability=False) for name, currents_a in values.items()
    }
    return curves_chart(curves, height=300)
