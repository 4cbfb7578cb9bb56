"""The line, described once for every study."""

import streamlit as st

from analysis import formatting
from analysis.line.description import description
from linerisk import state
from linerisk.escaping import for_markdown
from linerisk.views import line as views
from linerisk.views import line_head
from linerisk.widgets import messages
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import field, field_row
from linerisk.widgets.page import advanced, heading, lazy_tabs, method

badges = heading("Line")
if examples := views.example_facts():
    badges.badge("Example", color="orange", help=for_markdown(f"Still the example's: {formatting.listing(examples)}."))
messages.sentence(f"{description(state.scenario().line)}.")
views.stated_twice()
circuit, route, towers, needs = st.columns([1, 1, 1, 1.25], gap="medium")
with circuit:
    field("line.name")
    field_row("line.voltage_kv", "line.circuits")
    conductor_picker()
    field("line.bundle")
    field("line.max_temperature_c")

    @advanced
    def more_inputs() -> None:
        conductor_details()
        field("line.altitude_m")


with route:
    field("line.azimuth_deg")
    field_row("line.towers", "line.span_m")
    field("line.tower_height_m")
    field("line.conductor_height_m")
    field("line.terrain", disabled=bool(state.scenario().line.stretches))
with towers:
    field("line.tower.design_speed_ms")
    field("line.tower.design_basis")
    views.strength()
    views.built_for()
with needs, st.container(border=True, gap="xsmall"):
    views.what_is_missing()
lazy_tabs(
    "line",
    {
        "Section": views.section,
        "Head": line_head.editor,
        "Steel": views.steel,
        "Stretches": views.stretches,
        "Guys": views.guys,
        "Method": lambda: method("line"),
    },
)
