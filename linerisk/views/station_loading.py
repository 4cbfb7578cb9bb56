"""These panels load a station's files. While an upload waits for an answer, the loaded station stays in use."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import streamlit as st

from analysis.errors import InputError
from analysis.formatting import count
from analysis.stations.formats.preview import Guess
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.stations.parsing import first_guess, only_station
from analysis.stations.source import UNCONFIRMED
from analysis.tables.questions import OpenQuestionError
from linerisk.hosting.limits import check_length
from linerisk.output.escaping import for_markdown
from linerisk.project.model import refer_to
from linerisk.session import state
from linerisk.views.route_stations import choose_several
from linerisk.views.station_columns import table_form
from linerisk.widgets import messages
from linerisk.widgets.uploads import uploader

_WAITING = "station:waiting"
_ADD = "station:add"
_REFUSAL = "station:refusal"
FORMATS = (
    "Upload hourly or finer readings from one or more stations, as CSV, xlsx, zip or gz files. Any table with a header "
    "can be read, and these formats are recognised: INMET (Brazil's National Institute of Meteorology), airport "
    "reports (ASOS, NOAA ISD and LCD), Environment Canada, Meteostat, typical years (EPW and TMY3), and solar or "
    "modelled weather (NSRDB, SAM, PVGIS, ERA5, NASA POWER and Open-Meteo)."
)


@dataclass(frozen=True, eq=False)
class WaitingStation:
    """This upload cannot be read until the user answers `problem`.

    `stations` lists the stations to choose from, if that is the question. `asked` is the question's role or topic.
    """

    files: Mapping[str, bytes]
    options: ReadOptions
    problem: str
    stations: Mapping[str, str]
    guess: Guess | None
    asked: str = ""


def upload_panel() -> None:
    """Show the upload box and, once files are loaded, the controls that add to them or remove them."""
    uploader(
        "station",
        "Station files",
        partial(_accept, is_added=bool(st.session_state.get(_ADD))),
        several=True,
        help=FORMATS,
    )
    if state.scenario().station.files:
        with st.container(gap=None):
            st.checkbox(
                "Add to the loaded station",
                key=_ADD,
                help=(
                    "Tick this box to add more years of the same station. Otherwise, the next upload replaces "
                    "the loaded station."
                ),
            )
            st.button("Remove the station", type="tertiary", icon=":material/delete:", on_click=_remove_station)


def question_panel() -> None:
    """Show the question about the last upload, if there is one, with the controls to answer it."""
    messages.show_refusal(_REFUSAL)
    waiting: WaitingStation | None = st.session_state.get(_WAITING)
    if waiting is None:
        return
    with st.container(border=True):
        st.warning("  \n".join(map(for_markdown, waiting.problem.split("\n"))), icon=":material/help:")
        if waiting.stations:
            _station_choice(waiting)
            st.caption("Or use several of these stations together.")
            choose_several(waiting.files, waiting.stations, add=False, done=_discard_waiting)
        else:
            confirm = partial(_load, waiting.files, is_confirmed=True)
            table_form("waiting", waiting.guess, waiting.options, confirm, waiting.asked)
        st.button("Cancel this upload", type="tertiary", icon=":material/close:", on_click=_discard_waiting)


def columns_panel() -> None:
    """Show how the loaded files are read, in a form that lets the user correct it."""
    inputs = state.scenario().station
    guess = first_guess(_loaded_files(), inputs.options)

    if stations := _stations_to_choose():
        _station_choice(WaitingStation(_loaded_files(), inputs.options, "", stations, None))
        return

    def apply(options: ReadOptions) -> None:
        """Store the new reading options, unless the files cannot be read with them."""
        changes = {"station.options": options}
        state.evaluation(state.scenario().updated(changes)).station()
        state.update(changes)

    if guess is None:
        st.caption("These files are in a known format, so their columns and units are recognised automatically.")
    table_form("loaded", guess, inputs.options, apply)


def _stations_to_choose() -> Mapping[str, str]:
    """Return the stations to choose from, by code, if the loaded files contain several and none is chosen.

    An older project may hold a table of several places that was read as one station.
    """
    try:
        state.evaluation().station()
    except InputError as refusal:
        return refusal.choices if isinstance(refusal, OpenQuestionError) else {}
    return {}


def _station_choice(waiting: WaitingStation) -> None:
    """Show a list of the stations in the files, and load the one that the user chooses."""
    key = "station:choice" if waiting.problem else "station:loaded_choice"
    st.selectbox(
        "Station",
        list(waiting.stations),
        index=None,
        format_func=waiting.stations.__getitem__,
        placeholder="Type a name or a code",
        key=key,
        on_change=messages.attempt,
        args=(_REFUSAL, lambda: _choose(waiting, st.session_state[key])),
    )


def _loaded_files() -> dict[str, bytes]:
    """Return the content of the primary station's files, by name."""
    return {file.name: state.project().files[file.sha256] for file in state.scenario().station.files}


def _accept(uploads: dict[str, bytes], *, is_added: bool) -> None:
    """Load the uploads as a new station or, if `is_added`, as more files of the loaded station.

    A new station starts with default options, so that it does not inherit another station's position.
    """
    _discard_waiting()
    current = state.scenario().station
    if not (current.files and is_added):
        _load(uploads, ReadOptions())
        return
    files = _loaded_files()
    for name, data in uploads.items():
        if data not in files.values():
            files[f"{name} ({len(files) + 1})" if name in files else name] = data
    # The station code is cleared, because it would silently drop an added file of another station.
    _load(files, current.options.updated({"station_code": "", "table.accepts_guesses": False}))


def _choose(waiting: WaitingStation, code: str | None) -> None:
    """Load the station with this code from the waiting upload, leaving out the other stations' files."""
    if code:
        _load(only_station(waiting.files, code), waiting.options.updated({"station_code": code}))


def _load(uploads: Mapping[str, bytes], options: ReadOptions, *, is_confirmed: bool = False) -> None:
    """Make the files the primary station, or hold them back if a question or an unconfirmed guess remains."""
    references, files = refer_to(uploads)
    changes = {"station": StationInputs(files=references, options=options)}
    try:
        station = state.evaluation(state.scenario().updated(changes), files).station()
    except OpenQuestionError as asked:
        guess = None if asked.choices else first_guess(uploads, options)
        subject = asked.role if asked.topic == "columns" else asked.topic
        _wait(WaitingStation(uploads, options, asked.question, asked.choices, guess, subject))
        return
    except InputError as refusal:
        # A table's other troubles may also come from a wrong guess at its columns.
        if (guess := first_guess(uploads, options)) is None or guess.preview.empty:
            raise
        _wait(WaitingStation(uploads, options, str(refusal), {}, guess))
        return
    check_length(station)
    if not is_confirmed and (guesses := [note for note in station.findings if note.code == UNCONFIRMED]):
        findings = [note.finding for note in guesses]
        problem = "\n".join(["Check the columns, units and time zone below, and then confirm them.", *findings])
        _wait(WaitingStation(uploads, options, problem, {}, first_guess(uploads, options)))
    else:
        state.update(changes, files, step=f"Load {count(len(files), 'station file')}")
        _discard_waiting()


def _wait(waiting: WaitingStation) -> None:
    """Keep an upload until its question is answered, and tell a user on another page where to answer."""
    st.session_state[_WAITING] = waiting
    if state.page() != "station":
        messages.announce(
            "The uploaded station files are not in use yet. Open the Station page and answer the question about them."
        )


def _discard_waiting() -> None:
    """Drop the upload that is waiting for an answer, if there is one."""
    st.session_state.pop(_WAITING, None)


def _remove_station() -> None:
    """Remove the primary station and its reading options from the project."""
    state.update({"station": StationInputs()}, step="Remove the station")
