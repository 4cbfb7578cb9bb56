"""The check of the required rating, and the notes that reconcile the rating with the seasonal table."""

from dataclasses import replace

import pytest

from analysis.capacity import required, short
from analysis.capacity.limits import CLEARANCE, TEMPERATURE
from analysis.checks import Check
from analysis.rating.inputs import Period
from analysis.studies import capacity, outcomes
from tests.support.app import evaluation_with
from tests.support.notes import codes

EXAMPLE = evaluation_with()


@pytest.mark.parametrize(("loss", "status"), [(0.013, "marginal"), (0.004, "pass")])
def test_a_loss_at_altitude_above_the_margin_makes_the_check_marginal(loss, status):
    result = capacity.evaluate(EXAMPLE)
    needed_mva = result.limits.mva(result.governing.current_a) / 1.005
    result = replace(result, inputs=result.inputs.replace(needed_mva=needed_mva), altitude_loss=loss)
    check = required.explained(Check("loading", "", "pass", ""), result)
    assert check.status == status
    assert "margin of 0.5 %" in check.reason
    assert ("1.3 % lower" in check.reason) == (status == "marginal")


def test_a_rating_that_is_too_low_is_given_as_a_shortfall():
    check = outcomes.of_study(capacity.STUDY, evaluation_with({"capacity.needed_mva": 900})).check("loading")
    assert check.status == "fail"
    assert f"900 MVA, a shortfall of {100 * (1 - 100 / check.value):.1f} %" in check.reason


def test_the_worst_period_explains_its_confidence_interval():
    worst = capacity.evaluate(evaluation_with({"capacity.basis": "worst_period"}))
    assert "worst_period_interval" in codes(worst.notes)


def test_ratings_with_different_limits_are_not_said_to_share_one():
    year = capacity.long_duration(EXAMPLE, Period())
    by_limit = year.point_capacity().by_limit
    normal = replace(year, factor=0.997 * by_limit[CLEARANCE].value / by_limit[TEMPERATURE].value)
    emergency = short.by_factor(2, year)
    all_hours = {("Winter", "Day"): year.selection.exposure.in_period(Period())}
    (note,) = short.equal_rating_notes(emergency, normal, all_hours)
    assert "almost the same" in note.finding
    assert "limited by the conductor temperature" in note.finding
