"""This module describes a stranded aluminium conductor, with or without a steel core."""

from typing import Literal, Self

from pydantic import model_validator

from analysis.conductors.families import FAMILIES, ConductorFamily, family_caption
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity


class Surface(Inputs):
    """The radiative properties of a conductor's surface, which change as it weathers."""

    emissivity: float = quantity(
        0.5,
        "Emissivity",
        ge=0,
        le=1,
        help=(
            "The emissivity sets how well the conductor radiates heat. It is about 0.25 when new and bright, and 0.9 "
            "when blackened."
        ),
    )
    absorptivity: float = quantity(
        0.5, "Absorptivity", ge=0, le=1, help="The share of sunlight that the conductor absorbs."
    )


class Construction(Inputs):
    """The properties of a conductor that a manufacturer's data sheet gives."""

    name: str = option(
        REQUIRED, "Conductor name", max_length=60, help="The results refer to the conductor by this name."
    )
    family: str = option(
        "ACSR",
        "Family",
        choices={name: family_caption(name) for name in FAMILIES},
        help="The family sets the conductor's heat capacity and its maximum continuous temperature.",
    )
    stranding: str = option(
        "",
        "Stranding",
        max_length=12,
        help=(
            "The number of aluminium and steel strands, such as 54/7. Published stress-strain curves are included "
            "for 26/7 ACSR."
        ),
    )
    diameter_m: float = quantity(
        REQUIRED, "Diameter", "mm", scale=1e3, ge=0.003, le=0.08, help="The overall diameter of the conductor."
    )
    strand_diameter_m: float = quantity(
        REQUIRED,
        "Outer strand diameter",
        "mm",
        scale=1e3,
        gt=0,
        le=0.01,
        help="The diameter of one outer strand sets the surface roughness, which affects cooling by the wind.",
    )
    aluminium_layers: int = quantity(
        REQUIRED,
        "Aluminium layers",
        ge=1,
        le=5,
        help=(
            "The number of aluminium layers selects the AC resistance correction. It is 1 for 6/1 stranding, 2 for "
            "26/7 and 3 for 54/7."
        ),
    )
    aluminium_area_m2: float = quantity(
        REQUIRED,
        "Aluminium area",
        "mm²",
        scale=1e6,
        ge=5e-6,
        le=4e-3,
        help="The total cross-section of the aluminium strands.",
    )
    steel_area_m2: float = quantity(
        REQUIRED,
        "Steel area",
        "mm²",
        scale=1e6,
        ge=0,
        le=1e-3,
        help="The cross-section of the steel core. Enter 0 for an all-aluminium conductor.",
    )
    mass_kg_m: float = quantity(
        REQUIRED,
        "Mass",
        "kg/m",
        ge=0.02,
        le=12,
        help="The mass per metre of the whole conductor, aluminium and steel together.",
    )
    steel_mass_kg_m: float = quantity(
        REQUIRED, "Steel mass", "kg/m", ge=0, le=8, help="The mass per metre of the steel core alone."
    )
    rated_strength_n: float = quantity(
        REQUIRED,
        "Rated strength",
        "kN",
        scale=1e-3,
        ge=1e3,
        le=9e5,
        help="The rated tensile strength (breaking load) of the conductor.",
    )
    modulus_pa: float = quantity(
        REQUIRED,
        "Modulus",
        "GPa",
        scale=1e-9,
        ge=2e10,
        le=2.2e11,
        help=(
            "The final modulus of elasticity of the whole conductor. Stress-strain curves replace it if there are any."
        ),
    )
    expansion_per_k: float = quantity(
        REQUIRED,
        "Thermal expansion",
        "10⁻⁶/K",
        scale=1e6,
        ge=1e-6,
        le=3e-5,
        help="The coefficient of linear thermal expansion of the whole conductor.",
    )
    resistance_ohm_m: float = quantity(
        REQUIRED,
        "DC resistance at 20 °C",
        "Ω/km",
        scale=1e3,
        ge=5e-6,
        le=5e-3,
        help="The resistance to direct current, from which the AC resistance is calculated.",
    )
    resistance_coefficient_per_k: float = quantity(
        0.00403,
        "Resistance coefficient",
        "1/K",
        ge=0,
        le=0.006,
        help="The relative rise in resistance for each degree above 20 °C.",
    )
    ac_correction: Literal["electra144", "stranding"] = option(
        "electra144",
        "AC correction",
        choices={"electra144": "CIGRE (Electra 144), for ACSR", "stranding": "Skin effect and core loss"},
        help="This method calculates the AC resistance from the DC resistance.",
    )
    ac_resistance_25c_ohm_m: float | None = quantity(
        None,
        "AC resistance at 25 °C",
        "Ω/km",
        scale=1e3,
        ge=5e-6,
        le=5e-3,
        blank="from DC",
        help=(
            "If you enter the AC resistance at both 25 and 75 °C, these values replace the DC resistance and the AC "
            "correction."
        ),
    )
    ac_resistance_75c_ohm_m: float | None = quantity(
        None,
        "AC resistance at 75 °C",
        "Ω/km",
        scale=1e3,
        ge=5e-6,
        le=5e-3,
        blank="from DC",
        help=(
            "If you enter the AC resistance at both 25 and 75 °C, these values replace the DC resistance and the AC "
            "correction."
        ),
    )
    highest_temperature_c: float | None = quantity(
        None,
        "Highest continuous temperature",
        "°C",
        ge=40,
        le=300,
        blank="the family's",
        help=(
            "The highest temperature that the conductor withstands continuously. A higher design temperature fails "
            "the check."
        ),
    )

    @model_validator(mode="after")
    def _check_proportions(self) -> Self:
        if 2 * self.strand_diameter_m >= self.diameter_m:
            raise InputError(
                "The outer strand diameter must be less than half the conductor's diameter. Check both, in mm."
            )
        if self.steel_mass_kg_m > self.mass_kg_m:
            raise InputError("The steel mass is more than the whole conductor's mass. Check both, in kg/m.")
        cool = self.ac_resistance_25c_ohm_m
        hot = self.ac_resistance_75c_ohm_m
        if cool and hot and not cool <= hot <= 1.3 * cool:
            raise InputError(
                "The AC resistance at 75 °C must be 0 to 30 % above the AC resistance at 25 °C. Check both values."
            )
        return self

    @property
    def area_m2(self) -> float:
        """The total cross-section of aluminium and steel."""
        return self.aluminium_area_m2 + self.steel_area_m2

    @property
    def metals(self) -> ConductorFamily:
        """The properties of the conductor's family."""
        return FAMILIES[self.family]

    @property
    def highest_c(self) -> float:
        """The maximum continuous temperature: the one entered, or else that of the family."""
        return self.highest_temperature_c or self.metals.highest_c

    @property
    def is_made_for_heat(self) -> bool:
        """Whether the aluminium is already annealed, or is rated above its family's limit, as a heat-proof alloy is."""
        return self.metals.is_annealed or self.highest_c > self.metals.highest_c


class Conductor(Surface, Construction):
    """A conductor on a line, with both its construction and its surface properties."""
