"""What a line costs over its life, in today's money."""

import math
from dataclasses import dataclass

from analysis.cost.inputs import CostInputs
from analysis.line import Line

_PHASES = 3


@dataclass(frozen=True)
class Hazards:
    """What the studies expect to go wrong."""

    collapse_probability_per_year: float
    flashovers_per_year: float
    foundations_to_redo: float


@dataclass(frozen=True)
class LifeCycleCost:
    initial: float
    inspection: float
    repair: float
    failure: float

    @property
    def total(self) -> float:
        return self.initial + self.inspection + self.repair + self.failure

    def parts(self) -> dict[str, float]:
        return {
            "Initial": self.initial,
            "Inspection": self.inspection,
            "Repair": self.repair,
            "Expected failures": self.failure,
        }


def annuity(rate: float, years: float) -> float:
    """The present value of one unit paid at the end of each year."""
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


def life_cycle_cost(
    prices: CostInputs, line: Line, design_speed_ms: float, life_years: float, hazards: Hazards
) -> LifeCycleCost:
    """A line that falls is rebuilt as it was, so every year carries the same expected loss."""
    length_m = line.towers * line.span_m
    tower = prices.tower * (design_speed_ms / prices.tower_design_speed_ms) ** prices.tower_exponent
    conductor_kg = line.conductor.mass_kg_m * line.bundle * _PHASES * prices.circuits * length_m
    yearly_loss = (
        hazards.collapse_probability_per_year * prices.collapse + hazards.flashovers_per_year * prices.flashover
    )
    years = annuity(prices.discount_rate, life_years)
    return LifeCycleCost(
        initial=line.towers * tower + conductor_kg * prices.conductor_per_kg + length_m / 1000 * prices.other_per_km,
        inspection=line.towers * prices.inspection * years,
        repair=hazards.foundations_to_redo * prices.foundation_repair,
        failure=yearly_loss * years,
    )
