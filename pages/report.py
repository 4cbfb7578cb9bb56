"""The report's subject and sign-off, with a preview and the downloads."""

import streamlit as st

from linerisk.report import as_html
from linerisk.report.contents import gather
from linerisk.session import state
from linerisk.views import report
from linerisk.widgets import messages
from linerisk.widgets.header import heading
from linerisk.widgets.page import inputs_and_answer

heading("Report")
project = state.project()
inputs, main = inputs_and_answer(answer_width=2.8)
with inputs:
    report.sign_off()
with main:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        with st.container():
            scope = f"This report is about “{project.label(project.active)}”."
            if project.alternatives:
                scope += " To report on another alternative, choose it at the top of the page."
            messages.caption(f"{scope} The preview leaves out the charts and the appendix.")
        report.downloads()
    with st.spinner("Running every study…"), st.container(key="preview"):
        st.iframe(as_html.preview(gather(project, state.MEMORY)), height=560, alt="Preview of the report")
