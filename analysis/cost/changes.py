"""The price of turning the existing line into an alternative. It prices the same works that the studies assess."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis import formatting
from analysis.conductors.conductor import Construction
from analysis.cost import insulation, works
from analysis.cost.works import CONDUCTOR, OTHER, PHASES, RAISING, TOWERS, Counts, PricedTowers, Works
from analysis.line.reinforcement import Reinforcement
from analysis.line.section import Section
from analysis.scenario.alterations import is_same_section, raises_by_site
from analysis.scenario.prices import CostInputs

_SAME_LEVEL_M = 0.01
_NO_QUANTITY = 1e-9  # A smaller quantity is only a rounding error.
_SAME_MEAN_SPAN = 0.01  # Two lists of the same towers may differ by this share in their mean span.


@dataclass(frozen=True)
class WorkItem:
    """One item of the works. `part` is the part of the initial cost that it belongs to, and `key` is stable.

    `unit` is a symbol such as "km", or a noun in the singular for things that are counted.
    """

    key: str
    part: str
    description: str
    quantity: float
    unit: str
    cost: float

    @property
    def quantity_text(self) -> str:
        """The quantity with its unit, such as "12 towers" or "210 km"."""
        if self.unit in ("km", "m²"):
            return f"{formatting.number(self.quantity)} {self.unit}"
        return formatting.count(max(round(self.quantity), 1), self.unit)


def price(prices: CostInputs, old: Works, new: Works) -> dict[str, float]:
    """Return the parts of the price of the works. What stands is free, and what is taken down earns nothing."""
    parts = dict.fromkeys((CONDUCTOR, RAISING, TOWERS, OTHER), 0.0)
    for item in items(prices, old, new):
        parts[item.part] += item.cost
    return parts


def items(prices: CostInputs, old: Works, new: Works) -> list[WorkItem]:
    """Return every item of the works that turn the `old` line into the `new` one. Work that is not done has no item."""
    erected = _erected(old, new)
    kept = max(new.towers.count - sum(erected.values()), 0)
    kept_share = kept / new.towers.count
    every_item = (
        *_rewiring(prices, old, new, kept_share),
        *_raising(prices, old, new, kept_share),
        *_replacing_towers(prices, old, new, erected),
        *_reinforcing(prices, old, new, kept),
        *_adding_strength(prices, old, new, kept),
        *_reinsulating(prices, old, new, kept),
        *(WorkItem(*fields) for fields in insulation.items(prices, old, new)),
        *_hotter_fittings(prices, old, new),
        *_new_terminals(prices, old, new),
        *_along_the_route(prices, old, new),
    )
    return [item for item in every_item if item.quantity > _NO_QUANTITY]


def unpriced(old: Works, new: Works) -> list[str]:
    """Return the works that have no quantity by which they could be priced."""
    is_respotted = None in raises_by_site(old.section.towers, new.section.towers)
    if old.section.towers and is_respotted and not _erected(old, new):
        return ["moving or adding surveyed towers"]
    return []


def _erected(old: Works, new: Works) -> Counts:
    """Return the towers that have to be built: those that are replaced, moved to new sites or added."""
    if new.towers.are_replaced and new != old:
        return new.towers.by_design_ms
    if moved_share := _moved_share(old.towers, new.towers):
        return {speed_ms: moved_share * count for speed_ms, count in new.towers.by_design_ms.items()}
    before = old.towers.by_design_ms
    added = {speed_ms: count - before.get(speed_ms, 0) for speed_ms, count in new.towers.by_design_ms.items()}
    return {speed_ms: count for speed_ms, count in added.items() if count > 0}


def _moved_share(old: PricedTowers, new: PricedTowers) -> float:
    """Return the share of the towers that stand on new sites. Without tower lists, a new span moves them all."""
    if not (old.sites and new.sites):
        return float(new.span_m != old.span_m)
    if math.isclose(new.span_m, old.span_m, rel_tol=_SAME_MEAN_SPAN):
        return 0
    return len(new.sites - old.sites) / len(new.sites)


def _as_designed(prices: CostInputs, line: Works, counts: Counts) -> float:
    """Return the price of structures with the line's design basis, which are the towers that the studies assess."""
    basis = line.towers.built_for
    diameter_m = basis.conductor.construction.diameter_m if basis.conductor.name else line.conductor.diameter_m
    wires = PHASES * (basis.circuits or line.circuits) * (basis.bundle or line.bundle)
    wires_m2 = wires * diameter_m * (basis.span_m or line.towers.span_m)
    return works.structures(prices, line.towers, counts, wires_m2, basis.height_m or line.towers.height_m)


def _replacing_towers(prices: CostInputs, old: Works, new: Works, erected: Counts) -> Iterator[WorkItem]:
    """Yield the towers that are built and the towers that are dismantled."""
    count = sum(erected.values())
    if count:
        cost = _as_designed(prices, new, erected) + count * works.tower_top(prices, new)
        description = (
            f"Build towers {new.towers.height_m:g} m high, designed for a 10-minute mean wind of {max(erected):g} m/s"
        )
        yield WorkItem("new_towers", TOWERS, description, count, "tower", cost)
    count += max(old.towers.count - new.towers.count, 0)
    yield WorkItem("dismantling", TOWERS, "Dismantle existing towers", count, "tower", count * prices.dismantling)


def _raising(prices: CostInputs, old: Works, new: Works, kept_share: float) -> Iterator[WorkItem]:
    """Yield the raising of towers or of attachment points. These are the same works, so the dearer counts.

    The towers of the tension section are taken as a sample of the whole line.
    """
    alternatives = []
    count = new.towers.count
    if not new.towers.are_replaced and new.towers.height_m != old.towers.height_m:
        extension_m = abs(new.towers.height_m - old.towers.height_m)
        cost = count * (prices.clamp_per_m * extension_m + prices.raising * kept_share)
        description = f"Change the tower height from {old.towers.height_m:g} m to {new.towers.height_m:g} m"
        alternatives.append(WorkItem("tower_height", RAISING, description, count, "tower", cost))
    if raises_m := _raises_m(old.section, new.section):
        sampled = len(new.section.towers)
        description = f"Extend towers to raise their attachment points by up to {max(raises_m):.1f} m"
        if not kept_share:
            description = f"Attach the conductors up to {max(raises_m):.1f} m higher on the new towers"
        if sampled != round(count):
            description += f" ({len(raises_m)} of the section's {sampled} towers, scaled to the whole line)"
        cost = (prices.clamp_per_m * sum(raises_m) + prices.raising * kept_share * len(raises_m)) * count / sampled
        alternatives.append(WorkItem("raising", RAISING, description, len(raises_m) * count / sampled, "tower", cost))
    if alternatives:
        yield max(alternatives, key=lambda item: item.cost)


def _raises_m(old: Section, new: Section) -> list[float]:
    """Return the raise of each attachment point that is higher than before."""
    if not new.towers or new.towers == old.towers:
        return []
    return [raise_m for raise_m in raises_by_site(old.towers, new.towers) if raise_m and raise_m > 0]


def _reinforcing(prices: CostInputs, old: Works, new: Works, kept: float) -> Iterator[WorkItem]:
    """Yield the reinforcement of the towers that stay, if they gain strength or steel."""
    was = old.towers
    now = new.towers
    stronger = max(math.pow(now.strength / was.strength, prices.tower_exponent) - 1, 0)
    more_kg = max(now.steel_kg - was.steel_kg, 0) if was.steel_kg else 0
    if now.strength <= was.strength and not more_kg:
        return
    steel = kept * (prices.reinforcing + prices.steel_per_kg * more_kg)
    cost = steel + kept / now.count * stronger * _as_designed(prices, old, was.by_design_ms)
    yield WorkItem("reinforcing", TOWERS, "Reinforce existing towers", kept, "tower", cost)


def _adding_strength(prices: CostInputs, old: Works, new: Works, kept: float) -> Iterator[WorkItem]:
    """Yield the reinforcement that is stated as added strength. Earlier reinforcement counts if all its towers stay."""
    standing = old.towers.reinforcement if round(kept) >= round(old.towers.count) else Reinforcement()
    planned = new.towers.reinforcement
    towers = round(new.towers.count)
    reinforced = int((planned.by_tower(towers) > standing.by_tower(towers)).sum())
    description = f"Reinforce towers and foundations by {100 * planned.added_strength:g} %"
    cost = works.reinforcement(prices, standing, planned, towers)
    yield WorkItem("added_strength", TOWERS, description, reinforced, "tower", cost)


def _reinsulating(prices: CostInputs, old: Works, new: Works, kept: float) -> Iterator[WorkItem]:
    """Yield the change to the insulation of the towers that stay. Removing a disc costs as much as adding one."""
    if not old.discs or (new.discs == old.discs and new.circuits <= old.circuits and new.air_gap_m <= old.air_gap_m):
        return
    added = works.tower_top(prices, new) - works.tower_top(prices, old)
    discs_cost = PHASES * new.circuits * prices.disc * abs(new.discs - old.discs)
    per_tower = max(added, discs_cost)
    if new.top_steel != old.top_steel or new.circuits > old.circuits:
        description = f"Rebuild tower tops for {_strings_text(new)}"
    elif new.strings == old.strings:
        description = "Change the insulator strings, on the existing steel"
    else:
        # A longer string widens the gap to the cross-arm, but no steel is bought for that.
        if new.discs != old.discs:
            per_tower = discs_cost
        description = f"Change from {_strings_text(old)} to {_strings_text(new)}, on the existing steel"
    yield WorkItem("tower_tops", TOWERS, description, kept, "tower", kept * per_tower)


def _strings_text(line: Works) -> str:
    """Return each kind of insulator string on a tower, such as "V strings of 14 discs in each leg"."""
    templates = {"I": "I strings of {}", "V": "V strings of {} in each leg", None: "insulator strings of {}"}
    return formatting.listing(
        templates[string.shape].format(formatting.count(string.discs, "disc")) for string in dict.fromkeys(line.strings)
    )


def _hotter_fittings(prices: CostInputs, old: Works, new: Works) -> Iterator[WorkItem]:
    """Yield the fittings and joints that a higher design temperature needs."""
    hotter_k = new.design_temperature_c - old.design_temperature_c
    if hotter_k > 0:
        count = new.towers.count
        description = (
            f"Upgrade fittings and joints from {old.design_temperature_c:g} °C to {new.design_temperature_c:g} °C"
        )
        yield WorkItem("fittings", OTHER, description, count, "tower", prices.per_degree * count * hotter_k)


def _rewiring(prices: CostInputs, old: Works, new: Works, kept_share: float) -> Iterator[WorkItem]:
    """Yield the conductor works, in km of single conductor. `kept_share` is the share of the towers that stay.

    An unchanged conductor is used again, and is restrung where its towers or its tension change.
    """

    def item(key: str, description: str, length_m: float, price_per_km: float) -> WorkItem:
        """Return conductor works of this length."""
        return WorkItem(key, CONDUCTOR, description, length_m / 1000, "km", price_per_km * length_m / 1000)

    supply_per_km = 1000 * works.strung_per_m(prices, new.conductor)
    if not _is_same_wire(old.conductor, new.conductor):
        replacing = f"Replace {old.conductor.name} with {new.conductor.name}, {new.bundle} per phase"
        yield item("new_conductor", replacing, new.wire_m, supply_per_km)
        return
    kept_wires = PHASES * min(old.circuits, new.circuits) * min(old.bundle, new.bundle)
    kept_m = kept_wires * min(old.length_m, new.length_m)
    restrung_m = kept_m
    if new.stringing == old.stringing:
        restrung_m *= 1 - kept_share
    taken_down_m = old.length_m * (PHASES * old.circuits * old.bundle - kept_wires)
    adding = f"Supply and string more {new.conductor.name}, for a total of {new.bundle} per phase"
    yield item("new_conductor", adding, new.wire_m - kept_m, supply_per_km)
    yield item("restringing", "Restring the existing conductor", restrung_m, prices.stringing_per_km)
    yield item("taking_down", "Take down existing conductor", taken_down_m, prices.stringing_per_km)
    if new.conductor.emissivity > old.conductor.emissivity or new.conductor.absorptivity < old.conductor.absorptivity:
        yield item("coating", "Treat the conductor's surface", kept_m, prices.coating_per_km)


def _is_same_wire(one: Construction, other: Construction) -> bool:
    """Return whether two conductors have the same construction, whatever their names."""
    return all(getattr(one, name) == getattr(other, name) for name in Construction.model_fields if name != "name")


def _new_terminals(prices: CostInputs, old: Works, new: Works) -> Iterator[WorkItem]:
    """Yield the substation works.

    A higher voltage needs new bays, a higher current needs new equipment, and lower surges need closing resistors.
    """
    if old.surge_pu and new.surge_pu and new.surge_pu < old.surge_pu:
        cost = new.circuits * prices.surge_control
        yield WorkItem("surge_control", OTHER, "Limit switching surges", new.circuits, "circuit", cost)
    kept = min(old.circuits, new.circuits)
    if new.voltage_kv > old.voltage_kv:
        kept = 0
    added = new.circuits - kept
    cost = works.terminals(prices, new) * added / new.circuits
    yield WorkItem(
        "bays", OTHER, f"Build {new.voltage_kv:g} kV bays at both ends, without transformers", added, "circuit", cost
    )
    if old.terminal_a and (new.terminal_a is None or new.terminal_a > old.terminal_a):
        description = "Replace the terminal equipment"
        if new.terminal_a:
            description = f"Replace the terminal equipment with equipment for {new.terminal_a:g} A"
        # Equipment that sets no limit costs at least as much as the equipment that it replaces.
        cost = prices.terminals_per_a * (new.terminal_a or old.terminal_a) * kept
        yield WorkItem("terminal_equipment", OTHER, description, kept, "circuit", cost)


def _along_the_route(prices: CostInputs, old: Works, new: Works) -> Iterator[WorkItem]:
    """Yield added length, lowered ground, and obstacles that are removed or lowered."""
    added_km = (new.length_m - old.length_m) / 1000
    description = "Land, fittings and design for the added length"
    yield WorkItem("added_length", OTHER, description, added_km, "km", prices.other_per_km * added_km)
    if not is_same_section(old.section.towers, new.section.towers):
        return
    area_m2 = _lowered_m2(old.section, new.section)
    yield WorkItem("earthworks", OTHER, "Lower the ground profile", area_m2, "m²", prices.earthworks_per_m2 * area_m2)
    heights_m = {(row.distance_m, row.width_m): row.height_m for row in new.section.obstacles}
    cleared = sum(heights_m.get((row.distance_m, row.width_m), -1) < row.height_m for row in old.section.obstacles)
    yield WorkItem("obstacles", OTHER, "Remove or lower obstacles", cleared, "obstacle", prices.obstacle * cleared)


def _lowered_m2(old: Section, new: Section) -> float:
    """Return the area of the ground profile that is dug away."""
    if not (old.ground and new.ground) or old.ground == new.ground:
        return 0
    was = np.array(sorted((row.distance_m, row.ground_m) for row in old.ground)).T
    now = np.array(sorted((row.distance_m, row.ground_m) for row in new.ground)).T
    at_m = np.union1d(was[0], now[0])
    depth_m = np.interp(at_m, *was) - np.interp(at_m, *now)
    return float(np.trapezoid(np.where(depth_m > _SAME_LEVEL_M, depth_m, 0), at_m))
