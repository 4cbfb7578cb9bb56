"""The shell handles sign-in, navigation and saving around every page. Streamlit runs this file as a script."""

# ruff: noqa: E402
from copy import copy

import streamlit as st

from linerisk.hosting import warm_up

warm_up.wait()  # This must come before the other imports.

from linerisk.hosting import drafts, sign_in
from linerisk.paths import ASSETS, PACKAGE
from linerisk.project import memory
from linerisk.session import navigation, state
from linerisk.widgets import messages, sidebar, uploads

_TAP_SCRIPT = (ASSETS / "tap_after_typing.js").read_text(encoding="utf-8")


@st.fragment(run_every="1h")
def rerun_on_reconnecting() -> None:
    """Make the page rerun when it reconnects to a new session, as it does after a restart of the server.

    Streamlit does this only for a page with a timed fragment. Without that run the widgets have no callbacks, and the
    next edit is lost.
    """


@st.fragment
def show_page(page: st.Page) -> None:
    """Save the latest edit, and draw the page.

    An edit reruns only this fragment, which spares the browser from drawing the navigation again.
    """
    if not sign_in.admits():
        st.rerun()
    with st.container():
        uploads.read_pending()
        drafts.keep()
        messages.show_announcement()
    messages.show_confirmations()
    with state.MEMORY.counting_afterwards():
        copy(page).run()  # Streamlit lets each page object run only once.


st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=220)
st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "icon.svg"), size="large")
st.html(ASSETS / "app.css")
st.html(PACKAGE / "output" / "templates" / "tables.css")
admitted = sign_in.admits()
page = st.navigation(navigation.sections(), position="sidebar" if admitted else "hidden", expanded=True)
st.set_page_config(page_title=f"{page.title} · Linerisk")
if admitted:
    sign_in.resume()
    state.enter(page.url_path)
    drafts.restore()
    sidebar.show()
    with st.sidebar:
        rerun_on_reconnecting()
        st.html(f"<script>{_TAP_SCRIPT}</script>", unsafe_allow_javascript=True)
    show_page(page)
    memory.freeze_libraries()
else:
    sign_in.show_gate(page.url_path)
