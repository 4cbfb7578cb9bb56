"""The Lightning and corona page: lightning outages, air gaps in high wind, creepage distance and corona."""

from analysis.insulation.assessment import LEVEL_IS_UNCERTAIN
from analysis.studies.insulation import STUDY
from linerisk.charts.insulation import main_chart
from linerisk.session import state
from linerisk.views import insulation as views
from linerisk.widgets import messages
from linerisk.widgets.fields import field, field_row
from linerisk.widgets.page import StudyPage, advanced

page = StudyPage(STUDY)
with page.inputs:
    field_row("line.voltage_kv", "line.tower.head.discs")
    field("line.insulation.pollution")
    field("line.insulation.shield_wires")
    field("line.insulation.footing_ohm", disabled=not state.scenario().is_in_use("line.insulation.footing_ohm"))
    field("insulation.flash_density")
    field("insulation.lightning_target")
    advanced(views.more_inputs)

if page.answer(main_chart):
    with page.main:
        messages.caption(LEVEL_IS_UNCERTAIN)
page.tabs(
    {"Checks": views.checks, "Shielding": views.shielding, "Gaps, creepage and corona": views.operating_voltage},
    {"Footings": lambda: views.footings(page.result)},
)
