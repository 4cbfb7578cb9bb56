"""These are the charts of the Line rating study."""

import numpy as np

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.load import RealLoading
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREY, ORANGE, RED, add_level, chart, curves_chart, translucent


def main_chart(result: CapacityResult, existing: CapacityResult | None = None) -> Chart:
    """Return a bar chart of the current that each limit allows. The shortest bar is the line's rating."""
    limits = result.limits
    allowed = result.capacity.by_limit
    limited_by = result.capacity.limited_by
    figure = chart("Current that each limit allows (A), with 95 % confidence interval", height=130 + 45 * len(allowed))
    figure.update_y_axis(autorange="reversed", showgrid=False).update_layout(showlegend=True, bargap=0.35)
    most_a = max(current.value for current in allowed.values())
    texts = []
    for current in allowed.values():
        text = f"{current.value:.0f} A"
        if limits.voltage_kv:
            text += f", {formatting.number(limits.mva(current.value))} MVA"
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
    return figure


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
