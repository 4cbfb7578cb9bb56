"""The top of every page: the project, what is being edited, Undo and Redo, and an alternative's changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from analysis import formatting
from analysis.scenario.alternative import NEW_TOWERS
from linerisk.output.escaping import for_markdown
from linerisk.output.rendering import render
from linerisk.project.change_list import Change, listed_changes
from linerisk.project.history import History, Step
from linerisk.project.model import Project
from linerisk.session import state
from linerisk.widgets import messages

_CHANGES_IN_VIEW = 3
_CORRECT = "Correct the existing line instead"


def heading(title: str) -> DeltaGenerator:
    """Show the page's header, and return the place beside the title for badges."""
    project = state.project()
    history = state.tab().history
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False, gap="xsmall", key="header"):
            with st.container(gap=None):
                st.html(render("whereabouts.html", project=project))
                badges = st.container(horizontal=True, vertical_alignment="center")
                badges.title(title, anchor=False, width="content")
            _history_button("Undo", history.done, History.undo)
            _history_button("Redo", history.undone, History.redo)
            if project.alternatives:
                _picker(project)
            _edit_button(
                "New alternative",
                Project.with_alternative,
                icon=":material/add:",
                help="Create a copy of the existing line on which to try works, such as another conductor.",
            )
        if project.alternative:
            _changes(project)
    return badges


def _edit_button(label: str, edit: Callable[[Project], Project], *, step: str = "", **options: str) -> None:
    """Show a button that applies `edit` to the project, as one step that can be undone."""
    messages.button(label, lambda: state.set_project(edit(state.project()), step or label), **options)


def _picker(project: Project) -> None:
    """Show the box that chooses whether the existing line or an alternative is being edited."""
    st.session_state["active"] = project.active

    def switch() -> None:
        state.set_project(replace(state.project(), active=st.session_state["active"]))

    names = list(project.scenarios)
    st.selectbox(
        "Editing",
        names,
        names.index(project.active),
        project.label,
        key="active",
        on_change=switch,
        label_visibility="collapsed",
        width=200,
    )


def _changes(project: Project) -> None:
    """Show what the alternative changes, with a way to remove each change or to make them all corrections."""
    changes = listed_changes(project, project.active)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="small", key="changes"):
        with st.container():
            messages.caption(_summary(project, changes))
        if not changes:
            return
        with st.popover(formatting.count(len(changes), "change"), type="tertiary", icon=":material/list:"):
            for change in changes:
                with st.container(horizontal=True, vertical_alignment="center", wrap=False, width=520):
                    st.text(change.text, width="stretch")
                    remove = partial(Project.without_changes, paths=change.paths)
                    _edit_button("Remove", remove, step=f"Remove {change.text}", key=f"remove:{change.paths[0]}")
        messages.button(
            _CORRECT,
            _correct_existing_line,
            type="tertiary",
            icon=":material/edit:",
            help="Use this if the existing line was entered wrongly. These values become corrections, which cost "
            "nothing, and the alternative is deleted.",
        )


def _correct_existing_line() -> None:
    """Make the alternative's changes corrections, and say so, because the page itself hardly changes."""
    state.set_project(state.project().as_correction(), _CORRECT)
    messages.confirm("The existing line now has these values, and the alternative was deleted. Undo reverses this.")


def _summary(project: Project, changes: list[Change]) -> str:
    """Return a short text that lists an alternative's first few changes."""
    if not changes:
        return "This alternative has no changes yet. Change the conductor, the towers or another input on any page."
    texts = [change.text for change in changes[:_CHANGES_IN_VIEW]]
    if len(changes) > _CHANGES_IN_VIEW:
        texts.append(f"and {len(changes) - _CHANGES_IN_VIEW} more")
    summary = f"This alternative changes the existing line. {'; '.join(texts)}."
    if project.scenario.has_new_towers and not any(NEW_TOWERS in change.paths for change in changes):
        summary += " A different design wind means that the towers are replaced."
    return summary


def _history_button(verb: str, steps: tuple[Step, ...], move: Callable[[History], History]) -> None:
    """Show the Undo or the Redo button. `steps` are the steps that it can take, with the next one last."""
    step = for_markdown(steps[-1].name) if steps else "there is no such step yet"

    def go() -> None:
        tab = state.tab()
        tab.history = move(tab.history)
        messages.confirm(f"This edit was {verb.lower()}ne: {step}", icon=f":material/{verb.lower()}:")

    st.button(
        verb, key=verb, icon=f":material/{verb.lower()}:", help=f"{verb}: {step}", disabled=not steps, on_click=go
    )
