"""Tower strength is evidence: the statistics that Extreme wind may take, and the model error that Members shares."""

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.study import Study
from analysis.strength import assessment


def evaluate(evaluation: Evaluation) -> assessment.StrengthResult:
    return evaluation.step(assessment.run, evaluation.scenario.strength.model)


STUDY = Study("strength", evaluate, assessment.HEADLINE, criterion=None)
