"""This tab of the Line rating page shows the risk under a recorded load."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from analysis.capacity import load_file
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.inputs import LoadRecord
from analysis.studies import capacity as study
from analysis.tables.questions import TableQuestionError
from linerisk.charts.capacity import load_against_allowed
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field
from linerisk.widgets.outputs import download, key_figures
from linerisk.widgets.page import tab_columns
from linerisk.widgets.table_matching import answer_box, understood
from linerisk.widgets.uploads import uploader

_WAITING = "load:waiting"
_UNDERSTOOD = "load:understood"
_REFUSAL = "load:refusal"


class _Waiting(NamedTuple):
    """This is an upload that waits for the answer to `doubt`. `answers` are those that the user has already given."""

    name: str
    content: bytes
    answers: dict[str, str]
    doubt: TableQuestionError
    first_rows: pd.DataFrame


def real_loading(result: CapacityResult) -> None:
    """Show the upload for a load record and, once there is one, how often the load exceeds each limit."""
    record = result.inputs.load
    left, right = tab_columns()
    with left:
        uploader(
            "load",
            "Load record",
            _accept,
            help="Upload a CSV or Excel file with dates, times and the load in A, in MVA, or in MW with Mvar.",
        )
        if record.readings:
            field("capacity.load.utc_offset_h")
            apply_button("Remove the load record", {"capacity.load": LoadRecord()}, done="The load record was removed.")
        else:
            download("Template", "load record", lambda: load_file.TEMPLATE)
    with right:
        if waiting := st.session_state.get(_WAITING):
            _question(waiting)
            return
        if not record.readings:
            st.caption(
                "A line seldom carries its peak load in the worst weather. Upload an hourly load record to see the "
                "risk under the real load."
            )
            return
        loading = study.real_loading(state.evaluation())
        messages.sentence(f"Under the load in {record.name}, the line exceeds a limit in {loading.figures[0].text}.")
        messages.warnings(loading.notes)
        reading = st.session_state.get(_UNDERSTOOD)
        if reading and reading.record.readings == record.readings:
            understood(reading.columns, is_open=True)
        key_figures(loading.figures)
        show_chart(load_against_allowed(loading), "capacity:load")
        messages.remarks(loading.notes)


def _accept(files: dict[str, bytes]) -> None:
    """Start reading an uploaded file, in place of any that is still waiting for an answer."""
    _forget()
    _read(*files.popitem(), {})


def _read(name: str, content: bytes, answers: dict[str, str]) -> None:
    """Store a file as the load record, or keep the file waiting if the user has to answer a question."""
    try:
        reading = load_file.examine(name, content, answers)
    except TableQuestionError as doubt:
        # A traceback would keep the whole table in the session.
        rows = load_file.first_rows(name, content)
        st.session_state[_WAITING] = _Waiting(name, content, answers, doubt.with_traceback(None), rows)
        if state.page() != "capacity":
            messages.announce(
                "The load record is not in use yet. Open the Line rating page to answer a question about it."
            )
        return
    state.update({"capacity.load": reading.record}, step="Upload the load record")
    st.session_state[_UNDERSTOOD] = reading
    _forget()


def _forget() -> None:
    """Discard the upload that is waiting, if there is one."""
    st.session_state.pop(_WAITING, None)


def _question(waiting: _Waiting) -> None:
    """Show the question about an upload, with the file's first rows and the box that answers it."""
    with st.container(border=True):
        st.info(for_markdown(waiting.doubt.question), icon=":material/help:")
        st.dataframe(waiting.first_rows, hide_index=True, row_height=26)
        answer_box(_REFUSAL, waiting.doubt, lambda given: _read(waiting.name, waiting.content, waiting.answers | given))
        messages.show_refusal(_REFUSAL)
        st.button("Cancel this upload", type="tertiary", icon=":material/close:", on_click=_forget)
