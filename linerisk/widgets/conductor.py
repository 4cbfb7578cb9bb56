"""Choosing the line's conductor."""

from typing import Any

import streamlit as st

from analysis.conductors import catalogue
from analysis.line import CUSTOM, construction_of
from linerisk import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, fields

_CHOICE = "line.conductor_choice"


def conductor_picker() -> None:
    if field(f"{_CHOICE}.name", changes=_custom_from_the_selected) == CUSTOM:
        with st.popover("Edit the custom conductor", icon=":material/edit:", width="stretch"):
            fields(f"{_CHOICE}.custom")


def conductor_details() -> None:
    """Bundle, surface, and where the catalogue's figures come from."""
    fields("line.bundle", f"{_CHOICE}.emissivity", f"{_CHOICE}.absorptivity")
    if (name := state.scenario().line.conductor_choice.name) != CUSTOM:
        messages.caption(f"{name}: {catalogue.provenance(name)}")
        changes = {f"{_CHOICE}.name": CUSTOM, f"{_CHOICE}.custom": construction_of(name)}
        apply_button("Edit a copy of this conductor", changes, done="The conductor is now a custom one.")


def _custom_from_the_selected(chosen: str) -> dict[str, Any]:
    """Unless the user has a custom conductor of their own to come back to."""
    choice = state.scenario().line.conductor_choice
    is_untouched = any(choice.custom == construction_of(name) for name in catalogue.names())
    starts_afresh = chosen == CUSTOM and choice.name != CUSTOM and is_untouched
    return {f"{_CHOICE}.custom": construction_of(choice.name)} if starts_afresh else {}
