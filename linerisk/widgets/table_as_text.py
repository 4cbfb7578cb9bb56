"""This widget edits a short table of the scenario as one line of text, such as a list of dates."""

from collections.abc import Callable, Sequence

import streamlit as st

from analysis.inputs import Inputs
from linerisk.session import state
from linerisk.widgets import messages


def table_as_text(
    path: str, text: str, parse: Callable[[str], Sequence[Inputs]], *, label: str, placeholder: str, help: str
) -> None:
    """Show a box that holds `text`, which stands for the table at `path`. `parse` turns an entry into its rows."""
    key = f"text:{path}"
    drawn = state.visit(), text
    # Writing an unchanged value on every run would overwrite what the user is typing meanwhile.
    if key not in st.session_state or st.session_state.get(f"drawn:{key}") != drawn:
        st.session_state[key] = text
        messages.forget_refusal(key)
    st.session_state[f"drawn:{key}"] = drawn

    def store() -> None:
        state.update({path: tuple(parse(st.session_state[key]))})

    st.text_input(
        label,
        key=key,
        placeholder=placeholder,
        autocomplete="off",
        help=help,
        on_change=messages.attempt,
        args=(key, store),
    )
    if message := messages.refusal(key):
        messages.error(f"{message} The previous entry is still in use.")
