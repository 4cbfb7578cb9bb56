"""The critical flashover voltage of air gaps under positive switching surges (Esmeraldo 1976, section 2.2)."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.line.head import Formula
from analysis.surge.geometry import Suspension

RANGES_M: dict[Formula, tuple[float, float]] = {"paris": (2, 8), "gallet": (2, 29), "epri": (4, 12)}
_NO_GAP_M = 1e-9
_TESTED_WIDTH_M = 1.2
_TESTED_GAPS_M = np.linspace(_NO_GAP_M, RANGES_M["epri"][1], 241)
# The factor at 0.35 is lost in the scan, and is interpolated.
_WIDTH_FACTORS = (0.78, 0.80, 0.85, 0.94, 1.0, 1.04, 1.075, 1.10, 1.13, 1.15, 1.175, 1.19, 1.21, 1.225, 1.235)
_AIR_EXPONENTS = (1.0, 0.74, 0.62, 0.55, 0.49, 0.44, 0.40, 0.37, 0.35, 0.34)
_GAP_FACTORS = (
    ("Rod to plane", 1.0, 1.0),
    ("Rod to structure below", 1.05, None),
    ("Conductor to plane", 1.15, None),
    ("Conductor to window", 1.2, 1.15),
    ("Conductor to structure below", 1.3, None),
    ("Rod to 3 m rod below", 1.3, None),
    ("Conductor to structure above or beside", 1.35, 1.3),
    ("Rod to 6 m rod below", 1.4, 1.3),
    ("Conductor to guy", 1.4, None),
    ("Conductor to cross-arm", 1.55, 1.5),
    ("Conductor to 3 m rod below", 1.65, None),
    ("Conductor to 6 m rod below", 1.9, None),
    ("Conductor to rod above", 1.9, 1.75),
)


def gap_factors() -> pd.DataFrame:
    """Return Paris's gap factors for common electrode shapes, as in table 1 of Esmeraldo 1976."""
    return pd.DataFrame(_GAP_FACTORS, columns=["Gap", "Air alone", "With a string"])


def paris_kv(gap_m: Array) -> Array:
    """Return the critical flashover voltage of a rod-to-plane gap (gap factor 1), by the Paris formula."""
    return 500 * gap_m**0.6


def gallet_kv(gap_m: Array) -> Array:
    """Return the critical flashover voltage of a rod-to-plane gap (gap factor 1), by the Gallet formula."""
    return 3400 / (1 + 8 / gap_m)


def standard_gap_m(gap_m: Array, tower_width_m: float) -> Array:
    """Return the gap of equal strength beside a tower whose width is a fifth of the gap (figure 18)."""
    factor = np.interp(tower_width_m / gap_m, np.linspace(0, 0.7, len(_WIDTH_FACTORS)), _WIDTH_FACTORS)
    return gap_m / factor


def epri_kv(gap_m: Array, tower_width_m: float, *, is_outer: bool) -> Array:
    """Return the critical flashover voltage of a phase on a V string, from its shortest gap, by EPRI's curve.

    Gaps longer than the tested ones add no strength.
    """
    axis_m = standard_gap_m(_TESTED_GAPS_M, _TESTED_WIDTH_M)
    tested_m = np.interp(standard_gap_m(gap_m, tower_width_m), axis_m, _TESTED_GAPS_M)
    # The source tabulates every half metre, so the outer phase's 6 % fades between its last two entries.
    gain = np.interp(tested_m, (4.5, 5), (1.06, 1)) if is_outer else 1
    critical_kv: Array = gain * tested_m * (442 - 30.4 * tested_m + 0.83 * tested_m**2)
    return critical_kv


def air_exponent(gap_m: Array) -> Array:
    """Return the exponent of the relative insulation strength, which is lower for long gaps (figure 4)."""
    return np.interp(gap_m, np.arange(2, 12), _AIR_EXPONENTS)


def critical_kv(suspension: Suspension, gaps_m: Array, air: Array, tower_width_m: float) -> Array:
    """Return each gap's critical flashover voltage in air of this relative strength, as (segments, cases).

    EPRI's curve applies to a phase as a whole, so all gaps except the shortest are given infinite strength.
    """
    phase = suspension.phase
    open_m = gaps_m.clip(_NO_GAP_M)
    if phase.formula == "epri":
        shortest_m = open_m.min(axis=0)
        standard_kv = epri_kv(shortest_m, tower_width_m, is_outer=not phase.is_window)
        whole_kv = standard_kv * air ** air_exponent(standard_gap_m(shortest_m, tower_width_m))
        return np.where(np.arange(len(gaps_m))[:, None] == gaps_m.round(9).argmin(axis=0), whole_kv, np.inf)
    factors = [point.gap_factor for point in phase.outline[: len(gaps_m)]]
    if None in factors:
        raise InputError(
            f"Point {factors.index(None) + 1} of phase {suspension.name}'s tower outline has no gap factor, which "
            "the Paris and Gallet formulas need. Enter a gap factor for that point; 1.2 to 1.5 is usual."
        )
    rod_to_plane_kv = paris_kv(open_m) if phase.formula == "paris" else gallet_kv(open_m)
    by_gap_kv: Array = np.array(factors)[:, None] * rod_to_plane_kv * air ** air_exponent(open_m)
    return by_gap_kv
