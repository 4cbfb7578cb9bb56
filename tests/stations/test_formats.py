import gzip
from importlib import resources

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib import iotools

from analysis.errors import InputError
from analysis.stations import profile
from analysis.stations.example import example
from analysis.stations.parsing import only_station
from analysis.tables import limits
from analysis.tables.questions import OpenQuestionError
from tests.stations import samples
from tests.stations.samples import (
    AIR,
    DIRECTION,
    GUST,
    LIGHT,
    SPEED,
    WRITERS,
    assert_same_weather,
    notes,
    read,
    weather,
    zipped,
)
from tests.support.notes import codes, with_code
from tests.support.synthetic import inmet_file


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_stamps_and_weather(name):
    station = read(WRITERS[name](weather()))
    assert_same_weather(station, weather())
    assert name.startswith(station.files["Format"][0])
    assert "clock_offset" not in codes(station.findings)


@pytest.mark.parametrize("write", [samples.bdmep, samples.asos, samples.open_meteo])
def test_sea_level_pressure_is_not_read(write):
    assert not read(write(weather())).has("pressure_hpa")


def test_the_example_agrees_with_pvlibs_reader():
    theirs, site = iotools.read_tmy3(resources.files("pvlib") / "data" / "723170TYA.CSV", coerce_year=1990)
    station = example()
    assert list(station.records.index) == list(theirs.index)
    np.testing.assert_array_equal(station.records[[AIR, SPEED, LIGHT]], theirs[["temp_air", "wind_speed", "ghi"]])
    assert (station.latitude_deg, station.utc_offset_h, station.is_typical_year) == (site["latitude"], site["TZ"], True)


def test_power_states_its_wind_height():
    assert read(samples.power(weather())).anemometer_height_m == 2


def test_special_reports_add_gusts_and_thunder_and_calms_stay():
    reports = [
        ("00:00", "999,9,C,0000,1", "", "00000KT TEMPO TSRA;"),
        ("01:00", "999,9,V,0010,1", "", "VRB02KT RETS;"),
        ("01:20", "270,1,N,0120,1", "0240,1", "27024G47KT +TSRA;"),
        ("02:00", "999,9,C,0000,1", "", "00000KT;"),
        ("03:00", "100,1,N,0500,3", "", "VCTS;"),
        ("05:00", "100,1,N,0020,1", "", "10004KT RMK TSNO;"),
    ]
    lines = (f'1,2021-01-01T{time}:00,"{wind}","+0200,1","{gust}",MET {text}\n' for time, wind, gust, text in reports)
    records = read("STATION,DATE,WND,TMP,OC1,REM\n" + "".join(lines)).records
    nan = np.nan
    np.testing.assert_array_equal(records[SPEED], [0, 1, 0, nan, nan, 2])
    np.testing.assert_array_equal(records[DIRECTION], [nan, nan, nan, 100, nan, 100])
    np.testing.assert_array_equal(records[GUST], [nan, nan, 24, nan, nan, nan])
    np.testing.assert_array_equal(records["thunder"], [0, 0, 1, 1, nan, 0])


def test_asos_in_local_time_is_noticed():
    text = "station,valid,tmpf,metar\n" + "".join(f"Z,2021-01-01 0{h}:00,70,Z 010{h + 3}00Z\n" for h in range(5))
    assert "stamps_not_utc" in codes(read(text).findings)


def test_inmet_saved_again_by_excel():
    lines = inmet_file(weather()).decode("latin-1").splitlines()
    padded = "\r\n".join(line + ",,," for line in lines).encode("cp1252")
    assert read(padded).latitude_deg == -20.76
    assert_same_weather(read(padded), weather())
    rows = [f"{line[8:10]}/{line[5:7]}/{line[:4]};{int(line[11:15])}{line[19:]}" for line in lines[9:]]
    station = read("\n".join([lines[8], *rows]), name="INMET_CO_MT_A901_CUIABA_01-01-2021_A_31-12-2021.CSV")
    assert (station.name, station.utc_offset_h) == ("Cuiaba (A901)", -4)
    np.testing.assert_array_equal(station.records[SPEED], weather()[SPEED])


def test_a_file_cut_in_a_number_does_not_give_half_of_it():
    data = inmet_file(weather())
    cut = data[: data.rindex(str(weather()[AIR].iloc[-1]).replace(".", ",").encode()) + 1]
    assert np.isnan(read(cut).records[AIR].iloc[-1])


def test_packed_and_overlapping_files_merge():
    hours = weather()
    inner = {"a/first.csv": inmet_file(hours[:40]), "__MACOSX/._first.csv": b"\0", "manual.pdf": b"%PDF"}
    station = read({"late.gz": gzip.compress(inmet_file(hours[30:])), "early.zip": zipped(inner)})
    assert_same_weather(station, hours)
    assert "10 hours" in with_code("overlapping_files", station.findings).finding


def test_a_zip_of_many_stations_asks_which():
    files = {"all.zip": zipped({f"{code}.csv": inmet_file(weather(), code) for code in ("Z001", "Z002")})}
    with pytest.raises(OpenQuestionError, match="different stations") as question:
        read(files)
    assert question.value.choices == {"Z001": "Synthetic (Z001)", "Z002": "Synthetic (Z002)"}
    assert read(files, station_code="z002").name == "Synthetic (Z002)"
    assert list(only_station(files, "Z002")) == ["Z002.csv"]
    with pytest.raises(InputError, match="no station 'Z003'"):
        read(files, station_code="Z003")


def test_two_stations_in_one_file_ask_which():
    both = samples.asos(weather()) + samples.asos(weather() + 1).replace(b"ZZZZ", b"YYYY").partition(b"\n")[2]
    with pytest.raises(OpenQuestionError, match="YYYY and ZZZZ"):
        read(both)
    assert_same_weather(read(both, station_code="ZZZZ"), weather())


def test_unnamed_files_are_never_merged_silently():
    hours = weather()
    assert "No station is named in b" in notes(read({"a": inmet_file(hours[:24]), "b": samples.web_table(hours[24:])}))
    with pytest.raises(InputError, match="different stations or time zones"):
        read({"a": inmet_file(hours), "b": samples.web_table(hours + 3)})


def test_our_own_csv_reads_back_unchanged():
    station = read(samples.isd(weather().drop(weather().index[5:9])))
    again = read(profile.as_table(station).to_csv(index=False))
    pd.testing.assert_frame_equal(again.records, station.records, check_exact=True)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b"%PDF-1.4 ...", "is a PDF"),
        (b";;;\n;;;\n", "only empty cells"),
        (b"Dear all,\nthe data will follow.", "not recognised as a weather file"),
        (b"PK\x03\x04 cut short", "damaged zip"),
        (gzip.compress(inmet_file(weather()))[:-200], "damaged"),
        (inmet_file(weather()[:0]), "no rows"),
        (inmet_file(weather() * np.nan), "no readings"),
        (samples.table(weather(30)[::24]), "daily values"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, reason):
    with pytest.raises(InputError, match=reason):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value", "pack", "reason"),
    [
        ("MAX_FILE_BYTES", 3000, bytes, "MB a file"),
        ("MAX_FILE_BYTES", 3000, lambda data: zipped({"a.csv": data}), "MB a file"),
        ("MAX_FILE_BYTES", 3000, gzip.compress, "MB a file"),
        ("MAX_UNPACKED_BYTES", 6000, lambda data: zipped({"a.csv": data, "b.csv": data}), "GB unpacked"),
        ("MAX_ROWS", 50, bytes, "limit of 50 rows"),
    ],
)
def test_limits(monkeypatch, limit, value, pack, reason):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=reason):
        read(pack(inmet_file(weather())))


FIXTURES = [write(weather()[24:60]) for write in WRITERS.values()]
FIXTURES += [gzip.compress(FIXTURES[0]), zipped({"a.csv": FIXTURES[0]})]
JUNK = st.binary(max_size=4) | st.sampled_from([b"", b'"', b"\n", b";", b",", b"-", b"1e999", b"9" * 30, "²".encode()])


@settings(max_examples=250, derandomize=True, deadline=None)
@given(st.sampled_from(FIXTURES), st.lists(st.tuples(st.floats(0, 1), JUNK), max_size=4), st.floats(0, 2), st.randoms())
def test_damaged_files_give_a_record_or_our_error(data, edits, kept, random):
    for share, junk in edits:
        place = int(share**2 * len(data))  # Mostly near the start, where the headers are.
        data = data[:place] + junk + data[place + 1 :]
    lines = data[: int(kept * len(data))].split(b"\n")
    if random.random() < 0.15:
        random.shuffle(lines)
    try:
        station = read(b"\n".join(lines))
    except InputError:
        return
    assert station.records.index.is_monotonic_increasing
    assert station.records.index.is_unique
    assert not np.isinf(station.records.to_numpy()).any()
    assert station.name in station.description
