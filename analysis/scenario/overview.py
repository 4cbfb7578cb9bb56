"""Every study's answer for one scenario, judged against its target."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from analysis import formatting
from analysis.errors import InputError
from analysis.results import Estimate, KeyFigure, StudyResult
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import all_studies
from analysis.scenario.study import Study

Verdict = Literal["Met", "Met, but not across its band", "Not met", "Not judged"]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A study's result, or why it has none."""

    study: Study[StudyResult]
    target: float
    result: StudyResult | None = None
    failure: str = ""

    @property
    def figures(self) -> tuple[KeyFigure, ...]:
        return self.result.summary.figures if self.result else ()

    @property
    def judged(self) -> KeyFigure | None:
        """The figure that the target is for. A study may have to leave it out, as sag does without wind."""
        return next((figure for figure in self.figures if figure.name == self.study.judged), None)

    @property
    def use_of_target(self) -> float | None:
        """Above 1, the target is missed."""
        return None if self.judged is None else self._use(self.judged.estimate.value)

    @property
    def verdict(self) -> Verdict:
        if self.judged is None:
            return "Not judged"
        estimate = self.judged.estimate
        if self._use(estimate.value) > 1:
            return "Not met"
        in_doubt = any(end is not None and self._use(end) > 1 for end in (estimate.low, estimate.high))
        return "Met, but not across its band" if in_doubt else "Met"

    def _use(self, value: float) -> float:
        demand, allowance = (
            (self.target, value) if self.judged and self.judged.better == "higher" else (value, self.target)
        )
        return demand / allowance if allowance > 0 else math.inf


def outcome(study: Study[StudyResult], evaluation: Evaluation) -> Outcome:
    target = evaluation.scenario.get(study.target)
    try:
        return Outcome(study, target, study.evaluate(evaluation))
    except InputError as error:
        return Outcome(study, target, failure=str(error))
    except Exception:
        # A fault of ours in one study must not take the others with it.
        logging.getLogger(__name__).exception("The %s study failed", study.key)
        return Outcome(study, target, failure="This study failed unexpectedly. The server's log has the cause.")


def outcomes(evaluation: Evaluation) -> list[Outcome]:
    return [outcome(study, evaluation) for study in all_studies()]


def governing(found: Sequence[Outcome]) -> Outcome | None:
    """The study that stands worst against its own target. Their units differ, so nothing else ranks them.

    A strength always lies near its target, where a risk can be orders of magnitude off: it governs only if it misses.
    """
    ranked = [each for each in found if each.judged and (each.judged.better == "lower" or each.verdict == "Not met")]
    return max(ranked, key=lambda each: each.use_of_target or 0, default=None)


def sentence(found: Sequence[Outcome]) -> str:
    worst = governing(found)
    if worst is None or worst.judged is None:
        return "No risk can be judged on these inputs."
    judged = [each for each in found if each.judged]
    met = sum(each.verdict != "Not met" for each in judged)
    unjudged = f", and {len(found) - len(judged)} cannot be judged" * (len(judged) < len(found))
    figure = worst.judged
    return (
        f"{met} of {len(judged)} studies meet their targets{unjudged}. {worst.study.title} governs: "
        f"{f'{figure.text} {figure.detail}'.strip()}, against a target of {figure.format(worst.target)}."
    )


def outages(found: Sequence[Outcome]) -> KeyFigure | None:
    """Collapses in wind and switching flashovers together: the only two results that share a unit.

    In series, the total lies between the larger rate, if one cause always came with the other, and their sum.
    """
    judged = {each.study.key: each.judged for each in found}
    wind, surge = judged.get("wind"), judged.get("surge")
    if wind is None or surge is None or wind.estimate.value >= 1:
        return None
    rates = -math.log1p(-wind.estimate.value), surge.estimate.value
    bounds = f"(series bounds {formatting.number(max(rates))} to {formatting.number(sum(rates))})"
    return KeyFigure("Outages, wind and surge", Estimate(sum(rates)), "per year", bounds)
