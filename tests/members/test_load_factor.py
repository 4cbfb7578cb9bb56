"""The factored design check, and the loads that are applied to a tower."""

import pytest

from analysis.studies import members
from tests.support.app import evaluation_with
from tests.support.lines import EXAMPLE, utilisation
from tests.support.notes import warning_codes

PAPER = members.PRESETS["Hatashita 2008, five bars"]


def test_the_published_case_has_the_papers_factored_force_over_its_capacity():
    assert utilisation(EXAMPLE.corrected(PAPER)) == pytest.approx(100 * 22.70 / 28.21, rel=0.001)


def test_the_load_factor_changes_the_checks_and_not_the_probabilities():
    factored = EXAMPLE.corrected({"members.load_factor": 1.2})
    assert utilisation(factored) == pytest.approx(1.2 * utilisation(EXAMPLE))
    assert factored.result("wind").checks["design_wind"].status == "fail"
    for study in ("wind", "members"):
        assert factored.result(study).value == EXAMPLE.result(study).value


def test_new_towers_are_sized_for_the_factored_loads():
    new = EXAMPLE.corrected({"members.load_factor": 1.2}).alternative("New", {"has_new_towers": True})
    assert utilisation(new) == pytest.approx(100)


@pytest.mark.parametrize(("wind_n", "warns"), [(-89e3, True), (-50e3, False)])
def test_a_passing_tower_with_a_low_reliability_index_gives_a_warning(wind_n, warns):
    forces = [{"bar": "leg", "capacity_n": 100e3, "dead_n": -10e3, "wind_n": wind_n}]
    changes = {"line.tower.steel.source": "forces", "line.tower.steel.forces": forces, "members.basis": "design"}
    result = EXAMPLE.corrected(changes).result("members")
    assert result.status == "pass"
    assert ("low_reliability_index" in warning_codes(result.findings)) == warns


def test_the_examples_applied_loads_are_those_of_the_papers_wires():
    loads = members.applied_loads(evaluation_with()).set_index("Node")
    assert loads.loc["Tip 1R", "With the string (kN)"] == pytest.approx(9.22, rel=0.002)
    assert loads.loc["Peak", "Pressure (Pa)"] == pytest.approx(986.33, rel=0.002)
