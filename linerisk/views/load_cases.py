"""The Load cases tab of the Sag and clearance page."""

import streamlit as st

from analysis.errors import InputError
from analysis.line.load_cases import PRESETS
from analysis.notes import texts
from analysis.sag import load_report
from analysis.scenario.facts import require
from analysis.studies import sag as study
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, presets
from linerisk.widgets.outputs import show_table
from linerisk.widgets.table_input import table_input

_STRINGING = "line.stringing"
_PRESETS = {name: {f"{_STRINGING}.load_cases": cases} for name, cases in PRESETS.items()}


def editor() -> None:
    """Show the load cases for editing, the stringing rule, and the resulting tension in each case."""
    preset, towers, rule = st.columns(3, gap="medium", vertical_alignment="bottom")
    with preset:
        presets("load_cases", _PRESETS, "Preset load cases (check them against your standard)")
    with towers:
        field(f"{_STRINGING}.built_for_n")
    with rule:
        if state.scenario().line.stringing.given_as == "limits":
            field(f"{_STRINGING}.given_as")
        else:
            apply_button(
                "String to the limits",
                {f"{_STRINGING}.given_as": "limits"},
                done="The tension limits now set the stringing tension, for this conductor and for any replacement.",
                help=(
                    "Use the highest stringing tension that exceeds neither a load case's limit nor the towers' "
                    "design tension."
                ),
                type="primary",
            )
    table_input(f"{_STRINGING}.load_cases")
    _tensions()
    with st.expander("Spans with a different temperature or wind", width=760):
        table_input("sag.span_conditions")


def _tensions() -> None:
    """Show the tension in each load case, or a short message if the conductor cannot be strung yet."""
    evaluation = state.evaluation()
    try:
        require(evaluation.scenario, study.STUDY.reads(evaluation.scenario).required)
        tensioned = study.tensioned(evaluation)
        table = load_report.table(tensioned)
    except InputError:
        st.caption("The tensions will appear once the problem at the top of this page is corrected.")
        return
    st.markdown(f"**{for_markdown(load_report.sentence(tensioned))}**")
    show_table(table)
    messages.caption(
        " ".join(["Each row shows the worst span in that load case.", *texts(load_report.towers_notes(tensioned))])
    )
