"""What is not understood is asked, what a file states is used, and a guess is pointed out."""

import random

import numpy as np
import pandas as pd
import pytest

from analysis.errors import InputError
from analysis.stations.inputs import ColumnChoice
from analysis.stations.source import UNCONFIRMED
from analysis.tables.questions import OpenQuestionError
from tests.stations.random_tables import random_table
from tests.stations.samples import AIR, DIRECTION, GUST, LIGHT, SPEED, assert_same_weather, notes, read, weather
from tests.support.notes import warning_codes
from tests.support.synthetic import inmet_file

HOURS = weather()


def table(columns, above="", hours=HOURS, stamp="Time (UTC)"):
    frame = pd.DataFrame({stamp: hours.index.strftime("%Y-%m-%d %H:%M"), **columns}, hours.index)
    return above + frame.to_csv(index=False)


def test_a_random_table_gives_its_record_or_a_question():
    answered = 0
    for seed in range(120):
        hours, text = random_table(random.Random(seed))
        try:
            records = read(text, utc_offset_h=-3, rules__stuck_sensor=False, rules__suspect_gust=False).records
        except OpenQuestionError:
            continue
        answered += 1
        assert list(records.index) == list(hours.index), text[:300]
        present = list(records.dropna(axis=1, how="all"))
        assert set(present) == set(hours), text[:300]
        np.testing.assert_allclose(records[present], hours[present], atol=0.01, err_msg=text[:300])
    assert answered > 50, "asking about everything would pass too"


@pytest.mark.parametrize(
    ("header", "values", "role"),
    [
        ("Wind speed (m/s x10)", 10 * HOURS[SPEED], SPEED),
        ("Wind speed (m/s rms)", HOURS[SPEED], SPEED),
        ("Wind speed (m/s)", 10 * HOURS[SPEED], SPEED),
        ("Wind speed (m/s)", HOURS[SPEED] - 3, SPEED),
        ("Wind direction", HOURS[DIRECTION] // 10, DIRECTION),
        ("Temperature (°C)", 1.8 * HOURS[AIR] + 32, AIR),
        ("Temperature", (240 + HOURS[AIR]).round(), AIR),
    ],
)
def test_a_unit_or_values_that_do_not_fit_are_asked_about(header, values, role):
    with pytest.raises(OpenQuestionError, match=f"--unit {role}=UNIT"):
        read(table({header: values}))


def test_a_multiplier_can_be_chosen():
    text = table({"Temperature": (10 * HOURS[AIR]).round(), "Wind speed (m/s x10)": 10 * HOURS[SPEED]})
    tenths = ColumnChoice(role=AIR, unit="0.1 °C"), ColumnChoice(role=SPEED, unit="0.1 m/s")
    assert_same_weather(read(text, table__columns=tenths), HOURS)


def test_columns_that_are_not_understood_are_confirmed_or_asked_about():
    one = {"Temp north mast (°C)": HOURS[AIR], "Wind speed (m/s sonic)": HOURS[SPEED]}
    two = one | {"Temp gearbox (°C)": HOURS[AIR] + 9}
    answer = (ColumnChoice(role=SPEED, unit="m/s"),)
    assert any(
        note.code == UNCONFIRMED and "'mast'" in note.finding
        for note in read(table(one), table__columns=answer).findings
    )
    with pytest.raises(OpenQuestionError, match="could each be the air temperature"):
        read(table(two), table__columns=answer)
    assert_same_weather(read(table(two), table__accepts_guesses=True), HOURS)


def test_components_give_speed_and_direction():
    hours = HOURS[:3]
    records = read(table({"Eastward wind (km/h)": [36, 0, 0], "Wind V (m/s)": [0, -5, 0]}, hours=hours)).records
    np.testing.assert_array_equal(records[[SPEED, DIRECTION]], [[10, 270], [5, 0], [0, np.nan]])


def test_energy_follows_a_logger_that_is_reset_but_not_a_gap():
    minutes = np.r_[np.arange(10, 250, 10), np.arange(300, 1300, 60), np.arange(1500, 2400, 60)]
    frame = pd.DataFrame(index=pd.Timestamp("2021-01-01") + pd.to_timedelta(minutes, "min"))
    text = table({"Radiation (kJ/m²)": np.where(minutes < 250, 60, 360)}, hours=frame)
    assert set(read(text, rules__stuck_sensor=False).records[LIGHT].dropna()) == {100}


def test_a_running_total_is_no_irradiance():
    total = (3.6 * HOURS[LIGHT] / 20).groupby(HOURS.index.date).cumsum()
    station = read(table({"Temp (°C)": HOURS[AIR], "Radiation (kJ/m²)": total + np.arange(72)}))
    assert not station.has(LIGHT)
    assert "running total" in notes(station)


@pytest.mark.parametrize(
    "above",
    [
        "Lat: -20.5  Lon: -45.25  Elevation: 700 m\nTime zone: UTC-3\n",
        "# Latitude = 20°30'00\" S\n# Longitude = 45°15' W\n# Altitude (ft) = 2296.6\n# Times are GMT-03:00\n",
        "Latitude (S),20.5\nLongitude,314.75\nAltitude,700\nFuso horário,-3\nDownload time: 10:00:00 UTC\n",
    ],
)
def test_position_and_zone_above_the_table(above):
    station = read(table({"Temp (°C)": HOURS[AIR]}, above, stamp="Date"))
    assert station.whereabouts == "20.50° S, 45.25° W, 700 m, UTC-3"
    assert station.records.index[0] == HOURS.index[0] + pd.Timedelta(hours=3)


def test_a_missing_code_and_a_height_above_the_table():
    above = "Anemometer height: 30 m\nMissing value: -9\n"
    station = read(table({"Temp (°C)": [-9, 2, -8], "Wind (m/s)": [3, -9, 1]}, above, HOURS[:3]))
    assert (station.anemometer_height_m, station.records[AIR].count()) == (30, 2)


def test_local_time_needs_its_offset():
    with pytest.raises(OpenQuestionError, match="--utc-offset"):
        read(table({"Temp (°C)": HOURS[AIR]}, stamp="Local time"))


def test_one_day_of_two_digit_dates_is_asked_about():
    with pytest.raises(OpenQuestionError, match="could start or end with its year"):
        read("Date,Temp (°C)\n22-08-14 01:00,20\n22-08-14 02:00,21\n")


def test_a_wrong_date_order_gives_a_warning():
    text = "Date,Temp (°C)\n" + "".join(f"22-08-{day} {hour}:00,20\n" for day in (14, 15) for hour in (1, 2, 3))
    assert read(text).records.index[0].year == 2022
    assert "nearly_empty" in warning_codes(read(text, table__date_order="day").findings)


def test_any_table_may_be_a_typical_year():
    days = ("2011-01-30", "2011-01-31", "2005-02-01")
    station = read(
        "Date (UTC),Temp (°C)\n" + "".join(f"{day} {hour}:00,{hour}\n" for day in days for hour in range(1, 25))
    )
    assert (station.is_typical_year, len(station.records)) == (True, 72)


@pytest.mark.parametrize("places", [{"lat": (-20, -20.01), "lon": (-45, -45)}, {"Location": ("A", "B")}])
def test_places_with_the_same_weather_are_still_two(places):
    one, two = (table({"Temp (°C)": HOURS[AIR], **{key: pair[at] for key, pair in places.items()}}) for at in (0, 1))
    with pytest.raises(OpenQuestionError, match="different stations"):
        read(one + two.partition("\n")[2])


def test_the_column_that_names_the_station_can_be_chosen():
    text = "".join(table({"Temp (°C)": HOURS[AIR] + at, "X": f"P{at}"}) for at in range(8))
    with pytest.raises(OpenQuestionError, match="--column station="):
        read(text)
    chosen = read(text, table__columns=(ColumnChoice(role="station", header="X"),), station_code="P2")
    np.testing.assert_allclose(chosen.records[AIR], HOURS[AIR] + 2)


def test_files_of_two_places_are_never_joined():
    with pytest.raises(InputError, match="several stations, one after another"):
        read(inmet_file(HOURS[:24], "Z001") + inmet_file(HOURS[24:], "Z002"))
    air = table({"Temp (°C)": HOURS[AIR]}, "Lat: -20\nLon: -45\n").encode()
    wind = table({"Wind (m/s)": HOURS[SPEED], "Gust (m/s)": HOURS[GUST]}, "Lat: -20\nLon: -45\n").encode()
    assert_same_weather(read({"a": air, "b": wind}), HOURS)
    with pytest.raises(InputError, match="different positions"):
        read({"a": air, "b": wind.replace(b"Lat: -20", b"Lat: -23")})


def test_a_chosen_column_that_no_file_has_is_refused():
    with pytest.raises(InputError, match="has no column 'Wnd'"):
        read(table({"Temp (°C)": HOURS[AIR]}), table__columns=(ColumnChoice(role=SPEED, header="Wnd"),))
