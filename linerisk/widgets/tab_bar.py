"""A row of tabs. st.tabs would add about a tenth to the time that the browser needs after every edit."""

import streamlit as st

from linerisk.paths import ASSETS
from linerisk.session import state

_component = st.components.v2.component(
    "tab_bar", js=(ASSETS / "tab_bar.js").read_text(encoding="utf-8"), isolate_styles=False
)


def tab_bar(names: list[str]) -> str:
    """Show the page's tabs, and return the name of the one that is open. At first that is the first tab."""
    page = state.page() or ""
    widget = f"tab_bar:{page}"

    def choose() -> None:
        if chosen := st.session_state[widget].get("chosen"):
            state.open_page_tab(page, chosen)

    opened = state.page_tab()
    if opened is None or opened not in names:
        opened = names[0]
    _component(key=widget, data={"names": names, "open": opened}, on_chosen_change=choose)
    return opened
