"""The reason of a check names its quantity, and asks only for the data that the check needs."""

import linerisk
from analysis.results import Estimate, KeyFigure
from analysis.studies import capacity, outcomes, surge
from tests.support.app import evaluation_with

NO_WEATHER = linerisk.new({"line.conductor_choice.name": "Drake", "line.max_temperature_c": 75})


def surge_reason(rate):
    figure = KeyFigure("flashover_rate", "Surge flashovers", Estimate(rate), "per year", kind="rate")
    return outcomes.target_check(surge.STUDY.target, figure, 0.01).reason


def test_a_reason_names_its_quantity():
    assert surge_reason(9.97).startswith("The rate of surge flashovers is 9.97 per year")


def test_a_limit_is_written_alike_beside_any_result():
    assert {surge_reason(rate).split()[-1] for rate in (1e-7, 0.005, 9.97)} == {"0.0100."}


def test_the_terminal_equipment_is_checked_without_weather():
    def status(current_a):
        line = NO_WEATHER.corrected({"line.terminal_limit_a": 800, "rating.current_a": current_a})
        return line.result("rating").checks["terminal_equipment"].status

    assert [status(700), status(900), status(None)] == ["pass", "fail", "not_checked"]


def test_terminal_equipment_without_a_rating_is_not_listed():
    assert list(NO_WEATHER.result("rating").checks) == ["thermal_risk", "conductor_temperature"]


def test_a_blank_design_temperature_does_not_pass_without_weather():
    line = NO_WEATHER.corrected({"line.max_temperature_c": None, "rating.current_a": 700})
    assert line.result("rating").checks["conductor_temperature"].status == "not_checked"


def test_the_clearance_limit_does_not_ask_for_the_operating_current():
    _, doubt = capacity.clearance(evaluation_with({"rating.current_a": None, "line.section.ground_clearance_m": None}))
    assert "required ground clearance" in doubt.finding
    assert "current" not in doubt.finding


def test_a_low_thermal_risk_does_not_stand_alone_beside_a_lower_limit():
    def cards(changes):
        result = capacity.evaluate(evaluation_with({"line.declared_rating_a": 400, **changes}))
        return {figure.key: figure for figure in result.summary.cards}

    assert "declared_risk" not in cards({"line.section.ground_clearance_m": 25})
    assert "allows only 300 A" in cards({"line.terminal_limit_a": 300})["declared_risk"].detail
    assert "allows" not in cards({})["declared_risk"].detail


def test_a_study_without_a_result_has_the_status_of_a_check_that_fails():
    line = NO_WEATHER.corrected({"line.terminal_limit_a": 800, "rating.current_a": 900})
    assert (line.result("rating").status, line.result("rating").verdict) == ("fail", "Not met")
