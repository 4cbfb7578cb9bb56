"""Tower strength is evidence: the statistics that Extreme wind may take, and the model error that Members shares."""

from analysis.scenario.scenario import Scenario
from analysis.strength import assessment
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study


def evaluate(evaluation: Evaluation) -> assessment.StrengthResult:
    return evaluation.step(assessment.run, evaluation.scenario.strength.model)


def _reads(scenario: Scenario) -> Reads:
    return Reads(settings=("strength.model",))


STUDY = Study("strength", "structures", evaluate, assessment.HEADLINE, _reads)
