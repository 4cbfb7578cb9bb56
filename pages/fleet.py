"""The Fleet page rates many lines at once."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from linerisk.views import fleet, fleet_inputs, fleet_matches
from linerisk.widgets import messages
from linerisk.widgets.page import inputs_and_answer, lazy_tabs, method

fleet.follow_opened_line()
desk = fleet_inputs.own_desk()
st.title("Fleet", anchor=False)
inputs, main = inputs_and_answer()
with main, st.container():
    sources = fleet_inputs.read_sources(desk)
with inputs:
    fleet_inputs.panel(desk, sources)
    st.caption("A fleet is not saved like a project. It is lost when the server restarts, so download its results.")
is_working = bool(desk.job)
rated = desk.rated
tabs: dict[str, Callable[[], object]] = {}
with main:
    with st.container():
        if is_working:
            fleet_inputs.progress(desk)
        elif desk.failure:
            messages.error(desk.failure)
        elif rated and not fleet_inputs.is_current(desk, rated[0]):
            st.warning("The files, matches or settings have changed since this result. Rate the fleet again.")
    if rated:
        fleet.answer(*rated)
        tabs = {"Map": partial(fleet.on_map, rated[1]), "Stations": partial(fleet.stations, rated[1])}
    elif not is_working:
        fleet_inputs.next_step(desk, sources)
if sources and sources.ons_table:
    tabs["Matches with ONS"] = partial(fleet_matches.review, desk, sources)
lazy_tabs({**tabs, "Method": partial(method, "fleet")})
