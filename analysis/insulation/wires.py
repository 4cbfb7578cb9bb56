"""The cross-section of a line. A position is the complex number x + iy in metres, with y above the ground."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import lambertw

from analysis.arrays import Array, Values
from analysis.line.insulation import radius_of_bundle_m
from analysis.surge.geometry import Points

_CORONA_GRADIENT_KV_M = 1500
_MEAN_SAG = 2 / 3  # The mean height of a parabola is this share of its sag below its ends.


@dataclass(frozen=True, eq=False)
class CrossSection:
    """The wires of a line at a tower.

    Each phase has a position, the angle of its voltage, the height of its cross-arm, and the shortest distance over
    which lightning can flash over to the tower. `radius_m` is that of one conductor of the bundle.
    """

    phases: Points
    angles_deg: Array
    arms_m: Array
    insulation_m: Array
    radius_m: float
    bundle: int
    bundle_spacing_m: float
    sag_m: float
    shields: Points
    shield_radius_m: Values
    shield_sag_m: float
    span_m: float
    base_radius_m: float

    @property
    def mean_phases(self) -> Points:
        """The positions of the phases at their mean height along a span."""
        return self.phases - 1j * _MEAN_SAG * self.sag_m

    @property
    def mean_shields(self) -> Points:
        """The positions of the shield wires at their mean height along a span."""
        return self.shields - 1j * _MEAN_SAG * self.shield_sag_m

    @property
    def bundle_radius_m(self) -> float:
        """The radius of the circle through the conductors of a bundle, or 0 for a single conductor."""
        return radius_of_bundle_m(self.bundle, self.bundle_spacing_m)

    @property
    def equivalent_radius_m(self) -> float:
        """The radius of the single conductor that has the same capacitance as the bundle."""
        return math.pow(self.bundle * self.radius_m * self.bundle_radius_m ** (self.bundle - 1), 1 / self.bundle)

    @property
    def shielding_angle_deg(self) -> float | None:
        """The largest angle from the vertical between a phase and its nearest shield wire, positive outwards."""
        if not len(self.shields):
            return None
        outwards_m = np.maximum(self.phases.real - self.shields.real.max(), self.shields.real.min() - self.phases.real)
        return float(np.degrees(np.arctan2(outwards_m, self.shields.imag.max() - self.phases.imag)).max())


def potential_coefficients(wires: Points, own: Array) -> Array:
    """Return the matrix of ln(d'/d) between wires, with `own` on its diagonal.

    d is the distance between two wires, and d' is the distance from one to the other's image in the ground.
    """
    direct_m = np.abs(wires[:, None] - wires)
    np.fill_diagonal(direct_m, 1)
    coefficients: Array = np.log(np.abs(wires[:, None] - wires.conj()) / direct_m)
    np.fill_diagonal(coefficients, own)
    return coefficients


def corona_radius_m(height_m: Array, voltage_kv: Values) -> Array:
    """Return the radius r of the corona sheath around a wire during a surge, which solves r ln(2y/r) = U/1500."""
    # The equation has no root once the sheath would reach a large part of the way to the ground.
    ratio = np.minimum(voltage_kv / _CORONA_GRADIENT_KV_M / (2 * height_m), 0.36)
    return np.asarray(-2 * height_m * ratio / lambertw(-ratio, -1).real)
