"""The menus for the project as a whole."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from linerisk.hosting import drafts, sign_in
from linerisk.hosting.store import StoreError
from linerisk.project import file as project_file
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.uploads import close, turn, uploader


def show() -> None:
    """Show the Project and Share menus in the sidebar, and a sign-out button if users sign in."""
    with st.sidebar, st.container(gap="xsmall"):
        _menu("Project", ":material/folder_open:", _project_menu)
        _menu("Share", ":material/link:", _share_menu)
        if sign_in.is_required():
            st.button("Sign out", icon=":material/logout:", type="tertiary", on_click=st.logout)


def _menu(label: str, icon: str, contents: Callable[[], None]) -> None:
    """Show a pop-up menu, and draw its contents only while it is open."""
    menu = st.popover(label, icon=icon, width="stretch", key=f"menu:{label}:{turn(label.lower())}", on_change="rerun")
    if menu.open:
        with menu, st.container(width=500, key=f"menu-{label}"):
            try:
                contents()
            except StoreError as error:
                messages.error(error)


def _project_menu() -> None:
    """Show the actions that start, open and download a project."""
    tab = state.tab()
    with st.container(horizontal=True):
        if st.button("New line", icon=navigation.icon("new")):
            close("project")
            st.switch_page(navigation.script("new"))
        messages.button("Open the example", _open_example, icon=":material/school:", key="menu:example")
        st.download_button(
            "Download project",
            # An edit does not redraw this menu, so the project is read on the click.
            lambda: project_file.write(tab.history.project),
            project_file.stem(state.project()) + project_file.EXTENSION,
            help="Save one file that holds the line with all its alternatives, tables and station files.",
            on_click="ignore",
            icon=":material/download:",
        )
    uploader("project", "Open a project", lambda files: drafts.replace_project(project_file.read(*files.popitem())))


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
