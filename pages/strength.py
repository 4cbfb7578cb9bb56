"""Tower strength."""

import streamlit as st

from analysis.scenario.studies.strength import STUDY, for_extreme_wind
from linerisk.charts.strength import main_chart
from linerisk.views import strength as views
from linerisk.widgets.fields import apply_button, fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    fields(*(f"strength.model.{name}" for name in ("bars", "analysis_error", "resistance_mean", "foundation_ratio")))
    fields("strength.target_pct")
    hand_over = st.container()

    @advanced
    def more_inputs() -> None:
        fields(*(f"strength.model.{name}" for name in ("spare_capacity", "resistance_deviation", "acceptance")))
        fields(*(f"strength.model.{name}" for name in ("foundation_variation", "drag_deviation", "drag_inside_root")))
        fields("strength.model.simulations", "strength.model.seed")


if answer := page.answer(main_chart):
    with hand_over:
        apply_button(
            "Use in Extreme wind",
            for_extreme_wind(answer),
            done="Extreme wind now uses this strength.",
            width="stretch",
            icon=":material/air:",
        )
page.tabs(
    {"Strengths": views.strengths, "What matters": views.what_matters},
    editors={"One prototype": views.one_prototype, "Test results": views.test_results},
)
