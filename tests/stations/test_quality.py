import re

import numpy as np
import pandas as pd
import pytest

from analysis.stations import parsing, profile
from analysis.stations.inputs import KeptGust, QualityRules
from tests.stations.samples import AIR, DIRECTION, GUST, LIGHT, SPEED, notes, read, weather, year
from tests.support.app import evaluation_with
from tests.support.notes import warning_codes, with_code
from tests.support.synthetic import inmet_file

# Rows, in local time.
NOON = 15
MIDNIGHT = 27


def checked(hours, **changes):
    return read(inmet_file(hours), **changes)


def edited(days=30, **columns):
    hours = weather(days)
    for name, (rows, value) in columns.items():
        hours.iloc[rows, hours.columns.get_loc(name)] = value
    return hours


def counts(station):
    return {(rule, variable): hours for rule, variable, hours in station.quality.itertuples(index=False)}


def test_a_sound_year_loses_nothing_and_gets_no_warning():
    station = checked(year())
    assert set(station.quality["Rule"]) == {"Night is dark"}
    assert not warning_codes(station.findings)


@pytest.mark.parametrize(
    ("rule", "name", "rows", "value", "label", "hours"),
    [
        ("physical_range", AIR, [3, 9], 71, ("Physical range", "Air temperature"), 2),
        ("stuck_sensor", AIR, slice(100, 160), 11.11, ("Dead or stuck sensor", "Air temperature"), 60),
        ("stuck_sensor", SPEED, slice(100, 160), 0, ("Dead or stuck sensor", "Wind speed"), 60),
        ("stuck_sensor", DIRECTION, slice(100, 160), 0.5, ("Dead or stuck sensor", "Wind direction"), 60),
        ("above_sun", LIGHT, [10], 900, ("Brighter than the sun", "Irradiance"), 1),
        (
            "sea_level_pressure",
            "pressure_hpa",
            slice(None),
            1010 + np.arange(720) % 5,
            ("Sea-level pressure", "Pressure"),
            720,
        ),
        ("suspect_gust", GUST, [MIDNIGHT], 44, ("Suspect gust", "Gust"), 1),
    ],
)
def test_each_rule_removes_counts_and_switches_off(rule, name, rows, value, label, hours):
    record = edited(**{name: (rows, value)})
    station = checked(record)
    assert station.records[name].isna().sum() == counts(station)[label] == hours
    assert station.records[name].iloc[rows].isna().all()
    unruled = checked(record, **{f"rules__{rule}": False})
    assert unruled.records[name].notna().all()
    assert "quality_rules_off" in warning_codes(unruled.findings)


def test_night_blanks_are_zero_and_day_blanks_are_gaps():
    hours = edited(irradiance_wm2=([NOON, MIDNIGHT + 1], [np.nan, -1]))
    hours.iloc[MIDNIGHT + 2] = np.nan
    light = checked(hours).records[LIGHT]
    np.testing.assert_array_equal(light.iloc[[NOON, MIDNIGHT, MIDNIGHT + 1, MIDNIGHT + 2]], [np.nan, 0, 0, np.nan])
    assert np.isnan(checked(hours, rules__night_zero=False).records[LIGHT].iloc[MIDNIGHT])


@pytest.mark.parametrize("every", [7, 12, 30])
def test_stray_readings_do_not_hide_a_dead_anemometer(every):
    hours = edited(wind_speed_ms=(slice(200, 500), 0))
    hours.iloc[205:490:every, hours.columns.get_loc(SPEED)] = 0.4
    missing = checked(hours).records[[SPEED, GUST, DIRECTION]].isna()
    assert list(np.flatnonzero(missing.all(axis=1))) == list(range(200, 500))


def test_calm_nights_stay_with_a_warning():
    station = checked(edited(wind_speed_ms=(np.arange(720) % 24 < 16, 0)))
    assert (station.records[SPEED] == 0).sum() == 480
    assert "66.7 %" in with_code("many_calms", station.findings).finding


def test_a_change_in_calm_reporting_is_pointed_out():
    early = year(2020).copy()
    late = year(2021)
    assert "calms_change" not in warning_codes(checked(pd.concat([early, late])).findings)
    early.loc[early[SPEED] < 0.8, SPEED] = 0
    assert "until 2020" in with_code("calms_change", checked(pd.concat([early, late])).findings).finding


def test_a_storms_gust_is_kept_and_a_suspect_one_can_be():
    hours = edited(gust_ms=([MIDNIGHT, 100], 44))
    hours.iloc[100, hours.columns.get_loc(AIR)] = hours[AIR].iloc[99] - 6
    station = checked(hours)
    assert list(station.suspect_gusts.index) == [hours.index[MIDNIGHT]]
    assert station.records[GUST].iloc[100] == 44
    kept = checked(hours, kept_gusts=(KeptGust(time_utc="2021-01-12 03:00"),))
    assert kept.records[GUST].iloc[MIDNIGHT] == 44
    assert kept.suspect_gusts["kept"].all()


def test_a_wrong_time_zone_shows_against_the_sun_and_can_be_corrected():
    local = weather(30).shift(-3, freq="h")
    assert float(re.search(r"runs (\S+) h ahead of the sun", notes(checked(local)))[1]) == pytest.approx(3, abs=0.25)
    assert "clock_offset" not in warning_codes(checked(local, table__clock_offset_h=-3).findings)


def test_missing_irradiance_gives_a_warning():
    assert "no_radiation" in warning_codes(checked(weather().assign(**{LIGHT: np.nan})).findings)


def test_missing_wind_names_the_studies_that_cannot_run():
    windless = checked(weather().assign(**{SPEED: np.nan, GUST: np.nan}))
    assert "Thermal rating, Sag and clearance, Switching surge and Extreme wind cannot run" in notes(windless)


def test_rules_and_position_do_not_parse_the_files_again(monkeypatch):
    evaluation = evaluation_with(station_files={"a.csv": inmet_file(weather())})
    evaluation.station()
    monkeypatch.setattr(parsing, "merge", None)
    changes = {"station.options.rules": QualityRules(night_zero=False), "station.options.altitude_m": 5}
    station = evaluation.of(evaluation.scenario.updated(changes)).station()
    assert (station.altitude_m, station.records[LIGHT].isna().any()) == (5, True)


def test_the_profile_of_a_known_record():
    hours = weather(2).assign(**{SPEED: [0, 1.5, 3, np.nan] * 12, DIRECTION: [0, 350, 90, 90] * 12})
    station = checked(hours)
    rose = profile.wind_rose(station)
    assert (rose.loc[0, "1–2"], rose.loc[90, "2–4"], rose.to_numpy().sum()) == pytest.approx((1 / 3, 1 / 3, 2 / 3))
    assert profile.share_along(station, 270) == pytest.approx(1 / 3)
    assert profile.coverage_by_month(station)[SPEED].tolist() == [0.75]
    assert profile.coverage_by_year(station)["Wind speed (%)"].tolist() == pytest.approx([3600 / 8760])
    assert profile.histogram(station, SPEED).shares.sum() == pytest.approx(1)
    # The hour that ends at 00:00 UTC starts at 20:00 local time.
    assert profile.month_by_hour(station, SPEED, calms=True).loc[20, "Jan"] == 1
