"""This module solves the steady heat balance of one conductor for its current or for its temperature."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import elementwise

from analysis.arrays import Array, Indices
from analysis.conductors import Conductor
from analysis.errors import InputError
from analysis.thermal.convection import CONVECTION, MODEL_NAMES, Cooling, Model
from analysis.thermal.resistance import alternating_current, direct_current, resistance_ohm_m
from analysis.thermal.weather import Conditions, Weather, flatten, pick

STEFAN_BOLTZMANN = 5.6704e-8
HOTTEST_C = 1200.0
_BLOCK_HOURS = 8192  # A block's temporary arrays stay in the processor's cache.
_TOLERANCE_K = 0.002


class HeatTerms(NamedTuple):
    """The four terms of a conductor's heat balance, in W/m."""

    joule: Array
    solar: Array
    convection: Array
    radiation: Array


def kelvin(temperature_c: Array) -> Array:
    """Convert a temperature from °C to K."""
    return temperature_c + 273.15


def solar_heating(conductor: Conductor, irradiance_wm2: Array) -> Array:
    """Return the sunlight absorbed per metre, in W/m (Furtado 2008, eq. 2.13)."""
    return conductor.absorptivity * conductor.diameter_m * irradiance_wm2


def emitted_radiation(conductor: Conductor, temperature_c: Array) -> Array:
    """Return the heat radiated per metre, in W/m (Furtado 2008, eq. 2.24).

    The net loss is this less the same function at the air's temperature.
    """
    return np.pi * conductor.diameter_m * conductor.emissivity * STEFAN_BOLTZMANN * (kelvin(temperature_c) ** 2) ** 2


def net_cooling(conductor: Conductor, weather: Conditions, model: Model) -> Cooling:
    """Return a function of the conductor's temperature that gives convection plus radiation less sunlight, in W/m."""
    convection = _convection(conductor, weather, model)
    received = solar_heating(conductor, weather.irradiance_wm2) + emitted_radiation(
        conductor, weather.air_temperature_c
    )
    return lambda temperature_c: convection(temperature_c) + emitted_radiation(conductor, temperature_c) - received


def ampacity(
    conductor: Conductor, weather: Weather, *, max_temperature_c: ArrayLike, model: Model = "electra144"
) -> Array:
    """Return the AC current, in A, that holds one conductor at this temperature.

    The current is 0 where the air and the sun alone heat the conductor to that temperature.
    """

    def solve(conditions: Conditions, limit_c: Array) -> Array:
        spare_wm = np.maximum(net_cooling(conductor, conditions, model)(limit_c), 0)
        return alternating_current(conductor, np.sqrt(spare_wm / resistance_ohm_m(conductor, limit_c)))

    return in_blocks(solve, weather, max_temperature_c)


def temperature(conductor: Conductor, weather: Weather, *, current_a: ArrayLike, model: Model = "electra144") -> Array:
    """Return the steady temperature, in °C and to 0.01 K, of one conductor at this AC current.

    It is infinite where there is no balance below 1200 °C, long after aluminium has melted.
    """

    def heating(amperes: Array) -> Array:
        return direct_current(conductor, np.abs(amperes)) ** 2

    solved_c = in_blocks(
        lambda hours, amperes: _by_secant(conductor, hours, heating(amperes), model), weather, current_a
    )
    flat = np.atleast_1d(solved_c).ravel()
    if len(unsettled := np.flatnonzero(np.isnan(flat))):
        conditions, amperes, _ = flatten(weather, current_a)
        flat[unsettled] = _by_bracket(conductor, conditions, heating(amperes), model, unsettled)
    return flat.reshape(np.shape(solved_c))[()]


def heat_terms(
    conductor: Conductor, weather: Weather, *, temperature_c: float, current_a: float, model: Model = "electra144"
) -> HeatTerms:
    """Return each term of the heat balance at a given conductor temperature and AC current."""
    conditions, conductor_c, _ = flatten(weather, temperature_c)
    with np.errstate(divide="ignore"):
        convection = _convection(conductor, conditions, model)(conductor_c)
    return HeatTerms(
        joule=direct_current(conductor, np.array([current_a])) ** 2 * resistance_ohm_m(conductor, conductor_c),
        solar=solar_heating(conductor, conditions.irradiance_wm2),
        convection=convection,
        radiation=emitted_radiation(conductor, conductor_c)
        - emitted_radiation(conductor, conditions.air_temperature_c),
    )


def in_blocks(solve: Callable[[Conditions, Array], Array], weather: Weather, argument: ArrayLike) -> Array:
    """Apply `solve` to a block of hours at a time, and give the answers the shape of the inputs."""
    conditions, values, shape = flatten(weather, argument)
    answers = np.empty(shape).ravel()
    with np.errstate(all="ignore"):  # Calm air is log(0), and a trial step may overshoot.
        for start in range(0, len(answers), _BLOCK_HOURS):
            block = slice(start, start + _BLOCK_HOURS)
            answers[block] = solve(conditions.at(block), pick(values, block))
    return answers.reshape(shape)[()]


def _convection(conductor: Conductor, weather: Conditions, model: Model) -> Cooling:
    """Return the model's convective cooling in W/m, as a function of the conductor's temperature."""
    if model not in CONVECTION:
        raise InputError(f"There is no thermal model '{model}'. Choose one of: {', '.join(MODEL_NAMES)}.")
    return CONVECTION[model](conductor, weather)


def _by_secant(conductor: Conductor, weather: Conditions, direct_squared: Array, model: Model) -> Array:
    """Return each hour's steady temperature in °C by the secant method, or NaN where it did not converge.

    `direct_squared` is the square of the equivalent direct current.
    """
    cooling = net_cooling(conductor, weather, model)
    air_c = weather.air_temperature_c
    # At the air's temperature nothing cools, so the first point is free.
    previous_c = air_c
    previous_wm = -solar_heating(conductor, weather.irradiance_wm2) - direct_squared * resistance_ohm_m(
        conductor, air_c
    )
    trial_c = air_c - previous_wm / (conductor.diameter_m * (45 + 25 * weather.wind_speed_ms) - 0.005 * previous_wm)
    for step in range(8):
        surplus_wm = cooling(trial_c) - direct_squared * resistance_ohm_m(conductor, trial_c)
        # The small term leaves an hour that has already settled where it is, instead of dividing 0 by 0.
        change_k = surplus_wm * (trial_c - previous_c) / (surplus_wm - previous_wm + 1e-13)
        previous_c = trial_c
        previous_wm = surplus_wm
        trial_c = trial_c - change_k
        if step >= 2 and np.count_nonzero(np.abs(change_k) > _TOLERANCE_K) <= len(change_k) // 2000:
            break
    settled = (np.abs(change_k) <= _TOLERANCE_K) & (np.abs(surplus_wm) < 1) & (trial_c >= air_c) & (trial_c < HOTTEST_C)
    return np.where(settled, trial_c, np.nan)


def _by_bracket(
    conductor: Conductor, weather: Conditions, direct_squared: Array, model: Model, hours: Indices
) -> Array:
    """Return the steady temperature in °C in the given hours by bracketing, which is slower than the secant method.

    The temperature is infinite where there is no balance below 1200 °C.
    """

    def surplus(temperature_c: Array, which: Indices) -> Array:
        joule_wm = pick(direct_squared, which) * resistance_ohm_m(conductor, temperature_c)
        return net_cooling(conductor, weather.at(which), model)(temperature_c) - joule_wm

    with np.errstate(all="ignore"):
        at_hottest = surplus(np.full(len(hours), HOTTEST_C), hours)
        solved_c = np.where(at_hottest <= 0, np.inf, np.nan)
        if len(solvable := hours[at_hottest > 0]):
            bracket = pick(weather.air_temperature_c, solvable) - 1, np.array([HOTTEST_C])
            root = elementwise.find_root(surplus, bracket, args=(solvable,), tolerances={"xatol": _TOLERANCE_K})
            solved_c[at_hottest > 0] = np.where(root.success, root.x, np.nan)
    return solved_c
