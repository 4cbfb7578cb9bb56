"""The Extreme wind page shows the probability that wind brings down a tower of the line."""

from functools import partial

import streamlit as st

from analysis.inputs import specs
from analysis.studies.wind import STUDY
from analysis.wind.inputs import StormModel
from analysis.wind.published import PRESETS
from linerisk.charts.wind import main_chart
from linerisk.views import wind as views
from linerisk.views import wind_record
from linerisk.views.line import strength
from linerisk.widgets import standing
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    if (source := views.climate_source()) == "published":
        field("wind.climate.site")
    elif source == "station":
        field("wind.climate.station_terrain")
    field("line.tower.design_speed_ms")
    wind_record.questions()
    strength()
    field("wind.target")
    standing.new_towers_button()

    @advanced
    def more_inputs() -> None:
        conductor_picker()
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


result = page.answer(main_chart)
page.tabs(
    {"Explanation": views.explanation, "Return levels": views.levels, "Observed collapses": wind_record.observed},
    editors={"Reinforcement and design": partial(views.stronger_towers, result), "Climate data": views.climate_data},
)
