import numpy as np
import pytest

from analysis.validation import all_cases, hourly
from tests.support.shared import shared_json
from tests.support.thermal_peers import linerate_model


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
    assert {name: ours.get(name) for name in reference} == reference


@pytest.mark.parametrize("model", hourly.TARGETS)
def test_the_hourly_targets_are_linerates(model):
    peer = linerate_model(hourly.weather(), model)
    ampacities_a = peer.compute_steady_state_ampacity(hourly.MAX_TEMPERATURE_C, tolerance=0.01)
    found = np.mean(ampacities_a < hourly.CURRENT_A), np.quantile(ampacities_a, 0.15)
    assert found == pytest.approx(hourly.TARGETS[model], rel=0.001)
