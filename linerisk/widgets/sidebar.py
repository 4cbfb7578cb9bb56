"""The menus for the project as a whole."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from textwrap import shorten

import streamlit as st

from linerisk import report
from linerisk.hosting import drafts, sign_in
from linerisk.hosting.store import StoreError
from linerisk.project import file as project_file
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.uploads import close, turn, uploader

_SIGNING = "signing"


def show() -> None:
    """Show the Project and Share menus in the sidebar, and a sign-out button if users sign in."""
    with st.sidebar, st.container(gap="xsmall"):
        if not _menu("Project", ":material/folder_open:", _project_menu):
            st.session_state.pop(_SIGNING, None)
        _menu("Share", ":material/link:", _share_menu)
        if sign_in.is_required():
            st.button("Sign out", icon=":material/logout:", type="tertiary", on_click=st.logout)


def _menu(label: str, icon: str, contents: Callable[[], None]) -> bool:
    """Show a pop-up menu, draw its contents only while it is open, and return whether it is open."""
    menu = st.popover(label, icon=icon, width="stretch", key=f"menu:{label}:{turn(label.lower())}", on_change="rerun")
    if menu.open:
        with menu, st.container(width=480, key=f"menu-{label}"):
            try:
                contents()
            except StoreError as error:
                messages.error(error)
    return bool(menu.open)


def _project_menu() -> None:
    """Show the actions that start, open and download a project or its report."""
    # The sign-off is edited on its own, or a click on a download could arrive before the text that was just typed.
    if st.session_state.get(_SIGNING):
        _sign_off()
        st.button("Done", type="primary", on_click=st.session_state.pop, args=(_SIGNING, None))
        return
    with st.container(horizontal=True):
        if st.button("New line", icon=navigation.icon("new")):
            close("project")
            st.switch_page(navigation.script("new"))
        messages.button("Open the example", _open_example, icon=":material/school:", key="menu:example")
    project = state.project()
    stem = re.sub(r"\W+", "-", project.scenario.line.name.lower()).strip("-") or "line"
    download = partial(st.download_button, on_click="ignore", icon=":material/download:")
    signed = project.sign_off
    stated = [f"{signed.spec(name).label}: {text}" for name, text in signed if isinstance(text, str) and text]
    st.markdown("**Report**")
    st.text(
        "\n".join(shorten(text, 70) for text in stated) or "The report has no author, approver or recommendation yet."
    )
    st.button("Edit the sign-off", icon=":material/edit:", on_click=st.session_state.update, kwargs={_SIGNING: True})
    with st.container(horizontal=True):
        for label, suffix in (("Report", ".html"), ("Workbook", ".xlsx")):
            download(label, partial(report.write, project, suffix, state.MEMORY), stem + suffix)
        explanation = "Save one file that holds the line with all its alternatives, tables and station files."
        download(
            "Download project", partial(project_file.write, project), stem + project_file.EXTENSION, help=explanation
        )
    uploader("project", "Open a project", lambda files: drafts.replace_project(project_file.read(*files.popitem())))


def _sign_off() -> None:
    """Show the boxes for the report's author, approver, revision and recommendation."""
    signed = state.project().sign_off

    def box(widget: Callable[..., object], name: str, **options: object) -> None:
        spec = signed.spec(name)
        value = signed.get(name)
        key = f"sign_off:{name}:{value}"  # A new key makes the box show a value that Undo has restored.

        def store() -> None:
            project = state.project()
            state.set_project(
                replace(project, sign_off=project.sign_off.updated({name: st.session_state[key]})), spec.label
            )

        limit = {"max_chars": spec.most_items} if spec.most_items else {}
        widget(spec.label, value, key=key, on_change=store, **limit, **options)

    for column, name in zip(st.columns([2, 2, 1], gap="xsmall"), ("author", "approver", "revision"), strict=True):
        box(column.text_input, name)
    box(st.text_area, "recommendation", height=80, placeholder=signed.spec("recommendation").help)
    box(st.checkbox, "has_appendix")


def _open_example() -> None:
    drafts.open_example()
    close("project")


def _share_menu() -> None:
    """Show the button that makes a link to this project, and the links that the user has already made."""
    st.caption(
        "A link opens a copy of this project as it is now, with its data, on this page. "
        "Changes that your colleague makes do not affect your project."
    )
    messages.button("Make a link", drafts.share, type="primary")
    for entry in drafts.entries("share"):
        st.code(drafts.link(entry.id), language=None, wrap_lines=True)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.text(f"{entry.title}, {entry.age}", width="stretch")
            messages.button("Delete link", partial(drafts.unshare, entry.id), key=f"unshare:{entry.id}")
