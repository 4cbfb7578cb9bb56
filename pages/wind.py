"""Extreme wind."""

from analysis.scenario.studies.wind import STUDY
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
    source = field("wind.climate.source")
    if source != "typed":
        field("wind.climate.site" if source == "published" else "wind.climate.estimator")
    conductor_picker()
    field("line.tower.design_speed_ms")
    strength()
    field("wind.target")
    standing.new_towers_button()

    @advanced
    def more_inputs() -> None:
        presets("wind", PRESETS)
        fields("wind.life_years", "wind.strength")
        fields("wind.climate.least_coverage", "wind.climate.by_sector", "wind.storms")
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
