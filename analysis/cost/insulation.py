"""The price of works on the footings, the shield wires and the type of insulator disc."""

from analysis.cost.works import PHASES, Works
from analysis.insulation import footings
from analysis.scenario.prices import CostInputs


def price(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of better footings, of changes to the shield wires, and of discs with a longer creepage."""
    if old.insulation == new.insulation:
        return 0
    improving = new.towers.count * prices.footing * footings.mean_halvings(old.insulation, new.insulation)
    return improving + _shield_wires(prices, old, new) + _longer_creepage(prices, old, new)


def _shield_wires(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of adding, removing or moving shield wires. Wires that move are strung again."""
    was = old.insulation
    now = new.insulation
    if was.shield_wires is None or now.shield_wires is None:
        return 0
    length_km = new.length_m / 1000
    added = now.shield_wires - was.shield_wires
    if added > 0:
        return added * length_km * prices.shield_wire_per_km
    if added < 0:
        return -added * length_km * prices.stringing_per_km
    if now.shield_wires < 2 or not was.shield_offset_m or not now.shield_offset_m:
        return 0
    moved_m = abs(now.shield_offset_m - was.shield_offset_m)
    if not moved_m:
        return 0
    return now.shield_wires * (length_km * prices.stringing_per_km + new.towers.count * prices.air_gap_per_m * moved_m)


def _longer_creepage(prices: CostInputs, old: Works, new: Works) -> float:
    """Return the price of replacing every disc. A disc's price is taken as proportional to its creepage distance."""
    was_m = old.insulation.disc_creepage_m
    now_m = new.insulation.disc_creepage_m
    if not was_m or not now_m or now_m <= was_m:
        return 0
    # Discs that are added to a string are already priced as standard discs.
    per_string = new.discs * now_m / was_m - max(new.discs - old.discs, 0)
    return new.towers.count * PHASES * new.circuits * per_string * prices.disc
