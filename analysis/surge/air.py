"""The effect of weather on the air's insulation strength and on string swing (Esmeraldo 1976, chapter 1)."""

import numpy as np

from analysis.arrays import Array, Values
from analysis.conductors.conductor import Conductor
from analysis.surge.inputs import Reference

SEA_LEVEL_HPA = 1013.25
_REFERENCE_C_AND_GM3 = {"ansi": (25, 15), "iec": (20, 11)}
# The share of the wind's pressure that acts on a whole span, from the Hornisgrinde tests.
_WINDS_MS = (0.894, 2.235, 4.47, 8.94, 13.41, 17.88, 22.35, 26.82, 31.29, 35.76, 40.23, 44.7)
_EFFECTIVENESS = (2.346, 1.126, 0.704, 0.588, 0.581, 0.498, 0.435, 0.389, 0.363, 0.340, 0.332, 0.332)
_VALLEY_ALLOWANCE = 1.1
HIGHEST_TESTED_WIND_MS = _WINDS_MS[-1]


def standard_pressure_hpa(altitude_m: float) -> float:
    """Return the air pressure at this altitude in the International Standard Atmosphere."""
    return float(SEA_LEVEL_HPA * (1 - 2.25577e-5 * altitude_m) ** 5.25588)


def absolute_humidity_gm3(temperature_c: Values, relative_humidity_pct: Values) -> Array:
    """Return the absolute humidity of the air, by the Magnus formula over water."""
    vapour_hpa = relative_humidity_pct / 100 * 6.112 * np.exp(17.62 * temperature_c / (243.12 + temperature_c))
    return np.asarray(216.7 * vapour_hpa / (273.15 + temperature_c))


def relative_strength(pressure_hpa: Values, temperature_c: Values, humidity_gm3: Values, reference: Reference) -> Array:
    """Return the relative insulation strength: the relative air density divided by the humidity factor."""
    reference_c, reference_gm3 = _REFERENCE_C_AND_GM3[reference]
    density = pressure_hpa / SEA_LEVEL_HPA * (273 + reference_c) / (273 + temperature_c)
    return np.asarray(density / (1 + 0.009 * (reference_gm3 - humidity_gm3)))


def swing_deg(wind_ms: Array, conductor: Conductor, weight_span_ratio: float) -> Array:
    """Return the swing angle of an I string, with the sign of the wind.

    `wind_ms` is the wind across the line at conductor height, and `weight_span_ratio` is weight span over wind span.
    """
    lightness = conductor.diameter_m / conductor.mass_kg_m / weight_span_ratio
    speed_ms = np.abs(wind_ms)
    slope = np.interp(speed_ms, _WINDS_MS, _EFFECTIVENESS) * lightness * 0.05832 * speed_ms * wind_ms
    angle_deg: Array = (_VALLEY_ALLOWANCE * np.degrees(np.arctan(slope))).clip(-90, 90)
    return angle_deg
