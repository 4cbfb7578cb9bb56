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
    """`accept` gets {name: content}, from `read_pending`.

    A file that stayed in the widget would vanish on a page switch and suggest that the data had gone with it.
    """
    widget = f"upload:{key}:{turn(key)}"

    def hand_over() -> None:
        uploaded = st.session_state[widget]
        chosen = uploaded if isinstance(uploaded, list) else [uploaded]
        arrived = [file for file in chosen if isinstance(file, UploadedFile)]
        files: dict[str, bytes] = {}
        for file in arrived:
            files[f"{file.name} ({len(files) + 1})" if file.name in files else file.name] = file.getvalue()
        if files:
            st.session_state.setdefault(_PENDING, []).append(_Upload(files, accept))
            _release(arrived)
            close(key)

    st.file_uploader(label, accept_multiple_files=several, key=widget, on_change=hand_over, help=help)


def _release(files: list[UploadedFile]) -> None:
    """Streamlit would keep each until the session ends, whatever became of its widget."""
    if (context := get_script_run_ctx()) and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def turn(key: str) -> int:
    """How many uploads this uploader has had. A pop-up with it in its key closes after each."""
    return int(st.session_state.get(f"uploads:{key}", 0))


def close(key: str) -> None:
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
                del pending[0]  # Or a fault of ours would block every page of this tab.
                raise
            del pending[0]
