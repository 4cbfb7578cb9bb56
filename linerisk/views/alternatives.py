"""The tab of Compare in which alternatives are added, renamed, duplicated and deleted."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from analysis.errors import InputError
from analysis.scenario.alternative import Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.what_ifs import suggested_changes
from linerisk.project.change_list import listed_changes
from linerisk.project.model import MAX_NAME_LENGTH, Project
from linerisk.session import state
from linerisk.widgets import messages

_KEY = "alternatives"


def with_suggestions(project: Project) -> Project:
    """Return the project with every suggested alternative that stays within the ranges of its inputs."""
    for name, changes in suggested_changes(project.existing_scenario).items():
        with suppress(InputError):
            project = _with_suggestion(project, name, changes)
    return project


def manager() -> None:
    """Show each alternative with its changes, and offer the suggested ones."""
    project = state.project()
    messages.show_refusal(_KEY)
    for name in project.alternatives:
        _row(project, name)
    st.markdown("**Add a suggested alternative**")
    with st.container(horizontal=True):
        for name, changes in suggested_changes(project.existing_scenario).items():
            _button(name, name, partial(_with_suggestion, name=name, changes=changes), icon=":material/add:")


def _with_suggestion(project: Project, name: str, changes: Mapping[str, Any]) -> Project:
    """Return the project with a new alternative that has this name and these changes."""
    return project.with_alternative(name, Alternative().edited(project.existing, Edit(changes)))


def _row(project: Project, name: str) -> None:
    """Show one alternative's name, its buttons and its list of changes."""
    key = f"name:{name}"
    is_active = name == project.active
    if st.session_state.get(key) != name:
        st.session_state[key] = name

    def rename() -> None:
        state.set_project(state.project().renamed(name, st.session_state[key]))

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.text_input(
            "Name of the alternative",
            name,
            key=key,
            on_change=messages.attempt,
            args=(_KEY, rename),
            max_chars=MAX_NAME_LENGTH,
            width=280,
            label_visibility="collapsed",
        )
        label = "Being edited" if is_active else "Edit"
        _button(label, name, partial(replace, active=name), disabled=is_active, width=120)
        duplicate = partial(Project.with_alternative, name=name, alternative=project.alternatives[name])
        _button("Duplicate", name, duplicate)
        _button("Delete", name, partial(Project.without, name=name))
        messages.caption("; ".join(change.text for change in listed_changes(project, name)) or "No changes yet.")


def _button(label: str, name: str, edit: Callable[[Project], Project], **options: Any) -> None:
    """Show a button that applies `edit` to the project. `name` is the alternative that the button belongs to."""
    messages.button(label, lambda: state.set_project(edit(state.project())), key=f"{label}:{name}", **options)
