"""Scenarios' results and curves, side by side."""

from dataclasses import replace

import streamlit as st

from analysis import formatting
from analysis.compare.side_by_side import SideBySide
from analysis.scenario import late_facts
from linerisk.charts.template import SERIES, curves_chart
from linerisk.output.rendering import render
from linerisk.session import state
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


def offer_late_facts() -> None:
    """Else a survey that came after the baseline would pass for a change to the line."""
    project = state.project()
    lacks = [late_facts.lacking(project.scenario, each) for each in project.scenarios.values()]
    if not (names := formatting.listing(dict.fromkeys(name for lack in lacks for name in lack))):
        return

    def share() -> None:
        completed = {name: late_facts.completed(project.scenario, each) for name, each in project.scenarios.items()}
        state.set_project(replace(project, scenarios=completed), "Use in every scenario")

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(f"Other scenarios lack this one's {names}, so they are not alike.", icon=":material/warning:")
        messages.button("Use in every scenario", share)


def curves(compared: SideBySide) -> None:
    colours = dict(zip(compared.names, SERIES, strict=False))
    st.caption("Only the curves that differ from the baseline's are drawn.")
    columns = st.columns(2, gap="medium")
    for index, (study, drawn) in enumerate(compared.curves.items()):
        with columns[index % 2]:
            st.markdown(f"**{study}**")
            show_chart(curves_chart(drawn, height=340, colours=colours), f"compare:{study}")
