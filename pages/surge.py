"""Switching surge."""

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
        presets("surge:tower", TOWERS)
        fields("surge.weather.source", "surge.weather.weight_span_ratio", "line.tower.head.strength_deviation")
        fields("surge.gaps_share_surge", "surge.weather.towards")
        if inputs.weather.source == "standard":
            fields("line.altitude_m", "surge.weather.steady_wind_ms")
        if inputs.weather.source == "station":
            fields(*(f"surge.weather.{name}" for name in ("is_joint", "reference", "shear_exponent", "wind_factor")))


page.answer(main_chart)
page.tabs(
    {
        "Risks": views.risks,
        "Causes": views.causes,
        "What if": views.what_if,
        "Meet the target": views.meet_target,
    },
    {"Surges": views.surge_editor},
)
