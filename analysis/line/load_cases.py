"""The weathers that a conductor is strung for."""

from typing import Literal

from scipy.constants import foot, inch, pound_force

from analysis.inputs import REQUIRED, Inputs, option, quantity


class LoadCase(Inputs):
    name: str = option(
        REQUIRED, "Case", max_length=40, aliases=("name", "load case", "hipótese", "nome"), help="How results name it."
    )
    temperature_c: float = quantity(
        REQUIRED, "Temperature", "°C", ge=-50, le=300, aliases=("temperatura",), help="The conductor's."
    )
    wind_pa: float = quantity(
        REQUIRED,
        "Wind",
        "Pa",
        ge=0,
        le=5000,
        aliases=("wind pressure", "pressão de vento", "pressão do vento"),
        help="The pressure on the iced diameter, drag coefficient included.",
    )
    ice_m: float = quantity(
        0.0, "Radial ice", "mm", scale=1e3, ge=0, le=0.1, aliases=("ice", "gelo"), help="Glaze, of 913 kg/m³."
    )
    constant_nm: float = quantity(0.0, "Constant", "N/m", ge=0, le=20, help="The NESC adds it to the resultant load.")
    limit_share: float | None = quantity(
        None,
        "Limit",
        "%",
        scale=100,
        ge=0.02,
        le=1,
        aliases=("tension limit", "limite", "tração máxima"),
        help="Of rated strength, at the most loaded clamp. Blank for a case that only stretches the conductor.",
    )
    stage: Literal["initial", "final"] = option(
        "initial",
        "Limit holds",
        choices={"initial": "Initial", "final": "Final"},
        aliases=("condition", "condição"),
        synonyms={"inicial": "initial"},
        help="Initial is as strung. Final is after creep or the heaviest load.",
    )


def _nesc(district: str, fahrenheit: float, ice_in: float, wind_psf: float, constant: float) -> tuple[LoadCase, ...]:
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
