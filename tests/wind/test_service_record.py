"""The years in service and the recorded collapses as evidence of the towers' strength."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import linerisk
from analysis.errors import InputError
from analysis.studies import wind, wind_explanation
from analysis.wind import collapses
from analysis.wind.line_risk import Service
from tests.support import storms
from tests.support.app import TYPED_CLIMATE, TYPED_STRENGTH, evaluation_with
from tests.support.lines import FORCES
from tests.support.notes import codes, warning_codes

YEARS = "line.tower.years_in_service"
COLLAPSES = "wind.observed.collapses"
ADDED = "line.tower.reinforcement.added_strength"
TWO = {YEARS: 45, COLLAPSES: [{"date": "2016"}, {"date": "2024-01-16"}]}
OLD = linerisk.example().corrected({YEARS: 45, "wind.observed.had_none": True})
FALLEN = linerisk.example().corrected(TWO)


def risk(line):
    return line.result("wind").value


def finding(result, code):
    return next(note.finding for note in result.notes if note.code == code)


@pytest.mark.parametrize("storm", ["extratropical", "thunderstorm"])
@pytest.mark.parametrize("correlation", [1, 0.64])
def test_the_updated_probability_agrees_with_simulated_lines_of_known_strength(storm, correlation):
    for count, error, _ in storms.updating_errors(storm, correlation, 12_000, np.random.default_rng(0)):
        assert abs(error) < 0.15, count


@pytest.mark.parametrize("seed", range(12))
def test_a_collapse_never_lowers_the_estimate(seed):
    rng = np.random.default_rng(seed)
    climate = storms.by_sector(str(rng.choice(["extratropical", "thunderstorm", "mixed"])), rng.uniform(12, 28, 8))
    design = storms.design_in(climate | {"strength.correlation": rng.choice([0, 0.64, 1])}, storms.route(5, seed))
    past = design.strength._replace(mean_ratio=rng.choice([0.967, 1.2]))
    years = rng.uniform(1, 80)
    estimates = [replace(design, service=Service(years, past, count)).probability() for count in range(6)]
    assert all(fewer < more for fewer, more in pairwise(estimates))


@pytest.mark.parametrize("record", [{}, {YEARS: 45}, TWO])
@pytest.mark.parametrize("changes", [{}, TYPED_CLIMATE, {"line.tower.strength.source": "statistics"}])
def test_stronger_foundations_never_raise_the_estimate(record, changes):
    line = linerisk.example().corrected(record | changes)
    estimates = [risk(line.corrected({"strength.model.foundation_ratio": ratio})) for ratio in (0.8, 1.25, 2, None)]
    assert all(stronger <= weaker for weaker, stronger in pairwise(estimates))
    assert estimates[-1] < estimates[0]


def test_the_foundations_alone_give_the_failure_speed_of_two_normal_footings():
    unbreakable = [row | {"capacity_n": 5 * row["capacity_n"], "tension_capacity_n": None} for row in FORCES]
    changes = {"line.tower.steel.source": "forces", "line.tower.steel.forces": unbreakable}
    design = wind.design(evaluation_with(changes | {"strength.model.drag_deviation": 0}))
    speeds = np.sqrt(1.25 * np.random.default_rng(0).normal(1, 0.2, (2, 100_000)).min(axis=0).clip(0))
    assert design.strength[:2] == pytest.approx((speeds.mean(), speeds.std() / speeds.mean()), rel=0.01)


def test_collapses_raise_the_risk_of_the_line_and_of_one_tower():
    assert risk(OLD) < risk(linerisk.example()) < risk(FALLEN)
    assert OLD.result("members").value < FALLEN.result("members").value


def test_the_interval_after_two_collapses_is_as_wide_as_so_few_events_allow():
    result = FALLEN.result("wind")
    assert result.high / result.low > 10


@pytest.mark.parametrize("changes", [{"has_new_towers": True}, {"line.tower.design_speed_ms": 34}])
def test_the_record_does_not_reach_new_towers(changes):
    assert risk(FALLEN.alternative("New", changes)) == risk(linerisk.example().alternative("New", changes))


def test_stronger_towers_are_not_blamed_for_the_collapses():
    line = FALLEN.corrected(TYPED_STRENGTH)
    typed = line.alternative("Typed", {"line.tower.strength.mean_ratio": 1.2 * 0.967})
    reinforced = line.alternative("Reinforced", {"line.tower.reinforcement.added_strength": 1.2**2 - 1})
    assert risk(typed) == pytest.approx(risk(reinforced), rel=0.02)
    assert risk(typed) < risk(line) / 3


def test_a_what_if_keeps_the_record_after_it_is_saved(tmp_path):
    stronger = FALLEN.corrected(TYPED_STRENGTH).updated({"line.tower.strength.mean_ratio": 1.2})
    stronger.save(tmp_path / "line.linerisk")
    assert risk(linerisk.load(tmp_path / "line.linerisk")) == risk(stronger) < risk(FALLEN) / 3


def test_a_heavier_load_on_the_same_towers_raises_the_updated_risk():
    assert risk(FALLEN.alternative("Twin", {"line.bundle": 2})) > 2 * risk(FALLEN)


def test_the_record_of_other_lines_changes_nothing():
    fleet = FALLEN.corrected({"wind.observed.towers": 5000})
    assert risk(fleet) == risk(OLD)
    assert "record_of_other_lines" in warning_codes(fleet.result("wind").findings)
    assert risk(FALLEN.corrected({"wind.observed.towers": 100})) == risk(FALLEN)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({YEARS: 45}, "collapses_not_stated"),
        ({YEARS: 45, "wind.observed.had_some": True}, "collapses_not_listed"),
        (TWO | {YEARS: 0}, "collapses_without_years"),
        (TWO | {YEARS: 3}, "collapses_outside_service"),
        (TWO | TYPED_STRENGTH | {"line.tower.design_speed_ms": 38}, "unlikely_collapses"),
    ],
)
def test_a_doubtful_record_gives_a_warning(changes, code):
    assert code in warning_codes(linerisk.example().corrected(changes).result("wind").findings)
    assert code not in codes(OLD.result("wind").findings)


def test_collapses_that_the_model_cannot_explain_do_not_pass():
    exact = {"line.tower.strength.mean_ratio": 1.3, "line.tower.strength.variation": 0.01}
    result = FALLEN.corrected(TYPED_STRENGTH | exact).result("wind")
    assert result.value < 0.001
    assert result.status == "not_checked"


def test_a_record_with_collapses_can_lower_the_risk_of_reinforced_towers_as_bayes_rule_does():
    changes = {"line.tower.strength.source": "statistics", "line.tower.design_speed_ms": 24, ADDED: 0.5}
    result = wind.evaluate(evaluation_with(TWO | changes))
    design = result.design
    past, future = (
        sum(threat.hazard(np.ones(1)).ravel() for threat in line.risk.threats)
        for line in (design.as_in_service(), design)
    )
    weights = design.risk.weights * stats.poisson.pmf(2, 45 * past)
    assert result.annual.value == pytest.approx(np.average(-np.expm1(-future), weights=weights), rel=1e-3)
    assert result.annual.value < replace(design, service=None).probability()
    assert "very weak" in finding(result, "years_in_service")


def test_the_note_on_the_record_dates_only_the_collapses_of_this_line():
    assert "2016 and 2024-01-16" in finding(wind.evaluate(evaluation_with(TWO)), "years_in_service")
    fleet = evaluation_with(TWO | {"wind.observed.towers": 5000, "wind.observed.had_some": True})
    assert "2016" not in finding(wind.evaluate(fleet), "years_in_service")


def test_the_answer_names_the_reinforcement_and_its_failure_speed():
    stretch = {ADDED: 0.21, "line.tower.reinforcement.stretches": [{"first": 11, "last": 40}]}
    result = wind.evaluate(evaluation_with(stretch))
    assert "30 towers by 21 %" in result.summary.sentence
    assert f"{1.1 * result.design.mean_strength_ms():.1f} m/s" in finding(result, "gust_averaging")


def test_rows_of_one_day_are_one_storm():
    assert collapses.storms(collapses.from_dates("2016; 2016; 16/01/2024; 2024-01-16")) == 3


def test_text_that_is_not_a_date_is_refused():
    with pytest.raises(InputError, match="'2' is not a year or a date"):
        collapses.from_dates("2")


def test_the_explanation_ends_in_the_result():
    evaluation = evaluation_with(TWO | {"line.tower.reinforcement.added_strength": 0.2})
    steps = wind_explanation.steps(evaluation)
    assert [step.key for step in steps][-3:] == ["line", "service_record", "reinforcement"]
    assert steps[-1].result == wind.evaluate(evaluation).summary.headline.text
