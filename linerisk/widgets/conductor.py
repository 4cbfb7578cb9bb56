"""Choosing a conductor, and how it is strung."""

import streamlit as st

from analysis.conductors import catalogue
from analysis.line.conductor_choice import CUSTOM, construction_of
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, fields

_CHOICE = "line.conductor_choice"
_TENSIONS = {"share": "line.stringing.strength_share", "tension": "line.stringing.tension_n"}


def conductor_picker(path: str = _CHOICE) -> None:
    has_team = path == _CHOICE and state.scenario().line.conductor_choice.team
    if (_with_the_teams() if has_team else field(f"{path}.name")) == CUSTOM:
        with st.popover("Edit the custom conductor", icon=":material/edit:", width="stretch", key=f"custom:{path}"):
            fields(f"{path}.custom")


def _with_the_teams() -> str | None:
    """The same list, headed by the team's own conductors."""
    choice, key = state.scenario().line.conductor_choice, f"{_CHOICE}.name:team"
    spec = choice.spec("name")
    captions = {row.name: row.caption for row in choice.team} | dict(spec.choices or {})
    chosen = st.session_state[key] = choice.team_row.name if choice.team_row else choice.name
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
    )
    messages.show_refusal(key)
    return chosen


def conductor_details() -> None:
    """Its surface, and where the catalogue's figures come from."""
    fields(f"{_CHOICE}.emissivity", f"{_CHOICE}.absorptivity")
    if (name := state.scenario().line.conductor_choice.name) and name != CUSTOM:
        messages.caption(f"{name}: {catalogue.provenance(name)}")
        changes = {f"{_CHOICE}.name": CUSTOM, f"{_CHOICE}.custom": construction_of(name)}
        apply_button("Edit a copy of this conductor", changes, done="The conductor is now a custom one.")


def reference_tension() -> None:
    """The box for it, unless the limits set it."""
    if path := _TENSIONS.get(state.scenario().line.stringing.given_as):
        field(path)
