import pytest

from analysis.cost.inputs import CostInputs
from analysis.cost.life_cycle import Hazards, annuity, life_cycle_cost
from analysis.line import Line
from analysis.scenario import costs
from tests.support.app import evaluation_with


@pytest.mark.parametrize("rate", [0, 1e-12, 0.08])
def test_the_annuity_is_the_sum_of_discounted_years(rate):
    assert annuity(rate, 50) == pytest.approx(sum((1 + rate) ** -year for year in range(1, 51)))


def test_each_part_of_the_cost():
    prices = CostInputs(discount_rate=0, tower=100, tower_design_speed_ms=20, tower_exponent=2, conductor_per_kg=1)
    prices = prices.updated(
        {"circuits": 1, "other_per_km": 7, "inspection": 2, "foundation_repair": 5, "collapse": 1000, "flashover": 10}
    )
    cost = life_cycle_cost(prices, Line(towers=10, span_m=100), 40, 30, Hazards(0.01, 0.5, 3))
    assert list(cost.parts().values()) == pytest.approx([10 * 400 + 3 * 813.49 + 7, 600, 15, 30 * (10 + 5)])


def test_the_optimum_is_the_least_cost_and_rises_with_the_cost_of_a_collapse():
    usual, dear = (costs.against_design_speed(evaluation_with({"cost.collapse": price})) for price in (15e6, 150e6))
    assert usual.best.total <= min(cost.total for cost in usual.costs)
    assert usual.best_ms < dear.best_ms


def test_a_cost_that_keeps_falling_claims_no_optimum():
    assert "no minimum" in costs.against_design_speed(evaluation_with({"cost.tower_exponent": 0})).sentence
