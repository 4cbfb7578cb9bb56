"""Uprating options as the Python interface gives them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from analysis.scenario.alternative import Alternative
from analysis.scenario.edits import Edit
from analysis.studies.evaluation import Evaluation, Memory
from analysis.uprating import search
from analysis.uprating.candidates import Kind
from analysis.uprating.design import OptionDesign
from analysis.uprating.options import Objective, Verdict
from linerisk.project.model import Project

LineType = TypeVar("LineType")


@dataclass(frozen=True, eq=False)
class UpratingOption(Generic[LineType]):
    """Works that give a line a required rating, and make it fail no check.

    Attributes
    ----------
    name
        A description such as ``"2 × Drake at 75 °C on new towers"``.
    kind
        ``"hotter"``, ``"reconductoring"``, ``"bundle"`` or ``"new_towers"``.
    works_cost, life_cycle_cost
        The initial and the total cost of ``line.result("cost")``, in the project's currency.
    verdict
        ``"passes"``, or ``"clearance_not_checked"`` or ``"towers_not_checked"`` if the line lacks the data for a check
        on which the option depends.
    not_checked
        The keys of the checks that were not made.
    line
        The option as an alternative of the line.
    """

    name: str
    kind: Kind
    works_cost: float
    life_cycle_cost: float
    verdict: Verdict
    not_checked: tuple[str, ...]
    line: LineType = field(repr=False)


def start_of(project: Project) -> OptionDesign:
    """Return the line or alternative that is being edited, as the works to which options are added."""
    return OptionDesign(project.existing, project.alternative or Alternative())


def passing_options(
    project: Project,
    needed_mva: float | None,
    rank_by: Objective,
    memory: Memory,
    line_of: Callable[[Project], LineType],
) -> list[UpratingOption[LineType]]:
    """Return the options that fail no check, the best first. `line_of` turns each option's project into a line."""
    if needed_mva is not None:
        project = project.corrected(Edit({"capacity.needed_mva": needed_mva}))
    found = search.search(Evaluation(project.scenario, project.files, memory), start_of(project), rank_by)
    return [
        UpratingOption(
            option.name,
            option.candidate.kind,
            option.cost.initial,
            option.cost.total,
            option.verdict,
            tuple(check.key for check in option.checks("not_checked")),
            line_of(project.with_alternative(option.name, option.design.alternative)),
        )
        for option in found.options
        if not option.failures
    ]
