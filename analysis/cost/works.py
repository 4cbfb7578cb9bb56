"""What a line consists of, in the units in which it is priced, and the price of building it whole."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean
from typing import Literal, NamedTuple

from analysis.conductors.conductor import Conductor, Construction
from analysis.line.duty import TowerLoad, height_factor
from analysis.line.insulation import LineInsulation
from analysis.line.reinforcement import Reinforcement
from analysis.line.section import Section, StringingRule
from analysis.scenario.prices import CostInputs

Counts = Mapping[float, float]  # Numbers of towers by their design wind, a 10-minute mean in m/s.
PHASES = 3
CONDUCTOR = "conductor"
RAISING = "raising"
TOWERS = "towers"
OTHER = "other_works"
_STEEL_OVER_ALUMINIUM = 1 / 3
# The tower whose price the user enters, and the share of its wind moment that comes from the conductors.
_PRICED_HEIGHT_M = 30
_PRICED_WIRES_M2 = 40
_WIRES_SHARE = 0.5


@dataclass(frozen=True)
class PricedTowers:
    """A line's towers.

    `strength` is their strength over that of usual towers, and `steel_kg` is the mass of one tower's members as they
    were entered. `sites` holds the rounded position of each tower, if the route is a tower list.
    """

    by_design_ms: Counts
    height_m: float
    span_m: float
    strength: float
    steel_kg: float
    built_for: TowerLoad
    are_replaced: bool
    sites: frozenset[tuple[float, float]]
    reinforcement: Reinforcement

    @property
    def count(self) -> float:
        """The number of towers."""
        return sum(self.by_design_ms.values())


class InsulatorString(NamedTuple):
    """The string of one phase. `discs` counts one leg of a V string, and `shape` is None if it is not known."""

    shape: Literal["I", "V"] | None
    discs: int

    @property
    def all_discs(self) -> int:
        """The number of discs in all the legs."""
        if self.shape == "V":
            return 2 * self.discs
        return self.discs


@dataclass(frozen=True)
class Works:
    """A line, in the units in which it is priced. `air_gap_m` is the mean air gap of the phases at one tower.

    `top_steel` holds the corners of the steel around the phases, and is empty if the tower top is not known.
    """

    towers: PricedTowers
    length_m: float
    circuits: int
    bundle: int
    conductor: Conductor
    stringing: StringingRule
    section: Section
    strings: tuple[InsulatorString, ...]
    air_gap_m: float
    design_temperature_c: float
    voltage_kv: float
    terminal_a: float | None
    surge_pu: float | None
    insulation: LineInsulation = field(default_factory=LineInsulation)
    top_steel: tuple[tuple[float, float], ...] = ()

    @property
    def discs(self) -> float:
        """The mean number of insulator discs in one phase at one tower, or 0 if it is not known."""
        return fmean(string.all_discs for string in self.strings)

    @property
    def wire_m(self) -> float:
        """The total length of all the phase conductors."""
        return PHASES * self.circuits * self.bundle * self.length_m


def whole_line(prices: CostInputs, line: Works) -> dict[str, float]:
    """Return the parts of the price of a whole line, with towers that are designed for its conductors.

    If the towers replace earlier ones, the price includes building and dismantling those too. Attachment height and
    design temperature are priced from zero, so that the difference between two lines is the price of the change.
    """
    towers = line.towers
    wires_m2 = PHASES * line.circuits * line.bundle * line.conductor.diameter_m * towers.span_m
    built = structures(prices, towers, towers.by_design_ms, wires_m2, towers.height_m)
    built += towers.count * tower_top(prices, line)
    if towers.are_replaced:
        built += built + towers.count * prices.dismantling
    attachments = prices.clamp_per_m * sum(tower.attachment_m for tower in line.section.towers)
    return {
        CONDUCTOR: line.wire_m * (strung_per_m(prices, line.conductor) + _forgone_per_m(prices, line)),
        RAISING: attachments + prices.per_degree * towers.count * line.design_temperature_c,
        TOWERS: built + reinforcement(prices, Reinforcement(), towers.reinforcement, round(towers.count)),
        OTHER: terminals(prices, line) + prices.other_per_km * line.length_m / 1000,
    }


def structures(prices: CostInputs, towers: PricedTowers, counts: Counts, wires_m2: float, height_m: float) -> float:
    """Return the price of towers of this height that are designed for this area of conductors in the wind.

    Each is priced by the design wind at which the tower of the price list would resist the same moment.
    """
    moment = (1 - _WIRES_SHARE + _WIRES_SHARE * wires_m2 / _PRICED_WIRES_M2) * height_factor(
        height_m / _PRICED_HEIGHT_M
    )
    per_ms = towers.strength * math.sqrt(moment) / prices.tower_design_speed_ms
    return sum(
        count
        * (prices.tower * math.pow(speed_ms * per_ms, prices.tower_exponent) + prices.steel_per_kg * towers.steel_kg)
        for speed_ms, count in counts.items()
    )


def reinforcement(prices: CostInputs, old: Reinforcement, new: Reinforcement, towers: int) -> float:
    """Return the price of bringing this many towers from the `old` reinforcement to the `new` one."""
    added = (new.by_tower(towers) - old.by_tower(towers)).clip(0)
    return float(prices.reinforcing * (added > 0).sum() + prices.added_strength * 10 * added.sum())


def tower_top(prices: CostInputs, line: Works) -> float:
    """Return the price of one tower's insulator strings and air gaps."""
    return PHASES * line.circuits * (prices.disc * line.discs + prices.air_gap_per_m * line.air_gap_m)


def strung_per_m(prices: CostInputs, wire: Construction) -> float:
    """Return the price of buying and stringing one metre of conductor."""
    return _metal_per_m(prices, wire) * (1 + prices.premium(wire.family)) + prices.stringing_per_km / 1000


def terminals(prices: CostInputs, line: Works) -> float:
    """Return the price of the terminal equipment of all circuits."""
    return line.circuits * (prices.terminals_per_kv * line.voltage_kv + prices.terminals_per_a * (line.terminal_a or 0))


def _metal_per_m(prices: CostInputs, wire: Construction) -> float:
    """Return the price of the aluminium and steel in one metre of conductor."""
    return prices.conductor_per_kg * (wire.mass_kg_m - (1 - _STEEL_OVER_ALUMINIUM) * wire.steel_mass_kg_m)


def _forgone_per_m(prices: CostInputs, line: Works) -> float:
    """Return the premium per metre that is lost when a dearer kind of conductor is replaced by a cheaper kind."""
    named = line.towers.built_for.conductor
    first = named.construction if named.name else line.conductor
    return _metal_per_m(prices, first) * max(prices.premium(first.family) - prices.premium(line.conductor.family), 0)
