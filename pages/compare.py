"""The existing line and its alternatives side by side, sensitivity and life-cycle cost."""

import streamlit as st

from analysis.compare.side_by_side import MOST_COMPARED, side_by_side
from linerisk.session import state
from linerisk.views import alternatives, compare, cost, sensitivity
from linerisk.widgets import messages
from linerisk.widgets.header import heading
from linerisk.widgets.page import lazy_tabs, method

badges = heading("Compare")
project = state.project()
if not project.alternatives:
    badges.badge("Suggested alternatives, not yet in the project", color="orange")
    project = alternatives.with_suggestions(project)
others = list(project.alternatives)
if len(others) >= MOST_COMPARED:
    others = st.multiselect(
        "Alternatives to compare", others, others[1 - MOST_COMPARED :], max_selections=MOST_COMPARED - 1
    )

evaluation = state.evaluation()
evaluations = {project.label(name): evaluation.of(project.scenarios[name]) for name in (project.existing_name, *others)}
with messages.progress("Running every study in every alternative…") as progress:
    compared = side_by_side(evaluations, progress)
messages.sentence(compared.sentence)


lazy_tabs(
    {
        "Results": lambda: compare.results(compared),
        "Curves": lambda: compare.curves(compared),
        "Alternatives": alternatives.manager,
        "Sensitivity": sensitivity.explorer,
        "Life-cycle cost": lambda: cost.life_cycle(evaluations),
        "Method": lambda: method("compare"),
    },
)
