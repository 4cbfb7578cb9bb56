"""This module reads the catalogue of conductors that ships with Linerisk, with the source of each."""

import csv
import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from importlib import resources
from typing import Any

import pandas as pd

from analysis import formatting
from analysis.conductors.conductor import Conductor
from analysis.conductors.families import FAMILIES, derived_elasticity, family_caption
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
_AWG = {"105.6": "1/0", "133.1": "2/0", "167.8": "3/0", "211.6": "4/0"}
_SUGGESTED = 8


def names() -> tuple[str, ...]:
    """Return the names of the catalogue's conductors, thinnest first."""
    return tuple(row["name"] for row in _rows().values())


def by_family() -> list[str]:
    """Return the conductors' names by family, starting with ACSR, and thinnest first within each family."""
    return sorted(names(), key=lambda name: list(FAMILIES).index(_row(name)["family"]))


def get(name: str, *, emissivity: float = 0.5, absorptivity: float = 0.5) -> Conductor:
    """Return a catalogue conductor by its code name, in any letter case."""
    return Conductor(emissivity=emissivity, absorptivity=absorptivity, **_figures(_row(name)["name"]))


def search(text: str) -> tuple[str, ...]:
    """Return the names of the conductors that match every word: a name, family, stranding, or size in kcmil or mm²."""
    wanted = _words(re.sub(r"(?<=\d),(?=\d)", ".", text).replace("mm2", "mm²").upper().replace("MCM", "kcmil"))
    return tuple(name for name in by_family() if wanted <= _words(caption(name)))


def caption(name: str) -> str:
    """Return a one-line description, such as `Linnet · ACSR (CAA) 26/7 · 336.4 kcmil · 171 mm²`."""
    row = _row(name)
    size = f"{_AWG[row['kcmil']]} AWG · " if row["kcmil"] in _AWG else ""
    size += f"{row['kcmil']} kcmil · {float(row['aluminium_mm2']):.0f} mm²"
    return f"{row['name']} · {family_caption(row['family'])} {row['stranding']} · {size}"


def provenance(name: str) -> str:
    """Return the source of a conductor's data, and say which values are derived."""
    row = _row(name)
    if row["modulus_gpa"]:
        return row["provenance"]
    return f"{row['provenance']} Modulus and expansion are derived from the metals and the stranding."


def table(listed: Iterable[str]) -> pd.DataFrame:
    """Return a table of the named conductors' properties, in the units of a data sheet."""
    rows = [
        {
            "Name": conductor.name,
            "Family": family_caption(conductor.family),
            "Stranding": conductor.stranding,
            "kcmil": float(_row(conductor.name)["kcmil"]),
            "Aluminium (mm²)": 1e6 * conductor.aluminium_area_m2,
            "Diameter (mm)": 1e3 * conductor.diameter_m,
            "Mass (kg/m)": conductor.mass_kg_m,
            "Strength (kN)": conductor.rated_strength_n / 1e3,
            "DC at 20 °C (Ω/km)": 1e3 * conductor.resistance_ohm_m,
            "Maximum continuous (°C)": round(conductor.highest_c),
            "Source": provenance(conductor.name),
        }
        for conductor in map(get, listed)
    ]
    frame = pd.DataFrame(rows)
    frame.attrs["decimals"] = dict(zip(frame.select_dtypes("float"), (1, 1, 2, 3, 1, 4), strict=True))
    return frame


def makers_ac_resistance_ohm_m(name: str) -> float | None:
    """Return the manufacturer's AC resistance at 75 °C and 60 Hz, or None. It is used only for validation."""
    stated = _row(name)["ac75_ohm_km"]
    return float(stated) / 1e3 if stated else None


@cache
def _figures(name: str) -> dict[str, Any]:
    """Return a conductor's fields in SI units, with the modulus and expansion derived if the catalogue lacks them."""
    row = _row(name)
    figures = {field: float(f"{row[column]}e{power}") for field, (column, power) in _COLUMNS.items() if row[column]}
    metals = figures["aluminium_area_m2"], figures["steel_area_m2"], int(figures["aluminium_layers"])
    return {
        **{field: row[field] for field in ("name", "family", "stranding", "ac_correction")},
        "resistance_coefficient_per_k": FAMILIES[row["family"]].resistance_coefficient_per_k,
        **derived_elasticity(*metals),
        **figures,
    }


def _words(text: str) -> set[str]:
    """Return the words and numbers of a text in lower case, keeping "336.4" and "26/7" whole."""
    return set(re.findall(r"\d+(?:[./]\d+)?|[a-z]+\d*²?", text.casefold()))


def _row(name: str) -> dict[str, str]:
    """Return a conductor's catalogue row, or raise an InputError that suggests similar names."""
    try:
        return _rows()[name.strip().casefold()]
    except KeyError:
        near = (search(name) or get_close_matches(name.title(), names()))[:_SUGGESTED]
        advice = f"The nearest are {formatting.listing(near)}." if near else "Give a code name, such as Drake."
        raise InputError(f"There is no conductor '{name}' in the catalogue. {advice}") from None


@cache
def _rows() -> dict[str, dict[str, str]]:
    """Return every row of the catalogue, by its name in lower case."""
    lines = resources.files(__package__).joinpath("catalogue.csv").read_text(encoding="utf-8").splitlines()
    return {row["name"].casefold(): row for row in csv.DictReader(lines)}
