"""This module finds the irradiance on a conductor, from a station's horizontal reading or from a clear sky."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from analysis.arrays import Array, Indices, Values
from analysis.thermal.convection import Model

_IEEE_CLEAR_SKY = (-42.2391, 63.8044, -1.9220, 3.46921e-2, -3.61118e-4, 1.94318e-6, -4.07608e-9)


class SunOnLine(NamedTuple):
    """The sun's elevation, and its azimuth relative to the line's axis."""

    elevation_deg: Array
    bearing_from_line_deg: Array

    @property
    def sine_of_elevation(self) -> Array:
        """The sine of the sun's elevation, or 0 when the sun is below the horizon."""
        return np.sin(np.radians(self.elevation_deg)).clip(0)

    @property
    def sine_of_incidence(self) -> Array:
        """The sine of the angle between the sun's rays and the conductor's axis."""
        along: Array = np.cos(np.radians(self.elevation_deg)) * np.cos(np.radians(self.bearing_from_line_deg))
        return np.sqrt(1 - along**2)


def from_measurement(model: Model, sun: SunOnLine, horizontal_wm2: Array, day_of_year: Indices, albedo: float) -> Array:
    """Return the irradiance on the conductor, in W/m², from the measured horizontal irradiance.

    Electra 144 uses the reading as it is. The other models split it into beam and diffuse (Erbs) and project both.
    """
    if model == "electra144":
        return horizontal_wm2
    from pvlib import irradiance

    split = irradiance.erbs(horizontal_wm2, 90 - sun.elevation_deg, day_of_year)
    # IEEE 738 has no light from the ground.
    return _on_cylinder(sun, split["dni"], split["dhi"], albedo if model == "cigre601" else 0.0)


def from_clear_sky(model: Model, sun: SunOnLine, altitude_m: float, albedo: float, clearness: float = 1.0) -> Array:
    """Return the irradiance on the conductor under the model's clear sky, in W/m².

    Electra 144 defines no clear sky, so it takes that of CIGRE TB 601 on a horizontal surface.
    """
    if model == "ieee738":
        thin_air = 1 + 1.148e-4 * altitude_m - 1.108e-8 * altitude_m**2
        flux_wm2: Array = polyval(sun.elevation_deg.clip(0), _IEEE_CLEAR_SKY).clip(0)
        return thin_air * flux_wm2 * sun.sine_of_incidence
    height = sun.sine_of_elevation
    at_sea_level_wm2 = clearness * 1280 * height / (height + 0.314)
    beam_wm2 = np.where(height > 0, at_sea_level_wm2 + (1367 - at_sea_level_wm2) * 1.4e-4 * altitude_m, 0).clip(0)
    diffuse_wm2 = (430.5 - 0.3288 * beam_wm2) * height
    if model == "electra144":
        return beam_wm2 * height + diffuse_wm2
    return _on_cylinder(sun, beam_wm2, diffuse_wm2, albedo)


def _on_cylinder(sun: SunOnLine, beam_wm2: Array, diffuse_wm2: Array, albedo: Values) -> Array:
    """Return the irradiance on a conductor from the beam, the sky and the ground's reflection (CIGRE TB 601)."""
    reflected = np.pi / 2 * albedo
    return beam_wm2 * (sun.sine_of_incidence + reflected * sun.sine_of_elevation) + diffuse_wm2 * (1 + reflected)
