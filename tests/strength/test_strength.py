import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis import InputError
from analysis.strength import assessment, inputs, prototypes
from analysis.strength.inputs import PrototypeReading, TowerModel
from analysis.strength.simulation import simulate


def readings(loads, displacements_mm):
    return tuple(
        PrototypeReading(load_pct=load, displacement_m=mm / 1e3)
        for load, mm in zip(loads, displacements_mm, strict=True)
    )


def results(loads):
    return tuple(inputs.TestResult(load_pct=load) for load in loads)


@given(st.floats(101, 200), st.floats(50, 2000))
def test_the_vertex_of_a_parabola_is_recovered(peak, at_mm):
    loads = np.array([50, 75, 90, 95, 100])
    assert prototypes.failure_load(readings(loads, at_mm * (1 - np.sqrt(1 - loads / peak)))).vertex == pytest.approx(
        (at_mm, peak)
    )


@pytest.mark.parametrize("displacements_mm", [[100, 150, 180, 200], [100, 140, 160, 170]])
def test_a_straight_or_stiffening_test_has_no_failure_load(displacements_mm):
    found = prototypes.failure_load(readings([50, 75, 90, 100], displacements_mm))
    assert found.vertex is None
    assert "no failure load" in found.sentence


def test_simulated_towers_match_the_published_distributions():
    result = assessment.run(TowerModel())
    prototype = stats.gamma(1.69, loc=97, scale=1 / 0.14)
    assert 100 * result.towers.prototype_load.mean() == pytest.approx(prototype.mean(), rel=0.01)
    # The tolerances of the same two figures without foundations, among the validation cases.
    assert 100 * result.mean_ratio == pytest.approx(96.7, rel=0.01)
    assert 100 * result.speeds.std() == pytest.approx(18.4, rel=0.03)


def test_with_only_the_resistance_random_a_tower_is_the_least_of_normals():
    towers = simulate(TowerModel(bars=10, analysis_error=0, spare_capacity=0))
    assert stats.kstest(towers.typical_load, lambda x: 1 - stats.norm.sf(x, 1.4, 0.25) ** 10).pvalue > 0.01


@pytest.mark.parametrize(("name", "sign"), [("bars", -1), ("analysis_error", -1), ("foundation_ratio", 1)])
def test_strength_moves_the_right_way(name, sign):
    assert (sign * np.diff(assessment.sweep(TowerModel(), name).y) > 0).all()


def test_calibration_recovers_the_model_that_made_the_tests():
    loads = 100 * simulate(TowerModel(resistance_mean=1.8, seed=5)).prototype_load[:1000]
    assert prototypes.calibrate(results(loads), TowerModel()).resistance_mean == pytest.approx(1.8, abs=0.05)


def test_the_ranking_finds_the_family_that_made_the_tests():
    loads = 97 + np.random.default_rng(0).lognormal(2, 0.6, 400)
    assert prototypes.rank(results(loads), 0.97).fits[0].family == "lognormal"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prototypes.failure_load(readings([50, 100], [1, 2])), "three or more"),
        (lambda: prototypes.rank(results([110, 120]), 0.97), "at least 5"),
        (lambda: prototypes.rank(results([110, 120, 90, 105, 101]), 0.97), "row 3: 90 %"),
        (lambda: prototypes.calibrate(results([390, 391, 392, 393, 394]), TowerModel()), "No resistance ratio"),
        (lambda: simulate(TowerModel(bars=1000, simulations=100_000)), "limited to"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
