"""What a line costs over its life, in today's money."""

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
    """What the studies expect to go wrong."""

    collapse_probability_per_year: float
    flashovers_per_year: float
    foundations_to_redo: float


@dataclass(frozen=True)
class LifeCycleCost:
    """`works` are the parts of the initial cost."""

    works: Mapping[str, float]
    inspection: float
    repair: float
    failure: float
    losses: float

    @property
    def initial(self) -> float:
        return sum(self.works.values())

    @property
    def total(self) -> float:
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
    """The present value of one unit paid at the end of each year."""
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


def run(
    prices: CostInputs, line: Works, existing: Works | None, life_years: float, hazards: Hazards, lost_mwh: float
) -> LifeCycleCost:
    """Of changing the `existing` line into this one, or of the whole line. `lost_mwh` is a year's.

    A line that falls is rebuilt as it was, so every year carries the same expected loss.
    """
    initial = changes.price(prices, existing, line) if existing else works.whole_line(prices, line)
    yearly_loss = (
        hazards.collapse_probability_per_year * prices.collapse + hazards.flashovers_per_year * prices.flashover
    )
    years = annuity(prices.discount_rate, life_years)
    return LifeCycleCost(
        {name: float(price) for name, price in initial.items()},
        inspection=line.towers.count * prices.inspection * years,
        repair=hazards.foundations_to_redo * prices.foundation_repair,
        failure=yearly_loss * years,
        losses=lost_mwh * prices.energy_per_mwh * years,
    )
