"""A file uploader that hands its files over and empties itself."""

from collections.abc import Callable

import streamlit as st

from linerisk.widgets import messages


def uploader(
    key: str,
    label: str,
    accept: Callable[[dict[str, bytes]], object],
    *,
    several: bool = False,
    help: str | None = None,
) -> None:
    """`accept` gets {name: content}. Show its refusal with `messages.show_refusal(f"upload:{key}")`.

    A file that stayed in the widget would vanish on a page switch and suggest that the data had gone with it.
    """
    turn = st.session_state.get(f"uploads:{key}", 0)
    widget = f"upload:{key}:{turn}"

    def hand_over() -> None:
        uploaded = st.session_state[widget]
        files: dict[str, bytes] = {}
        for file in uploaded if isinstance(uploaded, list) else [uploaded] if uploaded else []:
            files[f"{file.name} ({len(files) + 1})" if file.name in files else file.name] = file.getvalue()
        if files:
            st.session_state[f"uploads:{key}"] = turn + 1
            with st.spinner("Reading the files…"):
                messages.attempt(f"upload:{key}", lambda: accept(files))

    st.file_uploader(label, accept_multiple_files=several, key=widget, on_change=hand_over, help=help)
