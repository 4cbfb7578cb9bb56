import numpy as np
import pytest
from scipy import integrate, stats

from analysis.probability.series import ditlevsen_bounds, independent_union, joint_failure, unimodal_bounds


def one_factor(probabilities, loadings, *, every=False):
    """The exact chance that any, or every, component fails when the margins share one normal factor."""

    def given(factor):
        each = stats.norm.cdf((stats.norm.ppf(probabilities) - loadings * factor) / np.sqrt(1 - loadings**2))
        return stats.norm.pdf(factor) * (each.prod() if every else independent_union(each))

    return integrate.quad(given, -12, 12, epsabs=0, epsrel=1e-9, points=[-5, 0, 5])[0]


def test_union_keeps_small_probabilities_and_takes_counts():
    assert independent_union([1e-20, 2e-20], [3, 1]) == pytest.approx(5e-20, rel=1e-12, abs=0)
    assert independent_union([[0.5, 0.5], [1, 0.1]], [2, 1]) == pytest.approx([0.875, 1])
    assert independent_union([1.0, 0.1], [0, 1]) == pytest.approx(0.1)


@pytest.mark.parametrize(("p", "q", "rho"), [(1e-9, 1e-8, 0.9), (0.5, 0.5, 0.3), (0.5, 0.9, -0.6), (0.01, 0.7, 0.5)])
def test_joint_failure_agrees_with_integration(p, q, rho):
    exact = one_factor(np.array([p, q]), np.sqrt(abs(rho)) * np.array([1, np.sign(rho)]), every=True)
    assert joint_failure(p, q, rho) == pytest.approx(exact, rel=1e-7, abs=0)


def test_joint_failure_at_the_ends():
    both = joint_failure([0.1, 0.1, 0.7, 0, 1], [0.1, 0.2, 0.6, 0.3, 0.3], [1, 1, -1, 0.5, 0.5])
    assert both == pytest.approx([0.1, 0.1, 0.3, 0, 0.3])


@pytest.mark.parametrize("seed", range(10))
def test_the_exact_value_lies_within_ditlevsens_bounds_and_those_within_the_unimodal(seed):
    rng = np.random.default_rng(seed)
    size = rng.choice([2, 8, 300])
    each, loadings = 10 ** rng.uniform(-9, -2, size), rng.uniform(-0.95 * (seed % 2), 0.95, size)
    inner = ditlevsen_bounds(each, np.outer(loadings, loadings))
    outer = unimodal_bounds(each, negative_correlation=seed % 2 == 1)
    chain = np.array([outer.low, inner.low, one_factor(each, loadings), inner.high, outer.high])
    assert (np.diff(chain) >= -1e-8 * chain[1:]).all()


def test_copies_of_one_component_and_components_that_cannot_fail():
    assert ditlevsen_bounds([0.01, 0.01, 0], np.ones((3, 3))) == pytest.approx((0.01, 0.01))
    assert ditlevsen_bounds([0, 0], np.eye(2)) == (0, 0)
