import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from analysis import InputError, probability
from analysis.probability.checks import importance_sampling, sorm
from tests.support.shared import shared_json

SINGLE = [
    "RP8",
    "RP22",
    "RP28",
    "RP53",
    "RP75_zero_gradient_at_mean",
    "pystra_nataf",
    "cubic_hlrf_oscillates",
    "tower_bar",
    "tower_bar_mean_fails",
]
FAMILIES = ["normal", "lognormal", "gumbel", "weibull", "gamma", "exponential", "uniform"]


def benchmark(name):
    return next(case for case in shared_json("cases/form_benchmarks.json") if case["name"] == name)


def solve(case, formula=None, **options):
    variables = {
        name: probability.distribution(family, mean=mean, sd=sd)
        for name, (family, mean, sd) in case["variables"].items()
    }

    def limit_state(**values):
        return eval(formula or case["limit_state"], {"sqrt": np.sqrt, "sin": np.sin}, values)

    return probability.form(limit_state, variables, correlation=case.get("correlation_pearson"), **options)


@pytest.mark.parametrize("name", SINGLE)
def test_benchmark_betas(name):
    assert solve(benchmark(name)).beta == pytest.approx(benchmark(name)["beta_form"], abs=0.001)


@pytest.mark.parametrize("name", ["RP8", "RP22", "RP53", "pystra_nataf", "tower_bar", "tower_bar_mean_fails"])
def test_sorm_and_sampling_agree_with_the_references(name):
    case = benchmark(name)
    result = solve(case)
    assert sorm(result) == pytest.approx(case["pf_sorm_breitung"], rel=0.01)
    assert importance_sampling([result], samples=400_000, rng=np.random.default_rng(0)).value == pytest.approx(
        case["pf"], rel=0.02
    )


@pytest.mark.parametrize("name", ["RP33_series", "four_branch_series"])
def test_series_systems_by_sampling(name):
    case = benchmark(name)
    modes = [solve(case, branch) for branch in case["limit_state"][4:-1].split(", ")]
    assert importance_sampling(modes, samples=400_000, rng=np.random.default_rng(0)).value == pytest.approx(
        case["pf"], rel=0.02
    )


def test_plain_hlrf_says_when_it_does_not_converge():
    result = solve(benchmark("cubic_hlrf_oscillates"), algorithm="hlrf")
    assert result.converged is False
    assert np.isnan([result.beta, result.failure_probability, result.design_point["x1"]]).all()


@given(st.floats(0.5, 20), st.floats(0.02, 0.5), st.floats(0.02, 0.5), st.floats(-0.7, 0.8))
def test_correlated_lognormals_have_a_closed_form(ratio, first, second, rho):
    variables = {
        "r": probability.distribution("lognormal", mean=ratio, sd=first * ratio),
        "s": probability.distribution("lognormal", mean=1, sd=second),
    }
    a, b, covariance = np.log1p([first**2, second**2, rho * first * second])
    expected = (np.log(ratio) - a / 2 + b / 2) / np.sqrt(a + b - 2 * covariance)
    assert probability.form(lambda r, s: r - s, variables, [[1, rho], [rho, 1]]).beta == pytest.approx(
        expected, abs=1e-4
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_has_its_moments_and_its_exact_tail(family):
    load = probability.distribution(family, mean=10, sd=2)
    assert (load.mean(), load.std()) == pytest.approx((10, 2))
    assert probability.form(lambda s: 13.3 - s, {"s": load}).failure_probability == pytest.approx(
        load.sf(13.3), rel=1e-4
    )


@pytest.mark.parametrize("correlation", [None, [[1, 0.4], [0.4, 1]]])
def test_many_problems_equal_each_alone_and_one_failure_spoils_no_other(correlation):
    means, offsets = np.array([20.0, 30, 12, 30]), np.array([0, 1, 0, np.nan])
    load = probability.distribution("gumbel", mean=13, sd=2.6)

    def solved(mean, offset):
        resistance = probability.distribution("lognormal", mean=mean, sd=mean / 10)
        return probability.form(lambda r, s: r - s - offset, {"r": resistance, "s": load}, correlation)

    together = solved(means, offsets)
    assert together.converged.tolist() == [True, True, True, False]
    np.testing.assert_allclose(
        together.beta, [solved(*pair).beta for pair in zip(means, offsets, strict=True)], atol=1e-5
    )


def test_a_limit_state_that_cannot_fail_has_no_beta():
    assert not probability.form(lambda x: 1 + x**2, {"x": probability.distribution("normal", mean=0, sd=1)}).converged


def test_the_gumbel_tail_keeps_its_digits():
    z = np.array([-5.0, 0, 8, 29, 31, 60])
    gumbel = probability.distribution("gumbel", mean=np.euler_gamma, sd=np.pi / np.sqrt(6))
    np.testing.assert_allclose(stats.gumbel_r.logsf(gumbel.from_normal(z[:-1])), special.log_ndtr(-z[:-1]), rtol=1e-9)
    assert np.isfinite(gumbel.from_normal(z)).all()


@pytest.mark.parametrize(
    ("matrix", "message"), [([[1, 0.5]], "symmetric 2 × 2"), ([[1, -0.95], [-0.95, 1]], "cannot have a correlation")]
)
def test_impossible_correlations_are_refused(matrix, message):
    skewed = probability.distribution("lognormal", mean=1, sd=1)
    with pytest.raises(InputError, match=message):
        probability.form(lambda a, b: 9 - a - b, {"a": skewed, "b": skewed}, matrix)
