"""The tower-strength study provides statistics for the extreme-wind study and model errors for tower members."""

from analysis.scenario.scenario import Scenario
from analysis.strength import assessment
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study


def evaluate(evaluation: Evaluation) -> assessment.StrengthResult:
    """Run the tower-strength study."""
    return evaluation.step(assessment.run, evaluation.scenario.strength.model)


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the study, which are the same for every line."""
    return Reads(settings=("strength.model",))


STUDY = Study("strength", "structures", evaluate, assessment.HEADLINE, _reads)
