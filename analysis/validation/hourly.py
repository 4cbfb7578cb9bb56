"""Thermal risk over a real year of hours, beside linerate on the same hours."""

from collections.abc import Iterator

import numpy as np

from analysis import conductors, thermal
from analysis.stations.example import example
from analysis.validation.case import Case

CURRENT_A, MAX_TEMPERATURE_C, ALTITUDE_M = 800, 75, 600
_SOURCE = "linerate, on NREL's typical year for Greensboro"
# The share of hours over the design temperature, and the rating at 15 % risk in A.
TARGETS = {"cigre601": (0.05183, 993.4), "ieee738": (0.04726, 983.4)}
_STANDARDS = {"cigre601": "TB 601", "ieee738": "IEEE 738"}


def weather() -> thermal.Weather:
    """On a line that runs north, with the global irradiance taken as that on the conductor."""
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
    resistances = {"ac_resistance_25c_ohm_m": 7.283e-5, "ac_resistance_75c_ohm_m": 8.688e-5}
    drake, hours = conductors.get("Drake").updated(resistances), weather()
    for model in ("cigre601", "ieee738"):
        (risk, rating_a), name = TARGETS[model], f"Drake over a year, {_STANDARDS[model]}"
        temperatures_c = thermal.temperature(drake, hours, current_a=CURRENT_A, model=model)
        text, ours = f"{name}: share of hours too hot at {CURRENT_A} A", np.mean(temperatures_c > MAX_TEMPERATURE_C)
        yield Case(f"thermal.hourly_{model}_risk", text, _SOURCE, None, risk, 0.02, float(ours))
        ampacities_a = thermal.ampacity(drake, hours, max_temperature_c=MAX_TEMPERATURE_C, model=model)
        text, ours = f"{name}: rating at 15 % risk (A)", np.quantile(ampacities_a, 0.15)
        yield Case(f"thermal.hourly_{model}_rating_a", text, _SOURCE, None, rating_a, 0.005, float(ours))
