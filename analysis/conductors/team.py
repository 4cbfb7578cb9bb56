"""This module describes the conductors that users add to the catalogue, one per table row."""

import math
from typing import Any, Self

from pydantic import model_validator

from analysis.conductors.conductor import Construction
from analysis.conductors.families import FAMILIES, derived_elasticity
from analysis.errors import InputError
from analysis.formatting import listing
from analysis.inputs import REQUIRED, Inputs, option, quantity, specs

_STEEL_KG_M3 = 7810
_ALUMINIUM_KG_M3 = 2760  # A metre of conductor holds a little more than a metre of each wire.
_MASS_AGREES = 0.15
_SYNONYMS = {"caa": "ACSR", "ca": "AAC", "cal": "AAAC 6201", "aaac": "AAAC 6201", "en 50182": "AL1/ST1A"}


def _as_in_construction(field: str, *aliases: str, blank: str = "") -> Any:
    """Declare a column like the same field of `Construction`. It is optional if `blank` describes its default."""
    spec = specs(Construction)[field]
    bounds: dict[str, Any] = {"ge": spec.low, "le": spec.high, "scale": spec.scale}
    help_text = f"{spec.help} If left blank, it is {blank}." if blank else spec.help
    return quantity(None if blank else REQUIRED, spec.label, spec.unit, help=help_text, aliases=aliases, **bounds)


class TeamConductor(Inputs):
    """A conductor that the user entered, with the values of a manufacturer's data sheet."""

    name: str = option(
        REQUIRED,
        "Name",
        max_length=60,
        aliases=("conductor", "nome", "cabo", "condutor"),
        help="The conductor appears under this name in the list of conductors.",
    )
    family: str = option(
        REQUIRED,
        "Family",
        choices={name: name for name in FAMILIES},
        aliases=("type", "tipo", "família"),
        synonyms=_SYNONYMS,
        help="The conductor's type. The Portuguese names CAA, CA and CAL are also accepted.",
    )
    stranding: str = option(
        "",
        "Stranding",
        max_length=12,
        aliases=("formação",),
        help="The number of aluminium and steel strands, such as 26/7.",
    )
    diameter_m: float = _as_in_construction("diameter_m", "diâmetro")
    strand_diameter_m: float = _as_in_construction("strand_diameter_m", "strand diameter", "diâmetro do fio")
    aluminium_layers: int = _as_in_construction("aluminium_layers", "layers", "camadas")
    aluminium_area_m2: float = _as_in_construction("aluminium_area_m2", "aluminium", "seção de alumínio")
    steel_area_m2: float = _as_in_construction("steel_area_m2", "steel", "seção de aço")
    mass_kg_m: float = _as_in_construction("mass_kg_m", "massa", "peso")
    rated_strength_n: float = _as_in_construction("rated_strength_n", "strength", "carga de ruptura")
    resistance_ohm_m: float = _as_in_construction("resistance_ohm_m", "resistance", "resistência")
    modulus_pa: float | None = _as_in_construction(
        "modulus_pa", "módulo de elasticidade", blank="derived from the metals"
    )
    expansion_per_k: float | None = _as_in_construction("expansion_per_k", "dilatação", blank="derived from the metals")
    ac_resistance_25c_ohm_m: float | None = _as_in_construction(
        "ac_resistance_25c_ohm_m", blank="calculated from the DC resistance"
    )
    ac_resistance_75c_ohm_m: float | None = _as_in_construction(
        "ac_resistance_75c_ohm_m", blank="calculated from the DC resistance"
    )
    highest_temperature_c: float | None = _as_in_construction("highest_temperature_c", blank="that of the family")

    @model_validator(mode="after")
    def _check_against_itself(self) -> Self:
        if self.family not in FAMILIES:
            raise InputError(
                f"The conductor family '{self.family[:40]}' is not modelled. The families are "
                f"{listing(FAMILIES)}. If one of them has the same metals, choose it and enter the maker's modulus, "
                "expansion, AC resistances and highest temperature. A composite core cannot be modelled."
            )
        if FAMILIES[self.family].has_core != (self.steel_area_m2 > 0):
            has = "no steel" if self.steel_area_m2 else "a steel core"
            raise InputError(f"A conductor of the {self.family} family has {has}. Check the family and the steel area.")
        if self.aluminium_area_m2 + self.steel_area_m2 > math.pi / 4 * self.diameter_m**2:
            raise InputError(
                "The aluminium and steel areas do not fit in the conductor's diameter. Check that they are in mm² "
                "and not kcmil."
            )
        of_metals_kg_m = _ALUMINIUM_KG_M3 * self.aluminium_area_m2 + _STEEL_KG_M3 * self.steel_area_m2
        if abs(self.mass_kg_m / of_metals_kg_m - 1) > _MASS_AGREES:
            raise InputError(
                f"The conductor's mass is {self.mass_kg_m:g} kg/m, but its aluminium and steel areas weigh about "
                f"{of_metals_kg_m:.3g} kg/m. Check the mass and the areas."
            )
        if (self.ac_resistance_25c_ohm_m is None) != (self.ac_resistance_75c_ohm_m is None):
            raise InputError("Give the AC resistance at both 25 and 75 °C, or at neither.")
        self.construction()
        return self

    @property
    def caption(self) -> str:
        """A one-line description for the list of conductors."""
        return f"{self.name} · yours · {self.family} {self.stranding} · {1e6 * self.aluminium_area_m2:.0f} mm²"

    def construction(self) -> Construction:
        """Return the conductor's full construction, with the values that were left blank derived."""
        figures: dict[str, Any] = {
            "steel_mass_kg_m": round(_STEEL_KG_M3 * self.steel_area_m2, 5),
            "resistance_coefficient_per_k": FAMILIES[self.family].resistance_coefficient_per_k,
            "ac_correction": "stranding",
            **derived_elasticity(self.aluminium_area_m2, self.steel_area_m2, self.aluminium_layers),
        }
        return Construction(**figures | {field: value for field, value in self if value is not None})
