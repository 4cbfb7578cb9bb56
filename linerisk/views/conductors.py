"""This view shows the conductor catalogue, the user's conductors and manufacturers' stress-strain curves."""

import streamlit as st

from analysis.conductors import catalogue
from linerisk.widgets.outputs import show_table
from linerisk.widgets.table_input import table_input


def conductors() -> None:
    """Show the chosen one of the three conductor tables."""
    parts = {"Catalogue": _catalogue, "Your conductors": _team, "Stress-strain curves": _curves}
    shown = st.segmented_control(
        "Table", list(parts), default="Catalogue", required=True, key="table:conductors", label_visibility="collapsed"
    )
    parts[shown]()


def _catalogue() -> None:
    hint = "A name, family or size: Ruddy, CAL, ACSS 795, 636"
    text = st.text_input("Find a conductor", key="catalogue:search", placeholder=hint, autocomplete="off", width=420)
    if matches := catalogue.search(text):
        show_table(catalogue.table(matches))
    else:
        st.caption("No conductor in the catalogue matches this search. You can add one under Your conductors.")


def _team() -> None:
    st.caption(
        "Enter the values from the manufacturer's data sheet. The modulus and the columns after it are optional."
    )
    table_input("line.conductor_choice.team")


def _curves() -> None:
    st.caption(
        "Enter four rows for a conductor with a steel core, and two for one without. The sag study uses these curves "
        "whenever the line has the conductor of that name. Published curves for 26/7 ACSR are already included."
    )
    table_input("line.conductor_choice.curves")
