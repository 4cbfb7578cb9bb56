"""On this page, the user describes the line once for every study."""

import streamlit as st

from analysis import formatting
from analysis.line.description import description
from analysis.scenario import plausibility, routing
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.views import line as views
from linerisk.views import line_head
from linerisk.views import route as route_views
from linerisk.views.capacity import declared_rating_field
from linerisk.views.conductors import conductors
from linerisk.widgets import messages
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import field, field_row
from linerisk.widgets.header import heading
from linerisk.widgets.page import advanced, lazy_tabs, method


def methods() -> None:
    """Show the method pages of the line and of its route."""
    method("line")
    method("route")


badges = heading("Line")
if examples := views.example_facts():
    badges.badge(
        "Example",
        color="orange",
        help=for_markdown(f"These inputs still have the example line's values: {formatting.listing(examples)}."),
    )
messages.sentence(f"{description(state.scenario().line)}.")
views.stated_twice()
messages.warnings([*plausibility.notes(state.scenario(), ["line"]), *routing.length_notes(state.scenario().line)])
circuit, route, towers, needs = st.columns([1, 1, 1, 1.25], gap="medium")
with circuit:
    field("line.name")
    field_row("line.voltage_kv", "line.circuits")
    conductor_picker()
    field("line.bundle")
    field("line.max_temperature_c")
    field("rating.current_a")
    declared_rating_field()

with route:
    route_views.bearing()
    for column, path in zip(st.columns(2, gap="xsmall"), ("line.towers", "line.span_m"), strict=True):
        with column:
            field(path, disabled=state.scenario().line.route.are_towers)
    field("line.tower_height_m")
    field("line.conductor_height_m")
    field("line.terrain", disabled=bool(state.scenario().line.stretches))

    @advanced
    def more_inputs() -> None:
        """Show the conductor's surface and the line's altitude."""
        conductor_details()
        field("line.altitude_m")


with towers:
    field("line.tower.design_speed_ms")
    field("line.tower.design_basis")
    field("line.tower.years_in_service")
    views.strength()
    views.design_basis()
lazy_tabs(
    {
        "Route": route_views.editor,
        "Section": views.section,
        "Conductors": conductors,
        "Tower top": line_head.editor,
        "Members and guys": views.steel_and_guys,
        "Method": methods,
    },
)
# This runs every study, so it comes last and does not delay the inputs.
with needs, st.container(border=True, gap="xsmall"):
    views.what_is_missing()
