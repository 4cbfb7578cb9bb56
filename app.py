import streamlit as st

from linerisk.hosting import plotly_route
from linerisk.hosting.browser_cookie import MIDDLEWARE
from linerisk.paths import SHELL

app = st.App(SHELL, routes=plotly_route.ROUTES, middleware=[MIDDLEWARE])
