"""Tower members."""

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
    fields("line.bundle", "line.span_m", "members.utilisation_limit")
    basis = field("members.basis")
    remedy = st.container()

    @advanced
    def more_inputs() -> None:
        presets("members", PRESETS)
        if page.evaluation.scenario.line.tower.steel.source == "geometry":
            fields("members.loading")
        fields(
            *(f"members.scatter.{name}" for name in ("resistance_family", "resistance_variation", "resistance_bias"))
        )
        fields("members.scatter.dead_family", "members.scatter.dead_variation")
        for name in ("wind_family", "wind_variation"):
            field(f"members.scatter.{name}", disabled=basis == "annual")


result = page.answer(main_chart)
with remedy:
    standing.new_towers_button(is_overloaded=bool(result and result.betas.demands.utilisation.max().round(9) > 1))
page.tabs(
    {
        "Bars": views.ranking,
        "One bar": views.one_bar,
        "Reinforcement": views.reinforcement,
        "Whole tower": partial(views.whole_tower, baseline=page.baseline),
    },
)
