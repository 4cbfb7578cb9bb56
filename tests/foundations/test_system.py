import numpy as np
import pytest
from scipy import integrate, stats

from analysis.foundations import copula
from analysis.foundations.exceedance import exceedance, log_limit, sensitivity
from analysis.foundations.system import GuyedTowerSystem
from analysis.probability import distribution


@pytest.mark.parametrize("seed", range(60))
def test_point_value_lies_within_ditlevsens_bounds_and_those_within_the_unimodal(seed):
    rng = np.random.default_rng(seed)
    tower = GuyedTowerSystem(
        modes=10 ** rng.uniform(rng.choice([-15, -4, -0.5]), 0, 2),
        mode_correlation=rng.choice([rng.uniform(-1, 1), rng.uniform(0.7, 1), 0, 1]),
        guys=int(rng.choice([1, 2, 4, 4, 12])),
        guy_correlation=rng.choice([rng.uniform(), rng.uniform(), rng.uniform(0.9, 1), 0, 1]),
        sensitivities=tuple(rng.uniform(0.3, 1, 2)) if seed % 3 == 0 else (1, 1),
    )
    for guys, point in ((1, tower.per_guy), (tower.guys, tower.per_tower)):
        outer, inner = tower.unimodal(guys), tower.ditlevsen(guys)
        chain = np.array([outer.low, inner.low, point, inner.high, outer.high])
        assert (np.diff(chain) >= -1e-6 * chain[1:]).all()


@pytest.mark.parametrize(("modes", "between"), [((0.02, 0.05), 0.5), ((0.1, 0.01), 0.95), ((0.6, 0.4), 0.3)])
def test_tower_agrees_with_scipys_multivariate_normal(modes, between):
    matrix = np.kron(between + (1 - between) * np.eye(4), [[1, 0.8], [0.8, 1]])
    normal = stats.multivariate_normal(cov=matrix, seed=0)
    normal.maxpts = 200_000  # scipy 1.15 takes no such argument.
    survives = normal.cdf(np.tile(stats.norm.isf(modes), 4))
    assert GuyedTowerSystem(np.array(modes), 0.8, 4, between).per_tower == pytest.approx(1 - survives, rel=2e-3)


def test_independent_and_identical_guys():
    modes = np.array([1e-3, 1e-2])
    assert GuyedTowerSystem(modes, 0, 4, 0).per_tower == pytest.approx(1 - (0.999 * 0.99) ** 4)
    assert GuyedTowerSystem(modes, 1, 4, 1).per_tower == pytest.approx(1e-2)


@pytest.mark.parametrize(("sd", "variation"), [(5, 0.01), (5, 0.3), (0.5, 0.5)])
def test_a_lognormal_limit_on_a_lognormal_displacement_has_a_closed_form(sd, variation):
    displacement = distribution("lognormal", mean=10, sd=sd)
    (centre, spread), (limit_centres, limit_spread) = log_limit(10, sd / 10), log_limit([15, 80], variation)
    total = np.hypot(spread, limit_spread)
    exact = stats.norm.sf((limit_centres - centre) / total)
    assert exceedance(displacement, [15, 80], variation)[:, 0] == pytest.approx(exact, rel=1e-4, abs=0)
    assert sensitivity(displacement, 30, variation) == pytest.approx(spread / total, rel=1e-3)


@pytest.mark.parametrize("family", ["normal", "weibull", "gamma", "exponential"])
def test_a_varying_limit_agrees_with_integration(family):
    displacement, limit = distribution(family, mean=10, sd=3), distribution("lognormal", mean=40, sd=12)
    exact = integrate.quad(lambda x: displacement.sf(x) * limit.pdf(x), 1, 150, epsabs=0)[0]
    assert exceedance(displacement, 40, 0.3).item() == pytest.approx(exact, rel=1e-3)


def test_copula_correlation_of_lognormals_has_a_closed_form():
    first, second = (distribution("lognormal", mean=1, sd=sd) for sd in (0.5, 1))
    exact = np.log1p(0.8 * 0.5) / np.sqrt(np.log(1.25) * np.log(2))
    assert copula.from_pearson(first, second, 0.8) == pytest.approx(exact, abs=1e-3)
    assert copula.from_pearson(first, second, 0.999) == 1
