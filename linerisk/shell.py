"""What surrounds every page. Streamlit runs this file as a script."""

import streamlit as st

from linerisk import memory, navigation
from linerisk.hosting import drafts, sign_in
from linerisk.paths import ASSETS, PACKAGE
from linerisk.widgets import sidebar

st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=220)
st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "icon.svg"), size="large")
st.html(ASSETS / "app.css")
st.html(PACKAGE / "templates" / "tables.css")
admitted = sign_in.admits()
page = st.navigation(navigation.sections(), position="sidebar" if admitted else "hidden", expanded=True)
st.set_page_config(page_title=f"{page.title} · Linerisk")
if admitted:
    sign_in.resume()
    with st.container():
        drafts.restore()
        drafts.keep()
    sidebar.show()
    page.run()
    memory.freeze_libraries()
else:
    sign_in.show_gate(page.url_path)
