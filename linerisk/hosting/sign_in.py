"""Identify the user, and require sign-in before every page when sign-in is set up."""

import hashlib
import json
import os
from contextlib import suppress

import streamlit as st
from streamlit import config

from linerisk.hosting import browser_cookie
from linerisk.hosting.store import Store, StoreError


def is_required() -> bool:
    """Return whether the server's secrets set up sign-in."""
    return _has_secrets() and "auth" in st.secrets


def fault() -> str | None:
    """Return why the sign-in settings cannot be used, or None if nothing is wrong.

    Streamlit ignores a secrets file that it cannot find or parse, which would leave the site open to everyone.
    """
    if is_required():
        return None
    paths = st.get_option("secrets.files")
    present = [path for path in paths if os.path.lexists(path)]
    if present and not _has_secrets():
        return f"{', '.join(present)} cannot be read. Check its permissions, and that it is valid TOML in UTF-8."
    if config.is_manually_set("secrets.files"):
        if present:
            return f"The option secrets.files names {', '.join(paths)}, which has no [auth] section."
        return f"The option secrets.files names {', '.join(paths)}, but there is no file at that path."
    return None


def admits() -> bool:
    """Return whether this visitor may see the pages."""
    if is_required():
        return bool(st.user.get("is_logged_in"))
    return not fault()


def owner() -> str | None:
    """Return a digest that identifies the user's account or, without sign-in, their browser.

    The result is None if there is no sign-in and the browser refuses cookies.
    """
    if is_required():
        return _digest(f"account {st.user.get('iss')} {st.user.get('sub')}")
    return _browser()


def show_gate(page: str) -> None:
    """Show the sign-in screen in place of `page`, and remember that page for after sign-in."""
    st.title("Sign in", anchor=False)
    if fault():
        st.error("Sign-in is not set up correctly, so this site is closed. Ask the administrator to check the log.")
        return
    st.markdown("This server is restricted to your team. Sign in, and the page that you asked for will open.")
    if st.button("Sign in", type="primary", icon=":material/login:"):
        # Streamlit always comes back to the home page, so keep the address meanwhile.
        if browser := _browser():
            with suppress(StoreError):
                Store.from_environment().remember_address(browser, json.dumps([page, st.query_params.to_dict()]))
        st.login()


def resume() -> None:
    """Just after sign-in, open the page that the user originally asked for."""
    from linerisk.session import navigation  # This loads every study, and the server starts without them.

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
    except (OSError, ValueError):  # The file is not readable, or is not in UTF-8.
        return False


def _browser() -> str | None:
    """Return a digest of the browser's cookie, or None if it sent no cookie."""
    cookie = st.context.cookies.get(browser_cookie.NAME)
    if isinstance(cookie, str) and cookie:
        return _digest(f"browser {cookie}")
    return None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
