"""The project of the browser tab that is being served, and its results."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, cast

import streamlit as st

from analysis.scenario.edits import Edit
from analysis.scenario.scenario import STUDY_KEYS, Scenario
from analysis.studies.evaluation import Evaluation
from linerisk.project.history import History
from linerisk.project.memory import BoundedMemory, limit_bytes
from linerisk.project.model import Project

MEMORY = BoundedMemory(limit_bytes())


@dataclass(eq=False)
class Tab:
    """The project that one browser tab has open, with its undo history.

    These fields must change together, and a click can stop a run at any access to the session, so they are one object.
    `saved` is the project as it is stored under `draft_id`. The untouched example has no draft.
    """

    history: History
    draft_id: str | None = None
    saved: Project | None = None
    saving: threading.Lock = field(default_factory=threading.Lock)


def tab() -> Tab:
    """Return the state of the browser tab that is being served."""
    return cast(Tab, st.session_state["tab"])


def set_tab(opened: Tab) -> None:
    """Replace the browser tab's project and history with another project's."""
    if is_started():  # Keeping the previous project keeps its undo history.
        st.session_state["tab before"] = tab()
    st.session_state["tab"] = opened


def is_started() -> bool:
    """Return whether this browser tab has a project yet."""
    return "tab" in st.session_state


def project() -> Project:
    """Return the project that is open in this browser tab."""
    return tab().history.project


def set_project(edited: Project, step: str = "") -> None:
    """Replace the open project with an edited one, as one step that can be undone. `step` names that step."""
    current = tab()
    current.history = current.history.after(edited, step)


def scenario() -> Scenario:
    """Return the resolved inputs of the line or alternative that is being edited."""
    return project().scenario


def update(changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None, *, step: str = "") -> None:
    """Set inputs by their dotted paths. If that raises `InputError`, nothing has changed."""
    apply(Edit(changes), files, step=step)


def apply(edit: Edit, files: Mapping[str, bytes] | None = None, *, step: str = "") -> None:
    """Apply an edit. On a study's page, a physical change to the existing line starts an alternative."""
    set_project(project().edited(edit, files, is_what_if=page() in STUDY_KEYS), step)


def enter(opened: str) -> None:
    """Record which page is open, and count a new visit if it is a different page."""
    if page() != opened:
        st.session_state.pop(f"tab:{page()}", None)
        st.session_state.update(visit=visit() + 1, page=opened)


def page() -> str | None:
    """Return the key of the page that is open."""
    return cast(str | None, st.session_state.get("page"))


def page_tab() -> str | None:
    """Return the name of the tab that the user has opened on this page during this visit, if any."""
    return cast(str | None, st.session_state.get(f"tab:{page()}"))


def open_page_tab(page_key: str, name: str) -> None:
    """Record that this tab of a page is open. The record is dropped when the user leaves that page."""
    st.session_state[f"tab:{page_key}"] = name


def visit() -> int:
    """Return a counter that rises whenever the user goes to another page."""
    return int(st.session_state.get("visit", 0))


def evaluation(of: Scenario | None = None, files: Mapping[str, bytes] | None = None) -> Evaluation:
    """Return an evaluation of the scenario being edited, or of `of`. `files` adds files that the project lacks."""
    return Evaluation(scenario() if of is None else of, {**project().files, **(files or {})}, MEMORY)


def existing_line() -> Evaluation | None:
    """Return the evaluation of the existing line, if an alternative is being edited."""
    if project().alternative is None:
        return None
    return evaluation(project().existing_scenario)
