"""This module converts coordinates to degrees on WGS 84.

PROJ opens any file that a definition names, so it is given only EPSG codes and WKT that names no file.
"""

import re
from functools import lru_cache

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.routes.errors import UnknownSystemError

DEGREES = "EPSG:4326"
_HOW = "Enter the file's UTM zone, such as 23S, or the EPSG code of its coordinate system, such as 31983."
_CODE = re.compile(r"(?:(?:urn:.{0,30}|https?://www\.opengis\.net/def/crs/)?epsg[:/ ]+(?:[\d.]*[:/])?)?(\d{4,6})", re.I)
_ZONE = re.compile(r"(?:utm)?\s*(?:zone|fuso)?\s*(\d{1,2})\s*([c-x]|north|south|norte|sul)", re.I)
_NAMES_A_FILE = re.compile(r"=|EXTENSION|PARAMETERFILE|GRIDS|GEOIDMODEL", re.I)
_LAST_AUTHORITY = re.compile(r'(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\s*\]\s*$')


def to_degrees(name: str, coordinates: Array, stated: str, given: str) -> Array:
    """Return coordinates as longitude and latitude on WGS 84.

    The system that the file `stated` is used first, and then the one `given` by the user. With neither, the coordinates
    are taken as degrees if they are small enough.
    """
    if given and _transformer(given) is None:
        raise UnknownSystemError(f"'{given[:40]}' is not a recognised coordinate system. {_HOW}")
    if not np.isfinite(coordinates).all():
        raise InputError(
            f"{name} has a coordinate that is not a number. Correct that coordinate, or export the file again."
        )
    transformer = _transformer(stated) or _transformer(given)
    if transformer is None and stated:
        raise UnknownSystemError(f"{name} names a coordinate system that cannot be used, and no link is opened. {_HOW}")
    if np.median(np.abs(coordinates)) > 360 and (transformer is None or _takes_degrees(transformer)):
        if (transformer := _transformer(given)) is None or _takes_degrees(transformer):
            raise UnknownSystemError(f"{name} is not in degrees, and does not state its coordinate system. {_HOW}")
    elif np.abs(coordinates).max() <= 360 and _transformer(stated) is None:
        transformer = transformer if transformer and _takes_degrees(transformer) else None
    if transformer is None or _takes_degrees(transformer):
        _check_degrees(name, coordinates)
    if transformer is None:
        return coordinates
    positions = np.column_stack(transformer.transform(coordinates[:, 0].tolist(), coordinates[:, 1].tolist()))
    if not np.isfinite(positions).all() or np.abs(positions[:, 1]).max() > 90:
        raise InputError(f"{name} has coordinates outside its coordinate system. Check that x and y are not swapped.")
    return positions


def is_known(system: str) -> bool:
    """Return whether this text names a coordinate system that can be used."""
    return _transformer(system) is not None


def grid(system: str) -> Transformer | None:
    """Return the transformation from a map grid to degrees, or None if this text does not name a usable grid."""
    transformer = _transformer(system)
    return None if transformer is None or _takes_degrees(transformer) else transformer


def northern_band(system: str) -> str:
    """Return the northern zone that a zone such as `11S` means if its S is a latitude band, or else an empty string."""
    zone = _ZONE.fullmatch(system.strip())
    return f"{zone[1]}N" if zone and zone[2].upper() == "S" else ""


@lru_cache(maxsize=32)
def definition(system: str) -> CRS:
    """Return the definition of a usable system. A WKT is replaced by its EPSG entry, which has an area of use."""
    source = _system(system.strip())
    assert source is not None
    code = None if source.area_of_use else source.to_epsg()
    return CRS.from_epsg(code) if code else source


def _check_degrees(name: str, coordinates: Array) -> None:
    """Raise `InputError` if any point has an impossible latitude or longitude."""
    if (beyond := (np.abs(coordinates) > [360, 90]).any(axis=1)).any():
        longitude, latitude = coordinates[beyond][0]
        remedy = "Correct that point in the file."
        if abs(longitude) <= 90 and abs(latitude) <= 180:
            remedy = "Latitude and longitude look swapped, so exchange them in the file."
        raise InputError(
            f"{name} has a point at latitude {latitude:.10g}, longitude {longitude:.10g}, which is impossible. {remedy}"
        )


def _takes_degrees(transformer: Transformer) -> bool:
    return transformer.source_crs is None or transformer.source_crs.is_geographic


@lru_cache(maxsize=32)
def _transformer(system: str) -> Transformer | None:
    """Return the transformation from this system to degrees on WGS 84, or None if the system cannot be used."""
    set_network_enabled(False)
    try:
        source = _system(system.strip())
        if source is None or not (source.is_geographic or source.is_projected):
            return None
        return Transformer.from_crs(source, DEGREES, always_xy=True)
    except (ProjError, ValueError):
        return None


def _system(text: str) -> CRS | None:
    """Return the coordinate system for an EPSG code, a UTM zone or a WKT definition, or None for any other text."""
    if text.upper().endswith("CRS84"):
        return CRS.from_epsg(4326)
    if code := _CODE.fullmatch(text):
        return CRS.from_epsg(int(code[1]))
    if (zone := _ZONE.fullmatch(text)) and 1 <= int(zone[1]) <= 60:
        # A letter is a hemisphere, or else a band of latitude: those before N are southern.
        is_south = zone[2][0].upper() == "S" or zone[2].upper() < "N"
        return CRS.from_epsg((32700 if is_south else 32600) + int(zone[1]))
    if not re.match(r"[A-Z_]+\s*\[", text):
        return None
    if not _NAMES_A_FILE.search(text):
        return CRS.from_wkt(text)
    authority = _LAST_AUTHORITY.search(text)
    return CRS.from_epsg(int(authority[1])) if authority else None
