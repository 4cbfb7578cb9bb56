"""Many lines at once."""

from functools import partial

import streamlit as st

from linerisk.views import fleet, fleet_inputs
from linerisk.widgets import messages
from linerisk.widgets.page import inputs_and_answer, lazy_tabs, method

fleet.follow_opened_line()
desk = fleet_inputs.own_desk()
st.title("Fleet", anchor=False)
inputs, main = inputs_and_answer()
with inputs:
    fleet_inputs.panel(desk)
is_working, rated, tabs = bool(desk.job), desk.rated, {}
with main:
    with st.container():
        if is_working:
            fleet_inputs.progress(desk)
        elif desk.failure:
            messages.error(desk.failure)
        elif rated and not fleet_inputs.is_current(desk, rated[0]):
            st.warning("The files or the defaults have changed since this result. Rate the fleet again.")
    if rated:
        fleet.answer(rated[1])
        tabs = {"Lines": partial(fleet.lines, *rated), "Stations": partial(fleet.stations, rated[1])}
    elif not is_working:
        messages.sentence("Load a file of routes and some stations, to rate every line on the weather nearest to it.")
        st.markdown(
            "Each line gets its thermal rating with a band, and its eight capacities. Add a table of lines with their "
            "conductors and declared ratings, to see which are declared above the accepted risk."
        )
# A key of its own before there is a result, or Method would stay open over the lines.
lazy_tabs("fleet" if rated else "fleet:empty", {**tabs, "Method": partial(method, "fleet")})
