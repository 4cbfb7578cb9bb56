"""This panel manages the additional weather stations along a route."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from analysis.errors import InputError
from analysis.formatting import count
from analysis.rating.reaches import position
from analysis.scenario import routing
from analysis.stations import Station
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.stations.parsing import only_station
from analysis.tables.questions import OpenQuestionError
from linerisk.hosting.limits import check_length
from linerisk.project.model import refer_to
from linerisk.session import state
from linerisk.views import station_quality
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button
from linerisk.widgets.outputs import show_table
from linerisk.widgets.uploads import turn, uploader

_KEY = "further_station"
_WAITING = f"{_KEY}:waiting"
_MOST_PRESELECTED = 6  # A longer list is a regional archive, most of whose stations are far from the line.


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
                "Upload the files of one or more additional stations. Each span uses its nearest station.",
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


def choose_several(
    uploads: Mapping[str, bytes], choices: Mapping[str, str], *, add: bool, done: Callable[[], object]
) -> None:
    """Show a list of the stations in one upload, and a button that loads those that are selected.

    The stations join the project's if `add` is true, and otherwise replace them. `done` is called once they are loaded.
    """
    key = f"{_KEY}:several:{add}"
    st.multiselect(
        "Stations along the route",
        list(choices),
        default=list(choices) if len(choices) <= _MOST_PRESELECTED else [],
        format_func=choices.__getitem__,
        placeholder="Type a name or a code",
        key=key,
        help="Each span uses the weather of its nearest station. Without a route, only the primary station is used.",
    )

    def load() -> None:
        """Load the selected stations in one step that can be undone."""
        codes = st.session_state[key]
        _load([(only_station(uploads, code), ReadOptions(station_code=code)) for code in codes], add=add)
        done()

    messages.button("Use these stations", load, key=f"{key}:use", disabled=not st.session_state[key])


def shown_station() -> int:
    """Show a choice of the station to display if there are several, and return its number. The primary one is 0."""
    scenario = state.scenario()
    if not scenario.further_stations:
        return 0
    names = [f"{_name(scenario.station)}, primary", *map(_name, scenario.further_stations)]
    # The list is reset whenever the stations change, because their numbers then change too.
    listed = hash((scenario.station, scenario.further_stations))
    return st.selectbox("Station shown", range(len(names)), format_func=names.__getitem__, key=f"{_KEY}:shown:{listed}")


def offer_as_primary(number: int) -> None:
    """Show a button that exchanges the additional station with this number and the primary station."""
    scenario = state.scenario()
    stations = [scenario.station, *scenario.further_stations]
    chosen = stations.pop(number)
    apply_button(
        "Make this the primary station",
        {"station": chosen, "further_stations": tuple(station for station in stations if station.files)},
        done="The station is now the primary station, which sets the hours that are rated.",
        help="Only the primary station's position, columns and quality rules can be edited. They stay with a station.",
    )


def quality(station: Station) -> None:
    """Show what quality control did to an additional station's record."""
    if len(station.quality):
        show_table(station.quality)
    else:
        st.caption("Quality control changed no readings of this station.")
    station_quality.rejected_and_notes(station)


def _which_station() -> None:
    """Ask which stations to add, if the last upload contains several."""
    if _WAITING not in st.session_state:
        return
    uploads, choices = st.session_state[_WAITING]
    discard = partial(st.session_state.pop, _WAITING, None)
    st.caption("These files contain several stations. Choose the stations to add.")
    choose_several(uploads, choices, add=True, done=discard)
    st.button("Cancel this upload", key=f"{_KEY}:cancel", type="tertiary", on_click=discard)


def _accept(uploads: dict[str, bytes]) -> None:
    """Add the uploads as a station, or keep them until the user chooses one of the stations in them."""
    try:
        _load([(uploads, ReadOptions())], add=True)
    except OpenQuestionError as question:
        if question.topic != "station":
            raise InputError(
                f"{question.question} To do so, upload the files as the primary station on the Station page. You "
                "can then keep that station as an additional station."
            ) from None
        st.session_state[_WAITING] = uploads, question.choices


def _load(uploads: Sequence[tuple[Mapping[str, bytes], ReadOptions]], *, add: bool) -> None:
    """Load each set of files as a station, or none if any lacks a position or exceeds the size limit.

    If the project gets a new primary station, it is the one with the most wind readings, because it sets the hours.
    """
    most = 1 + (state.scenario().spec("further_stations").most_items or 0)
    if len(uploads) > most:
        raise InputError(f"A line can use at most {most} stations. Select only those near the route.")
    files: dict[str, bytes] = {}
    wind_readings = {}
    for contents, options in uploads:
        references, by_digest = refer_to(contents)
        station = StationInputs(files=references, options=options)
        read = state.evaluation(files=by_digest).station(station)
        position(read)
        check_length(read)
        files |= by_digest
        wind_readings[station] = read.records["wind_speed_ms"].count()
    scenario = state.scenario()
    changes: dict[str, Any] = {}
    for place, station in enumerate(sorted(wind_readings, key=wind_readings.__getitem__, reverse=True)):
        changes |= routing.station_changes(scenario.updated(changes), station, add=add or place > 0)
    state.update(changes, files, step=f"Load {count(len(uploads), 'station')}")
