"""A backflashover runs from a struck tower to a phase. The method is Anderson's (EPRI Red Book, 1982, chapter 12)."""

import math

import numpy as np

from analysis.arrays import Array
from analysis.insulation import strokes
from analysis.insulation.wires import CrossSection, corona_radius_m, potential_coefficients

# Strokes along the span are less severe, so the flashes to the shield wires count as this many strokes to a tower.
TOWER_SHARE = 0.6
_LIGHT_M_US = 300
_FRONT_SPAN_M = 270  # A reflection from a tower further away than this returns after the crest, at 2 µs.
_CYCLE_RAD = np.radians(np.arange(0, 360, 10))


def probability(section: CrossSection, footing_ohm: Array, voltage_kv: float, air_density: float) -> Array:
    """Return the probability that a stroke to a tower causes a backflashover, for each footing resistance.

    The probability is averaged over the cycle of the nominal phase-to-phase voltage, `voltage_kv`.
    """
    crest_kv = voltage_kv * math.sqrt(2 / 3)
    operating_kv = crest_kv * np.sin(_CYCLE_RAD[:, None] + np.radians(section.angles_deg))
    critical_ka = np.full((len(footing_ohm), len(_CYCLE_RAD)), np.inf)
    strengths_kv_m = (strokes.STRENGTH_2_US_KV_M, strokes.STRENGTH_6_US_KV_M)
    for strength_kv_m, stress_ohm in zip(strengths_kv_m, _stresses_ohm(section, footing_ohm, air_density), strict=True):
        margin_kv = strength_kv_m * air_density * section.insulation_m - operating_kv
        # With a very low footing resistance, coupling can cancel all the voltage across the lowest string.
        currents_ka = margin_kv / np.maximum(stress_ohm, 1e-9)[:, None, :]
        critical_ka = np.minimum(critical_ka, currents_ka.min(axis=-1))
    return np.asarray(strokes.exceedance(critical_ka).mean(axis=1))


def _coupling(section: CrossSection, air_density: float) -> tuple[float, Array]:
    """Return the combined surge impedance of the shield wires in ohms, and each phase's coupling factor to them."""
    count = len(section.shields)
    height_m = section.shields.imag
    top_kv = 1.8 * strokes.STRENGTH_2_US_KV_M * air_density * float(section.insulation_m.mean())
    own = np.sqrt(
        np.log(2 * height_m / section.shield_radius_m) * np.log(2 * height_m / corona_radius_m(height_m, top_kv))
    )
    wires = np.concatenate([section.shields, section.phases])
    impedances_ohm = 60 * potential_coefficients(wires, np.append(own, np.zeros(len(section.phases))))
    currents = np.linalg.solve(impedances_ohm[:count, :count], np.ones(count))
    return float(1 / currents.sum()), impedances_ohm[count:, :count] @ currents


def _stresses_ohm(section: CrossSection, footing_ohm: Array, air_density: float) -> tuple[Array, Array]:
    """Return the kV across each phase's insulation for each kA of the stroke, at 2 µs and at 6 µs.

    Each array has a row for each footing resistance and a column for each phase.
    """
    shield_ohm, coupling = _coupling(section, air_density)
    height_m = float(section.shields.imag.max())
    tower_ohm = 30 * math.log(2 * (1 + (height_m / section.base_radius_m) ** 2))
    travel_us = height_m / _LIGHT_M_US
    resistance_ohm = footing_ohm[:, None]
    reflection = (tower_ohm - resistance_ohm) / (tower_ohm + resistance_ohm)
    damping = reflection * (2 * tower_ohm - shield_ohm) / (2 * tower_ohm + shield_ohm)
    intrinsic_ohm = shield_ohm * tower_ohm / (shield_ohm + 2 * tower_ohm)
    wave_ohm = 2 * reflection * intrinsic_ohm**2 / tower_ohm
    top_ohm = intrinsic_ohm - wave_ohm * (1 - travel_us / (1 - damping)) / (1 - damping)
    foot_ohm = (1 - reflection) * intrinsic_ohm * (1 - damping * travel_us / (1 - damping)) / (1 - damping)
    arm_ohm = foot_ohm + (top_ohm - foot_ohm) * section.arms_m / height_m
    tail_ohm = shield_ohm * resistance_ohm / (shield_ohm + 2 * resistance_ohm)

    def relief(voltage_ohm: Array, share: float) -> Array:
        """Return the factor by which the reflections from the adjacent towers lower a voltage."""
        return 1 - 3.4 * share * (voltage_ohm / shield_ohm) * (1 - 2 * voltage_ohm / shield_ohm)

    at_crest_ohm = (arm_ohm - coupling * top_ohm) * relief(top_ohm, max(1 - section.span_m / _FRONT_SPAN_M, 0))
    return at_crest_ohm, (1 - coupling) * tail_ohm * relief(tail_ohm, 1)
