"""The tabs of Compare that show the results and the curves of the alternatives side by side."""

import streamlit as st

from analysis.compare.side_by_side import SideBySide
from linerisk.charts.template import SERIES, curves_chart
from linerisk.output.rendering import render
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart


def results(compared: SideBySide) -> None:
    """Show what each alternative does to the checks, the table of results, and the inputs that differ."""
    for template in ("consequences.html", "results.html"):
        st.html(render(template, compared=compared))
    st.caption(
        "The table shows every check, and any other figure that changes. The 95 % confidence interval (CI) beside a "
        "change is the interval of the difference from the existing line."
    )
    st.html(render("differences.html", compared=compared))
    for failure in compared.failures:
        messages.error(failure)


def curves(compared: SideBySide) -> None:
    """Show a chart for each study whose main curve differs between the alternatives."""
    colours = dict(zip(compared.names, SERIES, strict=False))
    st.caption("Only the curves that differ from the existing line's are drawn.")
    columns = st.columns(2, gap="medium")
    for index, (study, drawn) in enumerate(compared.curves.items()):
        with columns[index % 2]:
            st.markdown(f"**{study}**")
            show_chart(curves_chart(drawn, height=340, colours=colours), f"compare:{study}")
