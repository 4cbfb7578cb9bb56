"""Errors, warnings and notes are shown here, always as plain text."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from analysis import formatting
from analysis.errors import InputError
from analysis.notes import Note, merged
from analysis.progress import Progress
from linerisk.output.escaping import for_markdown
from linerisk.paths import ASSETS
from linerisk.session import navigation, state

_ANNOUNCED = "announced"
_CONFIRMED = "confirmed"
_PATIENCE_S = 0.5
MOST_OPEN_WARNINGS = 2


def error(message: object) -> None:
    """Show an error message as plain text."""
    st.error(for_markdown(str(message)), icon=":material/error:")


def caption(text: str) -> None:
    """Show plain text in small type."""
    st.caption(for_markdown(text))


def sentence(text: str) -> None:
    """Show the sentence that states a page's answer."""
    st.subheader(for_markdown(text), anchor=False)


def warnings(notes: Iterable[Note], most_open: int = MOST_OPEN_WARNINGS) -> None:
    """Show the most serious warnings among these notes, and fold the others behind a count."""
    ordered = [note for note in merged(notes) if note.is_warning]
    for note in ordered[:most_open]:
        _warning(note)
    if rest := ordered[most_open:]:
        folded_warnings(formatting.count(len(rest), "more warning"), rest)


def folded_warnings(label: str, notes: Iterable[Note]) -> None:
    """Show warnings inside a closed panel with this label."""
    with st.expander(label, icon=":material/warning:"):
        for note in notes:
            _warning(note)


def remarks(notes: Iterable[Note]) -> None:
    """Show the notes that are not warnings, in small type."""
    if text := " ".join(note.text for note in notes if not note.is_warning):
        caption(text)


def _warning(note: Note) -> None:
    """Show one warning, and name the page of the input that it concerns if that is another page."""
    text = note.text
    if note.input_path and (page := navigation.page_of_input(note.input_path)) != state.page():
        text += f" See the {navigation.title(page)} page."
    st.warning(for_markdown(text), icon=":material/warning:")


def bullets(notes: Iterable[str]) -> None:
    """Show each text as an item of a bulleted list."""
    st.markdown("\n".join(f"- {for_markdown(note)}" for note in notes))


@contextmanager
def progress(text: str) -> Iterator[Progress]:
    """Yield a function that reports the share of work done. A progress bar appears after half a second."""
    place = st.empty()
    start = time.monotonic()

    def show(share: float) -> None:
        if time.monotonic() - start > _PATIENCE_S:
            place.progress(share, text)

    yield show
    place.empty()


def attempt(key: str, action: Callable[[], object]) -> None:
    """Run a widget's callback. If its input is refused, keep the message for `show_refusal(key)`."""
    try:
        action()
    except InputError as refusal:
        st.session_state[f"refusal:{key}"] = str(refusal)
    else:
        forget_refusal(key)


def button(label: str, action: Callable[[], object], *, key: str = "", **options: Any) -> None:
    """Show a button that runs `action`. An `InputError` from the action appears at the top of the page."""
    st.button(label, key=key or f"button:{label}", on_click=announcing, args=(action,), **options)


def announcing(action: Callable[[], object]) -> None:
    """Run an action, and show any `InputError` that it raises at the top of the page."""
    try:
        action()
    except InputError as refusal:
        announce(str(refusal))


def refusal(key: str) -> str | None:
    """Return the error message that `attempt` stored under this key, or None."""
    message: str | None = st.session_state.get(f"refusal:{key}")
    return message


def forget_refusal(key: str) -> None:
    """Discard the error message that is stored under this key."""
    st.session_state.pop(f"refusal:{key}", None)


def show_refusal(key: str) -> None:
    """Show the error stored under this key, and then discard it, as the page holds nothing to correct."""
    if message := refusal(key):
        error(message)
        forget_refusal(key)


def announce(problem: str) -> None:
    """Store an error that belongs to no widget. It is shown until the user edits the project or changes page."""
    st.session_state[_ANNOUNCED] = problem, (state.tab().history, state.visit())


def show_announcement() -> None:
    """Show the error that `announce` stored, unless the user has since edited the project or changed page."""
    problem, moment = st.session_state.get(_ANNOUNCED, ("", None))
    if moment == (state.tab().history, state.visit()):
        st.html(ASSETS / "announcement.css")
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="announcement"):
            error(problem)
            st.button("Dismiss", type="tertiary", on_click=st.session_state.pop, args=(_ANNOUNCED, None))


def confirm(text: str, icon: str = ":material/check:") -> None:
    """Store a short confirmation of an action, which `show_confirmations` then shows in a corner of the page.

    A callback must not call st.toast itself. In a fragment, that toast would take the place of the style sheet.
    """
    st.session_state.setdefault(_CONFIRMED, []).append((text, icon))


def show_confirmations() -> None:
    """Show the confirmations that `confirm` stored, and forget them."""
    for text, icon in st.session_state.pop(_CONFIRMED, []):
        st.toast(text, icon=icon)
