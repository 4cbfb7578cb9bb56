"""The catalogue, a team's own conductors and makers' curves."""

import streamlit as st

from analysis.conductors import catalogue
from linerisk.widgets.outputs import show_table
from linerisk.widgets.table_input import table_input


def conductors() -> None:
    parts = {"Catalogue": _catalogue, "Your conductors": _team, "Stress-strain curves": _curves}
    shown = st.segmented_control(
        "Table", list(parts), default="Catalogue", required=True, key="table:conductors", label_visibility="collapsed"
    )
    parts[shown]()


def _catalogue() -> None:
    hint = "A name, family or size: Ruddy, CAL, ACSS 795, 636"
    text = st.text_input("Find a conductor", key="catalogue:search", placeholder=hint, autocomplete="off", width=420)
    if found := catalogue.search(text):
        show_table(catalogue.table(found))
    else:
        st.caption("The catalogue has none of that description. Add it under Your conductors.")


def _team() -> None:
    st.caption("The figures of a maker's sheet. Modulus, expansion and what follows them may stay blank.")
    table_input("line.conductor_choice.team")


def _curves() -> None:
    st.caption(
        "Four rows for a conductor with a core, and two for one without. Sag uses them whenever the conductor of that "
        "name is on the line. ACSR of 26/7 has published curves already."
    )
    table_input("line.conductor_choice.curves")
