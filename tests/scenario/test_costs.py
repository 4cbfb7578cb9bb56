import pytest

from analysis.cost.inputs import CostInputs
from analysis.cost.life_cycle import Hazards, Works, annuity, life_cycle_cost
from analysis.scenario import costs
from tests.support.app import evaluation_with


@pytest.mark.parametrize("rate", [0, 1e-12, 0.08])
def test_the_annuity_is_the_sum_of_discounted_years(rate):
    assert annuity(rate, 50) == pytest.approx(sum((1 + rate) ** -year for year in range(1, 51)))


def test_each_part_of_the_cost():
    prices = CostInputs(discount_rate=0, tower=100, tower_design_speed_ms=20, tower_exponent=2, conductor_per_kg=1)
    prices = prices.updated(
        {"other_per_km": 7, "inspection": 2, "foundation_repair": 5, "collapse": 1000, "flashover": 10}
    )
    prices = prices.updated(
        dict.fromkeys(("disc", "air_gap_per_m", "clamp_per_m", "per_degree", "terminals_per_kv"), 1)
    )
    works = Works(((8, 40), (2, 60)), 1000, 600, 90, 240, 50, 70, 75, 138)
    initial = 8 * 400 + 2 * 900 + 7 + 600 + 30 + 240 + 50 + 70 + 10 * 75 + 138
    cost = life_cycle_cost(prices, works, 30, Hazards(0.01, 0.5, 3))
    assert list(cost.parts().values()) == pytest.approx([initial, 600, 15, 30 * (10 + 5)])


def test_the_optimum_is_the_least_cost_and_rises_with_the_cost_of_a_collapse():
    usual, dear = (costs.against_design_speed(evaluation_with({"cost.collapse": price})) for price in (15e6, 150e6))
    assert usual.best.total <= min(cost.total for cost in usual.costs)
    assert usual.best_ms < dear.best_ms


def test_a_cost_that_keeps_falling_claims_no_optimum():
    assert "no minimum" in costs.against_design_speed(evaluation_with({"cost.tower_exponent": 0})).sentence
