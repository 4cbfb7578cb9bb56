"""Scenarios' results and curves, side by side."""

import streamlit as st

from analysis.compare.side_by_side import SideBySide
from linerisk.charts.template import SERIES, curves_chart
from linerisk.output.rendering import render
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart


def results(compared: SideBySide) -> None:
    for template in ("consequences.html", "results.html"):
        st.html(render(template, compared=compared))
    st.caption(
        "What each study is judged by, and any other figure that changes. A change's band is that of the change."
    )
    st.html(render("differences.html", compared=compared))
    for failure in compared.failures:
        messages.error(failure)


def curves(compared: SideBySide) -> None:
    colours = dict(zip(compared.names, SERIES, strict=False))
    st.caption("Only the curves that differ from the existing line's are drawn.")
    columns = st.columns(2, gap="medium")
    for index, (study, drawn) in enumerate(compared.curves.items()):
        with columns[index % 2]:
            st.markdown(f"**{study}**")
            show_chart(curves_chart(drawn, height=340, colours=colours), f"compare:{study}")
