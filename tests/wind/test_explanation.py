"""The steps that explain the probability of a collapse."""

import pytest

from analysis.studies import wind, wind_explanation
from tests.support.app import TYPED_STRENGTH, evaluation_with

RECORD = {"line.tower.years_in_service": 45, "wind.observed.collapses": [{"date": "2016"}, {"date": "2024"}]}


@pytest.mark.parametrize(("speed_ms", "verb"), [(22, "falls"), (32, "rises")])
def test_the_service_record_is_explained_in_the_direction_that_it_moves_the_figure(speed_ms, verb):
    evaluation = evaluation_with({**TYPED_STRENGTH, **RECORD, "line.tower.design_speed_ms": speed_ms})
    steps = {step.key: step for step in wind_explanation.steps(evaluation)}
    before, after = (float(steps[key].result.split()[0]) for key in ("line", "service_record"))
    assert (after > before) == (verb == "rises")
    assert f"The probability {verb}" in steps["service_record"].text


def test_the_failure_speed_is_always_given_on_both_averaging_times():
    evaluation = evaluation_with(TYPED_STRENGTH)
    result = wind.STUDY.evaluate(evaluation)
    step = next(step for step in wind_explanation.steps(evaluation) if step.key == "failure_speed")
    note = next(note for note in result.notes if note.code == "gust_averaging")
    assert f"{result.design.mean_strength_ms():.1f} m/s" in step.text
    assert f"3-second gust of {step.result.split()[0]} m/s" in note.finding
