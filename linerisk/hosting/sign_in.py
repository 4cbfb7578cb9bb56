"""Who is being served, and the gate that stands before every page when sign-in is set up."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

import streamlit as st

from linerisk.hosting import browser_cookie
from linerisk.hosting.store import Store, StoreError
from linerisk.session import navigation


def is_required() -> bool:
    return st.secrets.load_if_toml_exists() and "auth" in st.secrets


def admits() -> bool:
    return not _secrets_are_broken() and (not is_required() or bool(st.user.get("is_logged_in")))


def owner() -> str | None:
    """A digest of the account, or else of the browser's cookie. None for a browser that refuses cookies."""
    return _digest(f"account {st.user.get('iss')} {st.user.get('sub')}") if is_required() else _browser()


def show_gate(page: str) -> None:
    st.title("Sign in", anchor=False)
    if _secrets_are_broken():
        st.error(
            "This server's secrets.toml cannot be read, so nobody can sign in. Ask its administrator to correct it."
        )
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


def _secrets_are_broken() -> bool:
    """Streamlit treats a file that it cannot parse as no file, which would switch sign-in off."""
    return not st.secrets.load_if_toml_exists() and any(Path(path).is_file() for path in st.get_option("secrets.files"))


def _browser() -> str | None:
    cookie = st.context.cookies.get(browser_cookie.NAME)
    return _digest(f"browser {cookie}") if isinstance(cookie, str) and cookie else None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
