"""Convective cooling by three standards.

Each model takes the conductor and the weather, works out once what does not depend on the conductor's temperature,
and returns the cooling in W/m as a function of that temperature. Nusselt numbers are compared as logarithms, where a
power law is a straight line: a solver's step then costs two logarithms and one exponential.
"""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Literal

import numpy as np

from analysis.arrays import Array, Values
from analysis.conductors import Conductor
from analysis.thermal.weather import Conditions, folded

Model = Literal["electra144", "cigre601", "ieee738"]
Cooling = Callable[[Array], Array]
PowerLaws = tuple[tuple[float, float], ...]

GRAVITY_MS2 = 9.807
LOW_WIND_MS = 0.5
# This variant is no standard, and users cannot choose it. It measures what Electra 144 leaves out.
ELECTRA_IN_THIN_AIR = "electra144_in_thin_air"
_NATURAL_ELECTRA: PowerLaws = ((0.850, 0.188), (0.480, 0.250))
_NATURAL_601: PowerLaws = ((1.02, 0.148), *_NATURAL_ELECTRA)


def electra144(conductor: Conductor, weather: Conditions, *, in_thin_air: bool = False) -> Cooling:
    """Return the convective cooling by CIGRE's Electra 144 (Furtado 2008, eqs. 2.14 to 2.23).

    The standard allows for altitude in forced convection only. `in_thin_air` extends that to natural convection.
    """
    diameter_m = conductor.diameter_m
    air_c = weather.air_temperature_c
    forced = _forced_laws(conductor.strand_diameter_m / (2 * (diameter_m - 2 * conductor.strand_diameter_m)))
    relative_density = np.exp(-1.16e-4 * weather.altitude_m)
    flow_m2s = relative_density * weather.wind_speed_ms * diameter_m
    buoyancy = diameter_m**3 * GRAVITY_MS2 * (relative_density**2 if in_thin_air else 1.0)
    # A light wind has no steady direction and counts as 45°, which always beats the floor of eq. 2.22.
    direction = _log_angle_factor(np.where(weather.wind_speed_ms < LOW_WIND_MS, 45.0, weather.attack_angle_deg))

    def cooling(temperature_c: Array) -> Array:
        rise_k = temperature_c - air_c
        film_c = (temperature_c + air_c) * 0.5
        viscosity_m2s = 1.32e-5 + 9.5e-8 * film_c
        conductivity_wmk = 2.42e-2 + 7.2e-5 * film_c
        prandtl = 0.715 - 2.5e-4 * film_c
        grashof = buoyancy * np.abs(rise_k) / ((film_c + 273) * viscosity_m2s**2)
        log_nusselt = np.maximum(
            _log_power_law(flow_m2s / viscosity_m2s, forced) + direction,
            _log_power_law(grashof * prandtl, _NATURAL_ELECTRA),
        )
        return np.pi * conductivity_wmk * rise_k * np.exp(log_nusselt)

    return cooling


def cigre601(conductor: Conductor, weather: Conditions) -> Cooling:
    """Return the convective cooling of a stranded conductor by CIGRE Technical Brochure 601."""
    diameter_m = conductor.diameter_m
    air_c = weather.air_temperature_c
    forced = _forced_laws(conductor.strand_diameter_m / (2 * (diameter_m - conductor.strand_diameter_m)))
    density_at_0c = _air_density_at_0c(weather.altitude_m)
    flow_m2s = weather.wind_speed_ms * diameter_m
    direction = _log_angle_factor(weather.attack_angle_deg)
    slope = np.log1p(-1.76e-6 * np.abs(weather.slope_deg) ** 2.5)

    def cooling(temperature_c: Array) -> Array:
        rise_k = temperature_c - air_c
        film_c = (temperature_c + air_c) * 0.5
        conductivity_wmk = 2.368e-2 + film_c * (7.23e-5 - 2.763e-8 * film_c)
        viscosity_pas = 17.239e-6 + film_c * (4.635e-8 - 2.03e-11 * film_c)
        viscosity_m2s = viscosity_pas * (1 + 0.00367 * film_c) / density_at_0c
        grashof = diameter_m**3 * GRAVITY_MS2 * np.abs(rise_k) / ((film_c + 273.15) * viscosity_m2s**2)
        prandtl = 1005 * viscosity_pas / conductivity_wmk
        log_nusselt = np.maximum(
            _log_power_law(flow_m2s / viscosity_m2s, forced) + direction,
            _log_power_law(grashof * prandtl, _NATURAL_601) + slope,
        )
        return np.pi * conductivity_wmk * rise_k * np.exp(log_nusselt)

    return cooling


def ieee738(conductor: Conductor, weather: Conditions) -> Cooling:
    """Return the convective cooling by IEEE 738: the largest of the low-wind, high-wind and still-air laws."""
    diameter_m = conductor.diameter_m
    air_c = weather.air_temperature_c
    density_at_0c = _air_density_at_0c(weather.altitude_m)
    flow_m2s = weather.wind_speed_ms * diameter_m
    sine = np.sin(np.radians(folded(weather.attack_angle_deg)))
    cosine = np.sqrt(1 - sine**2)
    direction = 1.194 - cosine + 0.194 * (1 - 2 * sine**2) + 0.368 * 2 * sine * cosine

    def cooling(temperature_c: Array) -> Array:
        rise_k = temperature_c - air_c
        film_c = (temperature_c + air_c) * 0.5
        conductivity_wmk = 2.424e-2 + film_c * (7.477e-5 - 4.407e-9 * film_c)
        film_k = film_c + 273
        viscosity_pas = 1.458e-6 * film_k * np.sqrt(film_k) / (film_c + 383.4)
        density = density_at_0c / (1 + 0.00367 * film_c)
        log_reynolds = np.log(flow_m2s * density / viscosity_pas)
        forced = np.maximum(1.01 + 1.35 * np.exp(0.52 * log_reynolds), 0.754 * np.exp(0.6 * log_reynolds))
        natural = 3.645 * diameter_m**0.75 * np.sqrt(density * np.sqrt(np.abs(rise_k)))
        heat: Array = np.maximum(direction * conductivity_wmk * forced, natural) * rise_k
        return heat

    return cooling


CONVECTION: Mapping[str, Callable[[Conductor, Conditions], Cooling]] = {
    "electra144": electra144,
    "cigre601": cigre601,
    "ieee738": ieee738,
    ELECTRA_IN_THIN_AIR: partial(electra144, in_thin_air=True),
}
MODEL_NAMES: Mapping[Model, str] = {
    "electra144": "CIGRE (Electra 144)",
    "cigre601": "CIGRE TB 601",
    "ieee738": "IEEE 738",
}


def _forced_laws(roughness: float) -> PowerLaws:
    """Return the factors and powers of the Nusselt number in forced convection (Furtado 2008, table 2.1)."""
    return (0.641, 0.471), ((0.048, 0.800) if roughness > 0.05 else (0.178, 0.633))


def _log_power_law(x: Array, laws: PowerLaws) -> Array:
    """Return the log of the largest `factor * x ** power`.

    The tables change law where two cross, to within 0.4 %; taking the largest leaves no step for a solver to trip on.
    """
    log_x = np.log(x)
    return reduce(np.maximum, (np.log(factor) + power * log_x for factor, power in laws))


def _log_angle_factor(attack_angle_deg: Array) -> Array:
    """Return the log of the factor by which an oblique wind cools less than a crosswind (Furtado 2008, eq. 2.21).

    Single precision is ample here, and makes a whole rating a fifth quicker.
    """
    sine = np.sin(np.radians(folded(attack_angle_deg).astype(np.float32)))
    shallow = sine <= np.sin(np.radians(24))
    log_sine = np.log(sine)
    factor = 0.42 + np.where(shallow, 0.68 * np.exp(1.08 * log_sine), 0.58 * np.exp(0.9 * log_sine))
    return np.log(factor).astype(np.float64)


def _air_density_at_0c(altitude_m: Array) -> Values:
    """Return the density of air at 0 °C at this altitude, in kg/m³."""
    return 1.293 + altitude_m * (-1.525e-4 + 6.379e-9 * altitude_m)
