from dataclasses import replace

import numpy as np
import pytest

from analysis import stations
from analysis.errors import InputError
from analysis.surge import air, assessment, published, surges, weather
from analysis.surge.inputs import SurgeWeather
from tests.support import synthetic
from tests.support.app import EXAMPLE, example_with
from tests.support.notes import warning_codes
from tests.support.shared import shared_files
from tests.surge.hourly import hourly_risk

STRAIGHT = {"line.azimuth_deg": 90}


@pytest.fixture(scope="module")
def station():
    return stations.Station("Synthetic", synthetic.weather(), altitude_m=700.0)


def changed(station, **columns):
    return replace(station, records=station.records.assign(**columns))


def recorded(station, line=None, **settings):
    return weather.recorded(
        SurgeWeather(**settings), (line or example_with(STRAIGHT).line).replace(circuits=1), station
    )


def cautions(notes):
    return " ".join(note.text for note in notes if note.is_warning)


def run(inputs, line, station):
    outdoors = weather.recorded(inputs.weather, line, station)
    return assessment.run(
        inputs, line.tower.head, line, surges.describe(inputs.surges, line.voltage_kv), outdoors, None
    )


CASES = {
    "example": {},
    "near 1e-15": {"surge.surges.mean_pu": 2.8},
    "gaps that overlap": {"line.tower.head.discs": 11, "line.voltage_kv": 220, "line.circuits": 1},
    "500 kV": published.TOWER_500 | {"surge.weather.source": "station", "surge.gaps_share_surge": True},
}


@pytest.mark.parametrize("case", CASES)
def test_binning_is_within_1_percent_of_summing_every_hour(case, station, evaluation_of):
    scenario = evaluation_of(STRAIGHT | CASES[case]).scenario
    windy = changed(station, wind_speed_ms=2 * station.records["wind_speed_ms"])
    result = run(scenario.surge, scenario.line, windy)
    assert result.risks.line == pytest.approx(hourly_risk(result, scenario.line, windy), rel=0.01, abs=0)


def test_binning_holds_on_a_real_station():
    real = stations.read(shared_files("stations/inmet_yearly/*FOZ*2021*"))
    real = replace(real, records=real.records.dropna(subset=["pressure_hpa", "relative_humidity_pct"]))
    line = example_with(STRAIGHT).line
    result = run(EXAMPLE.surge, line, real)
    assert result.risks.line == pytest.approx(hourly_risk(result, line, real), rel=0.01, abs=0)


def test_an_airport_without_station_pressure_gets_an_answer_and_an_assumption():
    airport = stations.read(shared_files("stations/iem_asos/SBCG*"))
    airport = changed(airport, pressure_hpa=np.nan)
    result = run(EXAMPLE.surge, EXAMPLE.line.replace(altitude_m=559), airport)
    assert 0 < result.risks.line < 1e-3
    assert "the standard 948 hPa at 559 m is assumed" in cautions(result.notes)


@pytest.mark.parametrize(("blowing_from", "sign"), [(0, 1), (180, -1), (90, 0)])
def test_facing_east_a_north_wind_swings_the_string_to_the_right(blowing_from, sign, station):
    swings = recorded(changed(station, wind_direction_deg=blowing_from)).swing_deg
    assert np.sign(round(sum(swings), 6)) == sign


def test_the_published_treatment_parts_the_wind_from_its_air_and_direction(station):
    stormy = changed(station, wind_speed_ms=station.records["air_temperature_c"].clip(0), wind_direction_deg=0)
    joint, apart = (recorded(stormy, is_joint=flag).climate for flag in (True, False))
    together, independent = (np.cov(c.air, c.swing_deg, aweights=c.weight)[0, 1] for c in (joint, apart))
    assert abs(independent) < 1e-9 * abs(together)
    assert apart.swing_deg @ apart.weight == pytest.approx(-joint.swing_deg @ joint.weight)


def test_missing_pressure_humidity_and_direction_are_stated_assumptions(station):
    bare = changed(station, pressure_hpa=np.nan, relative_humidity_pct=np.nan, wind_direction_deg=np.nan)
    found = recorded(bare)
    for words in ("standard 932 hPa at 700 m", "relative humidity of 50 %", "half the time from each side"):
        assert words in cautions(found.notes)
    assumed = recorded(changed(station, pressure_hpa=air.standard_pressure_hpa(700), relative_humidity_pct=50)).climate
    assert found.climate.air @ found.climate.weight == pytest.approx(assumed.air @ assumed.weight)
    assert found.swing_deg[0] == -found.swing_deg[1]
    with pytest.raises(InputError, match="no pressure and does not state its altitude"):
        recorded(replace(bare, altitude_m=None))


def test_one_stray_pressure_does_not_stand_for_the_whole_record(station):
    stray = np.append(950.0, np.full(len(station.records) - 1, np.nan))
    assert "standard 932 hPa at 700 m" in cautions(recorded(changed(station, pressure_hpa=stray)).notes)


def test_a_station_with_no_wind_is_refused(station):
    with pytest.raises(InputError, match="no hour with both"):
        recorded(changed(station, wind_speed_ms=np.nan))


def test_sea_level_pressure_at_a_high_station_is_questioned(station):
    assert "implausible_pressure" in warning_codes(recorded(changed(station, pressure_hpa=1013.0)).notes)
    assert cautions(recorded(station).notes) == ""


def test_a_line_above_its_station_has_thinner_air(station):
    low, high = (recorded(station, EXAMPLE.line.replace(altitude_m=altitude)).climate for altitude in (None, 2000))
    assert (high.air @ high.weight) / (low.air @ low.weight) == pytest.approx(795.0 / 931.9, rel=1e-3)


def test_one_storm_hour_that_carries_the_risk_is_pointed_out(station):
    wind = station.records["wind_speed_ms"].copy()
    wind.iloc[100] = 50
    notes = run(EXAMPLE.surge, EXAMPLE.line, changed(station, wind_speed_ms=wind, wind_direction_deg=0)).notes
    assert "one_hour_dominates" in warning_codes(notes)
    assert "swing_formula_range" in warning_codes(notes)
