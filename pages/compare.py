"""Scenarios side by side, sensitivity and life-cycle cost."""

import streamlit as st

from analysis.compare.side_by_side import MOST_COMPARED, side_by_side
from analysis.scenario.what_ifs import ready_what_ifs
from linerisk.session import state
from linerisk.views import capacity, compare, cost, scenarios, sensitivity
from linerisk.widgets import messages
from linerisk.widgets.page import heading, lazy_tabs, method

badges = heading("Compare")
project = state.project()
available = project.compared()
if len(available) == 1:
    badges.badge("Ready what-ifs, not yet in the project", color="orange")
    available |= ready_what_ifs(project.scenario)
baseline, *others = available
if len(available) > MOST_COMPARED:
    others = st.multiselect(
        "Against the baseline", others, others[1 - MOST_COMPARED :], max_selections=MOST_COMPARED - 1
    )

evaluation = state.evaluation()
evaluations = {name: evaluation.of(available[name]) for name in (baseline, *others)}
with messages.progress("Running every study in every scenario…") as progress:
    compared = side_by_side(evaluations, progress)
messages.sentence(compared.sentence)
compare.offer_late_facts()


def results() -> None:
    capacity.side_by_side(evaluations)
    compare.results(compared)


lazy_tabs(
    "compare",
    {
        "Results": results,
        "Curves": lambda: compare.curves(compared),
        "Scenarios": scenarios.manager,
        "Sensitivity": sensitivity.explorer,
        "Life-cycle cost": lambda: cost.life_cycle(evaluations),
        "Method": lambda: method("compare"),
    },
)
