"""What the rest of the product needs to know about a study."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from analysis.checks import Check
from analysis.inputs import specs, within
from analysis.notes import Note
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.scenario.provenance import Borrowed, Origin
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads

Result_co = TypeVar("Result_co", bound=StudyResult, covariant=True)
Topic = Literal["ratings", "insulation", "structures"]
_HEAD = "line.tower.head"


@dataclass(frozen=True)
class Target:
    """A study's main check: one of its figures must not exceed a limit that the user sets.

    `figure` is the figure's key, and `path` is the input that holds the limit. The limit is multiplied by `scale` to
    give it the figure's `unit`. If `asked_by` names an input, the check is made only once that input has a value.
    `explain` takes the check and the study's result, and returns the check with a reason in the study's own terms.
    """

    key: str
    label: str
    figure: str
    path: str
    unit: str
    scale: float = 1.0
    asked_by: str | None = None
    explain: Callable[[Check, Any], Check] | None = None

    def limit(self, scenario: Scenario) -> float:
        """Return the limit, in the figure's unit."""
        return self.scale * float(scenario.get(self.path))


def _nothing(evaluation: Evaluation) -> tuple[()]:
    return ()


def _always_applies(scenario: Scenario) -> str:
    return ""


def _as_entered(evaluation: Evaluation) -> Scenario:
    return evaluation.scenario


@dataclass(frozen=True, eq=False)
class Study(Generic[Result_co]):
    """The declaration of one study.

    Attributes
    ----------
    key
        The name of the study's field of `Scenario`, and of its module in this package.
    topic
        The planner's task that the study belongs to.
    compute
        Calculates the result, once the required facts are known to be there.
    headline
        The key of the figure that stands for the whole result.
    reads
        Declares the inputs that the study reads, and what it assumes where they are blank.
    target
        The main check. A study with no target and no other check is evidence for another study.
    check_labels, checks
        The labels of the study's other checks by key, and the function that makes those which apply. A check with the
        target's key replaces the main check.
    notes
        Gives the notes that need more of the scenario than the result holds.
    why_not_applicable
        Returns the reason why the study does not apply to a line, or an empty string if it applies.
    inputs_used
        Returns the scenario with any input replaced that the study substitutes by itself.
    facts_not_used
        The facts that a check does not depend on, by its key. A typical value for them leaves that check final.
    has_independent_checks
        Whether `checks` decides which checks are preliminary. Otherwise a preliminary note applies to all of them.
    """

    key: str
    topic: Topic
    compute: Callable[[Evaluation], Result_co]
    headline: str
    reads: Callable[[Scenario], Reads]
    target: Target | None = None
    check_labels: Mapping[str, str] = field(default_factory=dict)
    checks: Callable[[Evaluation], Iterable[Check]] = _nothing
    notes: Callable[[Evaluation], Iterable[Note]] = _nothing
    why_not_applicable: Callable[[Scenario], str] = _always_applies
    inputs_used: Callable[[Evaluation], Scenario] = _as_entered
    facts_not_used: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    has_independent_checks: bool = False

    @property
    def title(self) -> str:
        """The study's name on screens."""
        return specs(Scenario)[self.key].label

    @property
    def purpose(self) -> str:
        """The question that the study answers, in a sentence."""
        return specs(Scenario)[self.key].help

    @property
    def declared_checks(self) -> dict[str, str]:
        """The label of every check that the study can make, by key, with the main check first."""
        if self.target is None:
            return dict(self.check_labels)
        return {self.target.key: self.target.label, **self.check_labels}

    def evaluate(self, evaluation: Evaluation) -> Result_co:
        """Return the result, or raise `MissingFactsError` if a required fact is missing."""
        facts.require(evaluation.scenario, self.reads(evaluation.scenario).required)
        return self.compute(evaluation)

    def why_left_out(self, scenario: Scenario) -> str:
        """Return why the study is not run on this line, or an empty string if it is run."""
        if self.key in scenario.switched_off:
            return "This study is switched off."
        return self.why_not_applicable(scenario)

    def applies(self, scenario: Scenario) -> bool:
        """Return whether the study is switched on and applies to this line."""
        return not self.why_left_out(scenario)

    def has_verdict(self, scenario: Scenario) -> bool:
        """Return whether the study applies and has checks that the user has asked for."""
        if not self.declared_checks or not self.applies(scenario):
            return False
        if self.target and self.target.asked_by:
            return scenario.get(self.target.asked_by) is not None
        return True

    def facts(self, scenario: Scenario) -> list[str]:
        """Return the paths of the facts that the result rests on."""
        return [path for path in self.reads(scenario).facts if scenario.is_in_use(path)]

    def missing(self, scenario: Scenario) -> list[str]:
        """Return the paths of the facts that the study lacks for its whole answer."""
        reads = self.reads(scenario)
        return facts.missing(scenario, dict.fromkeys((*reads.required, *reads.optional)))

    def assumed(self, scenario: Scenario) -> list[str]:
        """Return what the study assumes in place of the facts that were left blank."""
        may_be_blank = self.reads(scenario).may_be_blank
        return [may_be_blank[path] for path in facts.missing(scenario, may_be_blank) if may_be_blank[path]]

    def borrowed(self, scenario: Scenario) -> dict[Origin, list[str]]:
        """Return the paths of the facts that the result rests on and that are not the user's own, by their origin."""
        found: dict[Origin, list[str]] = {}
        for path in self.facts(scenario):
            origin = scenario.origin(path)
            if origin and scenario.get(path) != ():
                found.setdefault(origin, []).append(path)
        return found

    def typical_values(self, scenario: Scenario) -> dict[str, Any]:
        """Return typical values for the missing facts, or nothing if they would not be enough to run the study."""
        lacking = self.missing(scenario)
        if not lacking:
            return {}
        offered = scenario.typical_values()
        if not offered.keys() >= set(facts.missing(scenario, self.reads(scenario).required)):
            return {}
        if f"{_HEAD}.dimensions.spacing_m" in lacking:
            lacking.append(f"{_HEAD}.dimensions.layout")  # A typical spacing suits only the typical arrangement.
        head_facts = [path for path in self.facts(scenario) if within(path, _HEAD)]
        # A tower top of which nothing is known gets the whole typical geometry, including its settings.
        takes_head = bool(head_facts) and set(head_facts) <= set(lacking)
        return {
            path: value for path, value in offered.items() if path in lacking or (takes_head and within(path, _HEAD))
        }

    def unaccepted(self, scenario: Scenario) -> list[Borrowed]:
        """Return the marks of the typical and published values behind the result that the user has not accepted."""
        paths = self.facts(scenario)
        has_head = any(within(path, _HEAD) for path in paths)
        return [
            mark
            for mark in scenario.borrowed
            if mark.origin != "example" and (mark.path in paths or (has_head and within(mark.path, _HEAD)))
        ]
