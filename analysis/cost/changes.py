"""The price of turning the existing line into an alternative. It prices the same works that the studies assess."""

import math

import numpy as np

from analysis.conductors.conductor import Construction
from analysis.cost import works
from analysis.cost.works import CONDUCTOR, OTHER, PHASES, RAISING, TOWERS, Counts, PricedTowers, Works
from analysis.line.section import Section
from analysis.scenario.alterations import is_same_section, raises_by_site
from analysis.scenario.prices import CostInputs

_SAME_LEVEL_M = 0.01
_SAME_MEAN_SPAN = 0.01  # Two lists of the same towers may differ by this share in their mean span.


def price(prices: CostInputs, old: Works, new: Works) -> dict[str, float]:
    """Return the parts of the price of the works. What stands is free, and what is taken down earns nothing."""
    erected = _erected(old, new)
    kept = max(new.towers.count - sum(erected.values()), 0)
    kept_share = kept / new.towers.count
    removed = max(old.towers.count - new.towers.count, 0)
    hotter_k = max(new.design_temperature_c - old.design_temperature_c, 0)
    towers = (
        _as_designed(prices, new, erected)
        + sum(erected.values()) * (works.tower_top(prices, new) + prices.dismantling)
        + removed * prices.dismantling
        + kept_share * _reinforcing(prices, old, new)
        + kept * _reinsulating(prices, old, new)
    )
    return {
        CONDUCTOR: _rewiring(prices, old, new, kept_share),
        RAISING: _raising(prices, old, new, kept_share) + prices.per_degree * new.towers.count * hotter_k,
        TOWERS: towers,
        OTHER: _new_terminals(prices, old, new) + _along_the_route(prices, old, new),
    }


def unpriced(old: Works, new: Works) -> list[str]:
    """Return the works that have no quantity by which they could be priced."""
    is_respotted = None in raises_by_site(old.section.towers, new.section.towers)
    if old.section.towers and is_respotted and not _erected(old, new):
        return ["moving or adding surveyed towers"]
    return []


def _erected(old: Works, new: Works) -> Counts:
    """Return the towers that have to be built: all of them if they are replaced or stand on new sites."""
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


def _raising(prices: CostInputs, old: Works, new: Works, kept_share: float) -> float:
    """Return the price of raising towers or attachment points. These are the same works, so the dearer counts.

    The towers of the tension section are taken as a sample of the whole line.
    """
    by_height = 0.0
    if not new.towers.are_replaced and new.towers.height_m != old.towers.height_m:
        extension_m = abs(new.towers.height_m - old.towers.height_m)
        by_height = new.towers.count * (prices.clamp_per_m * extension_m + prices.raising * kept_share)
    if not new.section.towers or new.section.towers == old.section.towers:
        return by_height
    raises_m = [
        raise_m for raise_m in raises_by_site(old.section.towers, new.section.towers) if raise_m and raise_m > 0
    ]
    in_section = sum(prices.clamp_per_m * raise_m + prices.raising * kept_share for raise_m in raises_m)
    return max(by_height, in_section * new.towers.count / len(new.section.towers))


def _reinforcing(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of making all the towers stronger, or 0 if they gain neither strength nor steel."""
    was = old.towers
    now = new.towers
    stronger = max(math.pow(now.strength / was.strength, prices.tower_exponent) - 1, 0)
    more_kg = max(now.steel_kg - was.steel_kg, 0) if was.steel_kg else 0
    if now.strength <= was.strength and not more_kg:
        return 0
    steel = now.count * (prices.reinforcing + prices.steel_per_kg * more_kg)
    return steel + stronger * _as_designed(prices, old, was.by_design_ms)


def _reinsulating(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of changing one tower's insulation. Removing a disc costs as much as adding one."""
    if not old.discs:
        return 0
    added = works.tower_top(prices, new) - works.tower_top(prices, old)
    return max(added, PHASES * new.circuits * prices.disc * abs(new.discs - old.discs))


def _rewiring(prices: CostInputs, old: Works, new: Works, kept_share: float) -> float:
    """Return the price of the conductor works. `kept_share` is the share of the towers that stay.

    An unchanged conductor is used again, and is restrung where its towers or its tension change.
    """
    if not _is_same_wire(old.conductor, new.conductor):
        return new.wire_m * works.strung_per_m(prices, new.conductor)
    kept_wires = PHASES * min(old.circuits, new.circuits) * min(old.bundle, new.bundle)
    kept_m = kept_wires * min(old.length_m, new.length_m)
    restrung_m = kept_m
    if new.stringing == old.stringing:
        restrung_m *= 1 - kept_share
    taken_down_m = old.length_m * (PHASES * old.circuits * old.bundle - kept_wires)
    total = max(new.wire_m - kept_m, 0) * works.strung_per_m(prices, new.conductor)
    total += (restrung_m + taken_down_m) * prices.stringing_per_km / 1000
    if new.conductor.emissivity > old.conductor.emissivity or new.conductor.absorptivity < old.conductor.absorptivity:
        total += kept_m * prices.coating_per_km / 1000
    return total


def _is_same_wire(one: Construction, other: Construction) -> bool:
    """Return whether two conductors have the same construction, whatever their names."""
    return all(getattr(one, name) == getattr(other, name) for name in Construction.model_fields if name != "name")


def _new_terminals(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of substation works.

    A higher voltage needs new bays, a higher current needs new equipment, and lower surges need closing resistors.
    """
    total = 0.0
    if old.surge_pu and new.surge_pu and new.surge_pu < old.surge_pu:
        total += new.circuits * prices.surge_control
    if new.voltage_kv > old.voltage_kv:
        return total + works.terminals(prices, new)
    total += works.terminals(prices, new) * max(1 - old.circuits / new.circuits, 0)
    if old.terminal_a and (new.terminal_a is None or new.terminal_a > old.terminal_a):
        # Equipment that sets no limit costs at least as much as the equipment that it replaces.
        total += prices.terminals_per_a * (new.terminal_a or old.terminal_a) * min(old.circuits, new.circuits)
    return total


def _along_the_route(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of added length, of lowered ground and of obstacles that are removed or lowered."""
    total = prices.other_per_km * max(new.length_m - old.length_m, 0) / 1000
    if not is_same_section(old.section.towers, new.section.towers):
        return total
    heights_m = {(row.distance_m, row.width_m): row.height_m for row in new.section.obstacles}
    cleared = sum(heights_m.get((row.distance_m, row.width_m), -1) < row.height_m for row in old.section.obstacles)
    return total + prices.earthworks_per_m2 * _lowered_m2(old.section, new.section) + prices.obstacle * cleared


def _lowered_m2(old: Section, new: Section) -> float:
    """Return the area of the ground profile that is dug away."""
    if not (old.ground and new.ground) or old.ground == new.ground:
        return 0
    was = np.array(sorted((row.distance_m, row.ground_m) for row in old.ground)).T
    now = np.array(sorted((row.distance_m, row.ground_m) for row in new.ground)).T
    at_m = np.union1d(was[0], now[0])
    depth_m = np.interp(at_m, *was) - np.interp(at_m, *now)
    return float(np.trapezoid(np.where(depth_m > _SAME_LEVEL_M, depth_m, 0), at_m))
