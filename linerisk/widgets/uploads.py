"""A file uploader that hands its files over and empties itself."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from analysis.errors import InputError
from linerisk.widgets import messages

_PENDING = "uploads:pending"


class _Upload(NamedTuple):
    files: dict[str, bytes]
    accept: Callable[[dict[str, bytes]], object]


def uploader(
    key: str,
    label: str,
    accept: Callable[[dict[str, bytes]], object],
    *,
    several: bool = False,
    help: str | None = None,
) -> None:
    """Show a file uploader. On the next run, `read_pending` passes {name: content} to `accept`.

    The widget then empties itself. A file left in it would vanish on a page switch, as if its data had been lost.
    """
    widget = f"upload:{key}:{turn(key)}"

    def hand_over() -> None:
        uploaded = st.session_state[widget]
        chosen = uploaded if isinstance(uploaded, list) else [uploaded]
        arrived = [file for file in chosen if isinstance(file, UploadedFile)]
        files: dict[str, bytes] = {}
        for file in arrived:
            name = file.name
            if name in files:
                name = f"{name} ({len(files) + 1})"
            files[name] = file.getvalue()
        if files:
            st.session_state.setdefault(_PENDING, []).append(_Upload(files, accept))
            _release(arrived)
            close(key)

    st.file_uploader(label, accept_multiple_files=several, key=widget, on_change=hand_over, help=help)


def _release(files: list[UploadedFile]) -> None:
    """Free the memory of uploaded files, which Streamlit would otherwise keep until the session ends."""
    if (context := get_script_run_ctx()) and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def turn(key: str) -> int:
    """Return how often this uploader has been reset. A pop-up with this number in its key closes on each reset."""
    return int(st.session_state.get(f"uploads:{key}", 0))


def close(key: str) -> None:
    """Reset the uploader with this key, which empties it and closes the pop-up that holds it."""
    st.session_state[f"uploads:{key}"] = turn(key) + 1


def read_pending() -> None:
    """Read what was uploaded, whichever page is open by now.

    Any click stops a run, callbacks included. An upload stays pending until a run has read it to the end.
    """
    pending: list[_Upload] = st.session_state.get(_PENDING, [])
    while pending:
        with st.spinner("Reading the files…"):
            try:
                pending[0].accept(dict(pending[0].files))
            except InputError as refusal:
                messages.announce(f"The upload was not used. {refusal}")
            except Exception:
                del pending[0]  # Otherwise a fault of ours would block every page of this tab.
                raise
            del pending[0]
