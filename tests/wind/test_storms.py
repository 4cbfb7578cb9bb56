"""Direction, footprints and time."""

from dataclasses import replace

import numpy as np
import pytest

import linerisk
from analysis import probability
from analysis.compare import changes
from analysis.studies import wind
from analysis.validation import thunderstorms
from analysis.wind.line_risk import Service
from tests.support import storms, synthetic
from tests.support.app import TYPED_CLIMATE, TYPED_STRENGTH, evaluation_with
from tests.support.notes import with_code
from tests.support.shared import shared_files, shared_json
from tests.support.storms import by_sector, design_in, leg

LINE = linerisk.example().updated(TYPED_STRENGTH)
YEARS = "line.tower.years_in_service"
BENT = leg(12, 20), leg(3, 75), leg(15, 110), leg(10, 60)


def test_the_reference_thunderstorms():
    for case in shared_json("cases/storms.json")["cases"]:
        given = dict(case["inputs"])
        years = given.pop("years")
        footprint_m = min(given.pop("footprint_m"), 1e5)
        if footprint_m == 1e5:  # One storm on the whole line, which takes a short line within the input's range.
            given["span_m"] = 1e-3
        changes = {"storms.footprint_m": footprint_m, "strength.correlation": given.pop("correlation")}
        ours = thunderstorms.design(**given).varied(changes).risk.within(np.array([years])).item()
        assert ours == pytest.approx(case["probability"], rel=0.005), case["name"]


@pytest.mark.parametrize("storm", ["extratropical", "thunderstorm"])
@pytest.mark.parametrize("correlation", [1, 0.64])
def test_a_bent_line_agrees_with_simulating_it_storm_by_storm(storm, correlation):
    design = design_in(by_sector(storm, [22, 19, 18, 21, 25, 26, 23, 20]) | {"strength.correlation": correlation}, BENT)
    first = storms.simulated_first_collapses(design, 2, 16_000, np.random.default_rng(0))
    assert design.risk.within(np.array([1.0, 2]))[:, 0] == pytest.approx(
        [np.mean(first < 1), np.mean(first < 2)], rel=0.15
    )


def test_a_stations_bent_line_agrees_with_the_climate_that_made_its_record():
    """Against the straight line, since the record's fit has an error of its own."""
    station = storms.gusty_station()
    sectors = 1 + 0.2 * np.cos(np.radians(np.arange(8) * 45 + 22.5 - 225))
    rows = [
        {"storm": "extratropical", "sector": at + 1, "mean_ms": 4 + scale * 7.57, "deviation_ms": scale * 1.283}
        for at, scale in enumerate(2.2 * sectors)
    ]
    recorded = design_in({}, (), station)
    typed = design_in({"climate.source": "typed", "climate.typed": rows}, ())

    def sharing(design):
        apart = [replace(design, legs=(each,)).risk.annual([0]) for each in (leg(50, 100), leg(50, 150))]
        return replace(design, legs=(leg(50, 100), leg(50, 150))).risk.annual([0]) / sum(apart)

    assert sharing(recorded) == pytest.approx(sharing(typed), rel=0.15)


def test_an_oblique_wind_loads_the_line_by_its_component():
    def risk(means_ms):
        return design_in(by_sector("extratropical", means_ms), (leg(100, 67.5),)).probability()

    component = {"storm": "extratropical", "mean_ms": 40 / 2**0.5, "deviation_ms": 4 / 2**0.5}
    alone = design_in({"climate.source": "typed", "climate.typed": [component]}, (leg(100, 0),)).probability()
    assert risk([15] * 8) < alone < risk([15, 15, 40, *[15] * 5]) < 3 * alone


def test_guarulhos_with_its_footprint_its_years_and_as_published():
    line = LINE.with_station(shared_files("stations/isd_global_hourly/*"))
    assert line.result("wind").value == pytest.approx(0.105, rel=0.02)
    assert line.updated({YEARS: 20}).result("wind").value == pytest.approx(0.0158, rel=0.02)
    assert line.updated({"wind.storms.model": "published"}).result("wind").value == pytest.approx(0.562, rel=0.02)


def test_years_stood_count_for_less_under_a_heavier_load_and_for_nothing_on_new_towers():
    def left(line):
        return line.updated({YEARS: 20}).result("wind").value / line.result("wind").value

    twin = LINE.updated({"line.bundle": 2})
    assert left(LINE) < left(twin) < 1
    assert twin.updated({YEARS: 20}).with_new_towers().get(YEARS) == 0
    assert LINE.updated({YEARS: 20}).updated({"line.tower.design_speed_ms": 35}).get(YEARS) == 0
    assert linerisk.new({YEARS: 20}).updated({"line.tower.design_speed_ms": 35, "line.span_m": 300}).get(YEARS) == 20


def test_the_year_after_those_stood_follows_from_the_lifetime_curve():
    design = design_in(by_sector("extratropical", [20] * 8), BENT)
    before, after = design.risk.within(np.array([20.0, 21]))[:, 0]
    stood = replace(design, service=Service(20, design.strength))
    assert stood.probability() == pytest.approx((after - before) / (1 - before))


def test_one_tower_has_one_probability_after_its_years_too():
    members_alone = linerisk.example().corrected({"strength.model.foundation_ratio": None})
    one = members_alone.updated({**TYPED_CLIMATE, "line.towers": 1, YEARS: 30, "line.bundle": 2})
    assert one.result("members").value == pytest.approx(one.result("wind").value, rel=0.02)


def test_mixed_storms_give_the_higher_of_the_two_models():
    def risk(storm):
        rows = [{"storm": storm, "mean_ms": 22, "deviation_ms": 4}]
        return LINE.updated({**TYPED_CLIMATE, "wind.climate.typed": rows}).result("wind").value

    assert risk("mixed") == pytest.approx(max(risk("extratropical"), risk("thunderstorm")))


@pytest.mark.parametrize(("changes", "is_far"), [({}, False), (TYPED_CLIMATE, True)])
def test_a_prediction_over_ten_times_the_observed_gives_a_warning(changes, is_far):
    result = LINE.updated(changes).result("wind")
    note = with_code("against_observed", result.findings)
    assert note.is_warning == is_far == (result.value > 10 * result.figures["Observed by utilities"].value)


def test_a_station_with_enough_years_replaces_the_site_that_nobody_chose():
    bage = LINE.updated({"line.azimuth_deg": 90}).result("wind").value
    loaded = LINE.with_station(synthetic.station_files(5))
    chosen = loaded.updated({"wind.climate.source": "station"})
    for study in ("wind", "members"):
        assert loaded.result(study).value == chosen.result(study).value != LINE.result(study).value
    assert loaded.updated({"wind.climate.source": "published"}).result("wind").value == bage
    assert LINE.with_station(synthetic.station_files(1)).result("wind").value == bage


def test_the_confidence_interval_of_a_change_is_paired():
    old, new = (wind.evaluate(evaluation_with(each)).summary.headline for each in ({}, {"line.span_m": 360}))
    change = changes.change(new, old)
    assert 0 < change.low < change.high < 0.2 * (old.estimate.high - old.estimate.low)


def test_the_confidence_intervals_hold_on_ten_years():
    truth = probability.distribution("gumbel", mean=22, sd=4)
    assert storms.band_coverage(truth, 10, 200, np.random.default_rng(0)) == pytest.approx([0.95] * 2, abs=0.035)
