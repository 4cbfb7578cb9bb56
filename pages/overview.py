"""The home page."""

import streamlit as st

from linerisk import navigation

st.switch_page(navigation.script("rating"))
