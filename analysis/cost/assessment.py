"""Life-cycle cost is the present value of all that a line costs over its service life."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.cost import changes, works
from analysis.cost.works import Works
from analysis.scenario.prices import CostInputs

LABELS = {
    "initial": "Initial",
    "inspection": "Inspection",
    "repair": "Repair",
    "expected_failures": "Expected failures",
    "losses": "Losses",
    "total": "Total",
    works.CONDUCTOR: "Conductor and stringing",
    works.RAISING: "Spans raised",
    works.TOWERS: "Towers",
    works.OTHER: "Other works",
}


@dataclass(frozen=True)
class Hazards:
    """The failures that the wind, switching surge, foundation and insulation studies expect."""

    collapse_probability_per_year: float
    flashovers_per_year: float
    foundations_to_redo: float
    lightning_outages_per_year: float = 0.0


@dataclass(frozen=True)
class LifeCycleCost:
    """The parts of a life-cycle cost, as present values. `works` holds the parts of the initial cost."""

    works: Mapping[str, float]
    inspection: float
    repair: float
    failure: float
    losses: float

    @property
    def initial(self) -> float:
        """The total price of the works."""
        return sum(self.works.values())

    @property
    def total(self) -> float:
        """The whole life-cycle cost."""
        return sum(self.parts().values())

    def parts(self) -> dict[str, float]:
        """Return the amounts that make up the total, by key."""
        return {
            "initial": self.initial,
            "inspection": self.inspection,
            "repair": self.repair,
            "expected_failures": self.failure,
            "losses": self.losses,
        }


def annuity(rate: float, years: float) -> float:
    """Return the present value of one unit paid at the end of each year, at this discount rate."""
    if rate == 0:
        return years
    return -math.expm1(-years * math.log1p(rate)) / rate


def run(
    prices: CostInputs, line: Works, existing: Works | None, life_years: float, hazards: Hazards, lost_mwh: float
) -> LifeCycleCost:
    """Return the life-cycle cost of changing the `existing` line into `line`, or of the whole line if that is None.

    `lost_mwh` is the electrical loss in one year. A line that collapses is rebuilt as it was, so every year has the
    same expected cost of failures.
    """
    initial = changes.price(prices, existing, line) if existing else works.whole_line(prices, line)
    yearly_loss = (
        hazards.collapse_probability_per_year * prices.collapse
        + hazards.flashovers_per_year * prices.flashover
        + hazards.lightning_outages_per_year * prices.lightning_outage
    )
    present_value_factor = annuity(prices.discount_rate, life_years)
    return LifeCycleCost(
        {name: float(price) for name, price in initial.items()},
        inspection=line.towers.count * prices.inspection * present_value_factor,
        repair=hazards.foundations_to_redo * prices.foundation_repair,
        failure=yearly_loss * present_value_factor,
        losses=lost_mwh * prices.energy_per_mwh * present_value_factor,
    )
