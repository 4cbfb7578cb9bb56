"""The scenario being edited, and the menus for the project as a whole."""

import re
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from analysis import formatting
from linerisk import project_file, report, state
from linerisk.hosting import drafts, sign_in
from linerisk.hosting.store import Entry, StoreError
from linerisk.project import Project
from linerisk.widgets import messages
from linerisk.widgets.uploads import uploader

_DRAFTS_LISTED = 8


def show() -> None:
    with st.sidebar, st.container(gap="xsmall"):
        _scenario_picker()
        _menu("Project", ":material/folder_open:", _project_menu)
        _menu("Share", ":material/link:", _share_menu)
        if sign_in.is_required():
            st.button("Sign out", icon=":material/logout:", type="tertiary", on_click=st.logout)


def _scenario_picker() -> None:
    project = state.project()
    if len(project.scenarios) == 1:
        return
    st.session_state["active"] = project.active

    def switch() -> None:
        state.set_project(replace(state.project(), active=st.session_state["active"]))

    st.selectbox(
        "Editing", list(project.scenarios), key="active", on_change=switch, help="Every page edits this scenario."
    )


def _menu(label: str, icon: str, contents: Callable[[], None]) -> None:
    menu = st.popover(label, icon=icon, width="stretch", key=f"menu:{label}", on_change="rerun")
    if menu.open:
        with menu, st.container(width=400):
            try:
                contents()
            except StoreError as error:
                messages.error(error)


def _project_menu() -> None:
    project = state.project()
    stem = re.sub(r"\W+", "-", project.scenario.line.name.lower()).strip("-") or "line"
    download = partial(st.download_button, on_click="ignore", icon=":material/download:")
    download(
        "Download project",
        lambda: project_file.write(project),
        stem + project_file.EXTENSION,
        help="Every scenario, table and station file.",
    )
    with st.container(horizontal=True):
        for label, suffix in (("Report", ".html"), ("Workbook", ".xlsx")):
            download(label, partial(report.write, project, suffix, state.MEMORY), stem + suffix)
    uploader("project", "Open a project", lambda files: drafts.replace_project(project_file.read(*files.popitem())))
    messages.show_refusal("upload:project")
    st.button(
        "Start again from the example",
        icon=":material/restart_alt:",
        on_click=drafts.replace_project,
        args=(Project(),),
    )
    earlier = [entry for entry in drafts.entries("draft") if entry.id != st.session_state.get("draft")]
    if earlier:
        st.caption("Earlier drafts")
    for entry in earlier[:_DRAFTS_LISTED]:
        _entry_row(entry, "Open", drafts.reopen)


def _share_menu() -> None:
    st.caption(
        "A link opens a snapshot of this project, with its data, on this page. Your colleague edits their own copy."
    )
    st.button("Make a link", type="primary", on_click=messages.attempt, args=("share", drafts.share))
    messages.show_refusal("share")
    for entry in drafts.entries("share"):
        st.code(drafts.link(entry.id), language=None, wrap_lines=True)
        _entry_row(entry, "Delete link", drafts.unshare)


def _entry_row(entry: Entry, action: str, act: Callable[[str], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.text(f"{entry.title}, {_age(entry.saved_at)}", width="stretch")
        st.button(action, key=f"entry:{entry.id}", on_click=messages.attempt, args=(entry.id, partial(act, entry.id)))
    messages.show_refusal(entry.id)


def _age(saved_at: float) -> str:
    seconds = time.time() - saved_at
    for unit, length_s in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length_s:
            return f"{formatting.count(seconds // length_s, unit)} ago"
    return "just now"
