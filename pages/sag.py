"""The Sag and clearance page."""

from functools import partial

import streamlit as st

from analysis.sag.tensioning import has_limits
from analysis.studies.sag import PRESETS, STUDY, has_curves
from linerisk.charts.sag import main_chart
from linerisk.views import load_cases, survey
from linerisk.views import sag as views
from linerisk.widgets.conductor import conductor_picker, reference_tension
from linerisk.widgets.fields import field, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
scenario = page.evaluation.scenario
with page.inputs:
    picker = st.container()
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a")
    if scenario.line.stringing.given_as == "limits":
        st.caption("The stringing tension is set by the tension limits in the Load cases tab.")
    if scenario.line.stringing.given_as == "survey":
        st.caption("The tension is fitted to the survey. A new conductor takes the same share of its rated strength.")
    reference_tension()
    fields("line.section.ground_clearance_m", "sag.risk")

    @advanced
    def more_inputs() -> None:
        """Show the published case, the conditions of the profile and the choice of models."""
        presets("sag", PRESETS, "Load a published case and its conductor")
        fields("sag.temperature_c", "sag.wind_pressure_pa", "sag.model", "sag.elongation")
        field("line.stringing.everyday_c" if has_curves(scenario) else "sag.creep_k")
        field("sag.cold_temperature_c")
        if not has_limits(scenario.line.stringing.load_cases):
            field("sag.tension_limit")


page.answer(partial(main_chart, centre=views.profile_centre()))
with picker:
    views.span_picker(page.result)
with page.main:
    views.design_temperature_button(page.result)
page.tabs(
    {
        "Spans": views.spans,
        "Clearance risk": partial(views.risk, existing=page.baseline),
        "Sag and tension": views.mechanics,
    },
    {"Survey": partial(survey.editor, page.result), "Load cases": load_cases.editor},
)
