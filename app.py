"""Define the web application: the Streamlit shell, with Linerisk's own routes and cookie."""

import streamlit as st

from linerisk.hosting import health, plotly_route, start
from linerisk.hosting.browser_cookie import MIDDLEWARE
from linerisk.paths import SHELL

app = st.App(SHELL, middleware=[MIDDLEWARE], routes=[*health.ROUTES, *plotly_route.ROUTES], lifespan=start.lifespan)
