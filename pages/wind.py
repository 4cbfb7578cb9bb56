"""The Extreme wind page shows the probability that wind brings down a tower of the line."""

import streamlit as st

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
        fields("wind.life_years", "wind.strength")
        if source in ("station", "maxima"):
            field("wind.climate.estimator")
        if source == "station":
            field("wind.climate.least_coverage")
        is_in_use = page.evaluation.scenario.is_in_use
        storm_paths = [f"wind.storms.{name}" for name in specs(StormModel) if name not in ("model", "mixed_as")]
        fields(*filter(is_in_use, storm_paths))
        fields("wind.climate.replicates", "wind.climate.seed")
        st.markdown("**As published**")
        presets("wind", PRESETS)
        fields(*filter(is_in_use, ("wind.storms.model", "wind.storms.mixed_as", "wind.climate.by_sector")))


page.answer(main_chart)
page.tabs(
    {
        "By storm type": views.by_storm,
        "Design": views.design,
        "Return levels": views.levels,
        "Observed collapses": views.observed,
    },
    editors={"Climate data": views.climate_data},
)
