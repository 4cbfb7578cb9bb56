"""The air gaps and the creepage distance that the operating voltage needs (IEC 60071-2, IEC 60815 and NBR 5422)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Values
from analysis.line.insulation import Pollution
from analysis.surge.geometry import Suspension
from analysis.wind.averaging import TEN_MINUTES

_NOMINAL_KV = (0, 69, 138, 230, 345, 440, 500, 525, 765, 1200)
_HIGHEST_KV = (0, 72.5, 145, 242, 362, 460, 550, 550, 800, 1260)
# The creepage distance that each pollution class needs, in mm for each kV of the highest voltage to earth.
CREEPAGE_MM_KV = {"very_light": 22.0, "light": 27.8, "medium": 34.7, "heavy": 43.3, "very_heavy": 53.7}
_BRAZILIAN_MINIMUM_MM_KV = 14  # This is for each kV between phases.
STANDARD_AIR_KG_M3 = 1.225
_GRAVITY_M_S2 = 9.80665
_WINDOW_GAP_FACTOR = 1.2  # A segment without a gap factor gets the lowest of Paris's factors for a tower.
_ANGLES_DEG = np.linspace(0, 90, 361)
_GUSTS_MS = np.linspace(0, 150, 1501)


def highest_voltage_kv(nominal_kv: float) -> float:
    """Return the highest operating voltage between phases, interpolated between the standard voltages."""
    return float(np.interp(nominal_kv, _NOMINAL_KV, _HIGHEST_KV))


def required_creepage_mm(highest_kv: float, pollution: Pollution) -> float:
    """Return the creepage distance that a string needs in this pollution class."""
    return max(CREEPAGE_MM_KV[pollution] * highest_kv / math.sqrt(3), _BRAZILIAN_MINIMUM_MM_KV * highest_kv)


def required_discs(required_mm: float, disc_mm: float) -> int:
    """Return the fewest discs that give this creepage distance."""
    return math.ceil(required_mm / disc_mm)


def required_gap_m(highest_kv: float, gap_factor: Values, air_density: float) -> Array:
    """Return the air gap that withstands the highest operating voltage. `gap_factor` is that for switching surges."""
    at_power_frequency = 1.35 * gap_factor - 0.35 * gap_factor**2
    exponent = highest_kv / math.sqrt(3) / (750 * 0.91 * air_density * at_power_frequency)
    return np.asarray((np.expm1(exponent) / 0.55) ** (1 / 1.2))


def conductor_wind_ms(ten_minute_ms: Values, height_m: float) -> Array:
    """Return the 30-second wind at the conductor, from the 10-minute mean at 10 m in open country."""
    return np.asarray(1.22 * 1.08 * (height_m / 10) ** 0.16 * ten_minute_ms)


@dataclass(frozen=True)
class SwingingSpan:
    """A conductor on an I string, which swings as in NBR 5422:2024. A bundle swings as one of its conductors does."""

    diameter_m: float
    mass_kg_m: float
    weight_span_ratio: float
    air_kg_m3: float
    height_m: float

    def mean_swing_deg(self, wind_ms: Array) -> Array:
        """Return the mean swing in this 30-second wind at the conductor."""
        effectiveness = np.minimum(0.3 + 3.68 * np.exp(-0.163 * wind_ms), 1)
        drag_n_m = effectiveness * self.air_kg_m3 / 2 * wind_ms**2 * self.diameter_m
        return np.asarray(np.degrees(np.arctan(drag_n_m / (_GRAVITY_M_S2 * self.mass_kg_m * self.weight_span_ratio))))

    def greatest_swing_deg(self, wind_ms: Array) -> Array:
        """Return the mean swing plus the oscillation about it, in this 30-second wind at the conductor."""
        return np.asarray(np.minimum(self.mean_swing_deg(wind_ms) - 4.5 * np.expm1(-(wind_ms**2) / 230), 90))

    def swing_in_gust_deg(self, gust_ms: Values) -> Array:
        """Return the greatest swing in a storm with this 3-second gust at 10 m."""
        return self.greatest_swing_deg(conductor_wind_ms(TEN_MINUTES * gust_ms, self.height_m))

    def gust_for_swing_ms(self, swing_deg: float) -> float:
        """Return the 3-second gust that swings the string this far, or infinity if no real gust does."""
        return float(np.interp(swing_deg, self.swing_in_gust_deg(_GUSTS_MS), _GUSTS_MS, right=np.inf))


@dataclass(frozen=True)
class Gap:
    """The air gap from one phase to one part of the tower, at the swing that makes the gap shortest.

    `critical_swing_deg` is the smallest swing at which the gap is shorter than required, and may be infinite.
    """

    phase: str
    part: str
    length_m: float
    required_m: float
    critical_swing_deg: float


def gaps(suspensions: Sequence[Suspension], swing_deg: float, highest_kv: float, air_density: float) -> list[Gap]:
    """Return every air gap of the tower top, with the strings swinging by up to this angle to either side."""
    found = []
    for suspension in suspensions:
        parts = suspension.labels
        factors = [point.gap_factor or _WINDOW_GAP_FACTOR for point in suspension.phase.outline[: len(parts)]]
        required_m = required_gap_m(highest_kv, np.array(factors), air_density)
        angles_deg = np.union1d(_ANGLES_DEG, [swing_deg])
        lengths_m = np.minimum(suspension.gaps_m(angles_deg), suspension.gaps_m(-angles_deg))
        shortest_m = np.maximum(lengths_m[:, angles_deg <= swing_deg].min(axis=1), 0)
        for index, part in enumerate(parts):
            critical_deg = _first_shortfall_deg(angles_deg, lengths_m[index] - required_m[index])
            found.append(Gap(suspension.name, part, float(shortest_m[index]), float(required_m[index]), critical_deg))
    return found


def _first_shortfall_deg(angles_deg: Array, spare_m: Array) -> float:
    """Return the angle at which the spare length first becomes negative, or infinity if it never does."""
    short = np.flatnonzero(spare_m < 0)
    if not len(short):
        return math.inf
    if short[0] == 0:
        return 0.0
    around = [short[0], short[0] - 1]
    return float(np.interp(0, spare_m[around], angles_deg[around]))
