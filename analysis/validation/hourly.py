"""These cases compare thermal risk over a year of real hourly weather with the linerate library."""

from collections.abc import Iterator

import numpy as np

from analysis import conductors, thermal
from analysis.stations.example import example
from analysis.validation.case import Case

CURRENT_A = 800
MAX_TEMPERATURE_C = 75
ALTITUDE_M = 600
_SOURCE = "the linerate library, on the US National Renewable Energy Laboratory's typical weather year for Greensboro"
# The share of hours over the design temperature, and the rating at 15 % risk in A.
TARGETS = {"cigre601": (0.05183, 993.4), "ieee738": (0.04726, 983.4)}
_STANDARDS = {"cigre601": "CIGRE TB 601", "ieee738": "IEEE 738"}


def weather() -> thermal.Weather:
    """Return the example station's hourly weather for a line that runs north.

    The global horizontal irradiance is taken as the irradiance on the conductor.
    """
    hours = example().records[["air_temperature_c", "wind_speed_ms", "wind_direction_deg", "irradiance_wm2"]]
    air_c, speed_ms, direction_deg, irradiance_wm2 = hours.fillna({"wind_direction_deg": 0}).dropna().to_numpy().T
    return thermal.Weather(
        air_temperature_c=air_c,
        wind_speed_ms=speed_ms,
        attack_angle_deg=90 - np.abs(direction_deg % 180 - 90),
        irradiance_wm2=irradiance_wm2,
        altitude_m=ALTITUDE_M,
    )


def cases() -> Iterator[Case]:
    """Yield the thermal risk and the rating by each of two heat balance models."""
    resistances = {"ac_resistance_25c_ohm_m": 7.283e-5, "ac_resistance_75c_ohm_m": 8.688e-5}
    drake = conductors.get("Drake").updated(resistances)
    hours = weather()
    for model in ("cigre601", "ieee738"):
        risk, rating_a = TARGETS[model]
        name = f"Drake conductor over one year, by {_STANDARDS[model]}"
        temperatures_c = thermal.temperature(drake, hours, current_a=CURRENT_A, model=model)
        yield Case(
            f"thermal.hourly_{model}_risk",
            f"{name}: share of hours above {MAX_TEMPERATURE_C} °C at {CURRENT_A} A",
            _SOURCE,
            published=None,
            target=risk,
            tolerance=0.02,
            computed=float(np.mean(temperatures_c > MAX_TEMPERATURE_C)),
        )
        ampacities_a = thermal.ampacity(drake, hours, max_temperature_c=MAX_TEMPERATURE_C, model=model)
        yield Case(
            f"thermal.hourly_{model}_rating_a",
            f"{name}: rating at 15 % thermal risk (A)",
            _SOURCE,
            published=None,
            target=rating_a,
            tolerance=0.005,
            computed=float(np.quantile(ampacities_a, 0.15)),
        )
