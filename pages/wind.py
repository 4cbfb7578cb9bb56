"""Extreme wind."""

from analysis.inputs import specs
from analysis.studies.wind import STUDY
from analysis.wind.inputs import StormModel
from analysis.wind.published import PRESETS
from linerisk.charts.wind import main_chart
from linerisk.views import wind as views
from linerisk.views.line import strength
from linerisk.widgets import standing
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    if (source := views.climate_source()) == "published":
        field("wind.climate.site")
    conductor_picker()
    fields("line.tower.design_speed_ms", "line.tower.years_in_service")
    strength()
    field("wind.target")
    standing.new_towers_button()

    @advanced
    def more_inputs() -> None:
        presets("wind", PRESETS)
        fields("wind.life_years", "wind.strength")
        if source in ("station", "maxima"):
            field("wind.climate.estimator")
        if source == "station":
            field("wind.climate.least_coverage")
        paths = *(f"wind.storms.{name}" for name in specs(StormModel)), "wind.climate.by_sector"
        fields(*filter(page.evaluation.scenario.is_in_use, paths))
        fields("wind.climate.replicates", "wind.climate.seed")


page.answer(main_chart)
page.tabs(
    {
        "By storm": views.by_storm,
        "Design": views.design,
        "Return levels": views.levels,
        "Observed collapses": views.observed,
    },
    editors={"Climate data": views.climate_data},
)
