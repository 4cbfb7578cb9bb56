"""Naming, duplicating, choosing and deleting scenarios."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from analysis.scenario.what_ifs import ready_what_ifs
from linerisk import state
from linerisk.escaping import for_markdown
from linerisk.project import MAX_NAME_LENGTH, Project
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
        with st.popover("Delete", disabled=len(project.scenarios) == 1, key=f"delete:{name}"):
            st.markdown(f"Delete {for_markdown(name)} and its inputs?")
            _button("Yes, delete", name, partial(Project.without, name=name), type="primary")


def _button(label: str, name: str, edit: Callable[[Project], Project], **options: Any) -> None:
    arguments = _KEY, lambda: state.set_project(edit(state.project()))
    st.button(label, key=f"{label}:{name}", on_click=messages.attempt, args=arguments, **options)
