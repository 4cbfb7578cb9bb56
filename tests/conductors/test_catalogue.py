import csv
import io
import math

import numpy as np
import pytest
from scipy.constants import mu_0

import linerisk
from analysis import conductors, thermal
from analysis.conductors import catalogue
from analysis.conductors.families import derived_elasticity
from analysis.conductors.team import TeamConductor
from analysis.errors import InputError
from analysis.line.conductor_choice import ConductorChoice
from analysis.tables.rows import read_rows, to_frame
from analysis.thermal.resistance import direct_current, resistance_ohm_m
from analysis.thermal.transient import heat_capacity
from tests.support.shared import shared_paths

ALL = [conductors.get(name) for name in conductors.names()]
RESISTIVITY_OHM_M = {"ACSS": 27.37e-9, "AAAC 6201": 32.84e-9, "AAAC 1120": 29.3e-9}
HARD_DRAWN_OHM_M, STEEL_OHM_M, LAY = 28.26e-9, 191.6e-9, 1.02
MAKERS_WEATHER = thermal.Weather(air_temperature_c=25, wind_speed_ms=0.61, irradiance_wm2=1000)
TEAM = (
    "Nome;Tipo;Formação;Diâmetro (mm);Diâmetro do fio (mm);Camadas;Seção de alumínio (mm²);Seção de aço (mm²);"
    "Massa (kg/km);Carga de ruptura (kgf);Resistência (Ω/km)\n"
    "Liga 600;CAL;61;31,9;3,55;4;603,8;0;1660;17500;0,0555\n"
    "Nosso Drake;CAA;26/7;28,11;4,44;2;402,56;65,44;1626,5;13794;0,0717\n"
).encode("utf-8-sig")


def from_stranding(each):
    """Diameter, mass and resistance, from the count of wires and their areas alone."""
    outer, inner = (*map(int, each.stranding.split("/")), 0)[:2]
    wires = outer + inner * (each.family == "ACAR")
    wire_m2, core_m = math.pi / 4 * each.strand_diameter_m**2, each.strand_diameter_m
    if each.steel_area_m2:
        core_m = {1: 1, 7: 3, 19: 5}[inner] * math.sqrt(4 * each.steel_area_m2 / inner / math.pi)
    conductance_sm = outer * wire_m2 / RESISTIVITY_OHM_M.get(each.family, HARD_DRAWN_OHM_M)
    conductance_sm += (wires - outer) * wire_m2 / RESISTIVITY_OHM_M["AAAC 6201"]
    if catalogue.provenance(each.name).startswith("Southwire"):  # This maker counts the core's conductance.
        conductance_sm += each.steel_area_m2 / STEEL_OHM_M
    return {
        "diameter_m": (core_m + 2 * each.aluminium_layers * each.strand_diameter_m, 0.005),
        "aluminium_area_m2": (wires * wire_m2, 0.005),
        "mass_kg_m": (LAY * 2703 * wires * wire_m2 + 7810 * each.steel_area_m2, 0.015),
        "resistance_ohm_m": (LAY / conductance_sm, 0.03),
    }


def ac_resistance_ohm_m(each):
    """At 75 °C, under the current that takes it there."""
    current_a = thermal.ampacity(each, MAKERS_WEATHER, max_temperature_c=75, model="ieee738")
    return resistance_ohm_m(each, 75) * (direct_current(each, current_a) / current_a) ** 2


def test_every_row_agrees_with_its_own_stranding():
    misses = [
        (each.name, field, getattr(each, field) / expected)
        for each in ALL
        for field, (expected, tolerance) in from_stranding(each).items()
        if abs(getattr(each, field) / expected - 1) > tolerance
    ]
    assert (len(ALL), misses) == (158, [])


def test_ac_resistance_is_within_3_percent_of_the_makers_but_for_one_row_that_says_so():
    stated = [(each, ohm_m) for each in ALL if (ohm_m := catalogue.makers_ac_resistance_ohm_m(each.name))]
    ratios = {each.name: ac_resistance_ohm_m(each) / ohm_m for each, ohm_m in stated}
    assert len(ratios) == 86
    assert {name: round(ratio, 2) for name, ratio in ratios.items() if abs(ratio - 1) > 0.03} == {"Pigeon": 0.94}
    assert "6 % above ours" in catalogue.provenance("Pigeon")


def test_skin_effect_follows_rayleighs_series():
    solid = conductors.get("Coreopsis")
    direct_ohm_m = resistance_ohm_m(solid, 75)
    x = 60 * mu_0 / 2 / direct_ohm_m
    assert ac_resistance_ohm_m(solid) / direct_ohm_m == pytest.approx(1 + x**2 / 12 - x**4 / 180, abs=5e-4)


def test_derived_elasticity_is_near_that_of_the_rows_that_state_it():
    for each in ALL:
        if "derived from the metals" not in catalogue.provenance(each.name):
            derived = derived_elasticity(each.aluminium_area_m2, each.steel_area_m2, each.aluminium_layers)
            # The one maker of alloy 1120 gives a modulus near that of solid wire.
            lowest, highest = (0.85, 0.93) if each.family == "AAAC 1120" else (0.9, 1.06)
            assert lowest < derived["modulus_pa"] / each.modulus_pa < highest, each.name
            assert derived["expansion_per_k"] == pytest.approx(each.expansion_per_k, rel=0.04), each.name


def test_the_added_rows_hold_their_sources_figures():
    for row in csv.DictReader(io.StringIO(shared_paths("cases/conductors_more.csv")[0].read_text(encoding="utf-8"))):
        each = conductors.get(row["name"])
        ours = 1e3 * each.diameter_m, each.mass_kg_m, each.rated_strength_n / 1e3, 1e3 * each.resistance_ohm_m
        assert ours == pytest.approx(
            [float(row[c]) for c in ("diameter_mm", "mass_kg_m", "strength_kn", "resistance_ohm_km")]
        )
        assert catalogue.provenance(each.name).startswith(row["source"])


def test_names_run_from_the_thinnest():
    assert (np.diff([each.diameter_m for each in ALL]) >= 0).all()


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("ruddy", {"Ruddy"}),
        ("636 MCM", {"Grosbeak", "Kingbird", "Swift", "Rook", "Egret", "Orchid", "Grosbeak/ACSS"}),
        ("CA 336,4", {"Tulip"}),
        ("CAL 375 mm2", {"Flint"}),
        ("acss 795 26/7", {"Drake/ACSS"}),
        ("CAA 4/0", {"Penguin"}),
        ("moose", {"528-AL1/69-ST1A Moose"}),
    ],
)
def test_a_conductor_is_found_by_name_family_or_size(text, found):
    assert set(catalogue.search(text)) == found


def test_an_unknown_name_gets_the_nearest_ones():
    with pytest.raises(InputError, match=r"no conductor 'grosbeek' .* The nearest are Grosbeak"):
        linerisk.new({"line.conductor_choice.name": "grosbeek"})


def test_an_alloy_holds_more_heat_than_pure_aluminium():
    flint = conductors.get("Flint")
    assert heat_capacity(flint, 20) / heat_capacity(flint.replace(family="AAC"), 20) == pytest.approx(909 / 897)


def test_a_teams_conductor_is_chosen_by_name_follows_its_row_and_travels_with_the_project(tmp_path):
    rows, path = read_rows("cabos.csv", TEAM, TeamConductor), "line.conductor_choice"
    assert read_rows("again.csv", to_frame(rows, TeamConductor).to_csv(index=False).encode(), TeamConductor) == rows
    line = linerisk.example().updated({f"{path}.team": rows, f"{path}.name": "Nosso Drake"})
    line.save(tmp_path / "ours.linerisk")
    line, drake = linerisk.load(tmp_path / "ours.linerisk"), linerisk.example().updated({f"{path}.name": "Drake"})
    for study, figure in (("rating", "Rating"), ("sag", "Least clearance")):
        ours, theirs = (each.result(study).figures[figure].value for each in (line, drake))
        assert ours == pytest.approx(theirs, rel=0.005)
    heavier = line.updated({f"{path}.team": (rows[0], rows[1].updated({"mass_kg_m": 1.7}))})
    assert heavier.get(f"{path}.custom.mass_kg_m") == 1.7
    assert heavier.updated({f"{path}.name": "Liga 600"}).get(f"{path}.custom.family") == "AAAC 6201"


@pytest.mark.parametrize(
    ("wrong", "right", "message"),
    [
        (b"CAL", b"CAA", "line 3: A conductor of the AAAC 6201 family has no steel"),
        (b"795", b"402,56", "line 3: .* not kcmil"),
        (b"1094", b"1626,5", "line 3: The conductor's mass is 1.094 kg/m, but .* weigh about 1.62"),
        (b"drake", b"Nosso Drake", "row 2: the catalogue or another row already has 'drake'"),
    ],
)
def test_a_teams_row_that_contradicts_itself_is_refused(wrong, right, message):
    with pytest.raises(InputError, match=message):
        ConductorChoice(team=read_rows("cabos.csv", TEAM.replace(right, wrong), TeamConductor))
