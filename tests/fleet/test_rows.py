import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import linerisk
from analysis import routes
from analysis.errors import InputError
from analysis.fleet import assessment, inputs, lines, network
from analysis.fleet.result import EIGHT, Fleet
from analysis.routes import geodesy
from linerisk.cli import main
from linerisk.fleet.files import WRITERS
from tests.fleet import synthetic as made
from tests.support import routes as drawn
from tests.support import synthetic
from tests.support.notes import codes, with_code
from tests.support.shared import shared_files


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
    assert "of 5 %, the declared rating fails on 1 line and passes on 1 line." in fleet.sentence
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


def test_a_table_in_mva_is_refused_and_two_rows_for_a_line_are_not_chosen_between():
    found = routes.read(made.ROUTES)
    with pytest.raises(InputError, match="'mva', which cannot be converted"):
        lines.describe(found, {"t.csv": b"Line,Declared rating (MVA)\nLong,300"}, made.DEFAULT)
    described, _ = lines.describe(found, {"t.csv": b"Line,Bundle\nLong,2\nLong,3"}, made.DEFAULT)
    assert "2 different rows" in described[0].fault


def test_each_station_is_read_once_and_a_verdict_on_defaults_says_so(monkeypatch):
    read, seen = network.stations.read, []
    monkeypatch.setattr(network.stations, "read", lambda files, options: seen.extend(files) or read(files, options))
    fleet = made.rate(table={"t.csv": b"Line,Declared rating (A)\nShort,900"}, stations=made.station_files())
    assert sorted(seen) == list(made.station_files())
    assert "on 0 lines. The check uses default values for 1 line. No rating is declared for 3 lines." in fleet.sentence


def test_files_that_name_no_station_are_joined_by_their_position():
    def table(year):
        hours = synthetic.weather(year)[["air_temperature_c", "wind_speed_ms", "wind_direction_deg"]]
        place = f"Latitude,{made.NORTH}\nLongitude,{made.EAST}\nAltitude,700\n"
        return (place + hours.to_csv(index_label="time_utc")).encode()

    fleet = made.rate(stations={f"{year}.csv": table(year) for year in (2021, 2022)}, table={})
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


@pytest.fixture
def scheduler():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster.scheduler_address


def test_the_command_gets_the_same_table_from_a_dask_cluster(scheduler, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (made.ROUTES | made.stations() | made.TABLE).items():
        (tmp_path / name).write_bytes(content)
    command = (
        "fleet grid.geojson --stations 2021.zip --lines lines.csv --conductor linnet --max-temperature 75 -o o.csv"
    )
    assert main([*command.split(), "--scheduler", scheduler]) == 0
    assert (tmp_path / "o.csv").read_bytes() == WRITERS[".csv"](made.rated())


def test_real_attributes_give_the_voltage():
    described, _ = lines.describe(routes.read(shared_files("routes/epe_webmap_lines.zip")), {}, made.DEFAULT)
    assert len(described) == 268
    assert all(line.facts.voltage_kv == float(line.route.attributes["Tensao"]) for line in described)


def test_a_design_temperature_above_the_conductors_is_not_met():
    table = b"Line,Conductor,Design temperature,Declared rating (A)\nShort,Drake,140,300\n"
    found = made.rate(table={"lines.csv": table}).table.set_index("line").loc["Short"]
    assert (found["declared_risk"], found["verdict"]) == (0, "Not met")
    assert "calculated at 100 °C" in found["cautions"]


def test_lines_far_from_their_stations_are_counted_in_a_caution():
    fleet = made.rated()
    first, *others = fleet.rows
    rows = dict(zip(fleet.lines, (replace(first, cells={**first.cells, "furthest_km": 150.0}), *others), strict=True))
    assert "far_station" in codes(Fleet.of(rows, [], fleet.risk, ()).notes)
    assert "far_station" not in codes(fleet.notes)
