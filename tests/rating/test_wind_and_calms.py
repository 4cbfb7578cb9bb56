"""The minimum wind angle, sheltering, and the warnings about calm hours."""

import json

import numpy as np
import pytest

from analysis.studies import capacity
from analysis.studies import rating as study
from linerisk.cli import main
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.notes import codes, warning_codes, with_code

RECORDS = synthetic.weather()


def on(records, changes=None):
    return evaluation_with(changes, {"synthetic.csv": synthetic.inmet_file(records)})


def rating_a(evaluation):
    return study.rate(evaluation).rating_a.value


def with_calms(share):
    speed_ms = RECORDS["wind_speed_ms"].clip(2) + np.arange(len(RECORDS)) % 7 / 10
    is_calm = np.random.default_rng(0).random(len(RECORDS)) < share
    return RECORDS.assign(wind_speed_ms=speed_ms.mask(is_calm, 0))


def test_the_minimum_angle_applies_to_measured_directions():
    (weather,) = study.selection(on(RECORDS)).weathers
    assert np.min(weather.attack_angle_deg) == 15


def test_the_minimum_angle_does_not_apply_to_a_stated_angle():
    (weather,) = study.selection(on(RECORDS, {"rating.weather.attack_angle_deg": 5})).weathers
    assert np.all(weather.attack_angle_deg == 5)


def test_a_lower_minimum_angle_gets_a_warning_that_points_to_the_input():
    notes = capacity.evaluate(on(RECORDS, {"rating.weather.min_attack_angle_deg": 0})).notes
    assert with_code("low_min_attack_angle", notes).input_path == "rating.weather.min_attack_angle_deg"
    assert "low_min_attack_angle" not in codes(capacity.evaluate(on(RECORDS)).notes)


def test_sheltering_rates_as_a_station_with_less_wind():
    even = RECORDS.assign(wind_speed_ms=2 * RECORDS["wind_speed_ms"].round(1))
    halved = even.assign(wind_speed_ms=even["wind_speed_ms"] / 2)
    assert rating_a(on(even, {"rating.weather.sheltering_factor": 0.5})) == pytest.approx(rating_a(on(halved)))


@pytest.mark.parametrize(("share", "risk", "is_warned"), [(0.07, 0.05, True), (0.01, 0.05, False), (0.12, 0.6, False)])
def test_calms_get_a_warning_only_if_they_change_the_rating(share, risk, is_warned):
    evaluation = on(with_calms(share), {"rating.risk": risk, "sag.risk": risk, "rating.weather.attack_angle_deg": 45})
    for result in (study.evaluate(evaluation), capacity.evaluate(evaluation)):
        assert ("calms" in warning_codes(result.notes)) == is_warned


def test_the_warning_on_calms_states_the_gain_of_a_minimum_wind_speed():
    records = with_calms(0.07)
    gain = rating_a(on(records, {"rating.weather.min_wind_speed_ms": 0.5})) / rating_a(on(records)) - 1
    assert f"{100 * gain:.0f} % higher" in with_code("calms", study.evaluate(on(records)).notes).finding


@pytest.mark.parametrize(
    ("calms", "altitude_m", "model", "is_warned"),
    [
        (0.2, 2500, "electra144", True),
        (0.2, 100, "electra144", False),
        (0, 2500, "electra144", False),
        (0.2, 2500, "cigre601", False),
    ],
)
def test_altitude_gets_a_warning_only_where_electra_cools_by_natural_convection(calms, altitude_m, model, is_warned):
    result = study.evaluate(on(with_calms(calms), {"line.altitude_m": altitude_m, "rating.weather.model": model}))
    assert ("natural_convection_altitude" in warning_codes(result.notes)) == is_warned


def test_the_command_line_takes_the_minimum_angle(tmp_path, capsys):
    (tmp_path / "station.csv").write_bytes(synthetic.inmet_file(RECORDS))
    line = ["--conductor", "Linnet", "--max-temperature", "75", "--azimuth", "90", "--current", "540", "--json"]
    ratings_a = []
    for flags in ([], ["--min-wind-angle", "15"], ["--min-wind-angle", "0"]):
        assert main(["rating", str(tmp_path / "station.csv"), *line, *flags]) == 0
        ratings_a.append(json.loads(capsys.readouterr().out)["rating_a"])
    assert ratings_a[0] == ratings_a[1] > ratings_a[2]
