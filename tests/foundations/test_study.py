import numpy as np
import pytest
from scipy import stats

from analysis.errors import InputError
from analysis.foundations import simulation, tables, targets
from analysis.foundations.example import synthetic_tests
from analysis.foundations.inputs import FAMILIES, PUBLISHED_SOILS, PullOutTest, SoilSummary
from analysis.studies.evaluation import Evaluation
from analysis.studies.foundations import STUDY
from analysis.tables.rows import read_rows
from linerisk.project.format_1 import current_path
from tests.foundations.coverage import TRUTHS, coverage
from tests.support.app import EXAMPLE
from tests.support.notes import codes, warning_codes, with_code

TESTS = synthetic_tests()
SOIL_I = tuple(test for test in TESTS if test.soil == "I")


def study(changes=None, *, tests=None):
    evidence = {} if tests is None else {"evidence.source": "tests", "evidence.tests": tests}
    paths = {current_path(f"foundations.{path}"): value for path, value in (evidence | (changes or {})).items()}
    return STUDY.evaluate(Evaluation(EXAMPLE.updated(paths)))


def soil_i(**changes):
    return {"evidence.summaries": (PUBLISHED_SOILS[0].updated(changes),)}


def test_the_example_adds_up_and_meets_its_target_only_on_its_own_families():
    result = study()
    residual = np.exp(-25 / np.array([5.34, 4.92, 4.03]))
    assert [risk.per_mode["residual"].value for risk in result.risks] == pytest.approx(residual)
    assert result.to_redo.value == pytest.approx(4 * residual @ [5, 11, 8], rel=0.005)
    towers = np.array([risk.per_tower.value for risk in result.risks])
    assert result.per_line.value == pytest.approx(1 - np.prod((1 - towers) ** [5, 11, 8]))
    assert result.dominant_mode == "residual"
    assert study({"band_across_families": False}).per_guy.high < result.inputs.target < result.per_guy.high
    assert not warning_codes(result.notes)
    assert (np.diff(result.summary.table("bounds")[list(tables.CHAIN)]) >= -1e-12).all()


def test_the_confidence_interval_from_statistics_follows_the_sampling_distribution_of_an_exponentials_mean():
    estimate = study({"band_across_families": False}).risks[0].per_mode["residual"]
    means = stats.gamma(97, scale=5.34 / 97).ppf([0.025, 0.975])
    assert -25 / np.log([estimate.low, estimate.high]) == pytest.approx(means, rel=0.03)


def test_the_confidence_interval_from_tests_agrees_with_scipys_bootstrap():
    one_family = {
        "families": ({"soil": "i", "mode": "residual", "family": "exponential"},),
        "band_across_families": False,
    }
    result = study(one_family, tests=SOIL_I)
    sample = [1000 * test.residual_m for test in SOIL_I]
    theirs = stats.bootstrap((sample,), np.mean, method="percentile", rng=0).confidence_interval
    estimate = result.risks[0].per_mode["residual"]
    assert -25 / np.log([estimate.low, estimate.high]) == pytest.approx(tuple(theirs), rel=0.03)
    assert study(one_family, tests=SOIL_I[::-1]).per_guy.high == result.per_guy.high


def test_the_confidence_interval_across_families_holds_a_lognormal_tail_that_one_family_misses():
    across, one = (coverage(TRUTHS["lognormal of variation 1"], 30, 40, choice)[0] for choice in (True, False))
    assert across >= 0.9 > one


def test_many_tests_give_back_the_families_and_correlation_they_were_drawn_from():
    result = study(tests=synthetic_tests((PUBLISHED_SOILS[2].updated({"tests": 1000}),)))
    soil = result.risks[0].soil
    assert soil.modes["maximum"].family == "lognormal"
    assert "exponential" in soil.modes["residual"].plausible
    assert "normal" not in soil.modes["residual"].plausible
    assert soil.pearson == pytest.approx(0.82, abs=0.04)
    assert soil.correlation == pytest.approx(study().risks[2].soil.correlation, abs=0.03)


@pytest.mark.parametrize("variation", [0, 0.3])
def test_simulation_confirms_the_point_values(variation):
    limits = {"limits.maximum_m": 0.035, "limits.maximum_variation": variation, "limits.residual_variation": variation}
    assert set(simulation.simulate(study(limits | {"guy_correlation": 0.8}))["Check"]) == {"Agrees"}


def test_simulation_would_catch_a_wrong_point_value():
    result = study(soil_i())
    object.__setattr__(result, "inputs", result.inputs.updated({"guy_correlation": 0.8}))
    assert list(simulation.simulate(result)["Check"]) == ["Agrees", "Differs"]


@pytest.mark.parametrize("variation", [0, 0.2])
def test_solved_limits_meet_the_target(variation):
    changes = {"target": 1e-3, "limits.residual_variation": variation}
    solved = targets.target_limits(study(changes))
    limits = {f"limits.{mode}_m": mm / 1000 for mode, mm in solved.together_mm.items()}
    assert 0.97e-3 < study(changes | limits).per_guy.value <= 1e-3
    if not variation:
        assert solved.table["Limit for the target (mm)"][1] == f"{5.34 * np.log(1000):.1f}"


def test_zeros_and_whole_millimetres_suit_every_family():
    tests = tuple(t.updated({"maximum_m": round(t.maximum_m, 3), "residual_m": round(t.residual_m, 3)}) for t in SOIL_I)
    result, exact = study(tests=tests), study(tests=SOIL_I)
    assert "below_resolution" in codes(result.notes)
    assert result.per_guy.value == pytest.approx(exact.per_guy.value, rel=0.1)
    table = tables.families(result.risks[0].soil.modes["residual"], result.inputs.limits, "residual")
    assert np.isfinite(table.select_dtypes("number")).all(axis=None)
    assert set(table["Family"]) == set(FAMILIES.values())
    assert "poor_fit" not in codes(result.notes)


def test_a_poor_family_is_pointed_out():
    result = study({"families": ({"soil": "I", "mode": "residual", "family": "normal"},)}, tests=SOIL_I)
    assert "fits poorly for the residual displacement in soil I" in with_code("poor_fit", result.notes).finding


def test_a_soil_with_few_tests_is_named_and_its_towers_are_left_out():
    result = study(tests=TESTS[:106])
    assert "soil II has 9 tests" in with_code("soil_left_out", result.notes).finding
    assert "19 guyed towers" in with_code("untested_soils", result.notes).finding
    assert result.towers == 5


def test_a_small_sample_is_pointed_out():
    assert "few_foundation_tests" in warning_codes(study(tests=SOIL_I[:12]).notes)


def test_more_guyed_towers_than_the_line_has_are_pointed_out():
    result = study({"towers": ({"soil": "I", "towers": 60},) * 2})
    assert "too_many_guyed_towers" in warning_codes(result.notes)


def test_a_line_with_no_tower_in_a_tested_soil_gets_one_tower_in_each():
    result = study({"towers": ({"soil": "I", "towers": 0},)})
    assert "no_tested_soil" in warning_codes(result.notes)
    assert [risk.towers for risk in result.risks] == [1, 1, 1]


@pytest.mark.parametrize(
    ("changes", "tests", "words"),
    [
        ({}, (), "Enter the results of pull-out tests"),
        ({}, SOIL_I[:9], "soil I has 9 tests"),
        ({}, tuple(test.updated({"residual_m": 0}) for test in SOIL_I), "residual displacements in soil I are nearly"),
        (soil_i(tests=3), None, "soil I has 3 tests"),
        (soil_i(residual_mean_m=0.02), None, "soil I the mean residual displacement, 20 mm, is above"),
        (soil_i(maximum_sd_m=0.5), None, "deviation of 500 mm"),
        ({"evidence.summaries": PUBLISHED_SOILS[:1] * 2}, None, "soil I twice"),
    ],
)
def test_unusable_evidence_is_named(changes, tests, words):
    with pytest.raises(InputError, match=words):
        study(changes, tests=tests)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("II;4,5;6,25", "line 3: The residual displacement, 6.25 mm, is above the maximum displacement, 4.5 mm"),
        ("II;4,5;-1", "line 3: Residual displacement is -1 mm, but must be at least 0 mm"),
    ],
)
def test_a_bad_test_is_named_by_its_line(row, words):
    text = f"Solo;Deslocamento máximo (mm);Deslocamento residual (mm)\nI;12,5;0\n{row}\n"
    with pytest.raises(InputError, match=words):
        read_rows("ensaios.csv", text.encode("cp1252"), PullOutTest)


def test_summary_statistics_are_read_under_the_released_headers():
    header = "Soil,Tests,Max. mean,Max. sd,Max. family,Res. mean,Res. sd,Res. family,Correlation"
    text = f"{header}\nI,97,11.48,7.62,Weibull,5.34,5.81,Gamma,0.83\n"
    (summary,) = read_rows("soils.csv", text.encode(), SoilSummary)
    assert (summary.maximum_family, summary.residual_family) == ("weibull", "gamma")
    assert (summary.maximum_sd_m, summary.residual_sd_m) == pytest.approx((7.62e-3, 5.81e-3))


@pytest.mark.parametrize("seed", range(12))
def test_the_ends_of_every_range_give_finite_ordered_answers(seed):
    rng = np.random.default_rng(seed)

    def either(*values):
        return values[rng.integers(len(values))]

    mean_m, family = either(1e-3, 0.3), either(*FAMILIES)
    summary = {"tests": either(10, 300), "correlation": either(-1, 0, 1), "residual_family": family}
    summary |= {"maximum_family": either(*FAMILIES), "maximum_mean_m": mean_m, "residual_mean_m": mean_m}
    summary |= {"maximum_sd_m": mean_m * either(0.021, 2.9), "residual_sd_m": mean_m * either(0.021, 2.9)}
    limits = {f"limits.{mode}_m": either(1e-4, 1) for mode in ("maximum", "residual")}
    limits |= {f"limits.{mode}_variation": either(0, 0.5) for mode in ("maximum", "residual")}
    line = {"guys": either(1, 12), "guy_correlation": either(0, 1), "target": either(1e-8, 0.5)}
    result = study(soil_i(**summary) | limits | line)
    for figure in result.summary.figures:
        assert 0 <= figure.estimate.low <= figure.estimate.value <= figure.estimate.high < np.inf
    for table in result.summary.tables_by_label().values():
        assert np.isfinite(table.select_dtypes("number")).all(axis=None)
    assert "nan" not in targets.target_limits(result).table.to_string().lower()
