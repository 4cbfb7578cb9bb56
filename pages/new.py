"""This page starts a new line from a few facts."""

from typing import Any

import streamlit as st

from analysis.capacity import declared
from analysis.errors import InputError
from analysis.line.conductor_choice import CUSTOM
from analysis.scenario.scenario import Scenario
from linerisk.hosting import drafts
from linerisk.project.model import Project
from linerisk.session import navigation
from linerisk.widgets import messages
from linerisk.widgets.fields import parsed

BLANK = Scenario()
DECLARED = "line.declared_rating_a"
# The form proposes these values in place of the defaults of the Python interface.
PROPOSED = {"capacity.basis": "worst_period"}
ASKED = {
    "Circuit": ("line.name", "line.voltage_kv", "line.circuits"),
    "Rating": (DECLARED, "capacity.basis", "rating.current_a"),
    "Conductor and direction": (
        "line.conductor_choice.name",
        "line.bundle",
        "line.max_temperature_c",
        "line.azimuth_deg",
    ),
    "Towers": (
        "line.towers",
        "line.tower_height_m",
        "line.span_m",
        "line.tower.design_speed_ms",
        "line.tower.design_basis",
    ),
}


def ask(path: str) -> Any:
    """Show the form's widget for the input at this path, and return the user's entry."""
    spec = BLANK.spec(path)
    default = PROPOSED.get(path, BLANK.get(path))
    if spec.choices:
        options = [choice for choice in spec.choices if choice != CUSTOM]
        index = None if default is None else options.index(default)
        # The default filter is fuzzy, and would take the mistyped "Drkae" for Drake/ACSS.
        return st.selectbox(
            spec.heading,
            options,
            index,
            spec.choices.__getitem__,
            f"new:{path}",
            spec.help,
            placeholder=spec.blank,
            filter_mode="contains",
        )
    placeholder = spec.blank if default is None else str(default)
    heading = "Declared rating (A, or type MVA)" if path == DECLARED else spec.heading
    return st.text_input(heading, key=f"new:{path}", help=spec.help, placeholder=placeholder, autocomplete="off")


st.title("New line", anchor=False)
st.markdown(
    "Enter what you know and leave the rest blank. Each study will tell you what it still needs. You can type a unit "
    "after a number, as in 130 ft, 167 °F or 120 km/h. The towers are assumed to be designed for these values. The "
    "project that is open now stays available on the Projects page."
)
with st.form("new", border=False, enter_to_submit=False, width=1100):
    entries: dict[str, Any] = {}
    for column, (title, paths) in zip(st.columns(len(ASKED), gap="medium"), ASKED.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            entries |= {path: ask(path) for path in paths}
    is_submitted = st.form_submit_button("Start this line", type="primary")
if is_submitted:
    try:
        declared_text = entries.pop(DECLARED)
        given = {path: parsed(BLANK.spec(path), entry) for path, entry in entries.items() if entry and entry.strip()}
        given[DECLARED] = declared.parse(declared_text, given.get("line.voltage_kv"))
        drafts.replace_project(Project.new(given))
    except InputError as refusal:
        messages.error(refusal)
    else:
        st.switch_page(navigation.script("line"))
