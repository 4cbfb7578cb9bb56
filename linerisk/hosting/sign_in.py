"""Who is being served, and the gate that stands before every page when sign-in is set up."""

import hashlib
import json
import os
from contextlib import suppress

import streamlit as st
from streamlit import config

from linerisk.hosting import browser_cookie
from linerisk.hosting.store import Store, StoreError
from linerisk.session import navigation


def is_required() -> bool:
    return _has_secrets() and "auth" in st.secrets


def fault() -> str | None:
    """Why the site is closed. Streamlit takes a file that it cannot find or parse for none, and so for no sign-in."""
    if is_required():
        return None
    paths = st.get_option("secrets.files")
    present = [path for path in paths if os.path.lexists(path)]
    if present and not _has_secrets():
        return f"{', '.join(present)} cannot be read as secrets."
    if config.is_manually_set("secrets.files"):
        return f"secrets.files names {', '.join(paths)}, where there is no {'[auth] section' if present else 'file'}."
    return None


def admits() -> bool:
    return bool(st.user.get("is_logged_in")) if is_required() else not fault()


def owner() -> str | None:
    """A digest of the account, or else of the browser's cookie. None for a browser that refuses cookies."""
    return _digest(f"account {st.user.get('iss')} {st.user.get('sub')}") if is_required() else _browser()


def show_gate(page: str) -> None:
    st.title("Sign in", anchor=False)
    if fault():
        st.error("Sign-in is not set up correctly, so this site is closed. Its administrator has the cause in the log.")
        return
    st.markdown("This Linerisk is for one team. Sign in, and the page that you asked for will open.")
    if st.button("Sign in", type="primary", icon=":material/login:"):
        # Streamlit always comes back to the home page, so keep the address meanwhile.
        if browser := _browser():
            with suppress(StoreError):
                Store.from_environment().remember_address(browser, json.dumps([page, st.query_params.to_dict()]))
        st.login()


def resume() -> None:
    """Just after sign-in, go where the user was going."""
    if not is_required() or st.session_state.get("resumed") or not (browser := _browser()):
        return
    st.session_state["resumed"] = True
    with suppress(StoreError):
        if address := Store.from_environment().take_address(browser):
            page, query = json.loads(address)
            st.switch_page(navigation.script(page or "overview"), query_params=query)


def _has_secrets() -> bool:
    try:
        return st.secrets.load_if_toml_exists()
    except (OSError, ValueError):  # Not ours to read, or not in UTF-8.
        return False


def _browser() -> str | None:
    cookie = st.context.cookies.get(browser_cookie.NAME)
    return _digest(f"browser {cookie}") if isinstance(cookie, str) and cookie else None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
