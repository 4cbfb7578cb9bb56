"""The insulation study through the public interface and its page."""

import pytest

import linerisk
from analysis.errors import InputError
from tests.support import routes
from tests.support.app import EXAMPLE, Dashboard

THIN = {"line.voltage_kv": 138, "line.conductor_choice.name": "Linnet", "line.tower.head.discs": 9}
STATED = THIN | {
    "line.tower.head.dimensions": {"arm_m": 2.25, "spacing_m": 6},
    "line.insulation.pollution": "light",
    "line.insulation.disc_creepage_m": 0.292,
}
SHIELDED = STATED | {
    "line.insulation.shield_wires": 2,
    "line.insulation.peak_height_m": 2,
    "line.insulation.shield_offset_m": 4.5,
    "line.tower_height_m": 26,
    "line.span_m": 350,
    "line.towers": 100,
    "line.tower.design_speed_ms": 30,
}
COMPLETE = SHIELDED | {"insulation.flash_density": 6, "line.insulation.footing_ohm": 25}


def checks(line):
    return line.result("insulation").checks


def statuses(line):
    return {key: check.status for key, check in checks(line).items()}


def footing_list(resistances, header="Resistência de pé de torre (Ω)"):
    """Return a synthetic tower list with these footing resistances."""
    points = routes.winding(len(resistances) - 1)
    rows = (f"T{n};{y:.7f};{x:.7f};{ohm}" for n, ((x, y), ohm) in enumerate(zip(points, resistances, strict=True), 1))
    return {"towers.csv": "\n".join([f"Torre;Latitude;Longitude;{header}", *rows]).encode()}


def test_the_example_suits_138_kv():
    found = statuses(linerisk.example())
    assert found == {"lightning": "marginal", "swing_gap": "pass", "creepage": "pass", "corona": "pass"}


def test_the_example_fails_creepage_and_corona_at_230_kv():
    found = statuses(linerisk.example().alternative("230 kV", {"line.voltage_kv": 230}))
    assert (found["creepage"], found["corona"]) == ("fail", "fail")


@pytest.mark.parametrize("facts", [THIN, THIN | {"line.tower.head.discs": None}, THIN | {"line.circuits": 2}])
def test_a_voltage_uprate_fails_even_on_typical_values(facts):
    found = statuses(linerisk.new(facts).alternative("230 kV", {"line.voltage_kv": 230}))
    assert (found["creepage"], found["corona"]) == ("fail", "fail")


def test_more_discs_do_not_make_an_uprated_linnet_pass():
    uprated = linerisk.new(STATED).alternative("230 kV", {"line.voltage_kv": 230, "line.tower.head.discs": 15})
    assert (statuses(uprated)["creepage"], statuses(uprated)["corona"]) == ("pass", "fail")
    assert uprated.result("insulation").verdict == "Not met"


def test_new_towers_do_not_make_one_drake_pass_at_500_kv():
    line = linerisk.new(COMPLETE | {"line.conductor_choice.name": "Drake"})
    uprated = line.alternative("500 kV", {"line.voltage_kv": 500}).with_new_towers()
    assert statuses(uprated)["corona"] == "fail"
    assert uprated.get("line.insulation.shield_offset_m") is None


def test_a_pass_on_values_that_the_user_has_not_seen_is_preliminary():
    found = checks(linerisk.new(THIN))
    assert {(found[key].status, found[key].preliminary_status) for key in ("creepage", "corona")} == {
        ("not_checked", "pass")
    }


def test_missing_lightning_and_wind_data_hold_back_no_other_check():
    found = statuses(linerisk.new(STATED))
    assert found == {"lightning": "not_checked", "swing_gap": "not_checked", "creepage": "pass", "corona": "pass"}


def test_lightning_is_preliminary_until_the_footings_are_given():
    line = linerisk.new(SHIELDED | {"insulation.flash_density": 6})
    assert checks(line)["lightning"].preliminary_status == "fail"
    assert statuses(line)["corona"] == "pass"
    assert statuses(line.corrected({"line.insulation.footing_ohm": 15}))["lightning"] == "fail"


def test_a_line_without_shield_wires_needs_no_footings():
    line = linerisk.new(SHIELDED | {"insulation.thunder_days": 40, "line.insulation.shield_wires": 0})
    assert statuses(line)["lightning"] == "fail"


def climate(mean_ms):
    return {"wind.climate.source": "typed", "wind.climate.typed": [{"mean_ms": mean_ms, "deviation_ms": 2}]}


def notes(line):
    return " ".join(line.result("insulation").notes)


def test_a_calm_climate_does_not_lower_the_swing_of_the_design_wind():
    line = linerisk.new(COMPLETE)
    calm = line.corrected(climate(12))
    assert checks(calm)["swing_gap"].value == checks(line)["swing_gap"].value
    assert "calculated for the design wind" in notes(calm)


def test_a_climate_that_is_more_severe_than_the_design_wind_swings_the_strings():
    line = linerisk.new(COMPLETE)
    stormy = line.corrected(climate(50))
    assert checks(stormy)["swing_gap"].value < checks(line)["swing_gap"].value
    assert "calculated for the climate's 50-year gust" in notes(stormy)


def test_a_climate_without_a_design_wind_gives_a_warning():
    assert "sheltered station" in notes(linerisk.new(STATED | climate(12)))


def test_the_corona_check_is_marginal_just_below_the_onset():
    line = linerisk.new(STATED | {"line.voltage_kv": 230, "line.conductor_choice.name": "Ibis"})
    check = checks(line)["corona"]
    assert check.status == "marginal"
    assert 0.95 < check.value / check.limit < 1
    assert statuses(line.corrected({"line.altitude_m": 1000}))["corona"] == "fail"


def test_an_outline_without_phase_positions_leaves_corona_preliminary():
    phase = EXAMPLE.line.tower.head.phases["C"].replace(x_m=0, y_m=0)
    line = linerisk.new(STATED | {f"line.tower.head.{name}": phase for name in "abc"})
    assert checks(line)["corona"].preliminary_status == "pass"
    assert statuses(line)["creepage"] == "pass"


@pytest.mark.parametrize("voltage_kv", [13.8, 1100])
def test_a_voltage_outside_the_typical_values_is_still_screened(voltage_kv):
    check = checks(linerisk.new({"line.voltage_kv": voltage_kv, "line.conductor_choice.name": "Linnet"}))["corona"]
    assert check.expected_status == ("pass" if voltage_kv < 69 else "fail")


def test_bundles_that_touch_are_refused():
    crowded = {"line.bundle": 8, "line.insulation.bundle_spacing_m": 1.5, "line.circuits": 2}
    with pytest.raises(InputError, match="bundle spacing"):
        linerisk.new(THIN | crowded).result("insulation")


def test_a_tower_list_gives_the_footings_and_the_worst_towers_come_first():
    line = linerisk.new(COMPLETE | {"line.towers": None}).with_route(footing_list(["8", "", "250,5", "0", "30"]))
    ranking = line.result("insulation").tables["footings"]
    assert list(ranking["Tower"]) == ["T3", "T5", "T1"]
    assert list(ranking["Footing resistance (Ω)"]) == [250.5, 30, 8]
    assert ranking["Cumulative share (%)"].iloc[-1] == pytest.approx(100)


@pytest.mark.parametrize(
    "works",
    [
        {"line.insulation.footing_ohm": 10},
        {"line.insulation.improved_footing_ohm": 20},
        {"line.tower.head.discs": 10},
        {"line.insulation.shield_offset_m": 6},
    ],
)
def test_works_against_lightning_have_a_price_and_change_the_rate(works):
    line = linerisk.new(COMPLETE)
    improved = line.alternative("Works", works)
    assert improved.result("cost").figures["initial"].value > 0
    assert checks(improved)["lightning"].value != checks(line)["lightning"].value


def test_halving_every_footing_costs_the_price_of_one_halving_for_each_tower():
    line = linerisk.new(COMPLETE | {"cost.footing": 1000})
    improved = line.alternative("Works", {"line.insulation.footing_ohm": 12.5})
    assert improved.result("cost").figures["initial"].value == pytest.approx(100 * 1000)


@pytest.mark.parametrize("works", [{"line.insulation.shield_wires": 2}, {"line.insulation.disc_creepage_m": 0.44}])
def test_another_shield_wire_and_fog_discs_have_a_price(works):
    line = linerisk.new(COMPLETE | {"line.insulation.shield_wires": 1})
    assert line.alternative("Works", works).result("cost").figures["initial"].value > 0


def test_lightning_outages_are_priced_once_their_inputs_are_stated():
    line = linerisk.new(COMPLETE | {"cost.discount_rate": 0, "cost.lightning_outage": 1000})
    without = line.corrected({"insulation.flash_density": None})
    added = line.result("cost").value - without.result("cost").value
    assert added == pytest.approx(checks(line)["lightning"].value * 0.35 * 1000 * line.get("wind.life_years"))


def test_the_examples_lightning_is_not_priced():
    example = linerisk.example()
    assert example.corrected({"cost.lightning_outage": 1e9}).result("cost").value == example.result("cost").value


@pytest.mark.parametrize(
    "changes",
    [
        {"line.insulation.footings": [{"tower": "<b>T1</b>", "resistance_ohm": 80}, {"resistance_ohm": 9}]},
        {"insulation.flash_density": None, "line.insulation.shield_wires": 0},
    ],
)
def test_every_tab_of_the_page_opens(changes):
    page = Dashboard("insulation", changes).open_advanced()
    assert len(page.checks) == 4
    assert list(page.every_view())[-1] == "Method"


def test_accepting_the_typical_values_makes_the_checks():
    blank = {"line.insulation": {}, "line.tower.head.dimensions": {}}
    page = Dashboard("insulation", blank)
    assert page.checks["Corona"] == "Preliminary"
    page.click("Try typical values").click("Accept these values")
    assert (page.checks["Corona"], page.checks["Creepage distance"]) == ("Pass", "Pass")
    assert page.checks["Lightning outages"] == "Preliminary"


def test_a_table_of_footings_may_give_its_unit_in_words():
    page = Dashboard("insulation").open_tab("Footings").open_popover("line.insulation.footings")
    page.upload("line.insulation.footings", {"f.csv": "Torre;Resistência de aterramento (ohm)\n1;12,5\n2;80".encode()})
    assert [row.resistance_ohm for row in page.scenario.line.insulation.footings] == [12.5, 80]
