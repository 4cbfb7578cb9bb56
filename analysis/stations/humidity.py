"""This module calculates the relative humidity from the dew point or from the wet-bulb temperature."""

import numpy as np

from analysis.arrays import Array

_SEA_LEVEL_HPA = 1013.25


def from_dew_point(air_c: Array, dew_point_c: Array) -> Array:
    """Return the relative humidity in %, from the air temperature and the dew point."""
    return (100 * _saturation_hpa(dew_point_c) / _saturation_hpa(air_c)).round(1)


def from_wet_bulb(air_c: Array, wet_bulb_c: Array, pressure_hpa: Array) -> Array:
    """Return the relative humidity in %, by Ferrel's formula for a ventilated psychrometer (Esmeraldo 1976).

    The source's constants, 0.000367 and 1 / 1571, are per °F. They are multiplied by 1.8 here.
    """
    air_c = air_c.clip(-100, 100)
    wet_bulb_c = wet_bulb_c.clip(-100, 100)
    psychrometer_per_c = 1.8 * 0.000367 * (1 + 1.8 * wet_bulb_c / 1571)
    vapour_hpa = _saturation_hpa(wet_bulb_c) - psychrometer_per_c * pressure_hpa * (air_c - wet_bulb_c)
    return (100 * vapour_hpa / _saturation_hpa(air_c)).round(1)


def standard_pressure_hpa(altitude_m: float) -> float:
    """Return the pressure of the standard atmosphere at an altitude."""
    return float(_SEA_LEVEL_HPA * (1 - 2.25577e-5 * altitude_m) ** 5.25588)


def _saturation_hpa(temperature_c: Array) -> Array:
    """Return the saturation vapour pressure, by the Magnus formula with Alduchov and Eskridge's (1996) constants."""
    temperature_c = temperature_c.clip(-100, 100)
    return 6.1094 * np.exp(17.625 * temperature_c / (243.04 + temperature_c))
