"""Sag and clearance."""

from functools import partial

from analysis.scenario.studies.sag import PRESETS, STUDY
from linerisk.charts.sag import main_chart
from linerisk.views import sag as views
from linerisk.widgets.conductor import conductor_picker
from linerisk.widgets.fields import field, fields, presets
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a")
    by_share = page.evaluation.scenario.line.stringing.given_as == "share"
    field("line.stringing.strength_share" if by_share else "line.stringing.tension_n")
    fields("line.section.ground_clearance_m", "sag.risk")

    @advanced
    def more_inputs() -> None:
        presets("sag", PRESETS, "Load a case and its conductor")
        fields("sag.temperature_c", "sag.creep_k", "sag.wind_pressure_pa")
        fields("sag.cold_temperature_c", "sag.tension_limit", "sag.model")


page.answer(main_chart)
with page.main:
    views.design_temperature_button(page.result)
page.tabs(
    {
        "Spans": views.spans,
        "One span": views.one_span,
        "Clearance risk": partial(views.risk, baseline=page.baseline),
        "Models": views.models,
        "Sag-tension table": views.sag_tension,
        "Broken conductor": views.broken_conductor,
    },
)
