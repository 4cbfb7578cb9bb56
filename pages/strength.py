"""Tower strength."""

import streamlit as st

from analysis.studies.strength import STUDY
from linerisk.charts.strength import main_chart
from linerisk.views import strength as views
from linerisk.widgets.fields import fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    fields(*(f"strength.model.{name}" for name in ("bars", "analysis_error", "resistance_mean", "foundation_ratio")))
    source = page.evaluation.scenario.line.tower.strength.source
    use = "takes it as the towers' strength" if source == "statistics" else "has another source of strength"
    st.caption(f"Evidence on towers in general, with no target. Extreme wind {use}. Tower members shares its errors.")

    @advanced
    def more_inputs() -> None:
        fields(*(f"strength.model.{name}" for name in ("spare_capacity", "resistance_deviation", "acceptance")))
        fields(*(f"strength.model.{name}" for name in ("foundation_variation", "drag_deviation", "drag_inside_root")))
        fields("strength.model.simulations", "strength.model.seed")


page.answer(main_chart)
page.tabs(
    {"Strengths": views.strengths, "What matters": views.what_matters},
    editors={"One prototype": views.one_prototype, "Test results": views.test_results},
)
