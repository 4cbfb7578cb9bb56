"""The laws of the insulation method, on seeded random lines, and its calculations against independent solutions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

import linerisk
from analysis.insulation import assessment, shielding, swing_wind
from analysis.insulation.inputs import InsulationInputs
from analysis.insulation.lightning import Exposure
from analysis.insulation.swing_wind import SwingWind
from analysis.insulation.wires import corona_radius_m
from analysis.line import Line, typical
from analysis.validation.insulation import cases
from analysis.wind import climate
from analysis.wind.inputs import ClimateInputs
from tests.support.app import EXAMPLE
from tests.support.shared import shared_json

FOOTINGS_OHM = np.geomspace(0.5, 2000, 40)


@pytest.fixture(params=range(12))
def line(request):
    """A random line with a typical tower top, whose facts do not follow a later change of its voltage."""
    rng = np.random.default_rng(request.param)
    voltage_kv = float(rng.choice([69, 138, 230, 345, 500]))
    facts = {
        "voltage_kv": voltage_kv,
        "tower.built_for_kv": voltage_kv,
        "circuits": int(rng.integers(1, 3)),
        "conductor_choice.name": str(rng.choice(["Linnet", "Hawk", "Grosbeak", "Drake"])),
        "bundle": int(rng.integers(1, 4)),
        "span_m": rng.uniform(150, 500),
        "tower_height_m": 20 + voltage_kv / 12 + rng.uniform(0, 15),
        "insulation.shield_wires": int(rng.integers(1, 3)),
        "insulation.footing_ohm": rng.uniform(5, 60),
    }
    bare = Line().updated(facts)
    usual = typical.values(bare.replace(tower=bare.tower.updated({"built_for.circuits": bare.circuits})))
    return bare.updated({path: value for path, value in usual.items() if path.startswith("tower.head")})


def assess(line, changes=None, *, density=5, wind=SwingWind(40), weight_span_ratio=0.7):  # noqa: B008
    return assessment.run(
        InsulationInputs(flash_density=density), line.updated(changes or {}), 0, wind, weight_span_ratio
    )


def rate(line, changes=None, **options):
    return assess(line, changes, **options).lightning.rate.value


def shortest_gaps_m(line, changes=None, **options):
    return np.array([gap.length_m - gap.required_m for gap in assess(line, changes, **options).swing.gaps])


def test_the_rate_is_proportional_to_the_flash_density(line):
    assert rate(line, density=12) == pytest.approx(4 * rate(line, density=3))


def test_the_rate_is_the_sum_of_its_parts_and_never_exceeds_the_flashes(line):
    result = assess(line, {"insulation.footing_ohm": 2000})
    flashes, to_phases, failures, backflashovers, total = result.summary.table("lightning_causes").iloc[:, 1]
    assert result.lightning.rate.value == pytest.approx(total)
    assert total == pytest.approx(failures + backflashovers)
    assert failures <= to_phases * (1 + 1e-12)
    assert total < flashes


def test_a_mirrored_tower_has_the_same_rate(line):
    exposure = assess(line).lightning.exposure
    section = exposure.section
    mirrored = replace(section, phases=-section.phases.conj(), shields=-section.shields.conj())
    found = Exposure.of(mirrored, line.voltage_kv, 1).outages(FOOTINGS_OHM)
    assert found == pytest.approx(exposure.outages(FOOTINGS_OHM))


def test_a_lower_footing_resistance_never_raises_the_rate(line):
    assert (np.diff(assess(line).lightning.exposure.outages(FOOTINGS_OHM)) >= 0).all()


def test_longer_insulation_denser_air_and_a_lower_voltage_never_raise_the_rate(line):
    exposure = assess(line).lightning.exposure
    section = exposure.section
    for better in (
        Exposure.of(replace(section, insulation_m=1.1 * section.insulation_m), line.voltage_kv, 1),
        Exposure.of(section, line.voltage_kv, 1.1),
        Exposure.of(section, 0.7 * line.voltage_kv, 1),
    ):
        assert (better.outages(FOOTINGS_OHM) <= exposure.outages(FOOTINGS_OHM)).all()


def test_one_more_disc_lowers_the_rate_while_the_string_is_shorter_than_every_gap(line):
    discs = line.tower.head.discs
    layout = assess(line).layout
    assert layout.section.insulation_m == pytest.approx(discs * layout.head.disc_spacing_m)
    assert rate(line) < rate(line, {"tower.head.discs": discs - 1})


def test_more_discs_raise_the_rate_once_the_string_is_longer_than_a_gap():
    rates = {discs: rate(EXAMPLE.line, {"voltage_kv": 230, "tower.head.discs": discs}) for discs in range(8, 15)}
    assert min(rates, key=rates.get) in (10, 11)
    assert rates[14] > rates[11]


def test_a_list_of_towers_gives_the_mean_of_their_rates(line):
    resistances_ohm = (4, 15, 220)
    alike = [rate(line, {"insulation.footings": [{"resistance_ohm": value}]}) for value in resistances_ohm]
    listed = [{"resistance_ohm": value} for value in resistances_ohm]
    assert rate(line, {"insulation.footings": listed}) == pytest.approx(np.mean(alike))


def test_the_footings_change_neither_shielding_failures_nor_an_unshielded_line(line):
    poor = {"insulation.footing_ohm": 300}
    assert (
        assess(line, poor).lightning.exposure.shielding.failures == assess(line).lightning.exposure.shielding.failures
    )
    unshielded = {"insulation.shield_wires": 0}
    assert rate(line, unshielded | poor) == pytest.approx(rate(line, unshielded))


def test_raising_the_shield_wires_never_adds_shielding_failures(line):
    section = assess(line).layout.section
    low = replace(section, shields=section.shields - 0.8j)
    assert shielding.assess(section, 1).failures <= shielding.assess(low, 1).failures


def test_removing_the_shield_wires_raises_the_rate(line):
    assert rate(line, {"insulation.shield_wires": 0}) > rate(line)


def test_more_voltage_more_wind_or_less_weight_span_never_adds_clearance(line):
    spare_m = shortest_gaps_m(line)
    assert (shortest_gaps_m(line, {"voltage_kv": 1.2 * line.voltage_kv}) < spare_m).all()
    assert (shortest_gaps_m(line, wind=SwingWind(50)) <= spare_m).all()
    assert (shortest_gaps_m(line, weight_span_ratio=0.4) <= spare_m).all()


def test_the_gaps_of_v_strings_do_not_depend_on_the_wind(line):
    v_strings = {"tower.head.dimensions.string": "V"}
    assert shortest_gaps_m(line, v_strings, wind=SwingWind(70)) == pytest.approx(shortest_gaps_m(line, v_strings))


def test_the_gap_check_passes_exactly_when_its_yearly_probability_is_under_one_in_fifty():
    line = EXAMPLE.line.updated({"voltage_kv": 230, "tower.head.discs": 13, "conductor_choice.name": "Linnet"})
    statuses = set()
    for mean_ms in range(14, 44, 2):
        inputs = ClimateInputs(source="typed", typed=[{"mean_ms": mean_ms, "deviation_ms": mean_ms / 6}])
        swing = assess(line, wind=swing_wind.of_climate(climate.build(inputs))).swing
        assert (swing.check().status == "pass") == (swing.yearly_probability < 1 / 50)
        statuses.add(swing.check().status)
    assert statuses == {"pass", "fail"}


def test_the_gradient_is_proportional_to_the_highest_voltage(line):
    at_138_kv = assess(line, {"voltage_kv": 138}).corona.gradients_kv_cm
    assert assess(line, {"voltage_kv": 230}).corona.gradients_kv_cm == pytest.approx(at_138_kv * 242 / 145)


def test_the_gradient_falls_with_a_thicker_conductor_or_a_larger_bundle(line):
    gradient = assess(line).corona.greatest_kv_cm
    assert assess(line, {"conductor_choice.name": "Bluejay"}).corona.greatest_kv_cm < gradient
    assert assess(line, {"bundle": line.bundle + 1}).corona.greatest_kv_cm < gradient


def test_the_exposed_widths_are_those_of_a_fine_row_of_leaders(line):
    section = assess(line, {"insulation.peak_height_m": 0.5, "insulation.shield_wires": 1}).layout.section
    wires = np.concatenate([section.mean_phases, section.mean_shields])
    to_wire_m, to_ground_m = shielding.striking_distances_m(section, np.array([3.0, 20.0]))
    x_m, step_m = np.linspace(-100, 100, 20_001, retstep=True)
    for widths_m, radius_m, ground_m in zip(
        shielding.exposed_widths_m(wires, to_wire_m, to_ground_m), to_wire_m, to_ground_m, strict=True
    ):
        with np.errstate(invalid="ignore"):
            arcs_m = np.nan_to_num(wires.imag + np.sqrt(radius_m**2 - (x_m[:, None] - wires.real) ** 2))
        struck = np.column_stack([arcs_m, np.full(len(x_m), ground_m)]).argmax(axis=1)
        assert widths_m == pytest.approx(step_m * np.bincount(struck, minlength=len(wires) + 1)[:-1], abs=0.03)


def test_the_rate_of_lognormal_footings_is_their_integral():
    lightning = assess(EXAMPLE.line, density=1).lightning
    footing = stats.lognorm(EXAMPLE.line.insulation.footing_log_deviation, scale=EXAMPLE.line.insulation.footing_ohm)
    ohm = np.geomspace(0.1, 1000, 2000)
    exact = integrate.trapezoid(lightning.exposure.outages(ohm) * footing.pdf(ohm), ohm)
    assert lightning.rate.value == pytest.approx(exact, rel=0.002)


def test_the_interval_of_an_unshielded_line_is_that_of_one_lognormal_factor():
    estimate = assess(EXAMPLE.line, {"insulation.shield_wires": 0}).lightning.rate
    factor = np.exp(1.96 * np.hypot(0.25, 0.5))
    assert (estimate.low, estimate.high) == pytest.approx((estimate.value / factor, estimate.value * factor), rel=0.005)


def test_the_corona_radius_solves_its_equation():
    height_m = np.array([10.0, 40.0])
    radius_m = corona_radius_m(height_m, 3000)
    assert radius_m * np.log(2 * height_m / radius_m) == pytest.approx(2)


def test_the_cases_carry_the_reference_figures_and_agree_with_the_reference_solution():
    ours = {case.id.removeprefix("insulation."): case for case in cases()}
    reference = shared_json("cases/insulation.json")["cases"]
    assert len(ours) == len(reference)
    for row in reference:
        case = ours[row["id"]]
        assert (case.target, case.tolerance) == (row["published"], row["relative_tolerance"])
        assert case.computed == pytest.approx(row["computed"], rel=0.01)
        assert row["seen"] in case.source


def test_the_air_gap_in_wind_is_measured_from_the_edge_of_a_bundle():
    single = linerisk.example()
    twin = single.corrected({"line.bundle": 2, "line.insulation.bundle_spacing_m": 0.4})
    before, after = (line.result("insulation").checks["swing_gap"].value for line in (single, twin))
    assert before - after == pytest.approx(0.2 - single.get("line.tower.head.corona_radius_m"))


def test_a_wider_bundle_raises_the_switching_surge_risk():
    twins = [{"line.bundle": 2, "line.insulation.bundle_spacing_m": spacing_m} for spacing_m in (0.1, 0.3, 0.5)]
    narrow, usual, wide = (linerisk.example().alternative("Twin", twin).result("surge").value for twin in twins)
    assert linerisk.example().result("surge").value == narrow < usual < wide


def test_an_air_gap_that_only_a_single_conductor_leaves_fails_with_a_bundle():
    single = linerisk.example().corrected({"line.voltage_kv": 230})
    gap = single.result("insulation").checks["swing_gap"]
    spacing_m = 2 * (gap.value - gap.limit + 0.2)
    twin = single.corrected({"line.bundle": 2, "line.insulation.bundle_spacing_m": spacing_m})
    assert (gap.status, twin.result("insulation").checks["swing_gap"].status) == ("pass", "fail")


def test_a_bundle_narrows_the_air_gap_of_a_check_that_still_passes():
    single = linerisk.example()
    twin = single.alternative("Twin", {"line.bundle": 2})
    gaps = [line.result("insulation").checks["swing_gap"] for line in (single, twin)]
    assert [gap.status for gap in gaps] == ["pass", "pass"]
    assert gaps[1].value < gaps[0].value - 0.1
