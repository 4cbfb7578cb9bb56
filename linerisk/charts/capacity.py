"""Charts of the capacity study."""

import numpy as np

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.load import RealLoading
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREY, ORANGE, RED, add_level, chart, curves_chart, translucent


def main_chart(result: CapacityResult, baseline: CapacityResult | None = None) -> Chart:
    """What each limit allows by itself. The shortest bar is the capacity."""
    limits, allowed, limited_by = result.limits, result.capacity.by_limit, result.capacity.limited_by
    figure = chart("Current that each limit allows (A), with its 95 % band", height=130 + 45 * len(allowed))
    figure.update_y_axis(autorange="reversed", showgrid=False).update_layout(showlegend=True, bargap=0.35)
    most_a = max(each.value for each in allowed.values())
    texts = [
        f"{each.value:.0f} A" + (f", {formatting.number(limits.mva(each.value))} MVA" if limits.voltage_kv else "")
        for each in allowed.values()
    ]
    figure.add(
        "bar",
        orientation="h",
        x=[each.value for each in allowed.values()],
        y=list(allowed),
        text=texts,
        textposition=["inside" if 4 * each.value > most_a else "outside" for each in allowed.values()],
        insidetextanchor="start",
        marker={"color": [BLUE if name == limited_by else translucent(BLUE, 0.3) for name in allowed]},
        error_x={
            "array": [(each.high or each.value) - each.value for each in allowed.values()],
            "arrayminus": [0 if each.low is None else each.value - each.low for each in allowed.values()],
            "color": ORANGE,
            "visible": True,
        },
        hoverinfo="y+text",
        showlegend=False,
    )
    if baseline:
        before = baseline.capacity.by_limit
        marker = {"color": GREY, "size": 12, "symbol": "diamond", "line": {"color": "white", "width": 1}}
        values = [each.value for each in before.values()]
        figure.add("scatter", x=values, y=list(before), mode="markers", name="Existing line", marker=marker)
    if (needed_mva := result.inputs.needed_mva) and limits.voltage_kv:
        add_level(figure, x=needed_mva / limits.mva(1), name=f"Needed, {needed_mva:g} MVA", colour=RED)
    return figure


def load_against_allowed(loading: RealLoading) -> Chart:
    """The hours in order of load, in a hundred groups."""
    groups = np.array_split(np.argsort(-loading.load_a), min(100, len(loading.load_a)))
    shares, titles = np.linspace(0, 100, len(groups)), ("Hours with a higher load (%)", "Current (A)")
    values = {
        "Highest load": [loading.load_a[hours].max() for hours in groups],
        "Least allowed in those hours": [loading.allowed_a[hours].min() for hours in groups],
    }
    curves = {name: Curve(shares, np.array(each), *titles, is_probability=False) for name, each in values.items()}
    return curves_chart(curves, height=300)
