"""A stranded aluminium conductor, with or without a steel core."""

from typing import Literal, Self

from pydantic import model_validator

from analysis.conductors.families import FAMILIES, ConductorFamily, family_caption
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity


class Surface(Inputs):
    """What weathering decides."""

    emissivity: float = quantity(0.5, "Emissivity", ge=0, le=1, help="About 0.25 when bright, 0.9 when blackened.")
    absorptivity: float = quantity(0.5, "Absorptivity", ge=0, le=1, help="The share of sunlight that it takes up.")


class Construction(Inputs):
    """What a manufacturer's catalogue states."""

    name: str = option(REQUIRED, "Conductor name", max_length=60, help="How results refer to it.")
    family: str = option(
        "ACSR",
        "Family",
        choices={name: family_caption(name) for name in FAMILIES},
        help="It sets the heat capacity and the highest continuous temperature.",
    )
    stranding: str = option(
        "", "Stranding", max_length=12, help="Such as 54/7. ACSR of 26/7 has published stress-strain curves."
    )
    diameter_m: float = quantity(REQUIRED, "Diameter", "mm", scale=1e3, ge=0.003, le=0.08, help="Over all strands.")
    strand_diameter_m: float = quantity(
        REQUIRED, "Outer strand diameter", "mm", scale=1e3, gt=0, le=0.01, help="It sets the surface's roughness."
    )
    aluminium_layers: int = quantity(
        REQUIRED, "Aluminium layers", ge=1, le=5, help="1 for 6/1, 2 for 26/7, 3 for 54/7. It picks the AC correction."
    )
    aluminium_area_m2: float = quantity(
        REQUIRED, "Aluminium area", "mm²", scale=1e6, ge=5e-6, le=4e-3, help="The section of the aluminium strands."
    )
    steel_area_m2: float = quantity(
        REQUIRED, "Steel area", "mm²", scale=1e6, ge=0, le=1e-3, help="0 for an all-aluminium conductor."
    )
    mass_kg_m: float = quantity(REQUIRED, "Mass", "kg/m", ge=0.02, le=12, help="Aluminium and steel together.")
    steel_mass_kg_m: float = quantity(REQUIRED, "Steel mass", "kg/m", ge=0, le=8, help="The core's part of the mass.")
    rated_strength_n: float = quantity(
        REQUIRED, "Rated strength", "kN", scale=1e-3, ge=1e3, le=9e5, help="The rated tensile strength."
    )
    modulus_pa: float = quantity(
        REQUIRED, "Modulus", "GPa", scale=1e-9, ge=2e10, le=2.2e11, help="The final one. Curves replace it."
    )
    expansion_per_k: float = quantity(
        REQUIRED, "Thermal expansion", "10⁻⁶/K", scale=1e6, ge=1e-6, le=3e-5, help="Of the whole conductor."
    )
    resistance_ohm_m: float = quantity(
        REQUIRED, "DC resistance at 20 °C", "Ω/km", scale=1e3, ge=5e-6, le=5e-3, help="Before the AC correction."
    )
    resistance_coefficient_per_k: float = quantity(
        0.00403, "Resistance coefficient", "1/K", ge=0, le=0.006, help="The rise of resistance with temperature."
    )
    ac_correction: Literal["electra144", "stranding"] = option(
        "electra144",
        "AC correction",
        choices={"electra144": "Electra 144, for ACSR", "stranding": "Skin effect and core loss"},
        help="How the AC resistance follows from the DC one.",
    )
    ac_resistance_25c_ohm_m: float | None = quantity(
        None,
        "AC resistance at 25 °C",
        "Ω/km",
        scale=1e3,
        ge=5e-6,
        le=5e-3,
        blank="from DC",
        help="With the one at 75 °C, it replaces the DC resistance and the AC correction.",
    )
    ac_resistance_75c_ohm_m: float | None = quantity(
        None,
        "AC resistance at 75 °C",
        "Ω/km",
        scale=1e3,
        ge=5e-6,
        le=5e-3,
        blank="from DC",
        help="With the one at 25 °C, it replaces the DC resistance and the AC correction.",
    )
    highest_temperature_c: float | None = quantity(
        None,
        "Highest continuous temperature",
        "°C",
        ge=40,
        le=300,
        blank="the family's",
        help="A design temperature above it is not met.",
    )

    @model_validator(mode="after")
    def _check_proportions(self) -> Self:
        if 2 * self.strand_diameter_m >= self.diameter_m:
            raise InputError("The outer strand must be under half the conductor's diameter. Check both, in mm.")
        if self.steel_mass_kg_m > self.mass_kg_m:
            raise InputError("The steel mass is more than the whole conductor's mass. Check both, in kg/m.")
        cool, hot = self.ac_resistance_25c_ohm_m, self.ac_resistance_75c_ohm_m
        if cool and hot and not cool <= hot <= 1.3 * cool:
            raise InputError("The AC resistance at 75 °C must be 0 to 30 % above the one at 25 °C. Check both.")
        return self

    @property
    def area_m2(self) -> float:
        return self.aluminium_area_m2 + self.steel_area_m2

    @property
    def metals(self) -> ConductorFamily:
        return FAMILIES[self.family]

    @property
    def highest_c(self) -> float:
        return self.highest_temperature_c or self.metals.highest_c


class Conductor(Surface, Construction):
    """A conductor as it hangs on a line."""
