"""What the application needs to know of a study."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from analysis import formatting
from analysis.errors import MissingFactsError
from analysis.inputs import specs, within
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.results import StudyResult
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.facts import FACTS
from analysis.scenario.provenance import Origin
from analysis.scenario.scenario import Scenario

Result_co = TypeVar("Result_co", bound=StudyResult, covariant=True)
Facts = Callable[[Scenario], Iterable[str]]
_HEAD = "line.tower.head"


def nothing(_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Criterion:
    """The figure of this name is held to the input at the path `target`, times `scale`.

    With `asked_by`, only once that input is stated.
    """

    figure: str
    target: str
    scale: float = 1.0
    asked_by: str | None = None


@dataclass(frozen=True)
class Study(Generic[Result_co]):
    """`key` names its field of the Scenario, its page, its charts and its method text.

    It cannot run without the facts that it `needs`, and gives only a part of its answer without those that it `wants`.
    Both are paths of `FACTS`. `remarks` are notes on how it stands to the rest of the scenario. A study with no
    `criterion` is evidence for another.
    """

    key: str
    compute: Callable[[Evaluation], Result_co]
    headline: str
    criterion: Criterion | None
    needs: Facts = nothing
    wants: Facts = nothing
    remarks: Callable[[Evaluation], Iterable[str]] = nothing

    @property
    def title(self) -> str:
        return specs(Scenario)[self.key].label

    @property
    def purpose(self) -> str:
        return specs(Scenario)[self.key].help

    def evaluate(self, evaluation: Evaluation) -> Result_co:
        require(evaluation.scenario, self.needs(evaluation.scenario))
        return self.compute(evaluation)

    def applies(self, scenario: Scenario) -> bool:
        has_no_guys = self.key == "foundations" and scenario.line.tower.guys.present == "no"
        return self.key not in scenario.switched_off and not has_no_guys

    def is_judged(self, scenario: Scenario) -> bool:
        """Whether it applies and has a target."""
        if self.criterion is None or not self.applies(scenario):
            return False
        return self.criterion.asked_by is None or scenario.get(self.criterion.asked_by) is not None

    def facts(self, scenario: Scenario) -> list[str]:
        paths = dict.fromkeys((*self.needs(scenario), *self.wants(scenario)))
        return [path for path in paths if scenario.is_in_use(path)]

    def missing(self, scenario: Scenario) -> list[str]:
        return missing(scenario, self.facts(scenario))

    def assumed(self, scenario: Scenario) -> list[str]:
        """What it takes in place of the facts that may stay blank."""
        line, facts = scenario.line, self.facts(scenario)
        assumptions = {
            f"{USUAL_TEMPERATURE_C:g} °C": self.key == "rating" and line.max_temperature_c is None,
            "the worst bearing": "line.azimuth_deg" in facts and line.azimuth_deg is None,
            "straight ground between towers": self.key == "sag" and not line.section.ground,
        }
        return [what for what, is_assumed in assumptions.items() if is_assumed]

    def borrowed(self, scenario: Scenario) -> dict[Origin, list[str]]:
        """The names of the facts that it rests on and that are not the user's."""
        found: dict[Origin, list[str]] = {}
        for path in self.facts(scenario):
            if (origin := scenario.origin(path)) and scenario.get(path) != ():
                found.setdefault(origin, []).append(FACTS[path].name)
        return found

    def typical_values(self, scenario: Scenario) -> dict[str, Any]:
        """For what it lacks, if they are enough to run it. A head of which nothing is known comes whole."""
        offered, lacking = scenario.typical_values(), self.missing(scenario)
        if not offered.keys() >= set(missing(scenario, self.needs(scenario))):
            return {}
        takes_head = (
            sum(within(path, _HEAD) for path in lacking)
            == sum(within(path, _HEAD) for path in self.facts(scenario))
            > 0
        )
        return {
            path: value
            for path, value in offered.items()
            if path in lacking or (takes_head and (within(path, _HEAD) or path == "line.tower.built_for_kv"))
        }

    def acceptance(self, scenario: Scenario) -> dict[str, Any]:
        """The changes that make the typical and published values that it rests on the user's own."""
        paths, has_head = self.facts(scenario), any(within(path, _HEAD) for path in self.facts(scenario))
        return {
            each.path: scenario.get(each.path)
            for each in scenario.borrowed
            if each.origin != "example" and (each.path in paths or (has_head and each.path not in FACTS))
        }


def missing(scenario: Scenario, paths: Iterable[str]) -> list[str]:
    return [path for path in paths if scenario.is_in_use(path) and not FACTS[path].is_stated(scenario.get(path))]


def names(paths: Iterable[str]) -> str:
    return formatting.listing(dict.fromkeys(FACTS[path].name for path in paths))


def require(scenario: Scenario, paths: Iterable[str]) -> None:
    if lacking := missing(scenario, paths):
        raise MissingFactsError(f"It needs the {names(lacking)}.")
