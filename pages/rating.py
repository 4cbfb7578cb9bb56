"""Thermal rating."""

from analysis.scenario.studies.rating import STUDY
from analysis.thermal.rating import RatingResult
from linerisk.charts import rating as charts
from linerisk.widgets import messages
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import fields
from linerisk.widgets.outputs import show_table
from linerisk.widgets.page import StudyPage, advanced


def hours_used(result: RatingResult) -> None:
    messages.caption(
        f"From {result.selection.exposure.station.name}. An hour with a gap is left out, never rated as calm."
    )
    show_table(result.summary.tables["Hours used"], width="content")


page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a", "rating.risk", "line.azimuth_deg", "rating.period")
    with advanced():
        fields("rating.weather", "line.altitude_m", "rating.static", "rating.resampling")
        conductor_details()
page.answer(charts.main_chart)
page.tabs({"Hours used": hours_used})
