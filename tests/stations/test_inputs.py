"""Synthetic files, one for each way in which a table can be misread.

inputs/expected.json has the right values: means in the record's units, and the hours that have a reading.
"""

import argparse
import json
import shlex
from pathlib import Path

import pytest

from analysis.errors import InputError
from analysis.tables.questions import OpenQuestionError
from linerisk.commands.station import add_station_arguments, load_station
from tests.stations.samples import AIR, DIRECTION, GUST, LIGHT, SPEED, notes
from tests.support.notes import with_code

INPUTS = Path(__file__).parent / "inputs"
CASES = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
MEANS = {"temp": AIR, "wind": SPEED, "gust": GUST, "irr": LIGHT, "dir": DIRECTION}


def load(*names, flags=""):
    add_station_arguments(parser := argparse.ArgumentParser())
    return load_station(parser.parse_args([*(str(INPUTS / name) for name in names), *shlex.split(flags)])).station()


@pytest.mark.parametrize("name", CASES)
def test_the_right_record(name):
    case = CASES[name]
    station = load(*case.get("files", [name]), flags=case["options"])
    records = station.records
    actual = {key: records[column].mean() for key, column in MEANS.items()} | {
        "first_utc": f"{records.index[0]:%Y-%m-%d %H:%M}",
        "hours": records.notna().any(axis=1).sum(),
        "where": station.whereabouts,
        "height": station.anemometer_height_m,
        "typical": station.is_typical_year,
    }
    assert {key: actual[key] for key in case["expected"]} == pytest.approx(case["expected"], abs=0.03)


@pytest.mark.parametrize(
    ("name", "code"), [("six_places_one_table.csv", "Town 3"), ("inmet_six_stations_concatenated.csv", "A993")]
)
def test_several_places_bring_up_the_choice(name, code):
    with pytest.raises(OpenQuestionError, match="--station") as question:
        load(name)
    assert len(question.value.choices) == 6
    assert load(name, flags=f"--station '{code}'").name == code


def test_visibility_is_not_asked_about_as_wind():
    station = load("meteofrance_visibility_as_wind.csv")
    assert not station.has(SPEED)
    assert "'FF' may be the wind speed" in notes(station)


def test_formulas_without_values_are_named():
    with pytest.raises(InputError, match="480 formulas with no saved value, from cell C2"):
        load("station_formulas_uncached.xlsx")


def test_open_meteo_is_read_from_its_hourly_block():
    assert load("open_meteo_minutely15.csv").records[SPEED].iloc[:3].tolist() == [5.4, 5.5, 5.6]


def test_isd_points_out_suspect_values_and_reads_other_gusts():
    warning = with_code("marked_suspect", load("isd_suspect.csv").findings)
    assert warning.is_warning
    assert "1 value of gust (up to 39 m/s, at 2021-01-05 04:00 UTC)" in warning.finding
    assert load("isd_od1_gusts.csv").records[GUST].iloc[:3].tolist() == [10.5, 13, 9.5]
