import pytest

from analysis.studies import surge as study
from analysis.studies.evaluation import Evaluation
from tests.support.app import EXAMPLE, example_with


@pytest.fixture(scope="session")
def evaluation_of():
    """Evaluations of changed examples, which share one reading of the example station."""
    first = Evaluation(EXAMPLE)
    return lambda changes=None: first.of(example_with(changes))


@pytest.fixture(scope="session")
def result_of(evaluation_of):
    return lambda changes=None: study.evaluate(evaluation_of(changes))
