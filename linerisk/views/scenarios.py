"""Naming, duplicating, choosing and deleting scenarios."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from analysis.scenario.what_ifs import ready_what_ifs
from linerisk.project.model import MAX_NAME_LENGTH, Project
from linerisk.session import state
from linerisk.widgets import messages

_KEY = "scenarios"


def manager() -> None:
    project = state.project()
    messages.show_refusal(_KEY)
    for name in project.scenarios:
        _row(project, name)
    st.markdown("**Add a ready what-if,** made from the scenario being edited")
    with st.container(horizontal=True):
        for name, scenario in ready_what_ifs(project.scenario).items():
            _button(name, name, partial(Project.added, name=name, scenario=scenario), icon=":material/add:")


def _row(project: Project, name: str) -> None:
    key, is_active, is_baseline = f"name:{name}", name == project.active, name == project.baseline
    if st.session_state.get(key) != name:
        st.session_state[key] = name

    def rename() -> None:
        state.set_project(state.project().renamed(name, st.session_state[key]))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            "Scenario name",
            name,
            key=key,
            on_change=messages.attempt,
            args=(_KEY, rename),
            max_chars=MAX_NAME_LENGTH,
            width=300,
            label_visibility="collapsed",
        )
        _button(
            "Being edited" if is_active else "Edit", name, partial(replace, active=name), disabled=is_active, width=120
        )
        _button(
            "The baseline" if is_baseline else "Make baseline",
            name,
            partial(replace, baseline=name),
            disabled=is_baseline,
            width=130,
        )
        _button("Duplicate", name, partial(Project.added, name=name, scenario=project.scenarios[name]))
        _button("Delete", name, partial(Project.without, name=name), disabled=len(project.scenarios) == 1)


def _button(label: str, name: str, edit: Callable[[Project], Project], **options: Any) -> None:
    messages.button(label, lambda: state.set_project(edit(state.project())), key=f"{label}:{name}", **options)
