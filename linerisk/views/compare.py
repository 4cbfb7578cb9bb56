"""The tabs of Compare that show the results and the curves of the alternatives side by side."""

import streamlit as st

from analysis.compare.side_by_side import SideBySide
from analysis.cost.tables import ILLUSTRATIVE_PRICES
from linerisk.charts.template import SERIES, curves_chart
from linerisk.output.rendering import render
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart


def results(compared: SideBySide) -> None:
    """Show the compact table of ratings, costs and checks. The other figures and the inputs are folded away."""
    st.html(render("comparison.html", compared=compared))
    messages.remarks(compared.clearance_changes)
    messages.warnings(compared.notes)
    for failure in compared.failures:
        messages.error(failure)
    if state.scenario().cost.is_illustrative:
        st.caption(ILLUSTRATIVE_PRICES.finding)
    figures = st.expander("All figures, with their changes", key="compare:figures", on_change="rerun")
    if figures.open:
        with figures:
            for template in ("consequences.html", "results.html"):
                st.html(render(template, compared=compared))
            st.caption(
                "The table shows the figure of every check, and any other figure that changes. The 95 % confidence "
                "interval (CI) beside a change is the interval of the difference from the existing line."
            )
    with st.expander("Inputs that differ"):
        st.html(render("differences.html", compared=compared))


def curves(compared: SideBySide) -> None:
    """Show a chart for each study whose main curve differs between the alternatives."""
    colours = dict(zip(compared.names, SERIES, strict=False))
    st.caption("Only the curves that differ from the existing line's are drawn.")
    columns = st.columns(2, gap="medium")
    for index, (study, drawn) in enumerate(compared.curves.items()):
        with columns[index % 2]:
            st.markdown(f"**{study}**")
            show_chart(curves_chart(drawn, height=340, colours=colours), f"compare:{study}")
