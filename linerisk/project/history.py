"""Keep a project's undo and redo steps. A project is immutable, so each step simply keeps one version of it."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from analysis import formatting
from analysis.compare.differences import differing_inputs
from linerisk.project.model import Project

MOST_STEPS = 50


class Step(NamedTuple):
    """One edit: its description, and the version of the project that undoing or redoing it brings back."""

    name: str
    project: Project


@dataclass(frozen=True, eq=False)
class History:
    """The current project with its steps. Undo takes the last of `done`, and Redo takes the last of `undone`."""

    project: Project
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()

    def after(self, edited: Project, name: str = "") -> Self:
        """Return the history after an edit. Without a `name`, the step is named after what it changed."""
        if edited == self.project:
            return self
        step = Step(name or _describe(self.project, edited), self.project)
        return type(self)(edited, (*self.done, step)[-MOST_STEPS:])

    def undo(self) -> Self:
        """Return the history with the last edit undone, or unchanged if there is none."""
        if not self.done:
            return self
        step = self.done[-1]
        return type(self)(step.project, self.done[:-1], (*self.undone, Step(step.name, self.project)))

    def redo(self) -> Self:
        """Return the history with the last undone edit applied again, or unchanged if there is none."""
        if not self.undone:
            return self
        step = self.undone[-1]
        return type(self)(step.project, (*self.done, Step(step.name, self.project)), self.undone[:-1])


def _describe(before: Project, after: Project) -> str:
    """Return a short description of an edit, for the Undo and Redo buttons."""
    added = [name for name in after.alternatives if name not in before.alternatives]
    removed = [name for name in before.alternatives if name not in after.alternatives]
    if added and removed:
        return f"Rename {removed[0]} to {added[0]}"
    if removed:
        return f"Delete {removed[0]}"
    if after.active != before.active and not added:
        return f"Switch to {after.label(after.active)}"
    differences = differing_inputs([before.scenario, after.scenario])
    if not differences:
        return f"Add {added[0]}" if added else "Edit an input"
    first, *others = differences
    description = f"{first.label}: {' → '.join(first.values)}"
    if others:
        description += f", and {formatting.count(len(others), 'other input')}"
    return description
