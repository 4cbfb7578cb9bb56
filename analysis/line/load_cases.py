"""Load cases are the weather conditions that a conductor is strung for."""

from typing import Literal

from scipy.constants import foot, inch, pound_force

from analysis.inputs import REQUIRED, Inputs, option, quantity


class LoadCase(Inputs):
    """A load case is one combination of temperature, wind and ice, with its tension limit."""

    name: str = option(
        REQUIRED,
        "Case",
        max_length=40,
        aliases=("name", "load case", "hipótese", "nome"),
        help="The results use this name for the load case.",
    )
    temperature_c: float = quantity(
        REQUIRED,
        "Temperature",
        "°C",
        ge=-50,
        le=300,
        aliases=("temperatura",),
        help="Enter the conductor temperature in this load case.",
    )
    wind_pa: float = quantity(
        REQUIRED,
        "Wind",
        "Pa",
        ge=0,
        le=5000,
        aliases=("wind pressure", "pressão de vento", "pressão do vento"),
        help="Enter the wind pressure on the conductor and any ice, including the drag coefficient.",
    )
    ice_m: float = quantity(
        0.0,
        "Radial ice",
        "mm",
        scale=1e3,
        ge=0,
        le=0.1,
        aliases=("ice", "gelo"),
        help="Enter the radial thickness of glaze ice, which has a density of 913 kg/m³.",
    )
    constant_nm: float = quantity(
        0.0,
        "Constant",
        "N/m",
        ge=0,
        le=20,
        help="The US National Electrical Safety Code (NESC) adds this constant to the resultant load on the conductor.",
    )
    limit_share: float | None = quantity(
        None,
        "Limit",
        "%",
        scale=100,
        ge=0.02,
        le=1,
        aliases=("tension limit", "limite", "tração máxima"),
        help="Enter the highest tension allowed at any attachment point, as a percentage of rated strength. Leave it "
        "blank for a load case that only stretches the conductor.",
    )
    stage: Literal["initial", "final"] = option(
        "initial",
        "Limit applies to",
        choices={"initial": "Initial", "final": "Final"},
        aliases=("condition", "condição", "Limit holds"),
        synonyms={"inicial": "initial"},
        help="Initial is the conductor as strung. Final is the conductor after creep or after the heaviest load.",
    )


def _nesc(district: str, fahrenheit: float, ice_in: float, wind_psf: float, constant: float) -> tuple[LoadCase, ...]:
    """Return the load cases of a National Electrical Safety Code district. `constant` is in pounds per foot."""
    loaded = LoadCase(
        name=f"NESC {district}",
        temperature_c=round((fahrenheit - 32) / 1.8, 1),
        wind_pa=round(wind_psf * pound_force / foot**2, 1),
        ice_m=round(ice_in * inch, 5),
        constant_nm=round(constant * pound_force / foot, 2),
        limit_share=0.6,
    )
    return (
        loaded,
        LoadCase(name="Unloaded, initial", temperature_c=15.6, wind_pa=0, limit_share=0.35),
        LoadCase(name="Unloaded, final", temperature_c=15.6, wind_pa=0, limit_share=0.25, stage="final"),
    )


PRESETS = {
    "No ice, as is usual in Brazil": (
        LoadCase(name="Everyday", temperature_c=20, wind_pa=0, limit_share=0.2, stage="final"),
        LoadCase(name="Coldest", temperature_c=0, wind_pa=0, limit_share=0.33),
        LoadCase(name="Design wind", temperature_c=15, wind_pa=800, limit_share=0.5),
    ),
    "NESC heavy": _nesc("heavy", 0, 0.5, 4, 0.3),
    "NESC medium": _nesc("medium", 15, 0.25, 4, 0.2),
    "NESC light": _nesc("light", 30, 0, 9, 0.05),
}
