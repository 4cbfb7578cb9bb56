"""This panel manages the additional weather stations along a route."""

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
_WAITING = f"{_KEY}:waiting"
_CHOICE = f"{_KEY}:choice"
_REFUSAL = f"{_KEY}:refusal"


def panel() -> None:
    """Show the controls that add a station, and list the additional and the unused stations."""
    scenario = state.scenario()
    adding = st.popover(
        "Add a station", icon=":material/add:", width="stretch", key=f"popover:{_KEY}:{turn(_KEY)}", on_change="rerun"
    )
    if adding.open:
        with adding:
            uploader(
                _KEY,
                "Upload the files of an additional station. Each span uses its nearest station.",
                _accept,
                several=True,
            )
            apply_button(
                "Keep the primary station as an additional station",
                {"further_stations": (*scenario.further_stations, scenario.station)},
                done="The station is now an additional station. Upload a new primary station on the Station page.",
                help=(
                    "Use this button for a station whose position or columns you must enter. Load that station "
                    "as the primary station first, and then keep it as an additional station."
                ),
                disabled=not scenario.station.files or scenario.station in scenario.further_stations,
            )
    _which_station()
    for number, station in enumerate(scenario.further_stations, start=2):
        others = tuple(other for other in scenario.further_stations if other is not station)
        messages.caption(f"{number}. {_name(station)}")
        apply_button(
            f"Remove station {number}",
            {"further_stations": others},
            done="The additional station was removed.",
            type="tertiary",
        )
    for number, station in enumerate(scenario.other_stations, start=1):
        removal = {"other_stations": tuple(other for other in scenario.other_stations if other is not station)}
        addition = {"further_stations": (*scenario.further_stations, station)}
        messages.caption(f"{_name(station)} was saved for comparison only. No study uses this station.")
        with st.container(horizontal=True):
            apply_button(
                "Use station",
                removal | addition,
                done="The station is now an additional station.",
                key=f"{_KEY}:use:{number}",
                type="tertiary",
            )
            apply_button(
                "Remove station",
                removal,
                done="The unused station was removed.",
                key=f"{_KEY}:drop:{number}",
                type="tertiary",
            )


def _name(station: StationInputs) -> str:
    """Return the station's name, or the error message if its files cannot be read."""
    try:
        return state.evaluation().station(station).name
    except InputError as refusal:
        return str(refusal)


def _which_station() -> None:
    """Ask which station to add, if the last upload contains several.

    The question stays after an answer, because an archive often contains several stations along one line.
    """
    messages.show_refusal(_REFUSAL)
    if _WAITING not in st.session_state:
        return
    uploads, choices = st.session_state[_WAITING]

    def choose() -> None:
        """Add the station that the user picked, and clear the list for the next choice."""
        if code := st.session_state[_CHOICE]:
            st.session_state[_CHOICE] = None
            _add(only_station(uploads, code), ReadOptions(station_code=code))

    st.selectbox(
        "These files contain several stations. Choose a station to add.",
        list(choices),
        index=None,
        format_func=choices.__getitem__,
        key=_CHOICE,
        on_change=messages.attempt,
        args=(_REFUSAL, choose),
    )
    st.button("Done", key=f"{_KEY}:done", on_click=partial(st.session_state.pop, _WAITING, None))


def _accept(uploads: dict[str, bytes]) -> None:
    """Add the uploads as a station, or keep them until the user chooses one of the stations in them."""
    try:
        _add(uploads, ReadOptions())
    except OpenQuestionError as question:
        if question.topic != "station":
            raise InputError(
                f"{question.question} To do so, upload the files as the primary station on the Station page. You "
                "can then keep that station as an additional station."
            ) from None
        st.session_state[_WAITING] = uploads, question.choices


def _add(uploads: Mapping[str, bytes], options: ReadOptions) -> None:
    """Add the files to the project as an additional station, if they state a position and are within the size limit."""
    references, files = refer_to(uploads)
    station = StationInputs(files=references, options=options)
    read = state.evaluation(files=files).station(station)
    position(read)
    check_length(read)
    state.update(routing.station_changes(state.scenario(), station, add=True), files, step="Add a station")
