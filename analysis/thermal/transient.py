"""This module calculates how a conductor heats up over time, and the current that it can carry for a short time."""

from typing import NamedTuple

import numpy as np
from scipy import integrate

from analysis.arrays import Array
from analysis.conductors import Conductor
from analysis.thermal.balance import in_blocks, net_cooling
from analysis.thermal.convection import Model
from analysis.thermal.resistance import alternating_current, direct_current, resistance_ohm_m
from analysis.thermal.weather import Conditions, Weather, flatten

_SEGMENTS = 10
_ITERATIONS = 5


class Heating(NamedTuple):
    """A conductor's temperature at each time after a step in current."""

    seconds: Array
    temperature_c: Array


def heat_capacity(conductor: Conductor, temperature_c: Array) -> Array:
    """Return the conductor's heat capacity per metre, in J/(m K) (CIGRE TB 601)."""
    metal = conductor.metals
    specific_jkgk = metal.specific_heat_jkgk * (1 + metal.specific_heat_rise_per_k * (temperature_c - 20))
    aluminium = (conductor.mass_kg_m - conductor.steel_mass_kg_m) * specific_jkgk
    return aluminium + conductor.steel_mass_kg_m * 481 * (1 + 1e-4 * (temperature_c - 20))


def heating_curve(
    conductor: Conductor, weather: Weather, *, start_c: float, current_a: float, duration_s: float, model: Model
) -> Heating:
    """Return the conductor's temperature over time after the current steps to a new value, in constant weather."""
    conditions, amperes, _ = flatten(weather, current_a)
    direct_squared = direct_current(conductor, amperes) ** 2
    seconds = np.linspace(0, duration_s, 61)
    with np.errstate(divide="ignore"):
        cooling = net_cooling(conductor, conditions, model)

        def warming(_: float, temperature_c: Array) -> Array:
            surplus_wm = direct_squared * resistance_ohm_m(conductor, temperature_c) - cooling(temperature_c)
            return surplus_wm / heat_capacity(conductor, temperature_c)

        solution = integrate.solve_ivp(warming, (0, duration_s), [start_c], t_eval=seconds, rtol=1e-7, atol=1e-7)
    return Heating(seconds, solution.y[0])


def transient_ampacity(
    conductor: Conductor, weather: Weather, *, start_c: Array, limit_c: float, duration_s: float, model: Model
) -> Array:
    """Return the AC current, in A, that heats a conductor from `start_c` to `limit_c` in the given time.

    A conductor that starts at or above the limit gets its steady ampacity.
    """

    def solve(conditions: Conditions, initial_c: Array) -> Array:
        initial_c = np.minimum(initial_c, limit_c - 1e-6)
        temperatures_c = initial_c + (limit_c - initial_c) * np.linspace(0, 1, _SEGMENTS + 1)[:, None]
        cooling = net_cooling(conductor, conditions, model)
        cooling_wm = np.array([cooling(level_c) for level_c in temperatures_c])
        stored_jm = heat_capacity(conductor, (temperatures_c[1:] + temperatures_c[:-1]) / 2) * np.diff(
            temperatures_c, axis=0
        )
        direct_squared = _direct_squared(cooling_wm, resistance_ohm_m(conductor, temperatures_c), stored_jm, duration_s)
        return alternating_current(conductor, np.sqrt(np.maximum(direct_squared, 0)))

    return in_blocks(solve, weather, start_c)


def _direct_squared(cooling_wm: Array, resistance: Array, stored_jm: Array, duration_s: float) -> Array:
    """Return the square of the direct current that heats a conductor through a series of temperatures in a given time.

    The arrays have a row for each temperature level, or for each step between levels in the case of `stored_jm`.
    Integrating over temperature instead of time evaluates the cooling only once per level.

    The net heating is taken as straight between levels, which makes each segment's time a logarithm. Were it straight
    throughout, the current would follow from one time constant; a few rounds refit that constant to the segments.
    """
    steady: Array = (cooling_wm / resistance).max(axis=0)
    spare_wm = np.maximum(steady * resistance - cooling_wm, 0)
    headroom = np.maximum(spare_wm[0] / resistance[0], 1e-9)
    time_constant_s = stored_jm.sum(axis=0) / (headroom * resistance[0])
    for _ in range(_ITERATIONS):
        extra = np.maximum(headroom / np.expm1(duration_s / time_constant_s), 1e-9 * headroom)
        heating_wm = spare_wm + extra * resistance
        ratio = heating_wm[:-1] / heating_wm[1:] - 1
        slowing = np.where(np.abs(ratio) > 1e-9, np.log1p(ratio) / ratio, 1)
        time_constant_s = (stored_jm * slowing / heating_wm[1:]).sum(axis=0) / np.log1p(headroom / extra)
    above_steady: Array = headroom / np.expm1(duration_s / time_constant_s)
    return steady + above_steady
