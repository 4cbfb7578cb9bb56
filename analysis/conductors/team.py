"""A team's own conductors, as a row of their table states them."""

import math
from typing import Any, Self

from pydantic import model_validator

from analysis.conductors.conductor import Construction
from analysis.conductors.families import FAMILIES, derived_elasticity
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity, specs

_STEEL_KG_M3, _ALUMINIUM_KG_M3 = 7810, 2760  # A metre of conductor holds a little more than a metre of each wire.
_MASS_AGREES = 0.15
_SYNONYMS = {"caa": "ACSR", "ca": "AAC", "cal": "AAAC 6201", "aaac": "AAAC 6201", "en 50182": "AL1/ST1A"}


def _as_in_construction(field: str, *aliases: str, blank: str = "") -> Any:
    """The same figure, which a row may leave out if `blank` says what then stands for it."""
    spec = specs(Construction)[field]
    bounds: dict[str, Any] = {"ge": spec.low, "le": spec.high, "scale": spec.scale}
    help_text = f"{spec.help} If blank: {blank}." if blank else spec.help
    return quantity(None if blank else REQUIRED, spec.label, spec.unit, help=help_text, aliases=aliases, **bounds)


class TeamConductor(Inputs):
    name: str = option(
        REQUIRED, "Name", max_length=60, aliases=("conductor", "nome", "cabo", "condutor"), help="As it is listed."
    )
    family: str = option(
        REQUIRED,
        "Family",
        choices={name: name for name in FAMILIES},
        aliases=("type", "tipo", "família"),
        synonyms=_SYNONYMS,
        help="CAA, CA and CAL are read too.",
    )
    stranding: str = option("", "Stranding", max_length=12, aliases=("formação",), help="Such as 26/7.")
    diameter_m: float = _as_in_construction("diameter_m", "diâmetro")
    strand_diameter_m: float = _as_in_construction("strand_diameter_m", "strand diameter", "diâmetro do fio")
    aluminium_layers: int = _as_in_construction("aluminium_layers", "layers", "camadas")
    aluminium_area_m2: float = _as_in_construction("aluminium_area_m2", "aluminium", "seção de alumínio")
    steel_area_m2: float = _as_in_construction("steel_area_m2", "steel", "seção de aço")
    mass_kg_m: float = _as_in_construction("mass_kg_m", "massa", "peso")
    rated_strength_n: float = _as_in_construction("rated_strength_n", "strength", "carga de ruptura")
    resistance_ohm_m: float = _as_in_construction("resistance_ohm_m", "resistance", "resistência")
    modulus_pa: float | None = _as_in_construction("modulus_pa", "módulo de elasticidade", blank="derived")
    expansion_per_k: float | None = _as_in_construction("expansion_per_k", "dilatação", blank="derived")
    ac_resistance_25c_ohm_m: float | None = _as_in_construction("ac_resistance_25c_ohm_m", blank="from DC")
    ac_resistance_75c_ohm_m: float | None = _as_in_construction("ac_resistance_75c_ohm_m", blank="from DC")
    highest_temperature_c: float | None = _as_in_construction("highest_temperature_c", blank="the family's")

    @model_validator(mode="after")
    def _check_against_itself(self) -> Self:
        if FAMILIES[self.family].has_core != (self.steel_area_m2 > 0):
            has = "no steel" if self.steel_area_m2 else "a steel core"
            raise InputError(f"{self.family} has {has}. Check the family and the steel area.")
        if self.aluminium_area_m2 + self.steel_area_m2 > math.pi / 4 * self.diameter_m**2:
            raise InputError("The metals' areas do not fit in the diameter. Check them, in mm² and not kcmil.")
        of_metals_kg_m = _ALUMINIUM_KG_M3 * self.aluminium_area_m2 + _STEEL_KG_M3 * self.steel_area_m2
        if abs(self.mass_kg_m / of_metals_kg_m - 1) > _MASS_AGREES:
            raise InputError(
                f"The mass is {self.mass_kg_m:g} kg/m, but these areas weigh about {of_metals_kg_m:.3g}. Check both."
            )
        if (self.ac_resistance_25c_ohm_m is None) != (self.ac_resistance_75c_ohm_m is None):
            raise InputError("Give the AC resistance at both 25 and 75 °C, or at neither.")
        self.construction()
        return self

    @property
    def caption(self) -> str:
        return f"{self.name} · yours · {self.family} {self.stranding} · {1e6 * self.aluminium_area_m2:.0f} mm²"

    def construction(self) -> Construction:
        figures: dict[str, Any] = {
            "steel_mass_kg_m": round(_STEEL_KG_M3 * self.steel_area_m2, 5),
            "resistance_coefficient_per_k": FAMILIES[self.family].resistance_coefficient_per_k,
            "ac_correction": "stranding",
            **derived_elasticity(self.aluminium_area_m2, self.steel_area_m2, self.aluminium_layers),
        }
        return Construction(**figures | {field: value for field, value in self if value is not None})
