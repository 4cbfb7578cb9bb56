"""What is particular to each service's files, beyond giving the same weather as the rest."""

import numpy as np
import pytest

from analysis.stations.inputs import ColumnChoice
from analysis.tables.questions import OpenQuestionError
from tests.stations import samples
from tests.stations.samples import AIR, DIRECTION, GUST, LIGHT, SPEED, assert_same_weather, read, weather
from tests.support.notes import warning_codes

HOURS = weather()


@pytest.mark.parametrize("name", samples.IN_LOCAL_TIME)
def test_local_standard_time_is_asked_for(name):
    data = samples.IN_LOCAL_TIME[name](HOURS)
    with pytest.raises(OpenQuestionError, match="--utc-offset"):
        read(data)
    station = read(data, utc_offset_h=-3)
    assert_same_weather(station, HOURS)
    assert station.files["Format"].tolist() == [name]
    assert station.records.index[station.records["thunder"] == 1].hour.tolist() == [9, 9, 9]
    assert (station.records[DIRECTION] - HOURS[DIRECTION]).abs().max() < 0.01


def test_lcd_in_metric_units():
    text = (
        "STATION,DATE,HourlyDryBulbTemperature,HourlyStationPressure,HourlyWindSpeed\n9,2021-01-01T00:53:00,20,935,5\n"
    )
    assert read(text, utc_offset_h=-5).records[[AIR, SPEED]].to_numpy().tolist() == [[20, 5]]


def test_era5_is_modelled_and_gives_direction_and_humidity():
    station = read(samples.era5(HOURS))
    assert "modelled_weather" in warning_codes(station.findings)
    assert station.whereabouts.startswith("20.75° S, 42.75° W")
    assert set(station.records["relative_humidity_pct"]) == {100}
    assert ((station.records[DIRECTION] - HOURS[DIRECTION] + 180) % 360 - 180).abs().max() < 0.01


def test_a_named_format_takes_corrections():
    station = read(samples.meteostat(HOURS), table__columns=(ColumnChoice(role=SPEED, unit="m/s"),))
    np.testing.assert_allclose(station.records[SPEED], 3.6 * HOURS[SPEED], atol=0.01)
    np.testing.assert_allclose(station.records[GUST], HOURS[GUST], atol=0.01)
    assert not station.has("pressure_hpa")


def test_pvgis_on_a_slope_and_as_a_typical_year():
    assert not read(samples.pvgis(HOURS).replace(b"Slope: 0", b"Slope: 30")).has(LIGHT)
    rows = (f"{day}:{hour:02}00,{hour},0,3,93500\n" for day in ("20070131", "20150201") for hour in range(24))
    above = "Latitude (decimal degrees): -20.760\nLongitude (decimal degrees): -42.860\nmonth,year\n1,2007\n2,2015\n"
    station = read(above + "time(UTC),T2m,G(h),WS10m,SP\n" + "".join(rows))
    assert (station.is_typical_year, station.latitude_deg, len(station.records)) == (True, -20.76, 48)
    assert f"{station.records.index[0]:%Y-%m-%d %H}" == "1990-01-31 01"


def test_open_meteo_models_and_locations_are_chosen_from():
    above = "location_id,latitude,longitude,elevation,utc_offset_seconds\n0,-20,-45,700,0\n1,-21,-45,900,0\n\n"
    header = "location_id,time,temperature_2m_era5 (°C),temperature_2m_best_match (°C)\n"
    text = above + header + "".join(f"{at},2021-01-01T0{hour}:00,2{at},1{at}\n" for at in (0, 1) for hour in (1, 2))
    with pytest.raises(OpenQuestionError) as question:
        read(text)
    assert len(question.value.choices) == 4
    station = read(text, station_code="-21.00, -45.00 era5")
    assert (station.altitude_m, station.records[AIR].tolist()) == (900, [21, 21])


def test_isd_thunder_in_the_past_hour_and_gusts_of_longer_periods():
    reports = [
        ("29,1", "", "4,06,0150,1,999"),
        ("91,1", "", ""),
        ("", "9,1,01,1", ""),
        ("", "9,1,06,1", "5,01,0100,1,999"),
    ]
    lines = (
        f'1,2021-01-01T0{hour}:00:00,"100,1,N,0020,1","+0200,1","{now}","{past}","{gust}"\n'
        for hour, (now, past, gust) in enumerate(reports)
    )
    records = read("STATION,DATE,WND,TMP,MW1,AY1,OD1\n" + "".join(lines)).records
    assert records["thunder"].tolist() == [1, 1, 1, 0]
    np.testing.assert_array_equal(records[GUST], [15, np.nan, np.nan, np.nan])
