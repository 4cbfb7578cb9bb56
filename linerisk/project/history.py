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
        if vars(edited) == vars(self.project):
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
    added = [name for name in after.scenarios if name not in before.scenarios]
    removed = [name for name in before.scenarios if name not in after.scenarios]
    if added and removed:
        return f"Rename {removed[0]} to {added[0]}"
    if added or removed:
        return f"Add {added[0]}" if added else f"Delete {removed[0]}"
    if after.active != before.active:
        return f"Switch to {after.active}"
    if after.baseline != before.baseline:
        return f"Make {after.baseline} the baseline"
    if not (differences := differing_inputs([before.scenario, after.scenario])):
        return "Edit an input"
    first, *others = differences
    more = f", and {formatting.count(len(others), 'other input')}" if others else ""
    return f"{first.label}: {' → '.join(first.values)}{more}"
