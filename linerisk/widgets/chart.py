"""A chart that updates in place. st.plotly_chart would mount it afresh on every change, slowly and without its zoom."""

from dataclasses import replace

import streamlit as st

from linerisk.charts.figure import Chart
from linerisk.charts.template import CONFIG
from linerisk.session import state
from linerisk.widgets import messages, plot

_CURRENT = "rating.current_a"
# chart.js resets the view itself: Plotly would go back to the first range that it ever drew.
_CONFIG = CONFIG | {
    "doubleClick": False,
    "showTips": False,
    "modeBarButtons": [["toImage", "zoom2d", "pan2d"]],
}


def show_chart(chart: Chart, key: str) -> None:
    """Show a chart that keeps its zoom between reruns. With `sets_current`, a click sets the operating current."""
    widget = f"chart:{key}"

    def set_current() -> None:
        if isinstance(amperes := st.session_state[widget].get("clicked"), int | float):
            messages.announcing(lambda: state.update({_CURRENT: round(amperes)}))

    if chart.sets_current:
        chart = replace(chart).update_x_axis(
            title={"text": "Current (A). Click the curve to set the operating current."}
        )
    config = dict(_CONFIG)
    if "scene" in chart.layout:  # A 3D chart has no use for the flat zoom and pan buttons.
        config["modeBarButtons"] = [["toImage"]]
    spec = {
        "traces": chart.traces,
        "layout": chart.layout,
        "config": config,
        "clickable": chart.sets_current,
    }
    plot.draw(spec, widget, set_current)
