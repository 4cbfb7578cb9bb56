"""This module gives the properties of each conductor family and of its metals."""

from dataclasses import dataclass

ANNEALING_C = 93.0  # Hard-drawn aluminium begins to soften here.
ALUMINIUM_EXPANSION_PER_K = 23e-6
STEEL_EXPANSION_PER_K = 11.5e-6
STEEL_MODULUS_PA = 190e9
_ALUMINIUM_MODULUS_PA = {1: 60e9, 2: 57e9, 3: 55e9}  # By layers: each settles on the one below.


@dataclass(frozen=True)
class ConductorFamily:
    """The properties that a family of conductors shares, such as ACSR.

    `highest_c` is the maximum continuous temperature. The resistance coefficient and the specific heat are those of the
    conducting metal at 20 °C.
    """

    other_names: str
    highest_c: float
    resistance_coefficient_per_k: float = 0.00403
    specific_heat_jkgk: float = 897.0
    specific_heat_rise_per_k: float = 3.8e-4
    has_core: bool = False
    is_annealed: bool = False


FAMILIES = {
    "ACSR": ConductorFamily("CAA", 100, has_core=True),
    "AL1/ST1A": ConductorFamily("EN 50182, CAA", 100, has_core=True),
    "ACSS": ConductorFamily("annealed", 200, 0.00416, has_core=True, is_annealed=True),
    "AAC": ConductorFamily("CA", ANNEALING_C),
    "AAAC 6201": ConductorFamily("CAL", ANNEALING_C, 0.00347, 909, 4.5e-4),
    "AAAC 1120": ConductorFamily("CAL", ANNEALING_C, 0.0039),
    # Mostly hard-drawn aluminium. The rest is alloy, so this errs towards a higher resistance.
    "ACAR": ConductorFamily("", ANNEALING_C, 0.00393),
}


def family_caption(name: str) -> str:
    """Return a family's name with its other names, such as `ACSR (CAA)`."""
    other_names = FAMILIES[name].other_names
    return f"{name} ({other_names})" if other_names else name


def derived_elasticity(aluminium_m2: float, steel_m2: float, aluminium_layers: int) -> dict[str, float]:
    """Return the final modulus and thermal expansion of aluminium and steel that stretch together, by field name."""
    aluminium_n = _ALUMINIUM_MODULUS_PA[min(aluminium_layers, 3)] * aluminium_m2
    steel_n = STEEL_MODULUS_PA * steel_m2
    expansion_n = aluminium_n * ALUMINIUM_EXPANSION_PER_K + steel_n * STEEL_EXPANSION_PER_K
    return {
        "modulus_pa": round((aluminium_n + steel_n) / (aluminium_m2 + steel_m2), -8),
        "expansion_per_k": round(expansion_n / (aluminium_n + steel_n), 7),
    }
