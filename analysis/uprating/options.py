"""An uprating option: an alternative with its rating, its costs and the result of every check."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from analysis.checks import Check
from analysis.conductors.families import ANNEALING_C
from analysis.cost.assessment import LifeCycleCost
from analysis.cost.changes import WorkItem
from analysis.results import StudyResult
from analysis.studies import conclusion, towers
from analysis.studies.outcomes import Outcome
from analysis.uprating.candidates import Candidate
from analysis.uprating.design import OptionDesign

Objective = Literal["works", "life_cycle"]
OBJECTIVES: dict[Objective, str] = {"works": "Cost of works", "life_cycle": "Life-cycle cost"}
Verdict = Literal["passes", "clearance_not_checked", "towers_not_checked", "still_fails", "fails"]
VERDICTS: dict[Verdict, str] = {
    "passes": "Passes",
    "clearance_not_checked": "Clearance not checked",
    "towers_not_checked": "Extra tower load not checked",
    "still_fails": "Keeps an existing failure",
    "fails": "Fails",
}
_SAME_VALUE = 1.001
_NEARLY = 0.05


@dataclass(frozen=True)
class Failure:
    """A check that an option fails. It `is_inherited` if the line fails it already, and by at least as much."""

    study_key: str
    check: Check
    is_inherited: bool

    @property
    def reason(self) -> str:
        """The name of the check, and why it fails."""
        if self.check.preliminary_status:
            return f"{self.check.label} would fail on preliminary values."
        return f"{self.check.label} fails. {self.check.reason}"

    @property
    def is_narrow(self) -> bool:
        """Whether the check's value is within 5 % of its limit."""
        check = self.check
        return check.value is not None and bool(check.limit) and abs(check.value / (check.limit or 1) - 1) <= _NEARLY


@dataclass(frozen=True, eq=False)
class Option:
    """A designed alternative that has been through every study. `has_clearance` says whether clearance was checked."""

    candidate: Candidate
    design: OptionDesign
    rating_a: float
    rating_mva: float
    cost: LifeCycleCost
    works: tuple[WorkItem, ...]
    outcomes: tuple[Outcome[StudyResult], ...]
    failures: tuple[Failure, ...]
    has_clearance: bool

    @property
    def name(self) -> str:
        """A name such as "2 × Drake at 75 °C on new towers"."""
        return self.candidate.name(self.design.scenario.line.max_temperature_c)

    @property
    def verdict(self) -> Verdict:
        """Whether the option passes, and if not, the most serious reason."""
        if any(not failure.is_inherited for failure in self.failures):
            return "fails"
        if self.failures:
            return "still_fails"
        if not self.has_clearance:
            return "clearance_not_checked"
        if self._tower_load > 1 and not self._has_tower_checks:
            return "towers_not_checked"
        return "passes"

    def checks(self, *statuses: str) -> list[Check]:
        """Return the option's checks that have one of these statuses."""
        return [check for outcome in self.outcomes for check in outcome.checks if check.status in statuses]

    def reservations(self, already_named: Sequence[Check] = ()) -> list[str]:
        """Return sentences on the checks that fail, are marginal or were not made, and on risks that no check covers.

        A check that was not made is left out if it is `already_named` elsewhere.
        """
        named = {check.key for check in already_named}
        sentences = [failure.reason for failure in self.failures if not failure.is_inherited]
        if inherited := [failure.check for failure in self.failures if failure.is_inherited]:
            sentences.append(f"As on the existing line, these checks fail: {conclusion.labels(inherited)}.")
        if marginal := self._marginal:
            sentences.append(f"These checks are marginal: {conclusion.labels(marginal)}.")
        if not_made := [check for check in self.checks("not_checked") if check.key not in named]:
            sentences.append(f"These checks were not made: {conclusion.labels(not_made)}.")
        if self._tower_load > 1:
            percent = 100 * self._tower_load
            sentences.append(f"The wind load on the most loaded tower is {percent:.1f} % of its design load.")
        if self._anneals:
            sentences.append(f"The conductor's aluminium anneals (loses strength) above {ANNEALING_C:g} °C.")
        return sentences

    @property
    def passes_clearly(self) -> bool:
        """Whether the option passes with no marginal check, and without annealing its conductor."""
        return self.verdict == "passes" and not self._marginal and not self._anneals

    @property
    def _marginal(self) -> list[Check]:
        """The checks that are marginal, or would be if their preliminary values were accepted."""
        return [check for check in self.checks("marginal", "not_checked") if check.expected_status == "marginal"]

    @property
    def _anneals(self) -> bool:
        """Whether hard-drawn aluminium would lose strength at the design temperature."""
        design_c = self.design.scenario.line.max_temperature_c or 0
        return design_c > ANNEALING_C and not self.candidate.conductor.is_made_for_heat

    @property
    def _tower_load(self) -> float:
        """The wind load on the tower that is raised most, as a share of its design load."""
        return round(towers.greatest_load_ratio(self.design.scenario), 3)

    @property
    def _has_tower_checks(self) -> bool:
        """Whether any structural check that responds to the conductors was made."""
        return any(
            outcome.study.topic == "structures"
            and outcome.study.reads(outcome.scenario).can_change_result("line.bundle")
            and outcome.status != "not_checked"
            for outcome in self.outcomes
        )


def amount(cost: LifeCycleCost, objective: Objective) -> float:
    """Return the cost by which options are ranked."""
    if objective == "works":
        return cost.initial
    return cost.total


def failures(outcome: Outcome[StudyResult], present: Sequence[Outcome[StudyResult]]) -> list[Failure]:
    """Return the checks of a study that fail or would fail on preliminary values. `present` is the line before works.

    A study that refuses the option's inputs counts as one failure.
    """
    before = next((earlier for earlier in present if earlier.study is outcome.study), None)
    if outcome.result is None:
        if outcome.lacks_facts:
            return []
        refusal = Check(outcome.study.key, outcome.study.title, "fail", outcome.failure)
        return [Failure(outcome.study.key, refusal, before is not None and before.failure == outcome.failure)]
    # An uprating exists to meet the checks of rating and clearance, so the line's failing them excuses nothing.
    if outcome.study.topic == "ratings":
        before = None
    return [
        Failure(outcome.study.key, check, before is not None and _fails_no_more(check, before.check(check.key)))
        for check in outcome.checks
        if check.expected_status == "fail"
    ]


def disqualifying(found: Iterable[Failure], *, accepts_inherited: bool) -> Failure | None:
    """Return the first failure that rules an option out, or None. A failure that the works cause comes first."""
    counted = [failure for failure in found if not (accepts_inherited and failure.is_inherited)]
    return min(counted, key=lambda failure: failure.is_inherited, default=None)


def _fails_no_more(check: Check, earlier: Check | None) -> bool:
    """Return whether a failed check failed before too, and was then at least as far from its limit."""
    if earlier is None or earlier.expected_status != "fail":
        return False
    if check.value is None or check.limit is None or earlier.value is None or earlier.limit is None:
        return check.reason == earlier.reason
    return abs(check.value - check.limit) <= _SAME_VALUE * abs(earlier.value - earlier.limit)
