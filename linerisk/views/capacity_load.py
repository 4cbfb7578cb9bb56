"""The load record, and the risk at the real loading."""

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
    record = result.inputs.load
    left, right = tab_columns()
    with left:
        uploader("load", "Load record", _accept, help="CSV or xlsx: dates and times, and a column in A or MVA.")
        if record.readings:
            field("capacity.load.utc_offset_h")
            apply_button("Remove the record", {"capacity.load": LoadRecord()}, done="The load record is removed.")
        else:
            download("Template", "load record", lambda: load_file.TEMPLATE)
    with right:
        if not record.readings:
            st.caption("A line is seldom at its peak in the worst weather. An hourly load record gives the real risk.")
            return
        found = study.real_loading(state.evaluation())
        messages.sentence(f"With {record.name}, the line is over a limit in {found.figures[0].text}.")
        key_figures(found.figures)
        show_chart(load_against_allowed(found), "capacity:load")
        messages.caption(" ".join(texts(found.notes)))


def _accept(files: dict[str, bytes]) -> None:
    state.update({"capacity.load": load_file.read(*files.popitem())}, step="Load the load record")
