"""The conductors that ship with Linerisk, and where their figures come from."""

import csv
from functools import cache
from importlib import resources
from typing import Any

from analysis.conductors.conductor import Conductor
from analysis.errors import InputError

# Field: (column of catalogue.csv, its power of ten in SI).
_COLUMNS = {
    "diameter_m": ("diameter_mm", -3),
    "strand_diameter_m": ("strand_diameter_mm", -3),
    "aluminium_layers": ("aluminium_layers", 0),
    "aluminium_area_m2": ("aluminium_mm2", -6),
    "steel_area_m2": ("steel_mm2", -6),
    "mass_kg_m": ("mass_kg_m", 0),
    "steel_mass_kg_m": ("steel_mass_kg_m", 0),
    "rated_strength_n": ("strength_kn", 3),
    "resistance_ohm_m": ("resistance_ohm_km", -3),
    "modulus_pa": ("modulus_gpa", 9),
    "expansion_per_k": ("expansion_ppm_k", -6),
}


def names() -> tuple[str, ...]:
    """The catalogue's conductors, thinnest first."""
    return tuple(row["name"] for row in _rows().values())


def get(name: str, *, emissivity: float = 0.5, absorptivity: float = 0.5) -> Conductor:
    """A catalogue conductor by its code name, in any letter case."""
    row = _row(name)
    figures: dict[str, Any] = {field: float(f"{row[column]}e{power}") for field, (column, power) in _COLUMNS.items()}
    return Conductor(name=row["name"], emissivity=emissivity, absorptivity=absorptivity, **figures)


def caption(name: str) -> str:
    """`Linnet · 171 mm², 26/7`."""
    row = _row(name)
    return f"{row['name']} · {float(row['aluminium_mm2']):.0f} mm², {row['stranding']}"


def provenance(name: str) -> str:
    return _row(name)["provenance"]


def _row(name: str) -> dict[str, str]:
    try:
        return _rows()[name.strip().casefold()]
    except KeyError:
        raise InputError(f"There is no conductor '{name}' in the catalogue. It has: {', '.join(names())}.") from None


@cache
def _rows() -> dict[str, dict[str, str]]:
    lines = resources.files(__package__).joinpath("catalogue.csv").read_text(encoding="utf-8").splitlines()
    return {row["name"].casefold(): row for row in csv.DictReader(lines)}
