"""What the application needs to know of a study."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from analysis.inputs import specs
from analysis.results import StudyResult
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario

Result_co = TypeVar("Result_co", bound=StudyResult, covariant=True)


@dataclass(frozen=True)
class Study(Generic[Result_co]):
    """`key` names its field of the Scenario, its page, its charts and its method text.

    `target` is the path of the input that the figure named `judged` is held to, in the same unit.
    """

    key: str
    evaluate: Callable[[Evaluation], Result_co]
    target: str
    judged: str

    @property
    def title(self) -> str:
        return specs(Scenario)[self.key].label

    @property
    def purpose(self) -> str:
        return specs(Scenario)[self.key].help
