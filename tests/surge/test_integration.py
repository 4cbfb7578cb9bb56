import numpy as np
import pytest
from scipy import integrate, stats

from analysis.surge.integration import Stress, any_of
from analysis.surge.surges import Surge


@pytest.mark.parametrize("deviation", [0.01, 0.06, 0.15, 0.3])
@pytest.mark.parametrize("strength_deviation", [0.03, 0.05, 0.1])
def test_one_gap_without_truncation_meets_the_closed_form_down_to_1e_15(deviation, strength_deviation):
    strengths = np.geomspace(2, 30, 400)
    exact = stats.norm.sf((strengths - 2) / np.hypot(2 * deviation, strength_deviation * strengths))
    strengths, exact = strengths[exact > 1e-16], exact[exact > 1e-16]
    stress = Stress(Surge(2, deviation, None), 1, strength_deviation)
    assert exact.min() < 1e-15
    assert stress.risk(strengths[None]) == pytest.approx(exact, rel=1e-7, abs=0)
    assert stress.risk_alone(strengths) == pytest.approx(exact, rel=6e-4, abs=0)


@pytest.mark.parametrize("seed", range(12))
def test_truncated_surges_on_many_towers_and_gaps_meet_adaptive_quadrature(seed):
    rng = np.random.default_rng(seed)
    deviation, cut, spread = rng.uniform(0.02, 0.25), rng.uniform(1, 4), rng.uniform(0.03, 0.1)
    towers = int(10 ** rng.uniform(0, 4))
    strengths = 2 * (1 + cut * deviation) * rng.uniform(0.9, 1.6) * rng.uniform(1, 1.05, 3)
    surges = stats.truncnorm(-np.inf, cut, 2, 2 * deviation)

    def integrand(surge):
        return surges.pdf(surge) * -np.expm1(towers * stats.norm.logsf(surge, strengths, spread * strengths).sum())

    exact = integrate.quad(integrand, surges.ppf(1e-9), surges.support()[1], epsabs=0, epsrel=1e-6)[0]
    ours = Stress(Surge(2, deviation, cut), towers, spread).risk(strengths[:, None])
    assert ours == pytest.approx([exact], rel=1e-3, abs=0)


def test_tiny_and_certain_risks_combine_exactly():
    assert any_of(np.array([[1e-18, 1.0], [2e-18, 0.3]])) == pytest.approx([3e-18, 1], rel=1e-12, abs=0)
