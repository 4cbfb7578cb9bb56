"""This module gives a conductor's resistance, and converts between AC and DC currents that heat it equally."""

from functools import cache, lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.constants import mu_0
from scipy.special import iv, kv

from analysis.arrays import Array
from analysis.conductors import Conductor

_LARGE_SECTION_M2 = 175e-6
_CORE_LOSS_PER_A = 2.319e-5
_FREQUENCY_HZ = 60  # At 50 Hz the skin effect is a third smaller.
_SKIN_AT_C = 75


def resistance_ohm_m(conductor: Conductor, temperature_c: Array) -> Array:
    """Return the DC resistance in Ω/m (Furtado 2008, eq. 2.4), or the AC resistance if the conductor states one."""
    cool = conductor.ac_resistance_25c_ohm_m
    hot = conductor.ac_resistance_75c_ohm_m
    if cool and hot:
        at_0c = cool - (hot - cool) / 2
        slope = (hot - cool) / 50
    else:
        slope = conductor.resistance_ohm_m * conductor.resistance_coefficient_per_k
        at_0c = conductor.resistance_ohm_m - 20 * slope
    return at_0c + slope * temperature_c


def alternating_current(conductor: Conductor, direct_a: Array) -> Array:
    """Return the alternating current, in A, that heats the conductor as much as this direct current."""
    if (ratio := _linear_ratio(conductor)) is None:
        direct, alternating = _small_conductor_densities()
        area_mm2 = conductor.area_m2 * 1e6
        return np.interp(direct_a / area_mm2, direct, alternating) * area_mm2
    constant, per_ampere = ratio
    return direct_a / np.sqrt(constant + per_ampere * direct_a)


def direct_current(conductor: Conductor, alternating_a: Array) -> Array:
    """Return the direct current, in A, that heats the conductor as much as this alternating current."""
    if (ratio := _linear_ratio(conductor)) is None:
        direct, alternating = _small_conductor_densities()
        area_mm2 = conductor.area_m2 * 1e6
        return np.interp(alternating_a / area_mm2, alternating, direct) * area_mm2
    constant, per_ampere = ratio
    half_slope = per_ampere * alternating_a / 2
    return alternating_a * (half_slope + np.sqrt(half_slope**2 + constant))


def _linear_ratio(conductor: Conductor) -> tuple[float, float] | None:
    """Return the ratio of AC to DC resistance, as a constant and a rise per DC ampere.

    These are Furtado 2008, eqs. 2.3, 2.6 and 2.7. Return None for a small steel-cored conductor, whose ratio is not
    linear.
    """
    if conductor.ac_resistance_25c_ohm_m and conductor.ac_resistance_75c_ohm_m:
        return 1.0, 0.0
    if conductor.ac_correction == "stranding":
        return _ratio_from_stranding(conductor)
    if conductor.steel_area_m2 == 0:
        return 1.0123, 0.0
    if conductor.aluminium_layers >= 3:
        return 1.0123, _CORE_LOSS_PER_A
    return (1.0045, 0.09e-6) if conductor.area_m2 >= _LARGE_SECTION_M2 else None


def _ratio_from_stranding(conductor: Conductor) -> tuple[float, float] | None:
    """Return the ratio of AC to DC resistance from skin effect and core loss, as a constant and a rise per ampere.

    Layers are wound alternately left and right, so only an odd number magnetises the steel core. Return None for a
    single layer on steel, which has separate equations.
    """
    is_magnetised = conductor.steel_area_m2 > 0 and conductor.aluminium_layers % 2 == 1
    if is_magnetised and conductor.aluminium_layers == 1:
        return None
    hot_ohm_m = float(resistance_ohm_m(conductor, np.array(_SKIN_AT_C)))
    core_loss_per_a = _CORE_LOSS_PER_A if is_magnetised else 0.0
    return _skin_ratio(hot_ohm_m, conductor.steel_area_m2 / conductor.area_m2), core_loss_per_a


@lru_cache(maxsize=1024)
def _skin_ratio(direct_ohm_m: float, hollow_share: float) -> float:
    """Return the ratio of AC to DC resistance from skin effect, for a tube whose bore is this share of its section."""
    outer = np.sqrt(2j * _FREQUENCY_HZ * mu_0 / (direct_ohm_m * (1 - hollow_share)))
    inner = outer * np.sqrt(hollow_share)
    bore = iv(1, inner) / kv(1, inner) if hollow_share else 0
    impedance = outer / 2 * (iv(0, outer) + bore * kv(0, outer)) / (iv(1, outer) - bore * kv(1, outer))
    return float((1 - hollow_share) * impedance.real)


@cache
def _small_conductor_densities() -> tuple[Array, Array]:
    """Return matching DC and AC current densities in A/mm² (Furtado 2008, eqs. 2.8 to 2.11).

    The equations jump at their joints. Straight lines between these points bridge the jumps, so that each current
    rises strictly with the other.
    """
    direct = np.append(np.arange(0, 4, 0.02), 1e6)
    lower = polyval(direct, [25.62, -133.9, 288.8, -334.5, 226.5, -89.73, 19.31, -1.744])
    upper = polyval(direct, [2.978, -22.02, 24.87, -11.64, 2.973, -0.4135, 0.02445])
    ratio = np.select([direct <= 0.742, direct <= 2.486, direct <= 3.908], [1, 1 + 0.02 * lower, 1 + 0.02 * upper], 1.1)
    return direct, direct / np.sqrt(ratio)
