"""Shielding failures are strokes that pass the shield wires and hit a phase. The model is that of IEEE Std 1243."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Indices
from analysis.insulation import strokes
from analysis.insulation.wires import CrossSection, corona_radius_m
from analysis.surge.geometry import Points

LOWEST_CURRENT_KA = 3.0
_CURRENTS_KA = np.geomspace(LOWEST_CURRENT_KA, 300, 300)
GROUND = -1


@dataclass(frozen=True, eq=False)
class Shielding:
    """Where lightning ends, per 100 km a year at a ground flash density of 1 per km² a year.

    `flashes` hit the line, `to_phases` of them hit a phase, and `failures` of those cause a flashover.
    `critical_ka` is the lowest current that causes a flashover when it hits a phase.
    """

    flashes: float
    to_phases: float
    failures: float
    critical_ka: float


def striking_distances_m(section: CrossSection, current_ka: Array) -> tuple[Array, Array]:
    """Return the distances from which a leader with each current strikes a wire, and strikes the ground."""
    to_wire_m = 10 * current_ka**0.65
    highest_m = min(float(section.mean_phases.imag.max()), 40)
    return to_wire_m, (0.36 + 0.17 * math.log(43 - highest_m)) * to_wire_m


def first_struck(wires: Points, x_m: Array, to_wire_m: Array, to_ground_m: Array) -> tuple[Indices, Array]:
    """Return the wire that a vertical leader at each x strikes, or `GROUND`, and the height from which it strikes.

    `x_m` has one row for each pair of striking distances.
    """
    squared_m2 = to_wire_m[:, None, None] ** 2 - (x_m[..., None] - wires.real) ** 2
    arcs_m = np.where(squared_m2 > 0, wires.imag + np.sqrt(np.abs(squared_m2)), -np.inf)
    highest_m = arcs_m.max(axis=-1)
    struck = np.where(highest_m > to_ground_m[:, None], arcs_m.argmax(axis=-1), GROUND)
    return struck, np.maximum(highest_m, to_ground_m[:, None])


def exposed_widths_m(wires: Points, to_wire_m: Array, to_ground_m: Array) -> Array:
    """Return the width of ground over which each wire is struck, with one row for each pair of striking distances.

    The struck wire can change only where an arc ends, meets the ground's line or meets another arc. The widths are
    exact, because one leader is tested between each two such places.
    """
    radius_m = to_wire_m[:, None]
    at_ground_m = np.sqrt(np.maximum(radius_m**2 - (to_ground_m[:, None] - wires.imag) ** 2, 0))
    first, second = np.triu_indices(len(wires), 1)
    between = wires[second] - wires[first]
    middle_m = (wires[first] + between / 2).real
    aside_m = np.sqrt(np.maximum(radius_m**2 - np.abs(between / 2) ** 2, 0)) * between.imag / np.abs(between)
    places = [(wires.real, radius_m), (wires.real, at_ground_m), (middle_m, aside_m)]
    edges_m = np.sort(np.hstack([centre + side * reach for centre, reach in places for side in (-1, 1)]), axis=1)
    struck, _ = first_struck(wires, (edges_m[:, 1:] + edges_m[:, :-1]) / 2, to_wire_m, to_ground_m)
    widths_m = np.diff(edges_m, axis=1)
    return np.column_stack([widths_m.sum(axis=1, where=struck == wire) for wire in range(len(wires))])


def critical_currents_ka(section: CrossSection, air_density: float) -> Array:
    """Return the lowest current that causes a flashover when it hits each phase."""
    strength_kv = strokes.STRENGTH_6_US_KV_M * air_density * section.insulation_m
    height_m = section.mean_phases.imag
    radius_m = section.equivalent_radius_m
    with_corona_m = radius_m + corona_radius_m(height_m, strength_kv)
    impedance_ohm = 60 * np.sqrt(np.log(2 * height_m / radius_m) * np.log(2 * height_m / with_corona_m))
    return np.asarray(np.maximum(2 * strength_kv / impedance_ohm, LOWEST_CURRENT_KA))


def assess(section: CrossSection, air_density: float) -> Shielding:
    """Return the flashes to the line and to its phases. Without shield wires, every flash hits a phase."""
    critical_ka = critical_currents_ka(section, air_density)
    lowest_ka = float(critical_ka.min())
    top = section.shields if len(section.shields) else section.phases
    flashes = strokes.flashes_to_line(1, float(top.imag.max()), float(np.ptp(top.real)))
    if not len(section.shields):
        return Shielding(flashes, flashes, flashes * float(strokes.exceedance(lowest_ka)), lowest_ka)
    wires = np.concatenate([section.mean_phases, section.mean_shields])
    widths_m = exposed_widths_m(wires, *striking_distances_m(section, _CURRENTS_KA))[:, : len(section.phases)]
    # A strip 1 m wide and 100 km long covers 0.1 km².
    in_step = (widths_m[1:] + widths_m[:-1]) / 2 * -np.diff(strokes.exceedance(_CURRENTS_KA))[:, None] / 10
    above = np.cumsum(in_step[::-1], axis=0)[::-1]
    failures = sum(
        float(np.interp(current_ka, _CURRENTS_KA[:-1], above[:, phase])) for phase, current_ka in enumerate(critical_ka)
    )
    return Shielding(flashes, min(float(above[0].sum()), flashes), min(failures, flashes), lowest_ka)
