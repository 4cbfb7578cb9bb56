"""What is built, and its price: of a whole line, or of turning one line into another."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.conductors.conductor import Conductor, Construction
from analysis.line.duty import Duty, height_factor
from analysis.line.section import Rule, Section
from analysis.scenario.prices import CostInputs

Counts = Mapping[float, float]
PHASES = 3
CONDUCTOR = "conductor"
RAISING = "raising"
TOWERS = "towers"
OTHER = "other_works"
_STEEL_OVER_ALUMINIUM = 1 / 3
_SAME_LEVEL_M = 0.01
_SAME_SITE_M, _SAME_MEAN_SPAN = 10.0, 0.01  # What two surveys of the same towers may differ by.
_PRICED_HEIGHT_M, _PRICED_WIRES_M2, _WIRES_SHARE = 30, 40, 0.5


@dataclass(frozen=True)
class Towers:
    """`by_design_ms` counts them by design wind, a 10-minute mean. `strength` is over that of usual towers.

    `steel_kg` is that of one tower as it was entered, and `clamps_m` holds the surveyed ones' heights by distance.
    """

    by_design_ms: Counts
    height_m: float
    span_m: float
    strength: float
    steel_kg: float
    clamps_m: dict[float, float]
    built_for: Duty
    are_replaced: bool
    are_listed: bool

    @property
    def count(self) -> float:
        return sum(self.by_design_ms.values())


@dataclass(frozen=True)
class Works:
    """A line, in the units that it is priced in. `discs` and `air_gap_m` are of one phase at one tower."""

    towers: Towers
    length_m: float
    circuits: int
    bundle: int
    conductor: Conductor
    stringing: Rule
    section: Section
    discs: float
    air_gap_m: float
    design_temperature_c: float
    voltage_kv: float
    terminal_a: float | None

    @property
    def wire_m(self) -> float:
        return self.length_m * PHASES * self.circuits * self.bundle


def whole_line(prices: CostInputs, line: Works) -> dict[str, float]:
    """With towers for what it carries. Those that replace others are paid for twice."""
    towers = line.towers
    replacing = _replacing(prices, line, towers.by_design_ms) if towers.are_replaced else 0
    clearance = prices.clamp_per_m * sum(towers.clamps_m.values())
    return {
        CONDUCTOR: line.wire_m * (_strung_per_m(prices, line.conductor) + _forgone_per_m(prices, line)),
        RAISING: clearance + prices.per_degree * towers.count * line.design_temperature_c,
        TOWERS: _structures(prices, line, towers.by_design_ms) + towers.count * _head(prices, line) + replacing,
        OTHER: _terminals(prices, line) + prices.other_per_km * line.length_m / 1000,
    }


def change(prices: CostInputs, old: Works, new: Works) -> dict[str, float]:
    """What stands is free, and what is taken down earns nothing."""
    replaced = _replaced(old.towers, new.towers)
    kept = max(new.towers.count - sum(replaced.values()), 0)
    kept_share = kept / new.towers.count
    hotter_k = max(new.design_temperature_c - old.design_temperature_c, 0)
    heads = kept * max(_head(prices, new) - _head(prices, old), 0) if old.discs else 0
    return {
        CONDUCTOR: _rewiring(prices, old, new, kept_share),
        RAISING: _raising(prices, old.towers, new.towers, kept_share) + prices.per_degree * new.towers.count * hotter_k,
        TOWERS: _replacing(prices, new, replaced) + kept_share * _reinforcing(prices, old, new) + heads,
        OTHER: _new_terminals(prices, old, new) + prices.other_per_km * max(new.length_m - old.length_m, 0) / 1000,
    }


def unpriced(old: Works, new: Works) -> list[str]:
    """What may let the line carry more, and has no quantity to be priced by."""
    was, now = old.conductor, new.conductor
    found = {
        "the conductor's cooler surface": now.emissivity > was.emissivity or now.absorptivity < was.absorptivity,
        "lowering the ground": _is_lowered(old.section, new.section),
        "moving or adding surveyed towers": bool(old.towers.clamps_m)
        and None in _clamps_before(old.towers, new.towers),
        "changing the obstacles": not set(old.section.obstacles) <= set(new.section.obstacles),
        "lifting the terminal limit": bool(old.terminal_a and not new.terminal_a),
    }
    return [what for what, is_done in found.items() if is_done]


def _is_lowered(old: Section, new: Section) -> bool:
    if not (old.towers and new.towers) or old == new:
        return False
    was, now = (
        np.array(sorted((point.distance_m, point.ground_m) for point in (*each.towers, *each.ground))).T
        for each in (old, new)
    )
    at_m = np.union1d(was[0], now[0])
    return bool((np.interp(at_m, *was) - np.interp(at_m, *now) > _SAME_LEVEL_M).any())


def _raising(prices: CostInputs, old: Towers, new: Towers, kept_share: float) -> float:
    """The surveyed towers stand for the line's."""
    if not new.clamps_m or new.clamps_m == old.clamps_m:
        return 0
    clamps_m = zip(new.clamps_m.values(), _clamps_before(old, new), strict=True)
    rises_m = (now_m - was_m for now_m, was_m in clamps_m if was_m is not None)
    surveyed = sum(prices.clamp_per_m * rise_m + prices.raising * kept_share for rise_m in rises_m if rise_m > 0)
    return surveyed * new.count / len(new.clamps_m)


def _clamps_before(old: Towers, new: Towers) -> list[float | None]:
    """For each surveyed tower, the clamp's height of the one that stood on its site, if one did."""
    if not old.clamps_m:
        return [None] * len(new.clamps_m)
    sites_m = np.array(list(old.clamps_m))
    nearest = ((at_m, float(sites_m[np.abs(sites_m - at_m).argmin()])) for at_m in new.clamps_m)
    return [old.clamps_m[site_m] if abs(site_m - at_m) <= _SAME_SITE_M else None for at_m, site_m in nearest]


def _replaced(old: Towers, new: Towers) -> Counts:
    """Another record of what they were built for replaces none."""
    is_asked = new.are_replaced and (not old.are_replaced or new.built_for != old.built_for)
    is_resurveyed = old.are_listed and new.are_listed and math.isclose(new.span_m, old.span_m, rel_tol=_SAME_MEAN_SPAN)
    if is_asked or new.height_m != old.height_m or (new.span_m != old.span_m and not is_resurveyed):
        return new.by_design_ms
    more = {speed_ms: count - old.by_design_ms.get(speed_ms, 0) for speed_ms, count in new.by_design_ms.items()}
    return {speed_ms: count for speed_ms, count in more.items() if count > 0}


def _replacing(prices: CostInputs, line: Works, towers: Counts) -> float:
    return _structures(prices, line, towers) + sum(towers.values()) * (_head(prices, line) + prices.dismantling)


def _reinforcing(prices: CostInputs, old: Works, new: Works) -> float:
    was, now = old.towers, new.towers
    stronger = max(math.pow(now.strength / was.strength, prices.tower_exponent) - 1, 0)
    more_kg = max(now.steel_kg - was.steel_kg, 0) if was.steel_kg else 0
    if now.strength <= was.strength and not more_kg:
        return 0
    steel = now.count * (prices.reinforcing + prices.steel_per_kg * more_kg)
    return steel + stronger * _structures(prices, old, was.by_design_ms)


def _structures(prices: CostInputs, line: Works, by_design_ms: Counts) -> float:
    """By the design wind at which the priced tower would resist the same moment."""
    towers = line.towers
    wires_m2 = PHASES * line.circuits * line.bundle * line.conductor.diameter_m * towers.span_m
    taller = height_factor(towers.height_m / _PRICED_HEIGHT_M)
    moment = (1 - _WIRES_SHARE + _WIRES_SHARE * wires_m2 / _PRICED_WIRES_M2) * taller
    per_ms = towers.strength * math.sqrt(moment) / prices.tower_design_speed_ms
    each = {ms: prices.tower * math.pow(ms * per_ms, prices.tower_exponent) for ms in by_design_ms}
    return sum(count * (each[ms] + prices.steel_per_kg * towers.steel_kg) for ms, count in by_design_ms.items())


def _head(prices: CostInputs, line: Works) -> float:
    return PHASES * line.circuits * (prices.disc * line.discs + prices.air_gap_per_m * line.air_gap_m)


def _strung_per_m(prices: CostInputs, wire: Construction) -> float:
    return _metal_per_m(prices, wire) * (1 + prices.premium(wire.family)) + prices.stringing_per_km / 1000


def _metal_per_m(prices: CostInputs, wire: Construction) -> float:
    return prices.conductor_per_kg * (wire.mass_kg_m - (1 - _STEEL_OVER_ALUMINIUM) * wire.steel_mass_kg_m)


def _forgone_per_m(prices: CostInputs, line: Works) -> float:
    """The premium of a dearer kind that was taken down is not paid back."""
    named = line.towers.built_for.conductor
    first = named.construction if named.name else line.conductor
    return _metal_per_m(prices, first) * max(prices.premium(first.family) - prices.premium(line.conductor.family), 0)


def _rewiring(prices: CostInputs, old: Works, new: Works, kept_share: float) -> float:
    """The same conductor is used again, and strung again where its towers or its tension change."""
    kept_m = min(old.wire_m, new.wire_m) if _same_wire(old.conductor, new.conductor) else 0
    restrung_m = kept_m * (1 - kept_share * (new.stringing == old.stringing))
    return (new.wire_m - kept_m) * _strung_per_m(prices, new.conductor) + restrung_m * prices.stringing_per_km / 1000


def _same_wire(one: Construction, other: Construction) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in Construction.model_fields if name != "name")


def _terminals(prices: CostInputs, line: Works) -> float:
    return line.circuits * (prices.terminals_per_kv * line.voltage_kv + prices.terminals_per_a * (line.terminal_a or 0))


def _new_terminals(prices: CostInputs, old: Works, new: Works) -> float:
    """A higher voltage takes new bays, and a higher current new equipment in them."""
    if new.voltage_kv > old.voltage_kv:
        return _terminals(prices, new)
    added = _terminals(prices, new) * max(1 - old.circuits / new.circuits, 0)
    is_uprated = old.terminal_a and new.terminal_a and new.terminal_a > old.terminal_a
    return added + prices.terminals_per_a * (new.terminal_a or 0) * min(old.circuits, new.circuits) * bool(is_uprated)
