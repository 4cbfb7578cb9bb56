"""The scenario being edited, and the menus for the project as a whole."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from linerisk import navigation, report, state
from linerisk.hosting import drafts, sign_in
from linerisk.hosting.store import StoreError
from linerisk.project import file as project_file
from linerisk.widgets import messages
from linerisk.widgets.uploads import close, turn, uploader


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
    menu = st.popover(label, icon=icon, width="stretch", key=f"menu:{label}:{turn(label.lower())}", on_change="rerun")
    if menu.open:
        with menu, st.container(width=400, key=f"menu-{label}"):
            try:
                contents()
            except StoreError as error:
                messages.error(error)


def _project_menu() -> None:
    with st.container(horizontal=True):
        if st.button("New line", icon=navigation.ICONS["new"]):
            close("project")
            st.switch_page(navigation.script("new"))
        messages.button("Open the example", _open_example, icon=":material/school:", key="menu:example")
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


def _open_example() -> None:
    drafts.open_example()
    close("project")


def _share_menu() -> None:
    st.caption(
        "A link opens a snapshot of this project, with its data, on this page. Your colleague edits their own copy."
    )
    messages.button("Make a link", drafts.share, type="primary")
    for entry in drafts.entries("share"):
        st.code(drafts.link(entry.id), language=None, wrap_lines=True)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(f"{entry.title}, {entry.age}", width="stretch")
            messages.button("Delete link", partial(drafts.unshare, entry.id), key=f"unshare:{entry.id}")
