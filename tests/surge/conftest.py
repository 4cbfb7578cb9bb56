import pytest

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import surge as study
from tests.support.app import EXAMPLE


@pytest.fixture(scope="session")
def evaluation_of():
    """Evaluations of changed examples, which share one reading of the example station."""
    first = Evaluation(EXAMPLE)
    return lambda changes=None: first.of(EXAMPLE.updated(changes or {}))


@pytest.fixture(scope="session")
def result_of(evaluation_of):
    return lambda changes=None: study.evaluate(evaluation_of(changes))
