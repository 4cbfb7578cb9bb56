import functools

import pandas as pd
import pytest

from analysis.errors import InputError
from analysis.stations import formats, profile
from analysis.stations.inputs import ReadOptions
from analysis.tables.sheet import read_sheets
from tests.stations.samples import AIR, GUST, LIGHT, SPEED, read
from tests.support.notes import warning_codes, with_code
from tests.support.shared import shared_files, shared_json, shared_paths

TRUTH_NAMES = {AIR: "air_temp_c", SPEED: SPEED, GUST: GUST, LIGHT: LIGHT, "pressure_hpa": "station_pressure_hpa"}
FOLDERS = (
    "inmet_yearly inmet_yearly_edited inmet_bdmep inmet_web iem_asos isd_global_hourly epw nasa_power open_meteo toa5"
)


@functools.cache
def station(pattern):
    return read(shared_files(f"stations/{pattern}"))


@pytest.mark.parametrize("folder", FOLDERS.split())
def test_files_agree_with_the_independent_statistics(folder):
    for path in shared_paths(f"stations/{folder}/*"):
        truth = shared_json("stations/truth.json")[f"{folder}/{path.name}"]
        # The reference takes ISD's thunder from its codes alone, so the reports' text is hidden from our reader.
        data = path.read_bytes().replace(b'"REM"', b'"HIDDEN"', 1)
        (source,) = formats.read_sheet(next(read_sheets(path.name, data)), ReadOptions())
        rows = source.observations
        assert len(rows) == truth["rows"], path.name
        for ours, theirs in TRUTH_NAMES.items():
            found = rows[ours].agg(["count", "mean", "min", "max"]).dropna().tolist()
            expected = [value for value in truth[theirs].values() if value is not None]
            assert found == pytest.approx(expected, abs=1e-3), (path.name, ours)
        # The reference leaves NASA's stamps at the start of the hour, and a typical year in its source years.
        ends = rows.index[[0, -1]] - pd.Timedelta(hours=int(folder == "nasa_power"))
        start = len("2004") if folder == "epw" else 0
        assert [f"{end:%Y-%m-%dT%H:%M}"[start:] for end in ends] == [
            truth[key][start:16] for key in ("first_utc", "last_utc")
        ]
        if "thunderstorm_rows" in truth:
            assert rows["thunder"].sum() == truth["thunderstorm_rows"], path.name


def test_the_daily_file_is_refused():
    with pytest.raises(InputError, match="daily values"):
        station("not_hourly/*")


def test_aracajus_dead_anemometer_and_false_gusts():
    aracaju = station("inmet_yearly/*A409*")
    assert aracaju.records.loc["2016-11-04":"2017-04-18", SPEED].isna().all()
    assert aracaju.records.loc["2018", SPEED].notna().all()
    assert {42, 37.3} <= set(aracaju.suspect_gusts[GUST])
    assert aracaju.records[GUST].max() < 20


def test_vicosas_calms_stay():
    vicosa = station("inmet_yearly/*A510*")
    assert len(vicosa.records[[AIR, SPEED, LIGHT]].dropna()) == 33_825
    assert vicosa.rejected.empty
    assert "many_calms" in warning_codes(vicosa.findings)


def test_porto_alegres_storm_stays_and_its_calms_stop():
    porto_alegre = station("inmet_yearly_edited/*")
    assert porto_alegre.records.loc["2016-01-30 01:00", GUST] == 33.2
    assert porto_alegre.suspect_gusts.empty
    assert "until 2019, but 0 % from 2020" in with_code("calms_change", porto_alegre.findings).finding


@pytest.mark.parametrize("pattern", ["inmet_yearly/*A409*", "inmet_yearly/*A376*", "iem_asos/SBGR*", "epw/*", "toa5/*"])
def test_the_cleaned_record_reads_back_unchanged(pattern):
    again = read(profile.as_table(station(pattern)).to_csv(index=False))
    pd.testing.assert_frame_equal(again.records, station(pattern).records, check_exact=True)
