"""The project of the browser tab that is being served, and its results."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar, cast

import streamlit as st

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from linerisk.memory import BoundedMemory
from linerisk.project import Project

Result = TypeVar("Result")
MEMORY = BoundedMemory(max_bytes=500_000_000)


def project() -> Project:
    if "project" not in st.session_state:
        st.session_state["project"] = Project()
    current: Project = st.session_state["project"]
    return current


def set_project(edited: Project) -> None:
    st.session_state["project"] = edited


def scenario() -> Scenario:
    return project().scenario


def update(changes: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> None:
    """Change the active scenario by dotted paths. If that raises InputError, nothing has changed."""
    set_project(project().with_scenario(scenario().updated(changes), files))


def evaluation(of: Scenario | None = None, files: Mapping[str, bytes] | None = None) -> Evaluation:
    """Of the active scenario, or of another one, which may refer to `files` that the project does not have yet."""
    return Evaluation(scenario() if of is None else of, {**project().files, **(files or {})}, MEMORY)


def remembered(function: Callable[..., Result], *arguments: Hashable) -> Result:
    """`function(evaluation, *arguments)`, kept until anything in the active scenario changes."""
    key = function, scenario().digest(), arguments
    return cast(Result, MEMORY.remember(key, lambda: function(evaluation(), *arguments)))


def baseline() -> Evaluation | None:
    """Of the pinned baseline, unless that is the scenario being edited."""
    current = project()
    if current.baseline is None or current.baseline == current.active:
        return None
    return evaluation(current.scenarios[current.baseline])
