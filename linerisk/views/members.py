"""The tabs of the Tower members page."""

import numpy as np
import streamlit as st

from analysis import formatting
from analysis.members import bars
from analysis.members.assessment import MembersResult
from linerisk.charts import members as charts
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import download, show_table

_WEAKEST = 12


def ranking(result: MembersResult) -> None:
    table = result.summary.table("members")
    messages.caption(f"Weakest first. Probabilities are {result.basis}; tension is positive.")
    shows_all = len(table) <= _WEAKEST or st.toggle(
        f"Show all {formatting.count(len(table), 'bar')}", key="members:all"
    )
    show_table(table if shows_all else table.head(_WEAKEST))
    download("Every bar as CSV", "tower bars", lambda: table)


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
    with st.container(width=220):
        beta = field("members.target_beta")
    limit = result.inputs.utilisation_limit
    table = bars.over_the_limit(result.betas.demands, limit) if beta is None else bars.reinforcement(result.betas, beta)
    aim = f"A utilisation of {100 * limit:g} %" if beta is None else f"A beta of {beta:g} {result.basis}"
    messages.sentence(f"{aim} needs more capacity in {formatting.count(table['Bar'].nunique(), 'bar')}.")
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
            f"The tower's probability, {result.basis}. All bars share one wind, so it is far below "
            "their sum. The bounds inherit FORM's error, and may just miss the integral."
        )
