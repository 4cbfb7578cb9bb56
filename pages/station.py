"""The weather station that every study uses."""

import streamlit as st

from analysis import formatting
from linerisk import state
from linerisk.project import refer_to
from linerisk.widgets import messages
from linerisk.widgets.page import heading
from linerisk.widgets.uploads import uploader


def load(uploads: dict[str, bytes]) -> None:
    references, files = refer_to(uploads)
    changes = {"station.files": references}
    state.evaluation(state.scenario().updated(changes), files).station()
    state.update(changes, files)


badges = heading("Station")
uploader("station", "Station files", load, several=True)
messages.show_refusal("upload:station")
station = state.evaluation().station()
if station.is_example:
    badges.badge("Example station", color="orange")
messages.sentence(f"{station.name}: {formatting.count(len(station.records), 'hour')}.")
st.dataframe(station.records.describe())
