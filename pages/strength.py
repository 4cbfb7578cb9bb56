"""The Tower strength page shows how the strength of real towers compares with their design load."""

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
    st.caption("These statistics describe towers in general, so there is no pass or fail check.")
    if source == "statistics":
        st.caption("Extreme wind uses this result as the strength of the line's towers.")
    elif source == "steel":
        st.caption("Extreme wind takes the towers' strength from the member data, and the foundations from this page.")
    else:
        st.caption("Extreme wind does not use this result, because another source of tower strength is selected.")
    st.caption("Tower members uses the analysis error and the standard deviation of drag from this page.")

    @advanced
    def more_inputs() -> None:
        fields(*(f"strength.model.{name}" for name in ("spare_capacity", "resistance_deviation", "acceptance")))
        fields("strength.model.foundation_variation", "strength.model.drag_deviation")
        fields("strength.model.simulations", "strength.model.seed")
        st.markdown("**As published**")
        fields("strength.model.drag_inside_root")


page.answer(main_chart)
page.tabs(
    {"Strengths": views.strengths, "Sensitivity": views.what_matters},
    editors={"One prototype": views.one_prototype, "Test results": views.test_results},
)
