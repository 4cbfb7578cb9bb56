"""The Line rating page shows the highest current that meets every limit, and the tables of ratings."""

from analysis.studies.capacity import STUDY
from linerisk.charts.capacity import main_chart
from linerisk.views import capacity as views
from linerisk.views import capacity_load, capacity_options
from linerisk.views.rating import offer_recommended_angle
from linerisk.widgets.fields import field, fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    field("capacity.basis")
    views.declared_rating_field()
    fields("capacity.needed_mva", "line.max_temperature_c", "line.terminal_limit_a")
    field("rating.risk", label="Thermal risk (% of hours)")

    @advanced
    def more_inputs() -> None:
        """Show the inputs that few lines need."""
        field("sag.risk", label="Clearance risk (% of hours)")
        fields("rating.weather.sheltering_factor", "rating.weather.min_attack_angle_deg")
        fields("capacity.loading_limit", "capacity.most_raise_m", "line.voltage_kv")


page.answer(main_chart)
with page.main:
    offer_recommended_angle()
page.tabs(
    {
        "Seasonal ratings": views.seasonal_ratings,
        "Bases and declared rating": views.bases,
        "Uprating options": capacity_options.ways,
        "Other tables": views.other_tables,
        "Recorded load": capacity_load.real_loading,
    }
)
