"""Extreme wind."""

from analysis.scenario.studies.wind import STUDY
from analysis.wind.published import PRESETS
from linerisk.charts.wind import main_chart
from linerisk.views import wind as views
from linerisk.widgets.fields import field, field_row, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    source = field("wind.climate.source")
    if source != "typed":
        field("wind.climate.site" if source == "published" else "wind.climate.estimator")
    fields("wind.design_speed_ms", "wind.design_basis")
    if not page.evaluation.scenario.wind.stretches:
        field_row("line.towers", "line.azimuth_deg")
        field("wind.terrain")
    field("wind.target")

    @advanced
    def more_inputs() -> None:
        presets("wind", PRESETS)
        fields("wind.life_years", "wind.strength", "line.span_m", "line.tower_height_m")
        fields("wind.climate.least_coverage", "wind.climate.by_sector", "wind.storms")
        fields("wind.climate.replicates", "wind.climate.seed")


page.answer(main_chart)
page.tabs(
    {
        "By storm": views.by_storm,
        "Load and strength": views.load_and_strength,
        "Design": views.design,
        "Return levels": views.levels,
        "Observed collapses": views.observed,
    },
    editors={"Climate data": views.climate_data, "Stretches": views.stretches},
)
