"""The Tower members page shows the utilisation and the reliability of each member of a lattice tower."""

from functools import partial

import streamlit as st

from analysis.studies.members import PRESETS, STUDY
from linerisk.charts.members import main_chart
from linerisk.views import members as views
from linerisk.widgets import standing
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.bundle", "line.span_m", "members.utilisation_limit", "members.load_factor")
    basis = field("members.basis")
    remedy = st.container()

    @advanced
    def more_inputs() -> None:
        if page.evaluation.scenario.line.tower.steel.source == "geometry":
            fields("members.loading")
        fields(
            *(f"members.scatter.{name}" for name in ("resistance_family", "resistance_variation", "resistance_bias"))
        )
        fields("members.scatter.dead_family", "members.scatter.dead_variation")
        st.markdown("**As published**")
        presets("members", PRESETS)
        for name in ("wind_family", "wind_variation"):
            field(f"members.scatter.{name}", disabled=basis == "annual")


result = page.answer(main_chart)
with remedy:
    standing.new_towers_button(is_overloaded=bool(result and result.betas.demands.is_overloaded))
page.tabs(
    {
        "Members": views.ranking,
        "One member": views.one_bar,
        "Loads": views.loads,
        "Reinforcement": views.reinforcement,
        "Whole tower": partial(views.whole_tower, existing=page.baseline),
    },
)
