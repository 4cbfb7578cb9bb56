import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linerisk
from analysis import InputError, stations, thermal
from analysis.studies import capacity, rating, surge
from analysis.studies.evaluation import Evaluation
from linerisk import report
from linerisk.cli import main
from tests.support import routes as made
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.notes import text_of, warning_codes, with_code
from tests.support.shared import shared_files
from tests.surge.hourly import hourly_risk

FACTS = {"line.voltage_kv": 230, "line.conductor_choice.name": "Linnet", "line.max_temperature_c": 75}
BARE = linerisk.new(FACTS | {"rating.current_a": 500, "rating.emergency.preload_a": 300, "line.span_m": 400})
STATION = synthetic.station_files()
LINE = BARE.with_station(STATION)
POINTS = made.winding(30)
FURTHER = {"b.csv": synthetic.inmet_file(synthetic.weather(seed=1).iloc[1000:], "Z998")}
AT_THE_END = {"longitude_deg": POINTS[-1][0], "latitude_deg": POINTS[-1][1]}


def on(points, line=LINE):
    return line.with_route({"towers.csv": made.table(points)})


def evaluation_of(line):
    return Evaluation(line._project.scenario, line._project.files)


def rating_a(line, risk=0.05):
    return line.updated({"rating.risk": risk}).result("rating").figures["Rating"].value


def test_a_real_route_matches_the_independent_solution():
    as_measured = BARE.updated({"rating.weather.min_attack_angle_deg": 0})
    line = as_measured.with_route(shared_files("routes/cemig_barbacena*"))
    both = shared_files("stations/along_route/*")
    along = line.with_station(both, station_code="A502").with_station(both, station_code="A513", add=True)
    for each, expected in (
        (line.with_station(shared_files("stations/inmet_yearly/*A801*")), (404.3, 433.8, 461.2)),
        (line.with_station(shared_files("stations/inmet_yearly/*A510*")), (397.1, 422.3, 436.8)),
    ):
        assert [rating_a(each, risk) for risk in (0.01, 0.05, 0.15)] == pytest.approx(expected, rel=0.01)
    # That solution has only the hours that both stations have.
    first, second = (
        rating.selection(evaluation_of(line.with_station(both, station_code=code))).hours for code in ("A502", "A513")
    )
    sample = rating.rate(evaluation_of(along)).ampacities
    shared = sample.where(np.isin(sample.hours, second))
    assert (len(sample), len(shared)) == (len(first), 4810)
    assert np.quantile(shared.values, [0.01, 0.05, 0.15]) == pytest.approx([423.4, 444.2, 466.7], rel=0.01)


def test_each_hour_is_the_least_over_every_span_in_its_nearest_stations_weather():
    evaluation = evaluation_of(on(POINTS).with_station(FURTHER, add=True, **AT_THE_END))
    main_hours = stations.read(STATION).records
    records = [main_hours, pd.concat([main_hours.iloc[:1000], stations.read(FURTHER).records])]
    each_a = []
    for start, end in pairwise(POINTS):
        forward, _, length_m = made.EARTH.inv(*start, *end)
        *middle, back = made.EARTH.fwd(*start, forward, length_m / 2)
        hours = records[int(np.argmin([made.EARTH.inv(*middle, *place)[2] for place in (POINTS[0], POINTS[-1])]))]
        weather = thermal.Weather(
            **hours[["air_temperature_c", "wind_speed_ms", "irradiance_wm2"]],
            attack_angle_deg=np.maximum(np.abs((hours["wind_direction_deg"] - back + 90) % 180 - 90), 15),
            altitude_m=700,
        )
        each_a.append(thermal.ampacity(evaluation.scenario.line.conductor, weather, max_temperature_c=75))
    result = rating.evaluate(evaluation)
    np.testing.assert_allclose(result.ampacities.values, np.sort(np.min(each_a, axis=0)), rtol=1e-6)
    assert "Synthetic (Z998) lacks 1000 of the 8760 hours" in text_of(result.notes)
    assert rating.by_station(evaluation)["Own rating (A)"][0] == rating_a(on(POINTS))
    assert rating.by_station(evaluation)["Serves (km)"].sum() == pytest.approx(12)
    worst = np.array(each_a)[:, np.min(each_a, axis=0) <= result.rating_a.value + 1e-3]
    limits = worst <= result.rating_a.value + 1e-3
    shares = limits[:, ~limits.all(axis=0)].mean(axis=1)
    np.testing.assert_allclose(rating.limiting_parts(evaluation).share, shares, atol=0.02)
    above = rating.hourly_temperatures(evaluation).figures[0].estimate.value
    assert above == pytest.approx(8760 * result.risk.value, abs=2)
    alone, both = (capacity.by_duration(each).set_index("Duration") for each in (evaluation_of(on(POINTS)), evaluation))
    assert both["Current (A)"]["15 min"] < alone["Current (A)"]["15 min"]


@pytest.mark.parametrize("seed", range(5))
def test_more_route_never_raises_the_rating_and_cutting_or_reversing_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    points = made.walk(rng.uniform(0, 360) + rng.uniform(-70, 70, 8))
    ratings = [rating_a(on(points[:towers])) for towers in (2, 4, 9)]
    assert ratings == sorted(ratings, reverse=True)
    assert ratings[0] > ratings[-1]
    at = int(rng.integers(1, 9))
    cut = [*points[:at], *made.EARTH.npts(*points[at - 1], *points[at], 1), *points[at:]]
    assert [rating_a(on(each)) for each in (points[::-1], cut)] == pytest.approx([ratings[-1]] * 2, rel=1e-5)


def further(records, code, point):
    return {
        "files": {f"{code}.csv": synthetic.inmet_file(records, code)},
        "longitude_deg": point[0],
        "latitude_deg": point[1],
    }


def test_a_station_that_lacks_the_worst_hours_does_not_raise_the_rating():
    records = synthetic.weather()
    both = LINE.with_station(**further(records[records["wind_speed_ms"] > 2], "Z998", POINTS[-1]), add=True)
    assert rating_a(on(POINTS, both)) == pytest.approx(rating_a(on(POINTS)))
    assert rating_a(on(POINTS, both)) <= rating_a(on(POINTS[:8], both))
    assert "gaps_filled" in warning_codes(on(POINTS, both).result("rating").findings)


def test_a_gap_takes_the_nearest_station_that_has_it_though_that_serves_no_span():
    own, other = synthetic.weather(seed=1), synthetic.weather(seed=2)
    beyond, further_still = made.walk([120, 120], 3000, POINTS[-1])[1:]
    gappy = on(POINTS).with_station(**further(own.iloc[1000:], "Z998", POINTS[-1]), add=True)
    gappy = gappy.with_station(**further(other.assign(wind_speed_ms=np.nan), "Z997", beyond), add=True)
    gappy = gappy.with_station(**further(other, "Z996", further_still), add=True)
    whole = pd.concat([other.iloc[:1000], own.iloc[1000:]])
    patched = on(POINTS).with_station(**further(whole, "Z998", POINTS[-1]), add=True)
    ours, expected = (rating.rate(evaluation_of(line)) for line in (gappy, patched))
    np.testing.assert_allclose(ours.ampacities.values, expected.ampacities.values)
    assert "use the weather of Synthetic (Z996)." in text_of(ours.notes)


def test_a_thin_main_station_is_told_and_one_of_other_years_refused():
    thin = BARE.with_station({"a.csv": synthetic.inmet_file(synthetic.weather().iloc[:900])})
    with pytest.raises(InputError, match="no usable hour in common"):
        rating.rate(evaluation_of(on(POINTS, thin).with_station(FURTHER, add=True, **AT_THE_END)))
    fuller = on(POINTS, thin).with_station(**further(synthetic.weather(), "Z998", POINTS[-1]), add=True)
    assert "only the 900 hours of" in " ".join(fuller.result("rating").notes)


def test_typed_stretches_rate_as_the_route_that_they_describe():
    # Half degrees keep the recorded directions off 24°, where Electra 144's angle factor has a small step.
    typed = LINE.updated({"line.stretches": [{"towers": 3, "azimuth_deg": 10.5}, {"towers": 2, "azimuth_deg": 70.5}]})
    assert rating_a(typed) == pytest.approx(rating_a(on(made.walk([10.5] * 3 + [70.5] * 2))), rel=1e-4)


def test_one_bearing_is_called_optimistic_and_given_its_floor():
    caution = with_code("one_bearing", LINE.updated({"line.azimuth_deg": 40}).result("rating").findings)
    assert caution.is_warning
    assert f"as low as {rating_a(LINE):.0f} A" in caution.finding
    assert rating_a(LINE) < rating_a(on(POINTS))


def test_a_distant_station_gets_a_caution():
    notes = on(made.walk([0, 30], start=(-44.5, -20.7))).result("rating").findings
    assert "far_station" in warning_codes(notes)


def test_listed_spans_that_exceed_a_stated_design_span_load_the_towers():
    line = on(POINTS, BARE.corrected({"line.tower.built_for.span_m": 300}))
    assert not line._project.scenario.line.is_as_built


def test_a_first_tower_list_sets_the_line_and_is_no_added_load(tmp_path):
    on(POINTS, BARE.corrected({"line.span_m": 300})).save(tmp_path / "a.linerisk")
    loaded = linerisk.load(tmp_path / "a.linerisk")
    line = loaded._project.scenario.line
    assert (line.towers, line.span_m, line.is_as_built) == (31, 400, True)
    assert np.sum([(leg.towers, leg.length_m) for leg in line.legs], axis=0) == pytest.approx([31, 12_000])
    for change in ({"line.towers": 5}, {"line.span_m": 350}, {"line.azimuth_deg": 3}):
        with pytest.raises(InputError, match=" set"):
            loaded.updated(change)


def test_a_drawn_route_counts_its_towers_from_the_span_unless_they_are_stated():
    short, long = ({"a.kml": made.kml(made.walk([0, 90], step_m))} for step_m in (2000, 4000))
    assert BARE.with_route(short).with_route(long).get("line.towers") == 20
    legs = BARE.updated({"line.towers": 14}).with_route(short)._project.scenario.line.legs
    assert [(round(leg.towers), round(leg.azimuth_deg) % 360) for leg in legs] == [(7, 0), (7, 90)]


def test_the_examples_route_gives_way_to_a_bearing_or_a_station():
    example = linerisk.example()
    lines = (example, example.updated({"line.azimuth_deg": 90}), example.with_station(STATION))
    assert [bool(line.get("line.route.points")) for line in lines] == [True, False, False]
    assert on(POINTS, example).with_station(STATION).get("line.towers") == 31


def test_a_tower_list_gives_sag_its_section_which_is_typical_until_the_strings_are_stated():
    line = LINE.updated({"line.stringing.strength_share": 0.2, "line.section.ground_clearance_m": 8})
    files = {"towers.csv": made.surveyed(POINTS)}
    own, usual = line.with_route(files, string_length_m=2.4), line.with_route(files).updated({"line.bundle": 2})
    towers = own.get("line.section.towers")
    assert [n for n, tower in enumerate(towers) if not tower["string_length_m"]] == [0, 10, 20, 30]
    assert (towers[1]["string_length_m"], towers[-1]["distance_m"]) == (2.4, 12_000)
    assert len(usual.get("line.section.towers")) == 31
    assert ["typical values" in " ".join(each.result("sag").notes) for each in (own, usual)] == [False, True]


def test_a_construction_list_gives_a_section_and_no_route():
    files = shared_files("inputs/construction_list.xlsx")
    line = BARE.with_route(files, string_length_m=2.5, strain_types=["A30"])
    strain = [tower["name"] for tower in line.get("line.section.towers") if not tower["string_length_m"]]
    assert (strain, line.get("line.route.points")) == (["0/1", "5/1", "10/1"], [])


def test_surge_on_bends_matches_a_whole_integral_over_every_leg():
    stretches = [{"towers": towers, "azimuth_deg": bearing} for towers, bearing in ((300, 0), (10, 90), (3, 220))]
    changes = {"line.circuits": 1, "surge.weather.weight_span_ratio": 0.15, "line.tower.head.dimensions.arm_m": 1.6}
    files = {
        "a.csv": synthetic.inmet_file(
            synthetic.weather().iloc[:2000].assign(gust_ms=np.nan).eval("wind_speed_ms = 2 * wind_speed_ms")
        )
    }
    evaluation, straight = (
        evaluation_with(changes | {"line.stretches": rows}, files)
        for rows in (stretches, [{"towers": 313, "azimuth_deg": 0}])
    )
    result = surge.evaluate(evaluation)
    assert result.risks.line == pytest.approx(
        hourly_risk(result, evaluation.scenario.line, evaluation.station()), rel=0.03
    )
    assert result.risks.line > 1.2 * surge.evaluate(straight).risks.line


def test_format_1_keeps_its_one_bearing_beside_its_stretches_until_told():
    line = linerisk.load(Path(__file__).parents[1] / "app/fixtures/version-1-varied.linerisk", scenario="Stated twice")
    assert (
        line.result("rating").value
        == line.updated({"line.stretches": [], "line.azimuth_deg": line.get("line.azimuth_deg")}).result("rating").value
    )
    assert line.result("rating").value < line.updated({"overrides.one_bearing": False}).result("rating").value


def test_stations_set_aside_change_nothing():
    both = on(POINTS).with_station(FURTHER, add=True, **AT_THE_END)
    aside = both.updated({"other_stations": both.get("further_stations"), "further_stations": []})
    assert rating_a(aside) == rating_a(on(POINTS)) != rating_a(both)
    assert len(aside._project.files) == 2


def test_the_command_gives_what_python_gives(tmp_path, capsys):
    (tmp_path / "s.csv").write_bytes(*STATION.values())
    (tmp_path / "r.json").write_bytes(made.geojson({"North": POINTS, "South": POINTS[:3]}))
    command = f"rating {tmp_path}/s.csv --conductor Linnet --max-temperature 75 --current 500 --json --route".split()
    assert main([*command, f"{tmp_path}/r.json"]) == 2
    assert "North; South. Use --line." in capsys.readouterr().err
    assert main([*command, f"{tmp_path}/r.json", "--line", "north"]) == 0
    expected = rating_a(LINE.with_route({"r.json": (tmp_path / "r.json").read_bytes()}, name="North"))
    assert json.loads(capsys.readouterr().out)["rating_a"] == expected


def test_the_report_has_the_map_and_keeps_names_as_text():
    line = LINE.with_route({"t.csv": made.table(POINTS, row="<i>{n}</i>,{y},{x}")})
    html = report.write(line.with_station(FURTHER, add=True, **AT_THE_END)._project, ".html").decode()
    assert "Stations along the route" in html
    assert "Chainage (km)" in html
    assert "&lt;i&gt;2&lt;" in html.replace("\\u0026", "&")


def test_a_station_that_serves_the_last_metres_of_a_drawn_route_counts_however_long_the_rest_is():
    start = synthetic.LONGITUDE, synthetic.LATITUDE
    longitude_deg, latitude_deg = made.walk([90], 20_000)[-1]
    line = LINE.with_station(FURTHER, add=True, longitude_deg=longitude_deg, latitude_deg=latitude_deg)
    end = made.walk([90], 10_100, start)[-1]

    def drawn(length_m):
        return rating_a(line.with_route({"line.kml": made.kml(made.walk([270], length_m, end))}))

    ratings_a = [drawn(length_m) for length_m in (5050, 5500, 5900)]
    assert ratings_a == pytest.approx([ratings_a[0]] * 3, abs=0.01)
    assert ratings_a[0] < rating_a(LINE.with_route({"line.kml": made.kml(made.walk([270], 5500, end))})) - 1


@settings(max_examples=12)
@given(st.integers(0, 50), st.floats(0.5, 2.5), st.booleans())
def test_a_longer_route_never_raises_the_rating_though_it_reaches_another_station(seed, least_wind_ms, is_primary_far):
    """The station at the far end has only its windier hours, so it would give a higher rating if it set the hours."""
    points = made.winding(30, seed)
    records = synthetic.weather(seed=seed)
    stations = [
        further(synthetic.weather(), "Z997", points[0]),
        further(records[records["wind_speed_ms"] > least_wind_ms], "Z998", points[-1]),
    ]
    first, second = reversed(stations) if is_primary_far else stations
    line = BARE.with_station(**first).with_station(**second, add=True)
    ratings = [rating_a(on(points[:towers], line)) for towers in (6, 14, 19, 31)]
    assert ratings == sorted(ratings, reverse=True)
