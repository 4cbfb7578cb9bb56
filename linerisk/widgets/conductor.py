"""Choosing a conductor."""

import streamlit as st

from analysis.conductors import catalogue
from analysis.line.conductor_choice import CUSTOM, construction_of
from linerisk import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, fields

_CHOICE = "line.conductor_choice"


def conductor_picker(path: str = _CHOICE) -> None:
    if field(f"{path}.name") == CUSTOM:
        with st.popover("Edit the custom conductor", icon=":material/edit:", width="stretch", key=f"custom:{path}"):
            fields(f"{path}.custom")


def conductor_details() -> None:
    """Its surface, and where the catalogue's figures come from."""
    fields(f"{_CHOICE}.emissivity", f"{_CHOICE}.absorptivity")
    if (name := state.scenario().line.conductor_choice.name) and name != CUSTOM:
        messages.caption(f"{name}: {catalogue.provenance(name)}")
        changes = {f"{_CHOICE}.name": CUSTOM, f"{_CHOICE}.custom": construction_of(name)}
        apply_button("Edit a copy of this conductor", changes, done="The conductor is now a custom one.")
