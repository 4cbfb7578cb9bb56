"""This is the Line page's tab for the tower-top geometry."""

import streamlit as st

from analysis.errors import InputError, MissingFactsError
from analysis.line import typical
from analysis.line.head import PHASES
from analysis.scenario import tower_top
from analysis.surge import strength
from analysis.surge.geometry import Suspension
from linerisk.charts.surge_head import outline_preview
from linerisk.session import state
from linerisk.views.surge import phase_picker
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field, field_row, fields
from linerisk.widgets.outputs import show_table
from linerisk.widgets.table_input import table_input

_HEAD = "line.tower.head"


def editor() -> None:
    """Show the inputs of the tower-top geometry beside a drawing of one phase."""
    line = state.scenario().line
    shared, shape, drawing = st.columns([1, 1.9, 1.3], gap="medium")
    with shared:
        is_outlined = field(f"{_HEAD}.source") == "outline"
        fields(*(f"{_HEAD}.{name}" for name in ("discs", "disc_spacing_m", "corona_radius_m", "tower_width_m")))
    with drawing:
        name = phase_picker("head", PHASES[0])
        _drawing(name)
    with shape:
        if is_outlined:
            _outline(f"{_HEAD}.{name.lower()}")
        else:
            field_row(f"{_HEAD}.dimensions.layout", f"{_HEAD}.dimensions.string")
            field_row(f"{_HEAD}.dimensions.arm_m", f"{_HEAD}.dimensions.spacing_m")
            st.caption("A typical shape for the steel around each phase is built from these dimensions.")
            _steel_as_built()
        if typical.covers(line.voltage_kv):
            label = f"Use a typical {line.voltage_kv:g} kV tower top"
            messages.button(label, _take_typical)
            st.caption(_what_typical_values_keep())


def _steel_as_built() -> None:
    """Say that the steel was built for other strings, if it was. On the existing line, that can be corrected."""
    built_for_m = state.scenario().line.tower.head.built_for_drop_m
    if built_for_m is None:
        return
    if state.project().alternative:
        st.caption(
            f"The steel stays where it was built, for strings {built_for_m:.2f} m long. To move the waist of the "
            "tower window, choose Outline or new towers."
        )
    else:
        field(tower_top.BUILT_FOR_DROP)


def _what_typical_values_keep() -> str:
    """Return a sentence on the values that the typical tower top leaves as they are."""
    project = state.project()
    if project.scenario.line.voltage_kv != project.existing_scenario.line.voltage_kv:
        return "The typical tower top replaces the existing one. Values that you entered in this alternative are kept."
    return "Values that you entered are kept. Clear a box first to get its typical value."


def _outline(path: str) -> None:
    """Show the insulator string and the steel outline of the phase at this path."""
    field_row(f"{path}.string", f"{path}.formula")
    field_row(f"{path}.extra_discs", f"{path}.fittings_m", f"{path}.x_m", f"{path}.y_m")
    if state.scenario().get(f"{path}.string") == "V":
        field_row(f"{path}.spacer_m", f"{path}.half_width_m")
    field(f"{path}.is_window")
    table_input(f"{path}.outline")
    messages.caption(
        "An I string hangs from the point (0, 0), and the legs of a V string are fixed on either side of that point. "
        "The y axis points down."
    )
    with st.popover("Gap factors", icon=":material/table:"):
        show_table(strength.gap_factors())
        messages.caption("These gap factors come from tests by Paris, as given in Esmeraldo (1976), table 1.")


def _drawing(name: str) -> None:
    """Draw the phase with this letter, or say why it cannot be drawn."""
    head = state.scenario().line.tower.head
    suspension = None
    try:
        suspension = Suspension.of(name, head, state.scenario().line.bundle_radius_m)
    except MissingFactsError as lack:
        messages.caption(str(lack))
    except InputError as refusal:
        messages.error(refusal)
    if suspension or (head.source == "outline" and head.phases[name].outline):
        show_chart(outline_preview(head.phases[name], suspension), "line:outline")


def _take_typical() -> None:
    """Take the typical tower top for the line's voltage, as one step that can be undone."""
    project = state.project()
    for edit in tower_top.typical_edits(project.scenario, project.existing_scenario):
        project = project.changed(edit) if project.alternative else project.corrected(edit)
    state.set_project(project, "Use a typical tower top")
