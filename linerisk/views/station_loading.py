"""Loading a station's files. An upload that raises a question waits, and meanwhile the loaded station stays."""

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
from linerisk.views.station_columns import table_form
from linerisk.widgets import messages
from linerisk.widgets.uploads import uploader

_WAITING, _ADD, _REFUSAL = "station:waiting", "station:add", "station:refusal"
FORMATS = (
    "INMET, ASOS, NOAA ISD and LCD, Environment Canada, Meteostat, EPW, TMY3, NSRDB, SAM, PVGIS, ERA5, NASA POWER, "
    "Open-Meteo, or any CSV or xlsx table of hourly or finer readings. Several files of one station, .zip and .gz too."
)


@dataclass(frozen=True, eq=False)
class WaitingStation:
    """An upload that cannot be read yet, and why. `stations` are those to choose from, if that is the question."""

    files: Mapping[str, bytes]
    options: ReadOptions
    problem: str
    stations: Mapping[str, str]
    guess: Guess | None
    asked: str = ""


def upload_panel() -> None:
    uploader(
        "station",
        "Station files",
        partial(_accept, is_added=bool(st.session_state.get(_ADD))),
        several=True,
        help=FORMATS,
    )
    if files := state.scenario().station.files:
        with st.container(gap=None):
            label = f"Add to the {count(len(files), 'file')} loaded" if len(files) > 1 else "Add to the file loaded"
            st.checkbox(label, key=_ADD, help="For more years of this station. Otherwise an upload replaces it.")
            st.button("Remove the station", type="tertiary", icon=":material/delete:", on_click=_clear)


def question_panel() -> None:
    """What the last upload is waiting to be told."""
    messages.show_refusal(_REFUSAL)
    waiting: WaitingStation | None = st.session_state.get(_WAITING)
    if waiting is None:
        return
    with st.container(border=True):
        st.warning("  \n".join(map(for_markdown, waiting.problem.split("\n"))), icon=":material/help:")
        if waiting.stations:
            _station_choice(waiting)
        else:
            confirm = partial(_load, waiting.files, is_confirmed=True)
            table_form("waiting", waiting.guess, waiting.options, confirm, waiting.asked)
        st.button("Cancel this upload", type="tertiary", icon=":material/close:", on_click=_forget)


def columns_panel() -> None:
    """How the loaded files are read, to be corrected."""
    inputs = state.scenario().station
    guess = first_guess(_loaded_files(), inputs.options)

    if stations := _stations_to_choose():
        _station_choice(WaitingStation(_loaded_files(), inputs.options, "", stations, None))
        return

    def apply(options: ReadOptions) -> None:
        changes = {"station.options": options}
        state.evaluation(state.scenario().updated(changes)).station()
        state.update(changes)

    if guess is None:
        st.caption("These files are in a known format, so their columns and units need no guessing.")
    table_form("loaded", guess, inputs.options, apply)


def _stations_to_choose() -> Mapping[str, str]:
    """A saved project may hold a table of several places that was read as one."""
    try:
        state.evaluation().station()
    except InputError as refusal:
        return refusal.choices if isinstance(refusal, OpenQuestionError) else {}
    return {}


def _station_choice(waiting: WaitingStation) -> None:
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
    return {file.name: state.project().files[file.sha256] for file in state.scenario().station.files}


def _accept(uploads: dict[str, bytes], *, is_added: bool) -> None:
    """What was said about another station, such as its position, must not pass to a new one."""
    _forget()
    current = state.scenario().station
    if not (current.files and is_added):
        _load(uploads, ReadOptions())
        return
    files = _loaded_files()
    for name, data in uploads.items():
        if data not in files.values():
            files[f"{name} ({len(files) + 1})" if name in files else name] = data
    # Left set, the code would quietly drop an added file of another station.
    _load(files, current.options.updated({"station_code": "", "table.accepts_guesses": False}))


def _choose(waiting: WaitingStation, code: str | None) -> None:
    if code:
        _load(only_station(waiting.files, code), waiting.options.updated({"station_code": code}))


def _load(uploads: Mapping[str, bytes], options: ReadOptions, *, is_confirmed: bool = False) -> None:
    references, files = refer_to(uploads)
    changes = {"station": StationInputs(files=references, options=options)}
    try:
        station = state.evaluation(state.scenario().updated(changes), files).station()
    except OpenQuestionError as asked:
        guess = None if asked.choices else first_guess(uploads, options)
        _wait(
            WaitingStation(
                uploads,
                options,
                asked.question,
                asked.choices,
                guess,
                asked.role if asked.topic == "columns" else asked.topic,
            )
        )
        return
    except InputError as refusal:
        # A table's other troubles may also come from a wrong guess at its columns.
        if (guess := first_guess(uploads, options)) is None or guess.preview.empty:
            raise
        _wait(WaitingStation(uploads, options, str(refusal), {}, guess))
        return
    check_length(station)
    if not is_confirmed and (guesses := [note.text for note in station.findings if note.code == UNCONFIRMED]):
        _wait(
            WaitingStation(
                uploads, options, "\n".join(["Confirm how this is read.", *guesses]), {}, first_guess(uploads, options)
            )
        )
    else:
        state.update(changes, files, step=f"Load {count(len(files), 'station file')}")
        _forget()


def _wait(waiting: WaitingStation) -> None:
    st.session_state[_WAITING] = waiting
    if state.page() != "station":
        messages.announce("The station's files are not in use yet: a question waits on the Station page.")


def _forget() -> None:
    st.session_state.pop(_WAITING, None)


def _clear() -> None:
    state.update({"station": StationInputs()}, step="Remove the station")
