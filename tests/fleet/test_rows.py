import io
import json
from hashlib import sha256
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import linerisk
from analysis import routes
from analysis.errors import InputError
from analysis.fleet import assessment, inputs, network
from analysis.fleet.result import EIGHT
from analysis.routes import geodesy
from analysis.scenario.existing import resolved
from analysis.studies import capacity
from analysis.studies.evaluation import Evaluation
from linerisk.charts.fleet import to_kml
from linerisk.fleet import example
from linerisk.fleet.files import WRITERS
from tests.fleet import synthetic as made
from tests.support import routes as drawn
from tests.support import synthetic
from tests.support.notes import codes, with_code


def row(name):
    return made.rated().table.set_index("line").loc[name]


def test_a_row_is_what_the_line_gives_by_itself():
    facts = {"line.conductor_choice.name": "Drake", "line.bundle": 2, "line.voltage_kv": 345}
    line = linerisk.new(facts | {"line.max_temperature_c": 62.5, "rating.current_a": 1800})
    line, found = line.with_route(made.ROUTES, name="Long"), row("Long")
    for code in sorted(("Z001", "Z002"), key=found["stations"].index):
        line = line.with_station({"station.csv": made.station_files()[f"{code}.csv"]}, add=True)
    thermal, eight = line.result("rating"), line.result("capacity").tables["Capacities"]
    rating = thermal.figures["Rating"]
    assert found[["rating_a", "rating_low_a", "rating_high_a"]].tolist() == [rating.value, rating.low, rating.high]
    assert found.filter(like="declared_risk").tolist() == [thermal.value, thermal.low, thermal.high]
    assert found["verdict"] == thermal.verdict == "Not met"
    assert found[[f"{name}_a" for name in EIGHT]].tolist() == eight["Current (A)"].tolist()
    assert found[[f"{name}_mva" for name in EIGHT]].tolist() == eight["Power (MVA)"].tolist()
    assert found["length_km"] == pytest.approx(40)


def test_bad_lines_and_stations_are_named_and_stop_nothing():
    fleet = made.rated()
    assert "The declared rating fails on 1 line and passes on 1 line." in fleet.sentence
    assert fleet.table["verdict"].tolist() == ["Not met", "Met", "Not judged", "Not rated"]
    assert "lines.csv, line 4: Design temperature: 'hot' is not a number" in row("Typo")["cautions"]
    assert "could not be used: Synthetic (Z003) and Synthetic (Z004)." in row("Long")["cautions"]
    skipped = fleet.stations.set_index("station")["skipped"]
    assert "at least 5840" in skipped["Synthetic (Z003)"]
    assert "no readings" in skipped["Synthetic (Z004)"]
    assert skipped["2021.zip/notes.txt"]
    assert "'Nowhere'" in with_code("unmatched_rows", fleet.notes).finding


def test_the_table_comes_before_the_routes_attributes_and_the_default_is_marked():
    assert [row(name)["voltage_kv"] for name in ("Long", "Short")] == [345, 230]
    assert [row(name)["assumed"] for name in ("Short", "Spare")] == ["", "conductor, bundle and design temperature"]
    assert made.rated().scenario(2).origin("line.conductor_choice.name") == "typical"


def test_each_station_is_read_once_and_a_verdict_on_defaults_says_so(monkeypatch):
    read, seen = network.stations.read, []
    monkeypatch.setattr(network.stations, "read", lambda files, options: seen.extend(files) or read(files, options))
    fleet = made.rate(table={"t.csv": b"Line,Declared rating (A)\nShort,900"}, station_files=made.station_files())
    assert sorted(seen) == list(made.station_files())
    assert fleet.sentence.startswith("On assumed values, the declared rating would fail on 1 line")
    assert "No check was made on 3 lines." in fleet.sentence


def test_files_that_name_no_station_are_joined_by_their_position():
    def table(year):
        hours = synthetic.weather(year)[["air_temperature_c", "wind_speed_ms", "wind_direction_deg"]]
        place = f"Latitude,{made.NORTH}\nLongitude,{made.EAST}\nAltitude,700\n"
        return (place + hours.to_csv(index_label="time_utc")).encode()

    fleet = made.rate(station_files={f"{year}.csv": table(year) for year in (2021, 2022)}, table={})
    assert fleet.stations[["usable_hours", "lines"]].to_numpy().tolist() == [[2 * 8760, 4]]


def test_the_short_list_holds_the_nearest_station_of_every_point():
    rng = np.random.default_rng(0)
    places = np.array([made.EAST, made.NORTH]) + rng.uniform(-1, 1, (200, 2))
    stations = network.Network([network.StationReading(str(at), tuple(place)) for at, place in enumerate(places)])
    for _ in range(10):
        points = np.array(drawn.walk(np.repeat(rng.uniform(0, 360, 4), 100), step_m=250))
        nearest = {str(geodesy.between(point, places)[0].argmin()) for point in points}
        assert nearest <= {each.name for each in stations.near(routes.Route("", (points[::100],)))[0]}


@pytest.mark.parametrize("noun", inputs.MOST)
def test_limits_refuse_before_any_work(monkeypatch, noun):
    monkeypatch.setitem(inputs.MOST, noun, 3)
    with pytest.raises(InputError, match=f"limit of 3 {noun}s"):
        assessment.run(made.request(), executor=None)


def test_every_format_holds_the_table():
    fleet = made.rated()
    files = {suffix: io.BytesIO(write(fleet)) for suffix, write in WRITERS.items()}
    features = json.load(files[".geojson"])["features"]
    tables = pd.read_csv(files[".csv"]), pd.read_excel(files[".xlsx"]), pd.DataFrame(f["properties"] for f in features)
    for table in tables:
        assert list(table) == list(fleet.table)
        np.testing.assert_allclose(table["rating_a"], fleet.table["rating_a"])
    np.testing.assert_allclose(features[0]["geometry"]["coordinates"][0], made.LINES["Long"], atol=1e-7)


def test_the_kml_has_a_folder_and_a_colour_for_each_status():
    content = to_kml(made.rated())
    read_back = {route.name: route for route in routes.read({"fleet.kml": content})}
    assert [read_back[name].attributes["Status"] for name in made.LINES] == ["Fail", "Pass", "Not checked", "Not rated"]
    assert read_back["Long"].length_m == pytest.approx(40_000, abs=1)
    lines_drawn = ElementTree.fromstring(content).findall(".//{*}LineString/..")
    assert len({placemark.findtext("{*}styleUrl") for placemark in lines_drawn}) == 4


def test_the_kml_does_not_fail_a_line_outright_on_assumed_values():
    content = to_kml(made.rate(table={"t.csv": b"Line,Declared rating (A)\nShort,2000"}))
    read_back = {route.name: route for route in routes.read({"fleet.kml": content})}
    assert read_back["Short"].attributes["Status"] == "Would fail"


@pytest.mark.parametrize("basis", ["worst_period", "deterministic", "nbr5422"])
def test_the_governing_rating_is_the_single_lines_and_the_released_columns_ignore_the_basis(basis):
    fleet = made.rate(basis=basis)
    files = {sha256(content).hexdigest(): content for content in made.station_files().values()}
    alone = capacity.STUDY.evaluate(Evaluation(resolved(fleet.scenario(0)), files)).capacity.current_a
    expected = np.array([alone.value, alone.low, alone.high], dtype=float)
    np.testing.assert_array_equal(fleet.table.filter(regex="governing.*_a$").iloc[0], expected)
    released = fleet.table.columns[: fleet.table.columns.get_loc("cautions")]
    pd.testing.assert_frame_equal(fleet.table[released], made.rated().table[released])


def test_a_rating_that_passes_over_the_year_can_fail_in_the_worst_period():
    short = row("Short")
    declared_a = (short["summer_day_long_a"] + short["rating_a"]) / 2
    table = {"lines.csv": f"Line,Declared rating (A)\nShort,{declared_a:.0f}".encode()}
    checked = made.rate(table=table, basis="worst_period").table.set_index("line").loc["Short"]
    assert checked["verdict"].startswith("Met")
    assert checked["basis_verdict"] == "Not met"


def test_a_default_conductor_that_ons_rules_out_is_not_checked():
    names = [f"LT 230 kV Santa Clara 2 - Porto Belo, C{circuit}" for circuit in (1, 2)]
    rows = [made.ons_row(1, resistance_pct=0.35, normal_a=200), made.ons_row(2, resistance_pct=0.1, normal_a=1500)]
    fleet = made.rate(routes=made.named_routes(names), table=made.ons_table(rows))
    assert fleet.table["basis_verdict"].tolist() == ["Met", "Not judged"]
    assert "default_misfit" in codes(fleet.notes)
    assert pd.read_excel(io.BytesIO(WRITERS[".xlsx"](fleet)), "Matches")["applied"].all()


def test_the_example_needs_no_default_and_shows_a_pass_and_a_fail():
    fleet = made.rate(
        routes=example.routes(),
        table=example.table(),
        station_files=example.stations(),
        default=inputs.Facts(),
        basis="worst_period",
    )
    assert {"Met", "Not met", "Not judged"} <= set(fleet.table["basis_verdict"])
    assert fleet.table["governing_a"].notna().all()
    assert "calms" in codes(fleet.notes)  # Greensboro's anemometer reads 0 m/s in 12 % of hours.


def test_a_design_temperature_above_the_conductors_is_not_met():
    table = b"Line,Conductor,Design temperature,Declared rating (A)\nShort,Drake,140,300\n"
    found = made.rate(table={"lines.csv": table}).table.set_index("line").loc["Short"]
    assert (found["declared_risk"], found["verdict"]) == (0, "Not met")
    assert "calculated at 100 °C" in found["cautions"]


def test_a_line_over_100_km_from_its_station_is_rated_but_not_checked():
    far = {"far.geojson": drawn.geojson({"Short": drawn.walk([80] * 3, 1000, (made.EAST, made.NORTH + 1))})}
    fleet = made.rate(routes=far)
    (line,) = fleet.table.to_dict("records")
    assert line["rating_a"] > line["declared_a"]
    assert line["verdict"] == line["basis_verdict"] == "Not judged"
    assert "far_station" in codes(fleet.notes)
    assert "far_station" not in codes(made.rated().notes)
