"""What a line costs over its life, in today's money."""

import math
from dataclasses import dataclass

from analysis.cost.inputs import CostInputs

_STEEL_OVER_ALUMINIUM = 1 / 3


@dataclass(frozen=True)
class Works:
    """What is built, in the units that it is priced in.

    `towers` holds (how many, their strength as the 10-minute mean that the priced tower would be designed for).
    """

    towers: tuple[tuple[float, float], ...]
    length_m: float
    aluminium_kg: float
    steel_kg: float
    discs: float
    air_gaps_m: float
    clamp_heights_m: float
    design_temperature_c: float
    terminals_kv: float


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


def life_cycle_cost(prices: CostInputs, works: Works, life_years: float, hazards: Hazards) -> LifeCycleCost:
    """A line that falls is rebuilt as it was, so every year carries the same expected loss."""
    towers = sum(count for count, _ in works.towers)
    structures = sum(
        count * prices.tower * (speed_ms / prices.tower_design_speed_ms) ** prices.tower_exponent
        for count, speed_ms in works.towers
    )
    wires = prices.conductor_per_kg * (works.aluminium_kg + _STEEL_OVER_ALUMINIUM * works.steel_kg)
    insulation = prices.disc * works.discs + prices.air_gap_per_m * works.air_gaps_m
    clearance = prices.clamp_per_m * works.clamp_heights_m + prices.per_degree * towers * works.design_temperature_c
    other = prices.terminals_per_kv * works.terminals_kv + prices.other_per_km * works.length_m / 1000
    yearly_loss = (
        hazards.collapse_probability_per_year * prices.collapse + hazards.flashovers_per_year * prices.flashover
    )
    years = annuity(prices.discount_rate, life_years)
    return LifeCycleCost(
        initial=structures + wires + insulation + clearance + other,
        inspection=towers * prices.inspection * years,
        repair=hazards.foundations_to_redo * prices.foundation_repair,
        failure=yearly_loss * years,
    )
