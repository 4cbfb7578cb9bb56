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
from linerisk.project.memory import BoundedMemory
from linerisk.project.model import Project

MEMORY = BoundedMemory(max_bytes=1_500_000_000)  # Thirty users, each on a ten-year station.


@dataclass(eq=False)
class Tab:
    """One object, since a click can stop a run at any use of the session, and these must change together.

    `saved` is the project as the store has it under `draft_id`. The untouched example needs no draft.
    """

    history: History
    draft_id: str | None = None
    saved: Project | None = None
    saving: threading.Lock = field(default_factory=threading.Lock)


def tab() -> Tab:
    return cast(Tab, st.session_state["tab"])


def set_tab(opened: Tab) -> None:
    if is_started():  # Held, so that going back to that project finds its steps.
        st.session_state["tab before"] = tab()
    st.session_state["tab"] = opened


def is_started() -> bool:
    return "tab" in st.session_state


def project() -> Project:
    return tab().history.project


def set_project(edited: Project, step: str = "") -> None:
    """One step that can be undone."""
    current = tab()
    current.history = current.history.after(edited, step)


def scenario() -> Scenario:
    return project().scenario


def update(changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None, *, step: str = "") -> None:
    """Set inputs by their dotted paths. If that raises `InputError`, nothing has changed."""
    apply(Edit(changes), files, step=step)


def apply(edit: Edit, files: Mapping[str, bytes] | None = None, *, step: str = "") -> None:
    """Apply an edit. On a study's page, works on the existing line start an alternative, and leave the record safe."""
    set_project(project().edited(edit, files, is_what_if=page() in STUDY_KEYS), step)


def enter(opened: str) -> None:
    if page() != opened:
        st.session_state.update(visit=visit() + 1, page=opened)


def page() -> str | None:
    return cast(str | None, st.session_state.get("page"))


def visit() -> int:
    """It changes whenever the user goes to another page."""
    return int(st.session_state.get("visit", 0))


def evaluation(of: Scenario | None = None, files: Mapping[str, bytes] | None = None) -> Evaluation:
    """Of the active scenario, or of another one, which may refer to `files` that the project does not have yet."""
    return Evaluation(scenario() if of is None else of, {**project().files, **(files or {})}, MEMORY)


def existing_line() -> Evaluation | None:
    """Return the evaluation of the existing line, if an alternative is being edited."""
    if project().alternative is None:
        return None
    return evaluation(project().existing_scenario)
