"""One conductor and the same synthetic weather, stated for us, for linerate and for thermohl."""

import linerate
import numpy as np
from thermohl import solver

from analysis import conductors, thermal

ALTITUDE_M = 600.0
DRAKE = conductors.get("Drake").updated({"ac_resistance_25c_ohm_m": 7.283e-5, "ac_resistance_75c_ohm_m": 8.688e-5})


def random_weather(hours, seed=0):
    rng = np.random.default_rng(seed)
    return thermal.Weather(
        air_temperature_c=rng.uniform(-10, 42, hours),
        wind_speed_ms=np.where(rng.random(hours) < 0.1, 0, 3 * rng.weibull(1.6, hours)),
        attack_angle_deg=rng.uniform(0, 90, hours),
        irradiance_wm2=rng.uniform(-1000, 1100, hours).clip(0),
        altitude_m=ALTITUDE_M,
    )


def linerate_model(weather, model):
    """With our irradiance on the conductor in place of its own sky. The line runs north."""
    conductor = linerate.Conductor(
        core_diameter=0.0104,
        conductor_diameter=DRAKE.diameter_m,
        outer_layer_strand_diameter=DRAKE.strand_diameter_m,
        emissivity=DRAKE.emissivity,
        solar_absorptivity=DRAKE.absorptivity,
        temperature1=25,
        temperature2=75,
        resistance_at_temperature1=DRAKE.ac_resistance_25c_ohm_m,
        resistance_at_temperature2=DRAKE.ac_resistance_75c_ohm_m,
        aluminium_cross_section_area=float("nan"),
        constant_magnetic_effect=1,
        current_density_proportional_magnetic_effect=0,
        max_magnetic_core_relative_resistance_increase=1,
    )
    towers = [linerate.Tower(longitude=0, latitude=latitude, altitude=ALTITUDE_M) for latitude in (0, 0.003)]
    air = linerate.Weather(weather.air_temperature_c, np.radians(weather.attack_angle_deg), weather.wind_speed_ms, 0)

    class GivenSun({"cigre601": linerate.Cigre601, "ieee738": linerate.IEEE738}[model]):
        def compute_solar_heating(self, *_, **__):
            return DRAKE.absorptivity * DRAKE.diameter_m * weather.irradiance_wm2

    return GivenSun(linerate.Span(conductor, *towers, 1), air, np.datetime64("2020-01-01"), max_reynolds_number=5e4)


def thermohl_solver(weather, current_a=0.0):
    """By IEEE 738, the standard that all three share."""
    return solver.ieee(
        {
            "altitude": ALTITUDE_M,
            "ambient_temperature": weather.air_temperature_c,
            "wind_speed": weather.wind_speed_ms,
            "wind_azimuth": weather.attack_angle_deg,
            "solar_irradiance": weather.irradiance_wm2,
            "transit": current_a,
            "outer_diameter": DRAKE.diameter_m,
            "temp_low": 25.0,
            "temp_high": 75.0,
            "linear_resistance_temp_low": DRAKE.ac_resistance_25c_ohm_m,
            "linear_resistance_temp_high": DRAKE.ac_resistance_75c_ohm_m,
        }
    )
