"""Keeping each browser tab's project in the store, and opening what the address asks for.

A tab writes only to a draft that it started itself, so two tabs never overwrite each other.
"""

from urllib.parse import urlsplit

import streamlit as st

from analysis.errors import InputError
from linerisk import state
from linerisk.hosting import sign_in
from linerisk.hosting.store import Entry, Kind, Store, StoreError, new_id
from linerisk.project import Project
from linerisk.widgets import messages

_NOBODY = ""


def restore() -> None:
    """When a tab opens: the shared link or the draft in its address, or else its owner's latest draft."""
    if "project" in st.session_state:
        return
    try:
        if share_id := st.query_params.get("share"):
            _open_share(share_id)
        else:
            _open_draft()
    except InputError as error:
        st.session_state["restore_failure"] = f"{error} The example is shown instead."
    if "project" not in st.session_state:
        st.session_state["saved"] = state.project()


def keep() -> None:
    """Save the project if it has changed, and hold its draft's id in the address."""
    project = state.project()
    if project is not st.session_state.get("saved"):
        draft_id = st.session_state.setdefault("own_draft", new_id())
        try:
            Store.from_environment().save("draft", draft_id, _owner(), project)
        except StoreError as error:
            messages.error(f"Your changes are not being saved. {error} Download the project to keep them.")
        else:
            st.session_state["saved"], st.session_state["draft"] = project, draft_id
            st.query_params.pop("share", None)
            st.session_state.pop("restore_failure", None)
    if failure := st.session_state.get("restore_failure"):
        messages.error(failure)
    # Only a bound widget keeps its value in the address across pages. The style sheet hides it.
    st.sidebar.text_input("Draft", key="draft", bind="query-params", max_chars=40)


def replace_project(project: Project) -> None:
    """Work on another project. The present one stays among the earlier drafts."""
    st.session_state.pop("own_draft", None)
    state.set_project(project)


def reopen(draft_id: str) -> None:
    project = Store.from_environment().load("draft", draft_id, _owner())
    if project is None:
        raise InputError("That draft has expired.")
    replace_project(project)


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
    state.set_project(project)
    st.toast("This is your own copy of a shared project.", icon=":material/link:")


def _open_draft() -> None:
    asked = st.query_params.get("draft")
    for draft_id in [asked] if asked else [entry.id for entry in entries("draft")[:1]]:
        project = Store.from_environment().load("draft", draft_id, _owner())
        if project is None:
            raise InputError(
                "The draft in this address has expired or is someone else's. To pass a project on, use Share."
            )
        state.set_project(project)
        st.session_state["saved"], st.session_state["draft"] = project, draft_id


def _owner() -> str:
    # Without a cookie, the id in the address is all that guards a draft.
    return sign_in.owner() or _NOBODY
