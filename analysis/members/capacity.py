"""This module calculates the design capacity of steel angles, following secondary sources on ASCE 10."""

from typing import NamedTuple

import numpy as np

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.members.structure import Structure
from analysis.members.truss import STEEL_MODULUS_PA
from analysis.notes import Note

# Effective slenderness as a + b L/r: by the ends' eccentricity up to 120, and by their restraint above.
_STOCKY = {"leg": (0, 1), "concentric": (0, 1), "one_eccentric": (30, 0.75), "eccentric": (60, 0.5)}
_SLENDER = {"none": (0, 1), "one": (28.6, 0.762), "both": (46.2, 0.615)}


class Capacities(NamedTuple):
    """Each member's design capacity in compression and in tension, with any warnings."""

    compression_n: Array
    tension_n: Array
    notes: list[Note]


def local_buckling_pa(width_over_thickness: Array, yield_pa: Array) -> Array:
    """Return the yield stress, reduced for local buckling of an angle's leg with this width-to-thickness ratio."""
    limit = 80 * 2.62 / np.sqrt(yield_pa / 1e6)
    inelastic_pa = yield_pa * np.minimum(1, 1.677 - 0.677 * width_over_thickness / limit)
    return np.where(
        width_over_thickness <= 1.8 * limit,
        inelastic_pa,
        0.0332 * np.pi**2 * STEEL_MODULUS_PA / width_over_thickness**2,
    )


def column_stress_pa(slenderness: Array, critical_pa: Array) -> Array:
    """Return a column's buckling stress: a parabola from `critical_pa` when stocky, and Euler's curve when slender."""
    transition = np.pi * np.sqrt(2 * STEEL_MODULUS_PA / critical_pa)
    euler_pa = np.pi**2 * STEEL_MODULUS_PA / slenderness**2
    return np.where(slenderness <= transition, critical_pa * (1 - (slenderness / transition) ** 2 / 2), euler_pa)


def capacities(structure: Structure) -> Capacities:
    """Calculate each member's capacity from buckling in compression and from its net section in tension."""
    bars = structure.geometry.bars
    roles = np.array([bar.role for bar in bars])
    is_leg = roles == "leg"
    ratio = structure.length_m * [bar.unbraced_share for bar in bars] / structure.radius_m
    stocky = np.array([_STOCKY[bar.role] for bar in bars])
    slender = np.array([_SLENDER["none" if bar.role == "leg" else bar.restraint] for bar in bars])
    constant, slope = np.where((ratio <= 120)[:, None], stocky, slender).T
    slenderness = constant + slope * ratio
    # The flat width runs from the toe of the fillet, whose radius is taken as the thickness.
    flatness = structure.width_m / structure.thickness_m - 2
    compression_n = structure.area_m2 * column_stress_pa(slenderness, local_buckling_pa(flatness, structure.yield_pa))
    by_both_legs = is_leg | (roles == "concentric")
    net_m2 = structure.area_m2 - (1 + by_both_legs) * structure.geometry.hole_m * structure.thickness_m
    if (net_m2 <= 0).any():
        raise InputError(
            f"The bolt holes remove the whole section of member {bars[net_m2.argmin()].name}. Check the "
            "hole diameter and the size of the section."
        )
    outside = np.flatnonzero((slenderness > np.where(is_leg, 150, 200)) | (flatness > 25))
    notes: list[Note] = []
    if len(outside):
        finding = (
            "The slenderness or the width-to-thickness ratio exceeds the limits of the ASCE 10 formulas "
            f"in {formatting.count(len(outside), 'member')}, such as {bars[outside[0]].name}. The "
            "calculated capacity may be wrong there."
        )
        notes.append(Note.warning("outside_formula_limits", finding, "Check the sections and the unbraced lengths."))
    tension_n = np.where(by_both_legs, 1, 0.9) * structure.yield_pa * net_m2
    return Capacities(compression_n, tension_n, notes)
