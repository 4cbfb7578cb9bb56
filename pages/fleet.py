"""The Fleet page rates many lines at once."""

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
is_working = bool(desk.job)
rated = desk.rated
tabs = {}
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
        messages.sentence(
            "Upload a route file and weather station records to rate every line with its nearest stations."
        )
        st.markdown(
            "Each line gets a thermal rating with a 95 % confidence interval, and eight seasonal ratings. Add a "
            "table of lines with their conductors and declared ratings to see which declared ratings exceed the "
            "accepted risk."
        )
# The tabs have another key before there is a result. Otherwise Method would stay open once the lines are rated.
lazy_tabs("fleet" if rated else "fleet:empty", {**tabs, "Method": partial(method, "fleet")})
