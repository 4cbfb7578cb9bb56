"""The Line rating page shows the highest current that meets every limit, and the tables of ratings."""

from analysis.studies.capacity import STUDY
from linerisk.charts.capacity import main_chart
from linerisk.views import capacity as views
from linerisk.views import capacity_load, capacity_options
from linerisk.widgets.fields import field, fields
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    fields("capacity.basis", "capacity.needed_mva", "line.max_temperature_c", "line.terminal_limit_a")
    field("rating.risk", label="Thermal risk (% of hours)")
    field("sag.risk", label="Clearance risk (% of hours)")

    @advanced
    def more_inputs() -> None:
        fields("capacity.loading_limit", "capacity.most_raise_m", "line.voltage_kv")


page.answer(main_chart)
page.tabs(
    {
        "Seasonal ratings": views.seasonal_ratings,
        "Uprating options": capacity_options.ways,
        "Emergency rating": views.emergency_rating,
        "Other tables": views.other_tables,
        "Recorded load": capacity_load.real_loading,
    }
)
