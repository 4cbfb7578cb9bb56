"""Thermal rating."""

from analysis.studies.rating import STUDY
from linerisk.charts.rating import main_chart
from linerisk.views import rating as views
from linerisk.views import route
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a", "rating.risk")
    route.bearing()
    fields("rating.period")

    @advanced
    def more_inputs() -> None:
        fields("rating.left_out_years")
        fields("rating.weather", "line.conductor_height_m", "line.altitude_m", "rating.static", "rating.resampling")
        fields("line.bundle")
        conductor_details()


page.answer(main_chart)
page.tabs(
    {
        "Stations": views.stations,
        "Temperature": views.temperature,
        "Cross-checks": views.cross_checks,
    }
)
