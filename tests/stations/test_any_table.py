import datetime as dt

import numpy as np
import pandas as pd
import pytest

from analysis.errors import InputError
from analysis.stations.inputs import ColumnChoice, ReadOptions
from analysis.stations.parsing import first_guess
from analysis.stations.source import UNCONFIRMED
from analysis.tables.questions import OpenQuestionError
from tests.stations.samples import (
    AIR,
    DIRECTION,
    GUST,
    LIGHT,
    SPEED,
    assert_same_weather,
    notes,
    read,
    table,
    weather,
    workbook,
)
from tests.support.notes import codes

MIDNIGHT = pd.Timestamp("2024-01-14", tz="UTC")


def two_rows(header, first, second):
    return f"{header};Temperatura (°C)\n{first};20,5\n{second};21\n"


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Data;Hora", "13/01/2024;23:00", "13/01/2024;24:00"),
        ("Data;Hora", "13/01/24;23", "14/01/24;0"),
        ("Data;Hora", "13.01.2024;2300", "14.01.2024;0"),
        ("Data;Hora", "13-jan-2024;23h", "14-jan-2024;0h00"),
        ("Data;Hora", "45304;0,958333333", "45305;0"),
        ("Hora;Data", "23:00:00;20240113", "00:00:00;20240114"),
        ("Data/Hora", "13/01/2024 23:00", "14/01/2024"),
        ("Date", "1/13/2024 11:00 PM", "1/14/2024 12:00 AM"),
        ("Date", "Jan 13, 2024 23:00", "Jan 14, 2024 00:00"),
        ("time", "2024-01-13T20:00:00-03:00", "2024-01-13T22:00:00.000-0200"),
        ("Data;Hora (Brasília)", "13/01/2024;20:00", "13/01/2024;21:00"),
        ("timestamp", "1705186800", "1705190400"),
        ("Quando", "45304,958333333", "45305"),
        ("Ano;Mês;Dia;Hora", "2024;1;13;23", "2024;1;13;24"),
    ],
)
def test_ways_of_writing_the_time(header, first, second):
    air = read(two_rows(header, first, second)).records[AIR]
    assert air.to_dict() == {MIDNIGHT - pd.Timedelta(hours=1): 20.5, MIDNIGHT: 21}


def test_excel_times_up_to_24():
    day = dt.datetime(2024, 1, 13)
    rows = [["Data", "Hora", "Temp (°C)"], [day, dt.time(22, 59, 59, 997_000), 20], [day, dt.timedelta(days=1), 21]]
    assert read(workbook(rows)).records.index[-1] == MIDNIGHT


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.upper().replace(";", " ; "),
        lambda text: text.replace(";", "\t").replace("\n", "\n\n"),
        lambda text: text.replace(",", ".").replace(";", ","),
        lambda text: "\n".join([*text.splitlines()[:3], *text.splitlines()[:2:-1], ";;;", "Fonte: nós"]),
    ],
)
def test_ways_of_saving_one_table(rewrite):
    assert_same_weather(read(rewrite(table(weather()).decode())), weather())


def test_every_sheet_of_weather_is_read():
    sheets = ([["Date", "Temp (°C)"], [dt.datetime(2024, 1, 1, hour), 20]] for hour in (1, 2))
    assert read(workbook(*sheets)).records[AIR].count() == 2


def test_time_zones():
    text = two_rows("Data", "13/01/2024 20:00", "13/01/2024 21:00")
    assert UNCONFIRMED in codes(read(text).findings)
    assert UNCONFIRMED not in codes(read(text, utc_offset_h=-3).findings)
    assert read(text, utc_offset_h=-3).records.index[-1] == MIDNIGHT
    assert read(text, utc_offset_h=-2, table__stamp_at="start").records.index[-1] == MIDNIGHT
    overridden = read(text.replace("Data", "Data (UTC)"), table__clock_offset_h=-3, utc_offset_h=-4)
    assert (overridden.records.index[-1], overridden.utc_offset_h) == (MIDNIGHT, -4)


def test_day_and_month_are_asked_when_nothing_shows_them():
    text = two_rows("Data", "01/02/2024 10:00", "01/02/2024 11:00")
    with pytest.raises(OpenQuestionError, match="line 2: '01/02/2024' could be 1 February or 2 January"):
        read(text)
    assert [read(text, table__date_order=order).records.index[0].month for order in ("day", "month")] == [2, 1]


def test_dates_that_excel_half_converted_are_refused():
    days = [dt.datetime(2024, 11, 1), dt.datetime(2024, 12, 1), "13/01/2024"]
    with pytest.raises(InputError, match="mixes day-first and month-first"):
        read(workbook([["Data", "Hora", "Temp (°C)"], *([day, hour, 20] for day in days for hour in range(24))]))


def test_thousands_follow_the_rest_of_the_table_or_are_asked():
    text = "Data;Pressão (hPa){}\n2024-01-01 01:00;1.013{}\n"
    assert read(text.format(";Temp (°C)", ";20,5")).records["pressure_hpa"].iloc[0] == 1013
    with pytest.raises(OpenQuestionError, match="decimal mark"):
        read(text.format("", ""))
    assert read(text.format("", ""), table__decimal_mark="comma").records["pressure_hpa"].iloc[0] == 1013


def test_an_unstated_unit_is_asked_or_pointed_out():
    text = "Date,Temperature,Wind\n2024-01-01 01:00,20,36\n"
    with pytest.raises(OpenQuestionError, match="'Wind' does not state its unit"):
        read(text)
    answer = (ColumnChoice(role=SPEED, unit="km/h"),)
    station = read(text, table__columns=answer)
    assert station.records[SPEED].iloc[0] == 10
    assert "'Temperature' states no unit" in notes(station)
    with pytest.raises(OpenQuestionError, match="'Temperature' does not state its unit"):
        read(text.replace(",20,", ",68,"), table__columns=answer)


def test_the_guess_passes_over_decoys_and_can_be_corrected():
    text = (
        "TIMESTAMP,PanelTemp_F,DewPoint_F,AirTF_Max,AirTF_Avg,WS_mph_Max,WS_mph_Avg,Pressure (sea level),X\n"
        "2024-01-01 01:00,90,50,70,68,20,10,1013,SO\n"
    ).replace("\n", "\nTS,°F,°F,°F,°F,,,hPa,\n", 1)
    guess = first_guess({"logger.dat": text.encode()}, ReadOptions())
    assert {choice.role: (choice.header, choice.unit) for choice in guess.columns if choice.header} == {
        "date": ("TIMESTAMP", ""),
        AIR: ("AirTF_Avg", "°F"),
        SPEED: ("WS_mph_Avg", "mph"),
        GUST: ("WS_mph_Max", "mph"),
    }
    corrections = ColumnChoice(role=DIRECTION, header="x"), ColumnChoice(role=GUST, header="")
    hour = read(text, table__columns=corrections).records.iloc[0]
    np.testing.assert_array_equal(hour[[AIR, SPEED, DIRECTION, GUST]], [20, 4.4704, 225, np.nan])


def test_sub_hourly_records_are_reduced():
    text = (
        "Date,Temp (°C),Wind speed (m/s),Wind direction,Gust (m/s),Radiation (kJ/m²)\n"
        "2024-01-01 12:30,20,2,350,5,900\n2024-01-01 13:00,22,2,10,9,1080\n"
        "2024-01-01 13:30,-9,1,0,4,0\n2024-01-01 14:00,99,3,90,4,0\n"
    )
    first, second = read(text).records.to_dict("records")
    assert [first[name] for name in (AIR, SPEED, DIRECTION, GUST, LIGHT)] == [21, 2, 0, 9, 550]
    assert second[DIRECTION] == pytest.approx(np.degrees(np.arctan2(3, 1)), abs=1e-3)
    assert np.isnan(second[AIR]), "an impossible sample must not hide in a possible mean"


def test_rows_that_cannot_be_read_are_counted():
    lines = table(weather()).decode().splitlines()
    lines[10] = lines[10].replace("2021", "soon")
    lines[20] = lines[20].replace(";40;", ";40;x")
    station = read("\n".join(lines))
    assert station.records[AIR].isna().sum() == 2
    assert "line 11" in notes(station)
    assert "line 21" in notes(station)


def test_a_row_without_its_year_is_left_out():
    assert "undated_rows" in codes(read(two_rows("Ano;Mês;Dia;Hora", "2024;1;13;23", ";1;13;24")).findings)


def test_a_long_record_by_the_minute():
    minutes = np.datetime64("2024-01-01T00:01") + np.arange(60_000)
    rows = (f"{stamp},{row % 60 / 10 + row // 60 % 7:.1f}" for row, stamp in enumerate(minutes.astype(str)))
    np.testing.assert_allclose(read("\n".join(["Date,Temp (°C)", *rows])).records[AIR], 2.95 + np.arange(1000) % 7)


def test_stacked_stations_are_refused():
    stacked = table(weather()) + b"\n".join(table(weather() + 2).split(b"\n")[3:])
    with pytest.raises(OpenQuestionError) as question:
        read(stacked)
    assert question.value.role == "station"
