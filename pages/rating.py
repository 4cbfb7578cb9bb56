"""The Thermal rating page shows how often a current overheats the conductor, and the rating at the accepted risk."""

import streamlit as st

from analysis.rating.published import PRESETS
from analysis.studies.rating import STUDY
from linerisk.charts.rating import main_chart
from linerisk.views import rating as views
from linerisk.views import route
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a", "rating.risk")
    route.bearing()

    @advanced
    def more_inputs() -> None:
        """Show the period, the weather model, the conductor's details and the published case."""
        fields("rating.period", "rating.left_out_years")
        fields("rating.weather", "line.conductor_height_m", "line.altitude_m", "rating.static", "line.bundle")
        conductor_details()
        fields("rating.resampling.replicates", "rating.resampling.seed")
        st.markdown("**As published**")
        presets("rating", PRESETS)
        fields("rating.resampling.scheme", "rating.resampling.year_effect")


page.answer(main_chart)
with page.main:
    views.offer_recommended_angle()
page.tabs(
    {
        "Stations": views.stations,
        "Temperature": views.temperature,
        "Cross-checks": views.cross_checks,
        "Risk by month": views.risks_by_month,
    }
)
