"""Worked examples of the heat balance."""

from collections.abc import Iterator

from analysis import conductors, thermal
from analysis.validation.case import Case


def cases() -> Iterator[Case]:
    yield Case(
        "thermal.zebra_temperature_c",
        "Zebra at 600 A by Electra 144 (°C)",
        "Furtado 2008, section 2.2.5",
        published=58.62,
        target=58.693,
        tolerance=0.003,
        computed=_zebra_temperature_c(),
        reason="The source keeps the Nusselt number that it found for a first guess of the temperature.",
    )


def _zebra_temperature_c() -> float:
    # The example's own inputs: a resistance that is already hot, and the expansion coefficient as its coefficient.
    zebra = conductors.get("Zebra").updated(
        {"diameter_m": 0.0286, "resistance_ohm_m": 7.7422e-5, "resistance_coefficient_per_k": 18e-6}
    )
    weather = thermal.Weather(
        air_temperature_c=40, wind_speed_ms=2, attack_angle_deg=45, irradiance_wm2=980, altitude_m=1600
    )
    return float(thermal.temperature(zebra, weather, current_a=600))
