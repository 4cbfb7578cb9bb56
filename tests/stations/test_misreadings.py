"""Each kind of misreading is tested on a synthetic file in inputs/, and on other files of the same kind."""

from pathlib import Path

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.stations import humidity
from analysis.stations.inputs import ColumnChoice
from analysis.stations.source import UNCONFIRMED
from analysis.stations.variables import EAST, HUMIDITY, NORTH, PRESSURE, WET_BULB
from analysis.tables.questions import OpenQuestionError
from tests.stations.samples import AIR, DIRECTION, GUST, LIGHT, SPEED, notes, read
from tests.stations.test_understanding import HOURS, table
from tests.support.notes import warning_codes

INPUTS = Path(__file__).parent / "inputs"
# The values from which each file was generated.
RIGHT = {
    "calm_as_a_word.csv": {"calms": 46, AIR: 20.019, SPEED: 3.032, "first_utc": "2023-02-01 01:00"},
    "meteostat_imperial.csv": {AIR: -2.002, SPEED: 3.065, "first_utc": "2023-01-05 01:00"},
    "era5_ssrd_in_watts.csv": {AIR: 8.06, SPEED: 2.994, LIGHT: 51.013, "first_utc": "2021-11-01 01:00"},
    "era5_mixed_heights.csv": {AIR: 8.06, "speeds": 0},
    "pvgis_epw_utc_hours.epw": {AIR: 20.018, SPEED: 2.988, "first_utc": "2015-06-01 01:00", "is_modelled": True},
    "knmi_legend.txt": {AIR: 13.998, SPEED: 3.196, LIGHT: 273.368, "directions": 463, "first_utc": "2022-06-01 01:00"},
    "nsrdb_typical_cut_in_utc.csv": {"is_typical_year": True, "speeds": 1752},
    "sam_source_nasa_power.csv": {AIR: 19.974, SPEED: 2.988, LIGHT: 239.879, "first_utc": "2019-05-01 08:00"},
    "cetesb_one_weather_column.csv": {SPEED: 3.193, "first_utc": "2023-08-01 04:00"},
    "aemet.csv": {AIR: 8.088, SPEED: 3.108, "directions": 24, "first_utc": "2023-01-20 01:00"},
    "bom_layout.txt": {AIR: 19.953, SPEED: 3.126, "first_utc": "2023-01-10 15:00"},
    "isd_lite.txt": {AIR: 11.979, SPEED: 3.109, "first_utc": "2019-03-01 00:00"},
}
OFFSETS_H = {"cetesb_one_weather_column.csv": -3, "aemet.csv": 1, "bom_layout.txt": 10}
EASTWARD = -HOURS[SPEED] * np.sin(np.radians(HOURS[DIRECTION].fillna(0)))
NORTHWARD = -HOURS[SPEED] * np.cos(np.radians(HOURS[DIRECTION].fillna(0)))


@pytest.mark.parametrize("name", RIGHT)
def test_the_file_gives_the_values_that_it_was_generated_from(name):
    station = read((INPUTS / name).read_bytes(), name, utc_offset_h=OFFSETS_H.get(name))
    records = station.records
    actual = dict(records.mean()) | {
        "first_utc": f"{records.index[0]:%Y-%m-%d %H:%M}",
        "calms": (records[SPEED] == 0).sum(),
        "speeds": records[SPEED].count(),
        "directions": records[DIRECTION].count(),
        "is_typical_year": station.is_typical_year,
        "is_modelled": "modelled_weather" in warning_codes(station.findings),
    }
    assert {key: actual[key] for key in RIGHT[name]} == pytest.approx(RIGHT[name], abs=0.005)


@pytest.mark.parametrize("word", ["Calm", "CALMO", "calma", "Calmaria", "Calme", "Windstille", "C", "<0,5"])
def test_a_word_for_calm_is_a_speed_of_zero(word):
    station = read(table({"Wind speed (m/s)": [2, word, 3]}, hours=HOURS[:3]))
    assert station.records[SPEED].tolist() == [2, 0, 3]


def test_a_calm_direction_fills_a_blank_speed():
    columns = {"Wind speed (m/s)": [2, "", ""], "Wind direction": ["Noroeste", "Calm", "south-east"]}
    records = read(table(columns, hours=HOURS[:3])).records
    np.testing.assert_array_equal(records[[SPEED, DIRECTION]], [[2, 315], [0, np.nan], [np.nan, 135]])


def test_an_unknown_word_among_the_speeds_gives_a_warning():
    speeds = HOURS[SPEED].astype(object).mask(np.arange(72) % 9 == 0, "Tyyni")
    assert "unreadable_speeds" in warning_codes(read(table({"Wind speed (m/s)": speeds})).findings)


@pytest.mark.parametrize("has_dew_point", [True, False])
@pytest.mark.parametrize("is_imperial", [True, False])
@pytest.mark.parametrize("mean_c", [-20, -2, 15, 32])
def test_meteostat_is_read_in_either_system_of_units(mean_c, is_imperial, has_dew_point):
    air_c = (HOURS[AIR] - HOURS[AIR].mean() + mean_c).round(1).to_numpy()
    scale, shift, speed_factor = (1.8, 32, 1 / 0.44704) if is_imperial else (1, 0, 3.6)
    columns = {"temp": (scale * air_c + shift).round(1), "wspd": (speed_factor * HOURS[SPEED]).round(1), "coco": 3}
    if has_dew_point:
        columns["dwpt"] = (scale * (air_c - 9) + shift).round(1)
        columns["rhum"] = humidity.from_dew_point(air_c, air_c - 9).round()
    records = read(table(columns)).records
    np.testing.assert_allclose(records[AIR], air_c, atol=0.03)
    np.testing.assert_allclose(records[SPEED], HOURS[SPEED], atol=0.03)


def test_era5_radiation_in_an_unclear_unit_is_asked_about():
    with pytest.raises(OpenQuestionError, match=f"--unit {LIGHT}=UNIT"):
        read(table({"t2m": HOURS[AIR], "ssrd": 0.0036 * HOURS[LIGHT]}, stamp="valid_time"))


def test_radiation_that_is_far_too_faint_is_not_used():
    station = read(table({"Temp (°C)": HOURS[AIR], "Radiation (J/m²)": HOURS[LIGHT]}))
    assert not station.has(LIGHT)
    assert UNCONFIRMED in warning_codes(station.findings)


@pytest.mark.parametrize(
    ("east", "north"),
    [
        ("Wind east", "Wind north"),
        ("wind_x", "wind_y"),
        ("Wind speed E-W", "Wind speed N-S"),
        ("Wind_E", "Wind_N"),
        ("Vento componente leste", "Vento componente norte"),
        ("Ux", "Uy"),
        ("uas", "vas"),
        ("WindU", "WindV"),
    ],
)
def test_components_under_other_names_give_the_speed(east, north):
    station = read(table({f"{east} (m/s)": EASTWARD, f"{north} (m/s)": NORTHWARD}))
    np.testing.assert_allclose(station.records[SPEED], HOURS[SPEED], atol=0.001)


def test_components_of_a_steady_wind_are_recognised_without_a_negative_value():
    columns = {"Wind speed east (m/s)": 0.96 * HOURS[SPEED], "Wind speed north (m/s)": 0.28 * HOURS[SPEED]}
    np.testing.assert_allclose(read(table(columns)).records[SPEED], HOURS[SPEED], atol=0.001)


def test_era5_says_why_it_reads_no_wind():
    assert "different heights" in notes(read((INPUTS / "era5_mixed_heights.csv").read_bytes()))


def test_anemometers_named_after_their_booms_are_not_components():
    station = read(table({"Speed 40m N (m/s)": HOURS[SPEED], "Speed 40m E (m/s)": HOURS[SPEED]}))
    np.testing.assert_allclose(station.records[SPEED], HOURS[SPEED])


def test_one_component_that_is_seldom_negative_is_not_a_speed():
    values = np.r_[np.linspace(-3, -1, 7), np.linspace(0, 8, 65)]
    with pytest.raises(OpenQuestionError, match="one component"):
        read(table({"Wind along (m/s)": values}))


def test_components_are_paired_by_height():
    station = read(table({"u_10 (m/s)": 0.5 * EASTWARD, "u_80 (m/s)": EASTWARD, "v_80 (m/s)": NORTHWARD}))
    np.testing.assert_allclose(station.records[SPEED], HOURS[SPEED], atol=0.001)
    assert station.anemometer_height_m == 80


def test_components_at_two_heights_are_pointed_out():
    text = table({"Temp (°C)": HOURS[AIR], "U wind 10 m (m/s)": EASTWARD, "V wind 50 m (m/s)": NORTHWARD})
    assert "different heights" in notes(read(text))
    chosen = ColumnChoice(role=EAST, header="U wind 10 m (m/s)"), ColumnChoice(role=NORTH, header="V wind 50 m (m/s)")
    assert "components_at_two_heights" in warning_codes(read(text, table__columns=chosen).findings)


@pytest.mark.parametrize(
    ("line", "offset_h"),
    [
        ("Mast 12 (UTC-3)", -3),
        ("Exported from logger 7; all times in UTC\N{MINUS SIGN}03:00", -3),
        ("Created 2024-05-01 10:00:00 UTC. Time zone: GMT+5.5", 5.5),
        ("Dados no horário de Brasília", -3),
        ("# tz=America/Manaus", -4),
        ("Timezone: Etc/GMT+3", -3),
        ("Times are in UTC. Local time is UTC-3", 0),
        ("Downloaded 2024-05-01 10:00 UTC-3", 0),
    ],
)
def test_the_time_zone_in_the_first_line_is_used(line, offset_h):
    stated = read(table({"Temp (°C)": HOURS[AIR]}, f"{line}\n", stamp="Date"))
    entered = read(table({"Temp (°C)": HOURS[AIR]}, stamp="Date"), table__clock_offset_h=offset_h)
    assert stated.records.equals(entered.records)


@pytest.mark.parametrize("line", ["All times are CST", "Time zone: Eastern", "Timezone: America/Nowhere"])
def test_a_time_zone_without_a_certain_offset_is_asked_about(line):
    with pytest.raises(OpenQuestionError, match="--utc-offset"):
        read(table({"Temp (°C)": HOURS[AIR]}, f"{line}\n", stamp="Date"))


def test_knmi_is_read_without_its_legend():
    header = "# STN,YYYYMMDD,HH,DD,FH,FF,FX,T,T10N,TD,Q,RH,P,VV,U,O\n"
    records = read(header + "260,20220601,12,230,40,50,90,183,,101,180,0,10132,70,59,0\n").records
    assert records.iloc[0][[DIRECTION, SPEED, GUST, AIR, LIGHT, HUMIDITY]].tolist() == [230, 4, 9, 18.3, 500, 59]
    assert records[PRESSURE].isna().all()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"CDF\x01\x00\x00\x00\x00", "NetCDF"),
        (b"GRIB\x00\x00\x00\x02\x00", "GRIB"),
        (b"0123999999999992020010100004+10000-050000FM-15+0010XXXX V020\n", "ISD"),
        (b"METAR ZZZZ 010000Z 09005KT CAVOK 20/15 Q1015=\n", "METAR"),
        (b'{"latitude": 1, "hourly": {"time": []}}', "JSON"),
        (b"2020-01-01,00,5.0,1.0,75,0.0,,200,9.0,,1010.0,,3\n", "Meteostat"),
    ],
)
def test_a_format_that_is_not_read_is_named(content, name):
    with pytest.raises(InputError, match=f"{name}.*does not read"):
        read(content)


def test_the_wet_bulb_gives_the_humidity_of_a_psychrometric_table():
    # Sea-level psychrometric tables give these humidities, to the nearest 1 %.
    columns = {"Dry bulb (°C)": [20, 30, 10, 25], "Wet bulb (°C)": [15, 25, 6, 25]}
    np.testing.assert_allclose(read(table(columns, hours=HOURS[:4])).records[HUMIDITY], [59, 67, 54, 100], atol=1)


@pytest.mark.parametrize("header", ["Temperatura de bulbo úmido (°F)", "TBU", "WetBulbTemp"])
def test_the_wet_bulb_follows_esmeraldos_formula_in_his_units(header):
    # Steam tables give saturation pressures of 0.7392 inHg at 70 °F and 1.4219 inHg at 90 °F.
    vapour_inhg = 0.7392 - 0.000367 * 26 * (90 - 70) * (1 + (70 - 32) / 1571)
    station = read(table({"Temp (°F)": [90], header: [70], "Pressure (inHg)": [26]}, hours=HOURS[:1]))
    assert station.records[HUMIDITY].iloc[0] == pytest.approx(100 * vapour_inhg / 1.4219, abs=0.15)


def test_a_measured_humidity_is_preferred_unless_the_wet_bulb_is_chosen():
    text = table({"Temp (°C)": [25], "Wet bulb (°C)": [25], "RH (%)": [80]}, hours=HOURS[:1])
    measured = read(text)
    assert measured.records[HUMIDITY].tolist() == [80]
    assert "wet_bulb_unused" in [note.code for note in measured.findings]
    chosen = read(text, table__columns=(ColumnChoice(role=WET_BULB, header="Wet bulb (°C)"),))
    assert chosen.records[HUMIDITY].tolist() == [100]


def test_humidity_that_was_left_out_stays_out():
    text = table({"Temp (°C)": [25], "Wet bulb (°C)": [20]}, hours=HOURS[:1])
    assert not read(text, table__columns=(ColumnChoice(role=HUMIDITY, header=""),)).has(HUMIDITY)
