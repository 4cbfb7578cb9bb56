"""These cases are worked examples of the conductor heat balance.

The examples from the standards are taken as the linerate and thermohl projects quote them.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis import conductors, thermal
from analysis.thermal.convection import MODEL_NAMES, Model
from analysis.thermal.sunlight import SunOnLine, from_clear_sky
from analysis.thermal.transient import heating_curve
from analysis.validation.case import Case


def cases() -> Iterator[Case]:
    """Yield the cases for steady-state temperature, ampacity and transient temperature."""
    yield Case(
        "thermal.zebra_temperature_c",
        "Temperature of Zebra conductor at 600 A, by CIGRE (Electra 144) (°C)",
        "Furtado 2008, section 2.2.5",
        published=58.62,
        target=58.693,
        tolerance=0.003,
        computed=_zebra_temperature_c(),
        reason="The source keeps the Nusselt number from its first guess of the conductor temperature, whereas "
        "Linerisk updates it.",
    )
    summer_sun = _sun(latitude_deg=30, solar_time="2016-06-10 11:00", line_azimuth_deg=90)
    autumn_sun = _sun(latitude_deg=50, solar_time="2016-10-03 14:00", line_azimuth_deg=0)
    example_a = thermal.Weather(
        air_temperature_c=40,
        wind_speed_ms=0.61,
        attack_angle_deg=60,
        irradiance_wm2=from_clear_sky("cigre601", summer_sun, altitude_m=0, albedo=0.1),
    )
    example_b = thermal.Weather(
        air_temperature_c=20,
        wind_speed_ms=1.66,
        attack_angle_deg=80,
        irradiance_wm2=from_clear_sky("cigre601", autumn_sun, altitude_m=500, albedo=0.15, clearness=0.5),
        altitude_m=500,
        slope_deg=10,
    )
    ieee_sun_wm2 = from_clear_sky("ieee738", summer_sun, altitude_m=0, albedo=0)
    ieee_example = thermal.Weather(air_temperature_c=40, wind_speed_ms=0.61, irradiance_wm2=ieee_sun_wm2)
    yield _ampacity("cigre601_a", "example A", "cigre601", _drake(0.0281, 0.0044, 0.8), example_a, 976)
    yield _ampacity("cigre601_b", "example B", "cigre601", _drake(0.0281, 0.0022, 0.9), example_b, 1504)
    yield _ampacity("ieee738_drake", "worked example", "ieee738", _drake(0.02814, 0.0044, 0.8), ieee_example, 1025)
    yield Case(
        "thermal.cigre601_transient_20min_c",
        "Temperature of Drake conductor after 20 minutes of changing load and wind (°C)",
        "CIGRE TB 601",
        published=51.233,
        target=51.233,
        tolerance=0.006,
        computed=_tracked_temperature_c(),
        reason="CIGRE Technical Brochure 601 integrates the temperature in Euler steps of one minute, which "
        "overshoot. Linerisk integrates it accurately.",
    )


def _ampacity(
    key: str, name: str, model: Model, drake: conductors.Conductor, weather: thermal.Weather, published: float
) -> Case:
    """Return the case that compares Drake's ampacity at 100 °C with a standard's worked example."""
    computed = thermal.ampacity(drake, weather, max_temperature_c=100, model=model).item()
    description = f"Ampacity of Drake conductor at 100 °C by {MODEL_NAMES[model]}, {name} (A)"
    return Case(f"thermal.{key}_ampacity_a", description, MODEL_NAMES[model], published, published, 0.003, computed)


def _drake(diameter_m: float, strand_diameter_m: float, emissivity: float) -> conductors.Conductor:
    """Return Drake conductor as the standards' examples define it, with absorptivity equal to emissivity."""
    sizes = {"diameter_m": diameter_m, "strand_diameter_m": strand_diameter_m}
    resistances = {"ac_resistance_25c_ohm_m": 7.283e-5, "ac_resistance_75c_ohm_m": 8.688e-5}
    return conductors.get("Drake", emissivity=emissivity, absorptivity=emissivity).updated(sizes | resistances)


def _sun(latitude_deg: float, solar_time: str, line_azimuth_deg: float) -> SunOnLine:
    """Return the sun's position relative to the line, from solar time and Cooper's declination as in the standards."""
    from pvlib import solarposition

    time = pd.Timestamp(solar_time)
    angles = np.radians([latitude_deg]), np.radians([15.0 * (time.hour - 12)])
    declination = solarposition.declination_cooper69(time.day_of_year)
    zenith = solarposition.solar_zenith_analytical(*angles, declination)
    azimuth = solarposition.solar_azimuth_analytical(*angles, declination, zenith)
    return SunOnLine(90 - np.degrees(zenith), np.degrees(azimuth) - line_azimuth_deg)


def _tracked_temperature_c() -> float:
    """Return the conductor temperature after the two 10-minute steps of CIGRE TB 601's transient example."""
    resistances = {"ac_resistance_25c_ohm_m": 7.27e-5, "ac_resistance_75c_ohm_m": 8.72e-5}
    drake = _drake(0.028143, 0.0044, 0.8).updated({**resistances, "mass_kg_m": 1.6279, "steel_mass_kg_m": 0.5119})
    before = thermal.Weather(air_temperature_c=24, wind_speed_ms=1.9, attack_angle_deg=55)
    conductor_c = float(thermal.temperature(drake, before, current_a=802, model="cigre601"))
    for air_c, wind_ms, attack_deg, current_a in ((23.7, 1.7, 62, 819), (23.5, 0.8, 37, 856)):
        weather = thermal.Weather(air_temperature_c=air_c, wind_speed_ms=wind_ms, attack_angle_deg=attack_deg)
        heating = heating_curve(
            drake, weather, start_c=conductor_c, current_a=current_a, duration_s=600, model="cigre601"
        )
        conductor_c = float(heating.temperature_c[-1])
    return conductor_c


def _zebra_temperature_c() -> float:
    """Return the steady-state temperature of Zebra conductor in the example of Furtado 2008."""
    # The example's own inputs: a hot resistance, with the expansion coefficient as its temperature coefficient.
    zebra = conductors.get("Zebra").updated(
        {"diameter_m": 0.0286, "resistance_ohm_m": 7.7422e-5, "resistance_coefficient_per_k": 18e-6}
    )
    weather = thermal.Weather(
        air_temperature_c=40, wind_speed_ms=2, attack_angle_deg=45, irradiance_wm2=980, altitude_m=1600
    )
    return float(thermal.temperature(zebra, weather, current_a=600))
