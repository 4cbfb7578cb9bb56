"""The Switching surge page."""

import streamlit as st

from analysis.studies.surge import STUDY
from analysis.surge.published import OPERATIONS, TOWERS
from linerisk.charts.surge import main_chart
from linerisk.session import state
from linerisk.views import surge as views
from linerisk.widgets.fields import field, field_row, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
inputs = state.scenario().surge
with page.inputs:
    field_row("line.voltage_kv", "line.tower.head.discs")
    presets("surge:operation", OPERATIONS, "Surges of a typical operation")
    for name in ("mean_pu", "deviation"):
        field(f"surge.surges.{name}", disabled=inputs.surges.source != "stated")
    fields("surge.operations_per_year", "surge.target_per_year")

    @advanced
    def more_inputs() -> None:
        """Show the published towers, the weather settings, and the switches that reproduce the source's method."""
        presets("surge:tower", TOWERS)
        fields("surge.weather.source", "surge.weather.weight_span_ratio", "line.tower.head.strength_deviation")
        if inputs.weather.source == "standard":
            fields("line.altitude_m", "surge.weather.steady_wind_ms")
        if inputs.weather.source == "station":
            fields("surge.weather.reference", "surge.weather.shear_exponent", "surge.weather.wind_factor")
        field("surge.weather.towards")
        st.markdown("**As published**")
        field("surge.gaps_share_surge")
        if inputs.weather.source == "station":
            field("surge.weather.is_joint")


page.answer(main_chart)
page.tabs(
    {
        "Risk by phase and gap": views.risks,
        "Causes": views.causes,
        "Sensitivity": views.sensitivity,
        "Meet the target": views.meet_target,
    },
    {"Surges": views.surge_editor},
)
