"""Tower strength stands alone. A click hands its result to Extreme wind."""

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.study import Study
from analysis.strength import assessment


def evaluate(evaluation: Evaluation) -> assessment.StrengthResult:
    return evaluation.step(assessment.run, evaluation.scenario.strength.model)


def for_extreme_wind(result: assessment.StrengthResult) -> dict[str, float]:
    return {
        "wind.strength.mean_ratio": round(result.mean_ratio, 4),
        "wind.strength.variation": round(result.variation, 4),
    }


STUDY = Study("strength", evaluate, target="strength.target_pct", judged=assessment.HEADLINE)
