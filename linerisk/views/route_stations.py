"""The stations along a route, beyond the main one."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from analysis.errors import InputError
from analysis.rating.reaches import position
from analysis.scenario import routing
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.stations.parsing import only_station
from analysis.tables.questions import OpenQuestionError
from linerisk.hosting.limits import check_length
from linerisk.project.model import refer_to
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button
from linerisk.widgets.uploads import turn, uploader

_KEY = "further_station"
_WAITING, _CHOICE, _REFUSAL = f"{_KEY}:waiting", f"{_KEY}:choice", f"{_KEY}:refusal"


def panel() -> None:
    scenario = state.scenario()
    adding = st.popover(
        "Add a station", icon=":material/add:", width="stretch", key=f"popover:{_KEY}:{turn(_KEY)}", on_change="rerun"
    )
    if adding.open:
        with adding:
            uploader(_KEY, "Another station's files. Each span takes its nearest station.", _accept, several=True)
            apply_button(
                "Keep the main station as a further one",
                {"further_stations": (*scenario.further_stations, scenario.station)},
                done="Kept. Load another on the Station page.",
                help="For a station that needs its position or columns stated: load it as the main one, and keep it.",
                disabled=not scenario.station.files or scenario.station in scenario.further_stations,
            )
    _which_station()
    for number, station in enumerate(scenario.further_stations, start=2):
        others = tuple(other for other in scenario.further_stations if other is not station)
        messages.caption(f"{number}. {_name(station)}")
        apply_button(f"Remove station {number}", {"further_stations": others}, done="Removed.", type="tertiary")
    for number, station in enumerate(scenario.other_stations, start=1):
        rest = {"other_stations": tuple(other for other in scenario.other_stations if other is not station)}
        used = {"further_stations": (*scenario.further_stations, station)}
        messages.caption(f"{_name(station)} was saved for comparison, and changes no result.")
        with st.container(horizontal=True):
            apply_button("Use it", rest | used, done="It is in use.", key=f"{_KEY}:use:{number}", type="tertiary")
            apply_button("Remove it", rest, done="Removed.", key=f"{_KEY}:drop:{number}", type="tertiary")


def _name(station: StationInputs) -> str:
    try:
        return state.evaluation().station(station).name
    except InputError as refusal:
        return str(refusal)


def _which_station() -> None:
    """The question stays after an answer, as an archive often holds several stations of one line."""
    messages.show_refusal(_REFUSAL)
    if _WAITING not in st.session_state:
        return
    uploads, choices = st.session_state[_WAITING]

    def choose() -> None:
        if code := st.session_state[_CHOICE]:
            st.session_state[_CHOICE] = None
            _add(only_station(uploads, code), ReadOptions(station_code=code))

    st.selectbox(
        "These files hold several stations. Add:",
        list(choices),
        index=None,
        format_func=choices.__getitem__,
        key=_CHOICE,
        on_change=messages.attempt,
        args=(_REFUSAL, choose),
    )
    st.button("Done", key=f"{_KEY}:done", on_click=partial(st.session_state.pop, _WAITING, None))


def _accept(uploads: dict[str, bytes]) -> None:
    try:
        _add(uploads, ReadOptions())
    except OpenQuestionError as question:
        if question.topic != "station":
            raise InputError(
                f"{question.question} Load it on the Station page, which asks, and then keep it."
            ) from None
        st.session_state[_WAITING] = uploads, question.choices


def _add(uploads: Mapping[str, bytes], options: ReadOptions) -> None:
    references, files = refer_to(uploads)
    station = StationInputs(files=references, options=options)
    read = state.evaluation(files=files).station(station)
    position(read)
    check_length(read)
    state.update(routing.station_changes(state.scenario(), station, add=True), files, step="Add a station")
