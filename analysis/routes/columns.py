"""This module recognises the columns of a tower table, and the attributes of a map feature, by their names."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from analysis.tables.text import plain

# The likeliest name comes first.
_NAMES = {
    "latitude": ("latitude", "lat", "latitud"),
    "longitude": ("longitude", "lon", "long", "lng", "longitud"),
    "x": ("easting", "east", "este", "leste", "x", "e"),
    "y": ("northing", "north", "norte", "y", "n"),
    "zone": ("zone", "fuso", "zona", "epsg", "crs", "srid"),
    "sequence": ("sequence", "sequencia", "id sequencia", "seq", "order", "ordem"),
    "line": ("line", "linha", "line id", "line code", "cod lt", "codigo lt", "cod linha", "lt", "folder"),
    "line_name": ("line name", "nome lt", "nom lt", "nome linha", "nom linha"),
    "name": (
        *("name", "nome", "nombre", "tower", "torre", "nom estrutura", "estrutura", "n estrutura", "structure"),
        *("tower name", "tower id", "tower no", "tower number", "n torre", "aps", "ap", "vertice", "ponto", "point"),
        *("id", "objectid"),
    ),
    "kind": (
        *("function", "funcao", "caracteristica1", "type", "tipo", "tower type", "structure type", "tipo estrutura"),
        *("tipo torre", "tip estrutura", "kind"),
    ),
    "distance_m": ("chainage", "progressiva", "distancia progressiva"),
    "ground_m": (
        *("ground level", "ground", "ground elevation", "cota", "cota terreno", "cota piquete", "cota solo"),
        *("altitude ort", "elevation", "altitude", "level", "z"),
    ),
    "attachment_m": ("attachment height", "attachment", "altura util", "altura fixacao", "conductor height"),
    "height_m": ("tower height", "altura total", "altura torre", "height", "altura"),
    "string_length_m": ("string length", "comprimento cadeia", "cadeia"),
    "footing_ohm": (
        *("footing resistance", "tower footing resistance", "earthing resistance", "grounding resistance"),
        *("resistencia pe torre", "resistencia aterramento", "res aterramento", "rpt", "tfr"),
    ),
}
_FILLERS = {"num", "val", "des", "sap", "de", "do", "da", "utm", "coord", "coordenada", "coordinate", "gps", "no"}
_UNITS = {
    *("m", "km", "ft", "ohm", "ohms"),
    *("deg", "degrees", "graus", "dd", "dms", "gms", "decimal", "wgs84", "sirgas", "sirgas2000"),
}
_METRES = {"km": 1000.0, "ft": 0.3048, "feet": 0.3048, "cm": 0.01, "mm": 0.001}


def roles(headers: Iterable[str]) -> dict[str, str]:
    """Return the header that plays each role, such as `latitude` or `ground_m`. Roles without a header are left out."""
    return _roles(tuple(headers))


def line_header(headers_by_role: Mapping[str, str]) -> str:
    """Return the header of the column that says which line a tower belongs to, or an empty string."""
    return headers_by_role.get("line") or headers_by_role.get("line_name", "")


def metres_in_unit(header: str) -> float:
    """Return the size in metres of the length unit that a header names, or 1 if it names none."""
    return next((_METRES[word] for word in re.findall(r"[a-z]+", plain(header)) if word in _METRES), 1.0)


def is_negated(header: str) -> bool:
    """Return whether a header such as `Latitude (S)` says that its values are negative but written without a sign."""
    return bool(re.search(r"[(\[]\W*(s|w|o|south|west|sul|oeste)\W*[)\]]", plain(header)))


@lru_cache(maxsize=64)
def _roles(headers: tuple[str, ...]) -> dict[str, str]:
    by_core = {_core(header): header for header in reversed(headers)}
    by_role = {role: next((by_core[name] for name in names if name in by_core), "") for role, names in _NAMES.items()}
    return {role: header for role, header in by_role.items() if header}


def _core(header: str) -> str:
    """Return a header's essential words, without case, accents, units, brackets or filler words."""
    words = re.findall(r"[a-z0-9]+", re.sub(r"[(\[].*", "", plain(header)))
    return " ".join(word for word in words if word not in _FILLERS and word not in _UNITS)
