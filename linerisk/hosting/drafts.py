"""Save each browser tab's project in the store, and open the project that the page's address names.

A project has one draft. A tab that finds its draft changed by another tab continues in a copy, so that neither tab
loses its work.
"""

from urllib.parse import urlsplit
from weakref import WeakValueDictionary

import streamlit as st

from analysis.errors import InputError
from linerisk.hosting import sign_in
from linerisk.hosting.store import EditedElsewhereError, Entry, Kind, Store, StoreError, new_id
from linerisk.project.history import History
from linerisk.project.model import Project
from linerisk.session import state
from linerisk.widgets import messages

_NOBODY = ""
# The undo history of each draft, while a session holds it. A reloaded page's old session lingers, so Undo survives.
_HISTORIES: WeakValueDictionary[str, History] = WeakValueDictionary()


def restore() -> None:
    """Load the project of a new tab: the shared link or draft in its address, or else the user's latest draft."""
    if state.is_started():
        return
    try:
        if share_id := st.query_params.get("share"):
            _open_share(share_id)
        elif asked := st.query_params.get("draft") or next((entry.id for entry in entries("draft")), None):
            reopen(asked)
            if "draft" not in st.query_params:
                st.query_params["draft"] = asked  # On its first run, the bound widget only reads the address.
        else:
            open_example()
    except InputError as error:
        open_example()
        messages.announce(f"{error} The example is shown instead.")


def keep() -> None:
    """Save the project if it has changed, and hold its draft's id in the address."""
    tab = state.tab()
    try:
        with tab.saving:
            is_copy = tab.history.project is not tab.saved and _save(tab)
    except StoreError as error:
        messages.error(f"Your changes are not being saved. {error} Download the project to keep them.")
    else:
        if tab.draft_id:
            _HISTORIES[tab.draft_id] = tab.history
        if is_copy:
            messages.announce(
                "Another browser tab has changed this project, so your edits here are now saved in a copy. "
                "The Projects page lists both versions."
            )
        if "share" in st.query_params and tab.draft_id:
            del st.query_params["share"]
    if st.query_params.get("draft", "") != (draft_id := open_draft() or ""):
        st.session_state["draft"] = draft_id
    # Only a bound widget keeps its value in the address across pages. The style sheet hides it.
    st.sidebar.text_input("Draft", key="draft", bind="query-params", max_chars=40)


def open_draft() -> str | None:
    """Return the id of the draft that this tab is editing, or None if the project has not been saved."""
    return state.tab().draft_id


def replace_project(project: Project) -> None:
    """Switch this tab to another project. The previous project stays in the user's list of projects."""
    state.set_tab(state.Tab(History(project)))


def open_example() -> None:
    """Switch this tab to the example, which is saved as a draft only once the user edits it."""
    example = Project()
    state.set_tab(state.Tab(History(example), saved=example))


def reopen(draft_id: str) -> None:
    """Switch this tab to a saved draft, with its undo history if the server still holds that history."""
    project = _load(draft_id)
    history = _HISTORIES.get(draft_id)
    if history is None or history.project != project:
        history = History(project)
    state.set_tab(state.Tab(history, draft_id, history.project))


def copy(draft_id: str) -> None:
    """Save a copy of a draft as a new project of the same user."""
    Store.from_environment().save("draft", new_id(), _owner(), _load(draft_id).copied())


def rename(draft_id: str, name: str) -> None:
    """Give a draft's line a new name."""
    if draft_id == open_draft():
        state.set_project(state.project().named(name))
    else:
        Store.from_environment().save("draft", draft_id, _owner(), _load(draft_id).named(name))


def delete(draft_id: str) -> None:
    """Delete a draft. If this tab was editing it, the tab switches to the example."""
    Store.from_environment().delete(draft_id, _owner())
    if draft_id == open_draft():
        open_example()


def entries(kind: Kind) -> list[Entry]:
    """Return the user's own drafts or shared links, newest first."""
    if owner := sign_in.owner():
        return Store.from_environment().entries(kind, owner)
    return []


def share() -> None:
    """Save a snapshot of the open project, which anyone with its link can open."""
    if not sign_in.owner():
        raise InputError(
            "The link was not made, because your browser blocks cookies and you could not delete the link later. "
            "Allow cookies for this site, and reload the page."
        )
    Store.from_environment().save("share", new_id(), _owner(), state.project())


def unshare(share_id: str) -> None:
    """Delete one of the user's shared links."""
    Store.from_environment().delete(share_id, _owner())


def link(share_id: str) -> str:
    """Return the address that opens a shared snapshot on the page that is open now."""
    return urlsplit(st.context.url or "")._replace(query=f"share={share_id}", fragment="").geturl()


def _open_share(share_id: str) -> None:
    project = Store.from_environment().load("share", share_id, _owner())
    if project is None:
        raise InputError(
            "This shared link is incomplete, or the person who made it has deleted it. Ask them for a new link."
        )
    replace_project(project)
    messages.confirm(
        "You are editing your own copy of a shared project. The original will not change.", icon=":material/link:"
    )


def _load(draft_id: str) -> Project:
    project = Store.from_environment().load("draft", draft_id, _owner())
    if project is None:
        raise InputError(
            "The project cannot be opened, because it has expired, was deleted or is someone else's. "
            "To open a colleague's project, ask them for a link made with Share."
        )
    return project


def _save(tab: state.Tab) -> bool:
    """Save the tab's project, and return True if it had to be saved as a copy because another tab changed it."""
    store = Store.from_environment()
    project = tab.history.project
    draft_id = tab.draft_id or new_id()
    try:
        store.save("draft", draft_id, _owner(), project, over=tab.saved)
    except EditedElsewhereError:
        tab.history = tab.history.after(project.copied())
        tab.draft_id = None
        _save(tab)
        return True
    tab.draft_id = draft_id
    tab.saved = project
    return False


def _owner() -> str:
    """Return the id under which this user's projects are stored."""
    # Without a cookie, the id in the address is all that guards a draft.
    return sign_in.owner() or _NOBODY
