"""Switching surge."""

from analysis.scenario.studies.surge import STUDY
from analysis.surge.presets import OPERATIONS, TOWERS
from linerisk import state
from linerisk.charts.surge import main_chart
from linerisk.views import surge as views
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, field_row, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
inputs = state.scenario().surge
with page.inputs:
    presets("surge:tower", TOWERS, "Tower")
    presets("surge:operation", OPERATIONS, "Operation")
    field_row("line.voltage_kv", "surge.head.discs")
    field("surge.surges.mean_pu", disabled=inputs.surges.source != "stated")
    fields("surge.operations_per_year", "surge.target_per_year", "surge.weather.source")
    if inputs.weather.source == "standard":
        fields("line.altitude_m", "surge.weather.steady_wind_ms")

    @advanced
    def more_inputs() -> None:
        field("surge.surges.deviation", disabled=inputs.surges.source != "stated")
        conductor_picker()
        fields("line.towers", "surge.head.is_mirrored", "surge.weather.weight_span_ratio")
        fields(*(f"surge.head.{name}" for name in ("disc_spacing_m", "corona_radius_m", "tower_width_m")))
        fields("surge.head.strength_deviation", "surge.gaps_share_surge", "surge.weather.towards")
        if inputs.weather.source == "station":
            fields(*(f"surge.weather.{name}" for name in ("is_joint", "reference", "shear_exponent", "wind_factor")))
            fields("line.azimuth_deg", "line.conductor_height_m", "line.altitude_m")


page.answer(main_chart)
page.tabs(
    {
        "Risks": views.risks,
        "Stress and strength": views.stress_and_strength,
        "Weather": views.weather,
        "What if": views.what_if,
        "Meet the target": views.meet_target,
    },
    {"Tower head": views.head_editor, "Surges": views.surge_editor},
)
