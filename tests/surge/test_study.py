import numpy as np
import pytest
from scipy import stats

from analysis.errors import InputError
from analysis.line.head import Point
from analysis.studies import surge as study
from analysis.surge import assessment, published, surges, sweeps
from analysis.surge.inputs import PhaseSurge, Shot, ShotInKilovolts, Surges
from analysis.tables.rows import read_rows
from tests.support.app import EXAMPLE
from tests.support.notes import codes, with_code

STILL_AIR = {"surge.weather.source": "standard", "line.altitude_m": 0, "surge.weather.steady_wind_ms": 0}


def wall(x_m):
    return Point(x_m=x_m, y_m=-5, gap_factor=1.3), Point(x_m=x_m, y_m=9)


def walls(x_m):
    return {f"line.tower.head.{phase}.outline": wall(x_m) for phase in "abc"}


def sample(values):
    return Surges(source="sample_pu", sample_pu=tuple(Shot(a=value) for value in values))


def figure(result, key):
    return result.summary.figure(key).estimate.value


def test_the_example_meets_its_target_and_says_that_its_gaps_are_short(result_of):
    result = result_of()
    rate = result.summary.headline.estimate
    assert rate.low < rate.value == 20 * result.risks.line < rate.high < result.inputs.target_per_year
    assert np.median(rate.replicates) == pytest.approx(rate.value, rel=0.03)
    finding = with_code("gap_formula_range", result.notes).finding
    assert all(value in finding for value in ("Gallet", "2 to 29 m", "1.4 m"))
    curve = result.summary.curve
    assert np.interp(138, curve.x, curve.y) == pytest.approx(rate.value, rel=0.02)


@pytest.mark.parametrize("mean_pu", [4.5, 3.0, 2.6])
def test_the_whole_study_meets_the_closed_form_for_one_gap(mean_pu, result_of):
    changes = {"surge.surges.truncation": None, "surge.surges.mean_pu": mean_pu, "line.towers": 1}
    result = result_of(STILL_AIR | walls(-1.25) | changes)
    strength_pu = 1.3 * 3400 / (1 + 8 / 1.2) / (138 * (2 / 3) ** 0.5)
    exact = stats.norm.sf((strength_pu - mean_pu) / np.hypot(0.059 * mean_pu, 0.05 * strength_pu))
    assert result.risks.phases["A"] == pytest.approx(exact, rel=3e-4, abs=0)
    assert result.risks.line == pytest.approx(stats.binom.sf(0, 3, exact), rel=3e-4, abs=0)


def test_the_risk_meets_a_simulation_of_operations(result_of):
    result = result_of(STILL_AIR | {"line.tower.head.discs": 12, "line.voltage_kv": 215, "line.towers": 5})
    rng = np.random.default_rng(0)
    flashed = np.zeros(100_000, bool)
    for strengths_kv in result.operation.insulation.strengths_kv.values():
        surge_kv = stats.truncnorm(-9, 3, 3.4, 3.4 * 0.059).rvs(len(flashed), rng) * 215 * (2 / 3) ** 0.5
        withstood_kv = strengths_kv[:, 0] * rng.normal(1, 0.05, (len(flashed), 5, len(strengths_kv)))
        flashed |= surge_kv > withstood_kv.min(axis=(1, 2))
    assert 0.02 < flashed.mean() < 0.5
    assert result.risks.line == pytest.approx(flashed.mean(), abs=3 * stats.sem(flashed))


def test_a_heavier_conductor_swings_less(result_of):
    heavier = result_of({"line.conductor_choice.name": "Drake"})
    assert figure(heavier, "largest_swing") < 0.8 * figure(result_of(), "largest_swing")
    assert heavier.risks.line < result_of().risks.line


def test_the_largest_swing_says_which_weather_it_is_for(result_of):
    recorded = result_of().summary.figure("largest_swing")
    assert "recorded hours" in recorded.label
    assert "in the record, not the design wind" in recorded.detail
    steady = result_of({"surge.weather.source": "standard"}).summary.figure("largest_swing")
    assert "steady wind" in steady.label
    assert "record" not in steady.detail


def test_contact_is_a_flashover_and_a_warning(evaluation_of):
    gale = {"surge.weather.steady_wind_ms": 35, "line.circuits": 1}
    evaluation = evaluation_of(STILL_AIR | walls(-0.8) | gale)
    result = study.evaluate(evaluation)
    assert result.risks.line == pytest.approx(1)
    assert result.summary.figures[2].detail.endswith("shortest gap 0.00 m")
    assert "phases A, B and C" in with_code("conductor_touches_tower", result.notes).finding
    assert study.design(evaluation).voltage_kv is None


def test_epri_on_an_i_string_is_warned_of(result_of):
    assert "epri_on_i_string" in codes(result_of({"line.tower.head.a.formula": "epri"}).notes)


@pytest.mark.parametrize("preset", published.TOWERS)
def test_the_solved_voltage_just_meets_the_target(preset, evaluation_of, result_of):
    changes = published.TOWERS[preset]
    voltage_kv = study.design(evaluation_of(changes)).voltage_kv
    met, missed = (result_of(changes | {"line.voltage_kv": kv}) for kv in (voltage_kv, voltage_kv + 1))
    assert figure(met, "flashover_rate") <= 0.01 < figure(missed, "flashover_rate")


def test_steel_rebuilt_at_the_solved_clearance_just_meets_the_target(evaluation_of, result_of):
    clearance_m = study.design(evaluation_of(walls(-2))).clearance_m
    met, missed = (result_of(walls(-0.05 - gap_m)) for gap_m in (clearance_m, clearance_m - 0.01))
    assert figure(met, "flashover_rate") <= 0.01 < figure(missed, "flashover_rate")


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("Discs", "line.tower.head.discs"),
        ("Towers", "line.towers"),
        ("Surge level", "surge.surges.mean_pu"),
        ("Truncation", "surge.surges.truncation"),
    ],
)
def test_a_sweep_gives_what_changing_the_input_gives(name, path, evaluation_of, result_of):
    curve = study.sweep(evaluation_of(), name).curve
    assert curve.y[-2] == pytest.approx(figure(result_of({path: curve.x[-2]}), "flashover_rate"), rel=2e-3, abs=0)


def test_the_area_under_stress_and_strength_is_the_risk(result_of):
    table = assessment.stress_and_strength(result_of(), "B")
    assert np.trapezoid(table["risk"], table["surge_pu"]) == pytest.approx(result_of().risks.phases["B"], rel=0.05)


def test_a_phase_can_have_surges_of_its_own(result_of):
    own = (PhaseSurge(phase="B", mean_pu=3.8, deviation=0.059),)
    phases = result_of({"surge.surges.by_phase": own}).risks.phases
    assert phases["A"] == result_of().risks.phases["A"] < phases["B"] / 100


def test_a_sample_in_kv_with_negative_peaks_and_decimal_commas_is_fitted():
    peaks = stats.norm.ppf(np.linspace(0.005, 0.995, 100), 2.2, 0.2)
    text = "Fase A;Fase B\n" + "".join(f"{100 * peak:.2f};{-110 * peak:.2f}\n" for peak in peaks).replace(".", ",")
    shots = read_rows("atp.csv", text.encode(), ShotInKilovolts)
    fitted = surges.describe(Surges(source="sample_kv", sample_kv=shots), 100 * 1.5**0.5)
    assert [surge.mean_pu for surge in fitted.by_phase.values()] == pytest.approx([2.2, 2.42, 2.31], rel=1e-4)
    assert fitted.by_phase["A"].deviation == pytest.approx(peaks.std(ddof=1) / 2.2, rel=1e-3)
    assert codes(fitted.notes) == {"phase_not_sampled"}


def test_a_sample_in_kv_keeps_its_per_unit_values_at_the_solved_voltage(evaluation_of, result_of):
    shots = tuple(ShotInKilovolts(a=peak) for peak in np.random.default_rng(0).normal(350, 20, 100))
    changes = {"surge.surges.source": "sample_kv", "surge.surges.sample_kv": shots}
    evaluation = evaluation_of(changes)
    raised = result_of(changes | study.at_voltage(evaluation.scenario, study.design(evaluation).voltage_kv))
    assert figure(raised, "flashover_rate") == pytest.approx(0.0075, abs=0.0025)


def test_a_skewed_sample_is_warned_of():
    notes = codes(surges.describe(sample(1.5 + np.random.default_rng(0).exponential(0.3, 300)), 138).notes)
    assert "surges_above_truncation" in notes
    assert "sample_not_normal" in notes


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([], "no surge sample"),
        ([2, 3], "at least 10"),
        ([2] * 20, "standard deviation of 0.0 %"),
        ([15, 16] * 9, "Check the sample's unit"),
    ],
)
def test_a_sample_that_cannot_be_fitted_is_explained(values, message):
    with pytest.raises(InputError, match=message):
        surges.describe(sample(values), 138)


def ends_of_ranges():
    line = [f"line.{name}" for name in ("voltage_kv", "towers", "altitude_m", "conductor_height_m")]
    for path, spec, _ in EXAMPLE.leaves():
        is_ours = path in line or (
            path.startswith(("surge.", "line.tower.head."))
            and not path.startswith(("line.tower.head.b", "line.tower.head.c."))
        )
        if is_ours and spec.kind in ("number", "integer"):
            yield from ((path, spec.low or 1e-9 * (spec.kind == "number")), (path, spec.high))


def test_the_ends_of_every_range_give_finite_results_or_a_message(result_of):
    answered = 0
    for path, value in ends_of_ranges():
        try:
            result = result_of({path: value})
        except InputError:
            continue
        answered += 1
        assert 0 < result.risks.line <= 1, path
        assert np.isfinite([*result.summary.curve.y, *(f.estimate.value for f in result.summary.figures)]).all(), path
        if path in ("line.voltage_kv", "line.towers", "line.tower.head.strength_deviation"):
            assert 1 <= sweeps.solve(result.operation, 1e-3).voltage_kv <= 1200
    assert answered > 40
