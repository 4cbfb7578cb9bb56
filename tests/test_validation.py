import pytest

from analysis.validation import all_cases
from tests.support.shared import shared_json


@pytest.fixture(scope="module")
def cases():
    return all_cases()


def test_every_case_meets_its_independent_solution(cases):
    assert cases
    assert {case.id: case.difference for case in cases if not case.agrees} == {}


def test_a_figure_that_is_not_the_published_one_says_why(cases):
    differing = [case for case in cases if case.published and abs(case.computed / case.published - 1) > case.tolerance]
    assert [case.id for case in differing if not case.reason] == []


def test_cases_carry_the_reference_figures_and_tolerances(cases):
    reference = {
        row["id"]: (row["published"], row["target"], row["rtol"]) for row in shared_json("cases/published.json")
    }
    ours = {case.id: (case.published, case.target, case.tolerance) for case in cases}
    assert {key: figures for key, figures in ours.items() if not key.startswith("sag.plastic")} == reference
