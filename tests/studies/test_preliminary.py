"""A preliminary value holds back only the checks that depend on it, and never hides a failure."""

from analysis.scenario.edits import Edit
from analysis.studies import conclusion, outcomes, sag
from analysis.studies.evaluation import Evaluation
from tests.support.app import project_with

TAUT = {"line.stringing.strength_share": 0.35}


def sag_outcome(typical):
    return outcomes.of_study(sag.STUDY, Evaluation(project_with(TAUT).corrected(Edit(typical, "typical")).scenario))


def test_a_typical_required_clearance_leaves_the_tension_check_final():
    outcome = sag_outcome({"line.section.ground_clearance_m": 7})
    assert outcome.check("tension").status == "fail"
    assert outcome.checks[0].status == "not_checked"


def test_a_failure_on_typical_values_keeps_its_figures_and_is_named_in_the_summary():
    outcome = sag_outcome(TAUT)
    assert "% of rated strength" in outcome.check("tension").reason
    assert "would fail the check of conductor tension" in conclusion.short_sentence([outcome])
