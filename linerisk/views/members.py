"""The tabs of the Tower members page."""

import numpy as np
import streamlit as st

from analysis import formatting
from analysis.members import bars
from analysis.members.assessment import MembersResult
from analysis.scenario.studies.members import for_extreme_wind
from linerisk import state
from linerisk.charts import members as charts
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button
from linerisk.widgets.outputs import download, show_chart, show_table
from linerisk.widgets.table_input import table_input

_GEOMETRY = {"Nodes": "nodes", "Bars": "bars", "Sections": "sections", "Attachments": "attachments"}


def ranking(result: MembersResult) -> None:
    table = result.summary.tables["Bars"]
    messages.caption(f"Weakest first. Probabilities are {result.summary.headline.unit}; tension is positive.")
    show_table(table)
    download("Bars as CSV", "tower bars", lambda: table)


def utilisation(result: MembersResult) -> None:
    show_chart(charts.against_utilisation(result), "members:utilisation")


def one_bar(result: MembersResult) -> None:
    found = result.betas
    solved = found.governing[np.isfinite(found.beta[found.governing])]
    checks = {found.demands.names[found.demands.bar[check]]: int(check) for check in solved}
    if not checks:
        st.caption("No bar is near enough to failing to have a design point.")
        return
    left, right = st.columns(2, gap="medium")
    with left:
        detail = bars.one_bar(found, checks[st.selectbox("Bar, weakest first", list(checks))])
        show_table(detail.design_point)
        bias = result.inputs.scatter.resistance_bias
        messages.caption(f"The likeliest way for it to fail. Its resistance averages {bias:.2f} times the nominal.")
        show_table(detail.methods)
    with right:
        show_chart(charts.iterations(detail.history), "members:iterations")


def reinforcement(result: MembersResult) -> None:
    target = result.inputs.target_beta
    table = bars.reinforcement(result.betas, target)
    messages.sentence(f"A beta of {target:g} needs more capacity in {formatting.count(table['Bar'].nunique(), 'bar')}.")
    if len(table):
        st.caption("With the forces as they are: heavier bars draw more load and wind, so check the new tower again.")
        show_table(table)
        download("Capacities as CSV", "needed capacities", lambda: table)


def whole_tower(result: MembersResult, baseline: MembersResult | None) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_chart(charts.fragility(result, baseline), "members:fragility")
    with right:
        show_table(result.bounds())
        messages.caption(
            f"The tower's probability, {result.summary.headline.unit}. All bars share one wind, so it is far below "
            "their sum. The bounds inherit FORM's error, and may just miss the integral."
        )
        help_text = "Sets its design speed and strength, without the model error that Tower strength includes."
        apply_button(
            "Use in Extreme wind",
            for_extreme_wind(result),
            done="Extreme wind now uses this tower.",
            help=help_text,
            icon=":material/air:",
        )


def tower_data() -> None:
    if state.scenario().members.source == "forces":
        table_input("members.forces")
    else:
        shown = st.segmented_control("Table", list(_GEOMETRY), default="Nodes", required=True, key="members:table")
        table_input(f"members.geometry.{_GEOMETRY[shown]}")
