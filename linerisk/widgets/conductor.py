"""These widgets choose a conductor and its stringing tension."""

import streamlit as st

from analysis.conductors import catalogue
from analysis.line.conductor_choice import CUSTOM, construction_of
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, fields

_CHOICE = "line.conductor_choice"


def conductor_picker(path: str = _CHOICE) -> None:
    """Show the list of conductors, and an editor if the custom conductor is selected."""
    if path == _CHOICE and state.scenario().line.conductor_choice.team:
        name = _picker_with_own_conductors()
    else:
        name = field(f"{path}.name")
    if name == CUSTOM:
        with st.popover("Edit the custom conductor", icon=":material/edit:", width="stretch", key=f"custom:{path}"):
            fields(f"{path}.custom")


def _picker_with_own_conductors() -> str | None:
    """Show the user's own conductors followed by the catalogue, and return the selected name."""
    choice = state.scenario().line.conductor_choice
    key = f"{_CHOICE}.name:team"
    spec = choice.spec("name")
    captions = {row.name: row.caption for row in choice.team} | dict(spec.choices or {})
    chosen = choice.team_row.name if choice.team_row else choice.name
    st.session_state[key] = chosen
    st.selectbox(
        spec.heading,
        list(captions),
        None if chosen is None else list(captions).index(chosen),
        captions.__getitem__,
        key,
        spec.help,
        on_change=messages.attempt,
        args=(key, lambda: state.update({f"{_CHOICE}.name": st.session_state[key]})),
        placeholder=spec.blank,
        filter_mode="contains",
    )
    messages.show_refusal(key)
    return chosen


def conductor_details() -> None:
    """Show the conductor's surface properties, and the source of its catalogue data."""
    fields(f"{_CHOICE}.emissivity", f"{_CHOICE}.absorptivity")
    if (name := state.scenario().line.conductor_choice.name) and name != CUSTOM:
        messages.caption(f"{name}: {catalogue.provenance(name)}")
        changes = {f"{_CHOICE}.name": CUSTOM, f"{_CHOICE}.custom": construction_of(name)}
        apply_button("Edit a copy of this conductor", changes, done="The conductor is now a custom one.")


def reference_tension() -> None:
    """Show the box for the everyday tension, unless the conductor is strung to the limits."""
    if name := state.scenario().line.stringing.tension_input:
        field(f"line.stringing.{name}")
