"""The conductors that ship with Linerisk, and where their figures come from."""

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
    """The catalogue's conductors, thinnest first."""
    return tuple(row["name"] for row in _rows().values())


def by_family() -> list[str]:
    """ACSR first, and each family from its thinnest."""
    return sorted(names(), key=lambda name: list(FAMILIES).index(_row(name)["family"]))


def get(name: str, *, emissivity: float = 0.5, absorptivity: float = 0.5) -> Conductor:
    """A catalogue conductor by its code name, in any letter case."""
    return Conductor(emissivity=emissivity, absorptivity=absorptivity, **_figures(_row(name)["name"]))


def search(text: str) -> tuple[str, ...]:
    """Those whose caption has every word of the text: a name, a family, a stranding, or a size in kcmil or mm²."""
    wanted = _words(re.sub(r"(?<=\d),(?=\d)", ".", text).replace("mm2", "mm²").upper().replace("MCM", "kcmil"))
    return tuple(name for name in by_family() if wanted <= _words(caption(name)))


def caption(name: str) -> str:
    """`Linnet · ACSR (CAA) 26/7 · 336.4 kcmil · 171 mm²`."""
    row = _row(name)
    size = f"{_AWG[row['kcmil']]} AWG · " if row["kcmil"] in _AWG else ""
    size += f"{row['kcmil']} kcmil · {float(row['aluminium_mm2']):.0f} mm²"
    return f"{row['name']} · {family_caption(row['family'])} {row['stranding']} · {size}"


def provenance(name: str) -> str:
    row = _row(name)
    derived = " Modulus and expansion are derived from the metals and the stranding."
    return row["provenance"] + derived * (not row["modulus_gpa"])


def table(listed: Iterable[str]) -> pd.DataFrame:
    rows = [
        {
            "Name": each.name,
            "Family": family_caption(each.family),
            "Stranding": each.stranding,
            "kcmil": float(_row(each.name)["kcmil"]),
            "Aluminium (mm²)": 1e6 * each.aluminium_area_m2,
            "Diameter (mm)": 1e3 * each.diameter_m,
            "Mass (kg/m)": each.mass_kg_m,
            "Strength (kN)": each.rated_strength_n / 1e3,
            "DC at 20 °C (Ω/km)": 1e3 * each.resistance_ohm_m,
            "Highest (°C)": round(each.highest_c),
            "Source": provenance(each.name),
        }
        for each in map(get, listed)
    ]
    frame = pd.DataFrame(rows)
    frame.attrs["decimals"] = dict(zip(frame.select_dtypes("float"), (1, 1, 2, 3, 1, 4), strict=True))
    return frame


def makers_ac_resistance_ohm_m(name: str) -> float | None:
    """At 75 °C and 60 Hz, where the source gives it. It checks ours, and no result uses it."""
    stated = _row(name)["ac75_ohm_km"]
    return float(stated) / 1e3 if stated else None


@cache
def _figures(name: str) -> dict[str, Any]:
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
    return set(re.findall(r"\d+(?:[./]\d+)?|[a-z]+\d*²?", text.casefold()))


def _row(name: str) -> dict[str, str]:
    try:
        return _rows()[name.strip().casefold()]
    except KeyError:
        near = (search(name) or get_close_matches(name.title(), names()))[:_SUGGESTED]
        advice = f"The nearest are {formatting.listing(near)}." if near else "Give a code name, such as Drake."
        raise InputError(f"There is no conductor '{name}' in the catalogue. {advice}") from None


@cache
def _rows() -> dict[str, dict[str, str]]:
    lines = resources.files(__package__).joinpath("catalogue.csv").read_text(encoding="utf-8").splitlines()
    return {row["name"].casefold(): row for row in csv.DictReader(lines)}
