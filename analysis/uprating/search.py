"""The search for the cheapest uprating option, by branch and bound.

Every candidate has a lower bound on its cost. The candidate with the lowest bound is always the next to be worked on,
which raises its bound or rejects it. The first option to be finished in that order is therefore the cheapest of all.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Literal, NamedTuple

from analysis.errors import InputError
from analysis.studies import capacity
from analysis.studies.evaluation import Evaluation
from analysis.uprating import options, slack
from analysis.uprating.candidates import KINDS, Candidate, candidates
from analysis.uprating.design import OptionDesign
from analysis.uprating.designer import Designer
from analysis.uprating.findings import Rejection, UpratingOptions, notes
from analysis.uprating.options import OBJECTIVES, Failure, Objective, Option
from analysis.uprating.structures import TowerLimits

Progress = Callable[[float, str], object]
Stage = Literal["draft", "design", "refine", "checks", "done"]
# The other kinds of option are shown only for comparison, so few of their candidates enter each stage. The life-cycle
# cost varies little between neighbouring conductors, so fewer are enough for it.
_EFFORT_FOR_OTHER_KINDS: dict[Objective, dict[Stage, int]] = {
    "works": {"draft": 30, "design": 8},
    "life_cycle": {"draft": 10, "design": 5},
}
# Works on conductors may be unable to correct a failure that the line has already. The search for an option that
# corrects it ends after this many options that have no other fault.
_MOST_WITH_INHERITED_FAILURE = 6
_STEPS_TO_HALF_WAY = 60


class _Step(NamedTuple):
    """A lower bound on a candidate's cost, and the stage that it has to go through next."""

    bound: float
    stage: Stage


def _no_progress(share: float, doing: str) -> None:
    """Discard a report of progress."""


def search(
    evaluation: Evaluation,
    start: OptionDesign,
    objective: Objective = "works",
    progress: Progress = _no_progress,
    catalogue: Collection[str] | None = None,
) -> UpratingOptions:
    """Return the cheapest option that fails no check, and a good option of each other kind.

    The options add to the works of `start`, whose line `evaluation` evaluates. `catalogue` limits the conductors that
    are taken from the built-in catalogue.
    """
    if objective not in OBJECTIVES:
        raise InputError(f"Options cannot be ranked by '{objective}'. Choose 'works' or 'life_cycle'.")
    progress(0, "Assessing the line as it is")
    designer = Designer(evaluation, start)
    every_candidate = candidates(evaluation.scenario, catalogue, designer.existing)
    progress(0.05, "Screening the catalogue")
    state = _Search(designer, objective, every_candidate, progress)
    best = state.cheapest(state.feasible, accepts_inherited=False, effort={})
    offered = [best] if best else []
    for kind in KINDS:
        if best is None or kind != best.candidate.kind:
            of_kind = [candidate for candidate in state.feasible if candidate.kind == kind]
            if option := state.cheapest(of_kind, accepts_inherited=True, effort=_EFFORT_FOR_OTHER_KINDS[objective]):
                offered.append(option)
    offered.sort(key=lambda option: (bool(option.failures), options.amount(option.cost, objective)))
    rated = capacity.STUDY.evaluate(evaluation)
    shown = {option.candidate for option in offered}
    return UpratingOptions(
        objective=objective,
        needed_mva=designer.needed_mva,
        present_mva=rated.limits.mva(rated.governing.current_a),
        currency=evaluation.scenario.cost.currency,
        options=offered,
        also_studied=[option for candidate, option in state.finished.items() if candidate not in shown],
        rejections=[rejection for candidate, rejection in state.rejections.items() if candidate not in shown],
        candidate_count=len(every_candidate),
        is_complete=state.is_complete,
        notes=notes(designer, is_complete=state.is_complete),
    )


class _Search:
    """The state of one search. A later pass over the same candidates reuses the work of the earlier ones."""

    def __init__(self, designer: Designer, objective: Objective, every: list[Candidate], progress: Progress) -> None:
        self._designer = designer
        self._objective: Objective = objective
        self._progress = progress
        self._steps_taken = 0
        self._last_failed_study = ""
        self._light_enough_kg_m = 0.0
        self._first_bounds: dict[Candidate, float] = {}
        self._bounds: dict[OptionDesign, float] = {}
        self.finished: dict[Candidate, Option] = {}
        self.rejections: dict[Candidate, Rejection] = {}
        self.is_complete = True
        for candidate in every:
            try:
                designer.require_rating(candidate)
            except InputError as refusal:
                self.rejections[candidate] = Rejection(candidate, str(refusal), most_mva=designer.most_mva(candidate))
            else:
                self._first_bounds[candidate] = options.amount(designer.first_bound(candidate), objective)
        self.feasible = list(self._first_bounds)

    def cheapest(self, among: list[Candidate], *, accepts_inherited: bool, effort: dict[Stage, int]) -> Option | None:
        """Return the cheapest acceptable option, or None. `effort` limits how many candidates enter each stage."""
        on_existing_towers = [candidate for candidate in self.feasible if not candidate.on_new_towers]
        towers = TowerLimits(on_existing_towers, partial(self._overload, accepts_inherited=accepts_inherited))
        steps = [self._steps(candidate, towers, accepts_inherited=accepts_inherited) for candidate in among]
        queue = [(_Step(self._first_bounds[candidate], "refine"), index) for index, candidate in enumerate(among)]
        heapq.heapify(queue)
        entered = Counter[Stage]()
        while queue:
            step, index = heapq.heappop(queue)
            candidate = among[index]
            if step.stage == "done":
                return self.finished[candidate]
            entered[step.stage] += 1
            if step.stage in effort and entered[step.stage] > effort[step.stage]:
                continue
            if step.stage != "refine":
                self._report(candidate)
            try:
                heapq.heappush(queue, (next(steps[index]), index))
            except InputError as refusal:
                self.rejections[candidate] = Rejection(candidate, str(refusal), least_cost=step.bound)
                inheriting = sum(option.verdict == "still_fails" for option in self.finished.values())
                if not accepts_inherited and inheriting >= _MOST_WITH_INHERITED_FAILURE:
                    self.is_complete = False
                    return None
        return None

    def _steps(self, candidate: Candidate, towers: TowerLimits, *, accepts_inherited: bool) -> Iterator[_Step]:
        """Take a candidate through its stages, yielding its bound before each. A rejection raises `InputError`."""
        designer = self._designer
        if not candidate.on_new_towers and (reason := towers.why_overloaded(candidate)):
            raise InputError(reason)
        if candidate.kind in ("reconductoring", "bundle") and candidate.mass_kg_m > self._light_enough_kg_m:
            slack.require_light_enough(designer.evaluation, candidate.mass_kg_m)
            self._light_enough_kg_m = candidate.mass_kg_m
        yield _Step(options.amount(designer.first_bound(candidate), self._objective), "draft")
        design = designer.draft(candidate)
        bound = self._bound(candidate, design)
        yield _Step(bound, "design")
        for improved in designer.designs(candidate):
            if improved is not design:
                design = improved
                bound = self._bound(candidate, design)
                yield _Step(bound, "refine")
        yield _Step(bound, "checks")
        # Similar candidates fail in the same study, so the last one that failed is run first and alone.
        found = designer.failures_in(self._last_failed_study, design)
        if failure := options.disqualifying(found, accepts_inherited=True):
            raise InputError(failure.reason)
        option = self.finished[candidate] = designer.option(candidate, design)
        if failure := options.disqualifying(option.failures, accepts_inherited=accepts_inherited):
            self._last_failed_study = failure.study_key
            raise InputError(failure.reason)
        yield _Step(options.amount(option.cost, self._objective), "done")

    def _bound(self, candidate: Candidate, design: OptionDesign) -> float:
        """Return a lower bound on the objective for any design that adds to this one."""
        if design not in self._bounds:
            cost = self._designer.bound(candidate, design, with_collapses=self._objective == "life_cycle")
            self._bounds[design] = options.amount(cost, self._objective)
        return self._bounds[design]

    def _overload(self, candidate: Candidate, *, accepts_inherited: bool) -> Failure | None:
        """Return the structural failure that rules a candidate out on the existing towers, if there is one."""
        self._report(candidate)
        found = self._designer.structural_failures(candidate)
        return options.disqualifying(found, accepts_inherited=accepts_inherited)

    def _report(self, candidate: Candidate) -> None:
        """Report progress. The number of steps is not known in advance, so the share approaches 1 ever more slowly."""
        self._steps_taken += 1
        share = self._steps_taken / (self._steps_taken + _STEPS_TO_HALF_WAY)
        self._progress(0.1 + 0.9 * share, f"Studying {candidate.name()}")
