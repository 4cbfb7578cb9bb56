"""The quantities of a line that are priced. They follow from its facts, and never from a study's settings."""

import math
from contextlib import suppress

import numpy as np

from analysis.cost.works import InsulatorString, PricedTowers, Works
from analysis.errors import InputError, stated
from analysis.line.head import Head
from analysis.line.route import LineRoute
from analysis.line.steel import Steel
from analysis.line.tower import Strength
from analysis.members import structure
from analysis.members.capacity import capacities
from analysis.scenario.design_wind import design_wind_ms
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.studies import towers
from analysis.surge.geometry import Suspension

FACTS = ("line.voltage_kv", "line.conductor_choice.name", "line.towers", *towers.DESIGN_FACTS)
_STEEL_KG_M3 = 7850
_USUAL_YIELD_PA = 250e6
_KG_PER_N = 3 * _STEEL_KG_M3 / 150e6  # A force table has no sizes, so a member is taken as 3 m at 150 MPa.
_TENTH_FRACTILE = 1.2816  # The 10 % fractile lies this many standard deviations below the mean.


def works_of(scenario: Scenario) -> Works:
    """Return the line in the units in which it is priced, or raise `MissingFactsError`."""
    require(scenario, FACTS)
    line = scenario.line
    facts = line.subset("voltage_kv", "max_temperature_c", "span_m", "tower_height_m")
    typed_ms = stated(line.tower.design_speed_ms, "the design wind speed")
    as_mean = design_wind_ms(scenario) / typed_ms
    by_design_ms: dict[float, float] = {}
    for leg in line.legs:
        speed_ms = round(as_mean * (leg.design_speed_ms or typed_ms), 1)
        by_design_ms[speed_ms] = by_design_ms.get(speed_ms, 0) + leg.towers
    relative_strength = 1.0
    if line.tower.strength.source == "typed":
        relative_strength = _fractile(line.tower.strength) / _fractile(Strength())
    built = PricedTowers(
        {speed_ms: round(count, 6) for speed_ms, count in by_design_ms.items()},
        facts.tower_height_m,
        facts.span_m,
        relative_strength,
        _steel_kg(line.tower.steel),
        line.tower.built_for,
        scenario.has_new_towers,
        _sites(line.route),
        line.tower.reinforcement,
    )
    return Works(
        built,
        stated(line.length_m, "the line's length"),
        line.circuits,
        line.bundle,
        line.conductor,
        line.stringing.rule,
        line.section,
        *_insulation(line.tower.head),
        facts.max_temperature_c,
        facts.voltage_kv,
        line.terminal_limit_a,
        scenario.surge.surges.mean_pu,
        insulation=line.insulation,
        top_steel=line.tower.head.steel_corners,
    )


def _sites(route: LineRoute) -> frozenset[tuple[float, float]]:
    """Return the position of each listed tower, rounded to about ten metres."""
    if not route.are_towers:
        return frozenset()
    return frozenset((round(point.latitude_deg, 4), round(point.longitude_deg, 4)) for point in route.points)


def _fractile(strength: Strength) -> float:
    """Return the 10 % fractile of a lognormal tower strength, as a ratio to the design strength."""
    variance = math.log1p(strength.variation**2)
    return strength.mean_ratio * math.exp(-variance / 2 - _TENTH_FRACTILE * math.sqrt(variance))


def _steel_kg(steel: Steel) -> float:
    """Return the mass of steel by which one tower's members are priced, or 0 without member data.

    A stronger grade counts as more of the usual grade. Bracing adds the share of its yield load that a member then
    reaches in compression.
    """
    if steel.source == "forces":
        bars = {row.bar: (row.capacity_n + (row.tension_capacity_n or row.capacity_n)) / 2 for row in steel.forces}
        return _KG_PER_N * sum(bars.values())
    if steel.is_stated:
        with suppress(InputError):  # The members study reports a faulty geometry.
            built = structure.build(steel.geometry)
            braced_m2 = built.area_m2 + capacities(built).compression_n / built.yield_pa
            return float(_STEEL_KG_M3 * (braced_m2 * built.length_m) @ np.sqrt(built.yield_pa / _USUAL_YIELD_PA))
    return 0


def _insulation(head: Head) -> tuple[tuple[InsulatorString, ...], float]:
    """Return the string of each phase, and the mean air gap in metres. An unknown number of discs or gap is 0."""
    discs = head.discs or 0
    try:
        phases = [Suspension.of(name, head) for name in head.phases]
    except InputError:
        return (InsulatorString(None, discs),), 0
    strings = tuple(InsulatorString(hung.phase.string, discs + hung.phase.extra_discs) for hung in phases)
    return strings, float(np.mean([hung.still_gaps_m.mean() for hung in phases]))
