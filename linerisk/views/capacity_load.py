"""This tab of the Line rating page shows the risk under a recorded load."""

import streamlit as st

from analysis.capacity import load_file
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.inputs import LoadRecord
from analysis.notes import texts
from analysis.studies import capacity as study
from linerisk.charts.capacity import load_against_allowed
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field
from linerisk.widgets.outputs import download, key_figures
from linerisk.widgets.page import tab_columns
from linerisk.widgets.uploads import uploader


def real_loading(result: CapacityResult) -> None:
    """Show the upload for a load record and, once there is one, how often the load exceeds each limit."""
    record = result.inputs.load
    left, right = tab_columns()
    with left:
        uploader(
            "load",
            "Load record",
            _accept,
            help="Upload a CSV or Excel file with dates, times and a load column in A or MVA.",
        )
        if record.readings:
            field("capacity.load.utc_offset_h")
            apply_button("Remove the load record", {"capacity.load": LoadRecord()}, done="The load record was removed.")
        else:
            download("Template", "load record", lambda: load_file.TEMPLATE)
    with right:
        if not record.readings:
            st.caption(
                "A line seldom carries its peak load in the worst weather. Upload an hourly load record to see the "
                "risk under the real load."
            )
            return
        loading = study.real_loading(state.evaluation())
        messages.sentence(f"Under the load in {record.name}, the line exceeds a limit in {loading.figures[0].text}.")
        key_figures(loading.figures)
        show_chart(load_against_allowed(loading), "capacity:load")
        messages.caption(" ".join(texts(loading.notes)))


def _accept(files: dict[str, bytes]) -> None:
    """Read the uploaded file and store it as the load record."""
    state.update({"capacity.load": load_file.read(*files.popitem())}, step="Upload the load record")
