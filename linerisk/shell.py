"""What surrounds every page. Streamlit runs this file as a script."""

import streamlit as st

from linerisk import navigation
from linerisk.paths import ASSETS

st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=220)
st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "icon.svg"), size="large")
st.html(ASSETS / "app.css")
page = st.navigation(navigation.sections(), expanded=True)
st.set_page_config(page_title=f"{page.title} · Linerisk")
page.run()
