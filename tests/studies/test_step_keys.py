"""A cached step is found again, whichever steps ran before it."""

from analysis.studies.evaluation import Evaluation
from tests.support.app import EXAMPLE


def no_notes():
    return ()


def new_object():
    return object()


def test_a_step_that_returns_an_empty_tuple_does_not_change_the_keys_of_other_steps():
    evaluation = Evaluation(EXAMPLE)
    first = evaluation.step(new_object)
    evaluation.step(no_notes)
    assert evaluation.step(new_object) is first
