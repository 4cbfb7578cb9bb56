"""Errors and notes, shown as plain text."""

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
from linerisk.session import navigation, state

_ANNOUNCED = "announced"
_PATIENCE_S = 0.5
MOST_OPEN_WARNINGS = 2


def error(message: object) -> None:
    st.error(for_markdown(str(message)), icon=":material/error:")


def caption(text: str) -> None:
    st.caption(for_markdown(text))


def sentence(text: str) -> None:
    """A page's answer."""
    st.subheader(for_markdown(text), anchor=False)


def warnings(notes: Iterable[Note], most_open: int = MOST_OPEN_WARNINGS) -> None:
    """Show the most serious warnings among these notes, and fold the others behind a count."""
    found = [note for note in merged(notes) if note.is_warning]
    for note in found[:most_open]:
        _warning(note)
    if folded := found[most_open:]:
        with st.expander(formatting.count(len(folded), "more warning"), icon=":material/warning:"):
            for note in folded:
                _warning(note)


def remarks(notes: Iterable[Note]) -> None:
    """Show the notes that are not warnings, in small type."""
    if text := " ".join(note.text for note in notes if not note.is_warning):
        caption(text)


def _warning(note: Note) -> None:
    text = note.text
    if note.input_path and (page := navigation.page_of_input(note.input_path)) != state.page():
        text += f" See the {navigation.title(page)} page."
    st.warning(for_markdown(text), icon=":material/warning:")


def bullets(notes: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {for_markdown(note)}" for note in notes))


@contextmanager
def progress(text: str) -> Iterator[Progress]:
    """A bar, once the work has gone on long enough to want one."""
    place, start = st.empty(), time.monotonic()
    yield lambda share: time.monotonic() - start > _PATIENCE_S and place.progress(share, text)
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
    """A refusal of its `action` is announced."""
    st.button(label, key=key or f"button:{label}", on_click=announcing, args=(action,), **options)


def announcing(action: Callable[[], object]) -> None:
    try:
        action()
    except InputError as refusal:
        announce(str(refusal))


def refusal(key: str) -> str | None:
    message: str | None = st.session_state.get(f"refusal:{key}")
    return message


def forget_refusal(key: str) -> None:
    st.session_state.pop(f"refusal:{key}", None)


def show_refusal(key: str) -> None:
    """Once: the refused file or click left nothing on the page to correct."""
    if message := refusal(key):
        error(message)
        forget_refusal(key)


def announce(problem: str) -> None:
    """For what went wrong away from any widget. It shows at the top of the page until the user moves on."""
    st.session_state[_ANNOUNCED] = problem, (state.tab().history, state.visit())


def show_announcement() -> None:
    problem, moment = st.session_state.get(_ANNOUNCED, ("", None))
    if moment == (state.tab().history, state.visit()):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="announcement"):
            error(problem)
            st.button("Dismiss", type="tertiary", on_click=st.session_state.pop, args=(_ANNOUNCED, None))
