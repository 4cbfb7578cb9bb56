"""Undo and redo. A project is immutable, so a step only keeps the project on its other side."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from analysis import formatting
from analysis.compare.differences import differing_inputs
from linerisk.project.model import Project

MOST_STEPS = 50


class Step(NamedTuple):
    name: str
    project: Project


@dataclass(frozen=True, eq=False)
class History:
    """The last of `done` is the next to undo, and the last of `undone` the next to redo."""

    project: Project
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()

    def after(self, edited: Project, name: str = "") -> Self:
        """Without a `name`, the step is named by what it changed."""
        if edited == self.project:
            return self
        step = Step(name or _describe(self.project, edited), self.project)
        return type(self)(edited, (*self.done, step)[-MOST_STEPS:])

    def undo(self) -> Self:
        if not self.done:
            return self
        step = self.done[-1]
        return type(self)(step.project, self.done[:-1], (*self.undone, Step(step.name, self.project)))

    def redo(self) -> Self:
        if not self.undone:
            return self
        step = self.undone[-1]
        return type(self)(step.project, (*self.done, Step(step.name, self.project)), self.undone[:-1])


def _describe(before: Project, after: Project) -> str:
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
