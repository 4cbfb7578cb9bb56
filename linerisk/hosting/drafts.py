"""Keeping each browser tab's project in the store, and opening what the address asks for.

A project has one draft. A tab that finds it changed by another tab carries on in a copy, so neither loses its work.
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
# By draft, for as long as a session holds them. That of a reloaded page lingers, so Undo outlives the reload.
_HISTORIES: WeakValueDictionary[str, History] = WeakValueDictionary()


def restore() -> None:
    """When a tab opens: the shared link or the draft in its address, or else its owner's latest draft."""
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
            messages.announce("Another tab has changed this project, so this one goes on in a copy. Projects has both.")
        if "share" in st.query_params and tab.draft_id:
            del st.query_params["share"]
    if st.query_params.get("draft", "") != (draft_id := open_draft() or ""):
        st.session_state["draft"] = draft_id
    # Only a bound widget keeps its value in the address across pages. The style sheet hides it.
    st.sidebar.text_input("Draft", key="draft", bind="query-params", max_chars=40)


def open_draft() -> str | None:
    return state.tab().draft_id


def replace_project(project: Project) -> None:
    """Work on another project. The present one stays among the user's projects."""
    state.set_tab(state.Tab(History(project)))


def open_example() -> None:
    example = Project()
    state.set_tab(state.Tab(History(example), saved=example))


def reopen(draft_id: str) -> None:
    project = _load(draft_id)
    history = _HISTORIES.get(draft_id)
    if history is None or history.project != project:
        history = History(project)
    state.set_tab(state.Tab(history, draft_id, history.project))


def copy(draft_id: str) -> None:
    Store.from_environment().save("draft", new_id(), _owner(), _load(draft_id).copied())


def rename(draft_id: str, name: str) -> None:
    if draft_id == open_draft():
        state.set_project(state.project().named(name))
    else:
        Store.from_environment().save("draft", draft_id, _owner(), _load(draft_id).named(name))


def delete(draft_id: str) -> None:
    Store.from_environment().delete(draft_id, _owner())
    if draft_id == open_draft():
        open_example()


def entries(kind: Kind) -> list[Entry]:
    """The user's own, newest first."""
    if owner := sign_in.owner():
        return Store.from_environment().entries(kind, owner)
    return []


def share() -> None:
    if not sign_in.owner():
        raise InputError("Allow cookies for this site, and reload: without them you could not delete the link.")
    Store.from_environment().save("share", new_id(), _owner(), state.project())


def unshare(share_id: str) -> None:
    Store.from_environment().delete(share_id, _owner())


def link(share_id: str) -> str:
    """To the page that is open now."""
    return urlsplit(st.context.url or "")._replace(query=f"share={share_id}", fragment="").geturl()


def _open_share(share_id: str) -> None:
    project = Store.from_environment().load("share", share_id, _owner())
    if project is None:
        raise InputError("This shared link is incomplete, or its maker has deleted it.")
    replace_project(project)
    st.toast("This is your own copy of a shared project.", icon=":material/link:")


def _load(draft_id: str) -> Project:
    project = Store.from_environment().load("draft", draft_id, _owner())
    if project is None:
        raise InputError("That project has expired, was deleted or is someone else's. To pass one on, use Share.")
    return project


def _save(tab: state.Tab) -> bool:
    """Whether it had to carry on in a copy."""
    store, project, draft_id = Store.from_environment(), tab.history.project, tab.draft_id or new_id()
    try:
        store.save("draft", draft_id, _owner(), project, over=tab.saved)
    except EditedElsewhereError:
        tab.history, tab.draft_id = tab.history.after(project.copied()), None
        _save(tab)
        return True
    tab.draft_id, tab.saved = draft_id, project
    return False


def _owner() -> str:
    # Without a cookie, the id in the address is all that guards a draft.
    return sign_in.owner() or _NOBODY
