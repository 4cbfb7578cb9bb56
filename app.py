import streamlit as st

from linerisk.paths import SHELL

app = st.App(SHELL)
