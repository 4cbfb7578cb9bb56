from dataclasses import replace

import numpy as np
import pytest
from scipy.constants import g
from scipy.optimize import brentq

from analysis.errors import InputError
from analysis.line import Line
from analysis.sag import equilibrium, published
from analysis.sag.state import State
from tests.sag.sections import mountain, strung, towers
from tests.support.app import EXAMPLE

# Furtado 2008, Table 2.3.
SIX_PROGRAMS_M = [5.8, 15.3, 6.8, 2.5, 9.7, 6.6, 10.2, 23.8, 8.2, 4.9]
RULING_SPAN_M = [5.5, 14.9, 6.3, 2.3, 9.1, 6.3, 10.1, 25.3, 8.1, 4.8]
UNEQUAL = towers([200, 450, 300, 150, 380])


@pytest.fixture(scope="module")
def lapwing():
    line = Line(conductor_choice=published.CONDUCTOR)
    return strung(published.SECTION.towers, line=line, **dict(published.STRINGING))


def test_all_ten_sags_match_the_six_programs(lapwing):
    assert lapwing.at(100).spans.sag_m[0] == pytest.approx(SIX_PROGRAMS_M, abs=0.15)


def test_ruling_span_sags_match_the_published_ones(lapwing):
    assert lapwing.at(100, model="ruling").spans.sag_m[0] == pytest.approx(RULING_SPAN_M, abs=0.15)


@pytest.mark.parametrize("model", ["strings", "ruling", "single"])
def test_the_reference_state_is_recovered(model):
    stringing = strung(mountain(np.random.default_rng(0)))
    assert stringing.at(20, model=model).spans.horizontal_tension_n[0] == pytest.approx(stringing.tension_n, rel=1e-6)


@pytest.mark.parametrize(("temperature_c", "wind_pa"), [(-10, 0), (90, 0), (15, 600)])
def test_a_single_span_follows_the_textbook_change_of_state(temperature_c, wind_pa):
    stringing = strung(towers([250]))
    ibis, before_n = stringing.conductor, stringing.tension_n.item()
    weight_nm = ibis.mass_kg_m * g
    load_nm = np.hypot(weight_nm, wind_pa * ibis.diameter_m)

    def mismatch(after_n):
        slack = 250**2 / 24 * ((load_nm / after_n) ** 2 - (weight_nm / before_n) ** 2)
        elastic = (after_n - before_n) / (ibis.modulus_pa * ibis.area_m2)
        return slack - elastic - ibis.expansion_per_k * (temperature_c - 20)

    tension_n, spans = brentq(mismatch, 1e3, 1e5), stringing.at(temperature_c, wind_pa).spans
    assert spans.horizontal_tension_n.item() == pytest.approx(tension_n, rel=0.002)
    assert spans.sag_m.item() == pytest.approx(load_nm * 250**2 / (8 * tension_n), rel=0.002)


@pytest.mark.parametrize(("string_m", "model"), [(1e4, "ruling"), (1e-5, "single")])
def test_extreme_strings_approach_the_simpler_models(string_m, model):
    usual = strung(UNEQUAL)
    supports = replace(usual.supports, string_length_m=string_m * usual.is_suspension)
    expected_n = usual.at(100, model=model).spans.horizontal_tension_n
    assert replace(usual, supports=supports).at(100).spans.horizontal_tension_n == pytest.approx(expected_n, rel=1e-3)
    assert usual.at(100).spans.horizontal_tension_n != pytest.approx(expected_n, rel=1e-2)


@pytest.mark.parametrize("seed", range(25))
def test_length_is_conserved_and_forces_balance_on_steep_spans(seed):
    """From the drawn curve alone: its length less its stretch, and the pull that its end slopes imply."""
    rng = np.random.default_rng(seed)
    stringing, temperature_c = strung(mountain(rng)), rng.uniform(-30, 200, 8)
    wind_pa = rng.uniform(0, 1200, 8) * (seed % 2)
    shape, ibis = stringing.at(temperature_c, wind_pa), stringing.conductor
    length_m = stringing.unstressed_m * (1 + ibis.expansion_per_k * (temperature_c - 20))
    points_m = shape.spans.offset_m(np.linspace(0, 1, 4001)[:, None] * length_m)
    assert points_m[-1] == pytest.approx(np.diff(shape.clamps_m[0], axis=0), abs=1e-6)

    steps_m = np.diff(points_m, axis=0)
    pulls_n = shape.spans.horizontal_tension_n[..., None] * steps_m / steps_m[..., :1]
    strain = np.linalg.norm(pulls_n, axis=-1) / (ibis.modulus_pa * ibis.area_m2)
    assert (np.linalg.norm(steps_m, axis=-1) / (1 + strain)).sum(axis=0) == pytest.approx(length_m, abs=1e-4)

    first_n, last_n = 1.5 * pulls_n[0] - 0.5 * pulls_n[1], 1.5 * pulls_n[-1] - 0.5 * pulls_n[-2]
    load_nm = np.column_stack([0 * wind_pa, wind_pa * ibis.diameter_m, np.full(8, -ibis.mass_kg_m * g)])
    assert first_n - last_n == pytest.approx(load_nm * length_m[:, None], abs=0.01)

    string_m = stringing.supports.string_length_m[1:-1, None]
    arms_m = (shape.clamps_m[0] - stringing.supports.clamps_m)[1:-1] - string_m * [0, 0, 1]
    force_n = first_n[1:] - last_n[:-1] - [0, 0, 45 * g / 2]
    assert np.cross(arms_m, force_n) == pytest.approx(0, abs=0.1)
    taut = np.linalg.norm(force_n, axis=1) > 100
    assert np.linalg.norm(arms_m, axis=1)[taut] == pytest.approx(string_m[taut, 0], abs=1e-3)


def test_wind_swings_the_strings_by_wind_span_over_weight_span():
    stringing = strung(towers([300] * 9, mass_kg=0))
    ibis, state = stringing.conductor, State("", stringing, stringing.at(20, 500))
    expected_deg = np.degrees(np.arctan(500 * ibis.diameter_m / (ibis.mass_kg_m * g)))
    assert state.string_angle_deg(axis=1)[4] == pytest.approx(expected_deg, abs=0.05)


@pytest.mark.parametrize("model", ["strings", "ruling"])
def test_a_strain_tower_parts_the_section(model):
    whole = strung(towers([200, 450, 300, 150], string_m=[0, 2, 0, 2, 0])).at(100, model=model)
    half = strung(towers([300, 150], string_m=2)).at(100, model=model)
    assert whole.spans.sag_m[0, 2:] == pytest.approx(half.spans.sag_m[0])


def test_a_bundle_shares_its_string():
    twin = strung(towers([200, 450], mass_kg=400), line=EXAMPLE.line.replace(bundle=2)).at(100)
    assert twin.clamps_m == pytest.approx(strung(towers([200, 450], mass_kg=200)).at(100).clamps_m)


def test_a_break_leaves_the_tension_that_one_swung_string_allows():
    stringing = strung(towers([300, 300], string_m=2, mass_kg=0))
    ibis = stringing.conductor
    weight_nm, stiffness_n = ibis.mass_kg_m * g, ibis.modulus_pa * ibis.area_m2

    def mismatch(tension_n):
        angle = np.arctan2(tension_n, weight_nm * 150)
        span_m, rise_m, parameter_m = 300 - 2 * np.sin(angle), 2 - 2 * np.cos(angle), tension_n / weight_nm
        arc_m = np.hypot(rise_m, 2 * parameter_m * np.sinh(span_m / 2 / parameter_m))
        return arc_m - stringing.unstressed_m[0] * (1 + tension_n / stiffness_n)

    tension_n = stringing.at(20, broken=1).spans.horizontal_tension_n[0, 0]
    assert tension_n == pytest.approx(brentq(mismatch, 1e3, 2e4), rel=0.002)


def test_an_unconverged_state_is_refused_with_its_rows(monkeypatch):
    monkeypatch.setattr(equilibrium, "_MAX_STEPS", 1)
    with pytest.raises(InputError, match=r"Towers, rows \d and \d: no equilibrium"):
        strung(UNEQUAL).at(100)
