"""These views edit the report's subject and sign-off, and offer its downloads."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from linerisk import report
from linerisk.output.escaping import for_markdown
from linerisk.project import file as project_file
from linerisk.project.sign_off import MAX_RECOMMENDATION_LENGTH, SUBJECTS
from linerisk.report import logo
from linerisk.report.subjects import subject_of
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.uploads import uploader


def sign_off() -> None:
    """Show the inputs for the report's subject, recommendation, names, logo and appendix."""
    project = state.project()
    signed = project.sign_off
    subject = subject_of(project)
    _box(st.selectbox, "subject", subject, list(SUBJECTS), list(SUBJECTS).index(subject), SUBJECTS.get)
    _recommendation()
    for name in ("author", "approver", "revision"):
        _box(st.text_input, name, signed.get(name), signed.get(name), signed.spec(name).most_items)
    if signed.logo:
        messages.button("Remove the logo", partial(_store, "logo", ""), icon=":material/delete:")
    else:
        uploader("logo", "Logo (PNG or JPEG)", lambda files: _store("logo", logo.encoded(*files.popitem())))
    _box(st.checkbox, "has_appendix", signed.has_appendix, signed.has_appendix)


def downloads() -> None:
    """Show the Download menu.

    Opening the menu runs the page again, so the files hold any text that was typed just before the click.
    """
    menu = st.popover("Download", icon=":material/download:", type="primary", key="menu:Download", on_change="rerun")
    if not menu.open:
        return
    project = state.project()
    formats = (
        (".html", "Report", "Open this file in your browser, and print it to PDF."),
        (".xlsx", "Workbook", "It has every input, result and table."),
        (".json", "JSON", "It has the inputs and results for other programs to read."),
    )
    with menu:
        for suffix, label, explanation in formats:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False, width=460):
                content = partial(report.write, project, suffix, state.MEMORY)
                st.download_button(label, content, project_file.stem(project) + suffix, on_click="ignore", width=120)
                st.caption(explanation)


def _recommendation() -> None:
    """Show the box for the recommendation on the line or alternative that is being edited."""
    project = state.project()
    key = f"recommendation:{project.active}:{project.recommendation}"
    st.text_area(
        for_markdown(f"Recommendation on “{project.label(project.active)}”"),
        project.recommendation,
        height=110,
        max_chars=MAX_RECOMMENDATION_LENGTH,
        key=key,
        help="Your recommendation is printed on the first page. Each alternative has its own.",
        on_change=lambda: state.set_project(state.project().recommending(st.session_state[key]), "Recommendation"),
    )


def _box(widget: Callable[..., object], name: str, value: object, *arguments: object) -> None:
    """Show the widget for one field of the sign-off, with these further arguments."""
    spec = state.project().sign_off.spec(name)
    key = f"sign_off:{name}:{value}"  # A new key makes the box show a value that Undo has restored.
    widget(spec.label, *arguments, key=key, help=spec.help, on_change=lambda: _store(name, st.session_state[key]))


def _store(name: str, value: object) -> None:
    """Set one field of the sign-off, as a step that can be undone."""
    project = state.project()
    signed = project.sign_off.updated({name: value})
    state.set_project(replace(project, sign_off=signed), signed.spec(name).label)
