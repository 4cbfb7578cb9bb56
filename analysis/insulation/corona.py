"""The electric field on the conductors' surface, and the field at which corona begins. Both are in kV/cm r.m.s."""

import math

import numpy as np

from analysis.arrays import Array
from analysis.insulation.wires import CrossSection, potential_coefficients


def surface_gradients_kv_cm(section: CrossSection, to_earth_kv: float) -> Array:
    """Return the greatest surface gradient of each phase, by Markt and Mengele's method."""
    phases = len(section.phases)
    wires = np.concatenate([section.mean_phases, section.mean_shields])
    radii_m = np.full(len(wires), section.equivalent_radius_m)
    radii_m[phases:] = section.shield_radius_m
    voltages_kv = np.zeros(len(wires), dtype=complex)
    voltages_kv[:phases] = to_earth_kv * np.exp(1j * np.radians(section.angles_deg))
    charges_kv = np.linalg.solve(potential_coefficients(wires, np.log(2 * wires.imag / radii_m)), voltages_kv)
    mean_kv_cm: Array = np.abs(charges_kv[:phases]) / (section.bundle * 100 * section.radius_m)
    if section.bundle == 1:
        return mean_kv_cm
    return mean_kv_cm * (1 + (section.bundle - 1) * section.radius_m / section.bundle_radius_m)


def onset_gradient_kv_cm(radius_m: float, air_density: float, surface_factor: float) -> float:
    """Return the gradient at which corona begins in dry weather, by Peek's formula."""
    return 21.21 * surface_factor * air_density * (1 + 0.301 / math.sqrt(air_density * 100 * radius_m))
