"""This module tests a line's assumed conductor and design temperature against the figures in ONS's table.

Without this test, the lines whose assumptions are furthest from the truth would head the list of overloaded lines.
"""

from collections.abc import Collection
from functools import lru_cache

from analysis import formatting
from analysis.conductors import catalogue
from analysis.fleet.inputs import Facts
from analysis.fleet.ons import OnsLine
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather

_RESISTANCE_AT_C = 50.0
_RESISTANCE_RATIO = 1.15  # ONS does not state the temperature, and 20 to 75 °C spans nearly this much either way.
# Declared ratings in southern Brazil are close to deterministic ones in this weather.
_USUAL_WEATHER = Weather(air_temperature_c=30, wind_speed_ms=1, attack_angle_deg=90, irradiance_wm2=1000, altitude_m=0)
_RATING_RATIO = 1.2


def misfit(facts: Facts, assumed: Collection[str], ons_line: OnsLine) -> str:
    """Return why the assumed values cannot be those of this line, or an empty string if they can."""
    assert facts.conductor
    assert facts.bundle
    assert facts.max_temperature_c is not None
    phase = f"{facts.bundle} × {facts.conductor}"
    is_phase_assumed = "conductor" in assumed or "bundle" in assumed
    if is_phase_assumed and (stated_ohm_km := ons_line.resistance_ohm_km):
        assumed_ohm_km = _resistance_ohm_km(facts.conductor) / facts.bundle
        if not 1 / _RESISTANCE_RATIO <= stated_ohm_km / assumed_ohm_km <= _RESISTANCE_RATIO:
            return (
                f"ONS gives this line {stated_ohm_km:.3f} Ω/km, but {phase} has {assumed_ohm_km:.3f} Ω/km. The line "
                "probably has another conductor or bundle, so its declared rating is not checked."
            )
    # A bundle of one is always assumed when none is given, which must not excuse a line whose data the user entered.
    if ons_line.normal_a and ("conductor" in assumed or "max_temperature_c" in assumed):
        usual_a = facts.bundle * _usual_rating_a(facts.conductor, facts.max_temperature_c)
        if ons_line.normal_a > _RATING_RATIO * usual_a:
            return (
                f"ONS rates this line at {ons_line.normal_a:g} A, but {phase} at {facts.max_temperature_c:g} °C would "
                f"be declared at about {formatting.rating(usual_a)} A. The line probably has another conductor or "
                "design temperature, so its declared rating is not checked."
            )
    return ""


def _resistance_ohm_km(name: str) -> float:
    """Return the DC resistance of a catalogue conductor at the temperature of the comparison."""
    conductor = catalogue.get(name)
    return 1000 * conductor.resistance_ohm_m * (1 + conductor.resistance_coefficient_per_k * (_RESISTANCE_AT_C - 20))


@lru_cache(maxsize=1000)
def _usual_rating_a(name: str, design_c: float) -> float:
    """Return the deterministic rating of one catalogue conductor in the usual weather of declared ratings."""
    return float(ampacity(catalogue.get(name), _USUAL_WEATHER, max_temperature_c=design_c, model="electra144"))
