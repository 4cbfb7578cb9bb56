"""The works on the footings, the shield wires and the type of insulator disc."""

from collections.abc import Iterator

from analysis.cost.works import CONDUCTOR, PHASES, TOWERS, Works
from analysis.insulation import footings
from analysis.scenario.prices import CostInputs

# The key, part, description, quantity, unit and cost of one item of the works.
ItemFields = tuple[str, str, str, float, str, float]


def items(prices: CostInputs, old: Works, new: Works) -> Iterator[ItemFields]:
    """Yield the works on the footings, on the shield wires and on the type of disc."""
    if old.insulation == new.insulation:
        return
    halvings = footings.halvings(old.insulation, new.insulation)
    improved = new.towers.count * float((halvings > 0).mean())
    cost = new.towers.count * float(halvings.mean()) * prices.footing
    yield "footings", TOWERS, "Lower the footing resistance", improved, "tower", cost
    yield from _shield_wires(prices, old, new)
    yield from _longer_creepage(prices, old, new)


def _shield_wires(prices: CostInputs, old: Works, new: Works) -> Iterator[ItemFields]:
    """Yield the adding, removing or moving of shield wires. Wires that move are strung again."""
    was = old.insulation
    now = new.insulation
    if was.shield_wires is None or now.shield_wires is None:
        return
    changed_km = abs(now.shield_wires - was.shield_wires) * new.length_m / 1000
    if now.shield_wires > was.shield_wires:
        yield "shield_wires", CONDUCTOR, "Add shield wire", changed_km, "km", changed_km * prices.shield_wire_per_km
    elif now.shield_wires < was.shield_wires:
        yield "shield_wires", CONDUCTOR, "Remove shield wire", changed_km, "km", changed_km * prices.stringing_per_km
    elif now.shield_wires == 2 and was.shield_offset_m and now.shield_offset_m not in (None, was.shield_offset_m):
        moved_m = abs((now.shield_offset_m or 0) - was.shield_offset_m)
        per_wire = new.length_m / 1000 * prices.stringing_per_km + new.towers.count * prices.air_gap_per_m * moved_m
        yield "shield_wires", TOWERS, "Move the shield wires", new.towers.count, "tower", 2 * per_wire


def _longer_creepage(prices: CostInputs, old: Works, new: Works) -> Iterator[ItemFields]:
    """Yield the replacement of every disc. A disc's price is taken as proportional to its creepage distance."""
    was_m = old.insulation.disc_creepage_m
    now_m = new.insulation.disc_creepage_m
    if not was_m or not now_m or now_m <= was_m:
        return
    strings = new.towers.count * PHASES * new.circuits
    # Discs that are added to a string are already priced as standard discs.
    per_string = new.discs * now_m / was_m - max(new.discs - old.discs, 0)
    description = f"Replace the insulator discs with discs of {1000 * now_m:.0f} mm creepage"
    yield "disc_type", TOWERS, description, strings * new.discs, "disc", strings * per_string * prices.disc
