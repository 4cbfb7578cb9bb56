"""Thermal rating."""

from analysis.scenario.studies.rating import STUDY
from linerisk.charts.rating import main_chart
from linerisk.views import rating as views
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    conductor_picker()
    fields("line.max_temperature_c", "rating.current_a", "rating.risk", "line.azimuth_deg", "rating.period")

    @advanced
    def more_inputs() -> None:
        fields("rating.weather", "line.conductor_height_m", "line.altitude_m", "rating.static", "rating.resampling")
        fields("line.bundle")
        conductor_details()


page.answer(main_chart)
page.tabs(
    {
        "Hours used": views.hours_used,
        "Rating table": views.rating_table,
        "Temperature": views.temperature,
        "Emergency": views.emergency_ratings,
        "Heat balance": views.heat_balance,
        "Standards": views.standards,
        "Wind": views.wind_treatment,
        "Bands and years": views.bands,
        "Stations": views.stations,
    }
)
