"""This module recognises the eastward and northward components of the wind, whatever their headers call them."""

import re

import numpy as np

from analysis.stations.formats.heading import Heading
from analysis.stations.formats.vocabulary import meaning, spaced
from analysis.stations.variables import EAST, NORTH, SPEED
from analysis.tables.text import plain

_AXES = {
    EAST: re.compile(r"\b(e w|w e|l o|o l|ew|we|east west|west east|leste oeste|easting|east|l?este|est|ost|e|x)\b"),
    NORTH: re.compile(r"\b(n s|s n|ns|sn|north south|south north|norte su[lr]|northing|north|norte|nord|n|y)\b"),
}
_SPEED_WORD = re.compile(r"\b(speed|spd|ws|wspd|windspeed|vel\w*|vitesse)\b")
_MAX_COLUMNS = 500


def named_by_axis(heading: Heading) -> dict[int, str]:
    """Return the role of each column in a pair such as `Wind east` and `Wind north`, or `Vx` and `Vy`, by index.

    A mast's anemometers are also named after compass points, as in `Speed N`. Headers of that kind are components only
    if the values change sign, or if two columns at one height differ more than two anemometers would.
    """
    roles = {}
    names_without_axis = set()
    is_certain = False
    for column, cell in enumerate(heading.row.cells[:_MAX_COLUMNS]):
        words = " ".join(re.findall(r"[a-z]+|\d+", plain(spaced(cell[:200]))))
        words = re.sub(r"\b[uv] ?(?=[xy]\b)|\bcomp(onente?)?\b", "wind ", words)
        for role, pattern in _AXES.items():
            axis = pattern.search(words)
            if axis and (rest := meaning(pattern.sub(" ", words))) and rest.role == SPEED:
                roles[column] = role
                names_without_axis.add(pattern.sub("", words))
                values = heading.numbers(column)
                may_be_anemometer = axis[0] in ("e", "n") or bool(_SPEED_WORD.search(words))
                is_certain |= not may_be_anemometer or np.unique(values[values < 0]).size >= 3
                break
    if set(roles.values()) != {EAST, NORTH}:
        return {}
    if len(roles) == 2 and len(names_without_axis) == 1:
        is_certain |= _disagree(heading, *roles)
    return roles if is_certain else {}


def _disagree(heading: Heading, first_column: int, second_column: int) -> bool:
    """Return whether two columns differ by more than a third in most of the rows where both show wind."""
    first = heading.aligned_numbers(first_column)
    second = heading.aligned_numbers(second_column)
    has_wind = (first > 0) & (second > 0)
    is_far = np.minimum(first, second) < 2 / 3 * np.maximum(first, second)
    return bool(2 * (is_far & has_wind).sum() > has_wind.sum())


def height_m(header: str) -> float | None:
    """Return the height in a component's header such as `u100`, `10v` or `wind_u_80`, or None if it has none."""
    name = re.sub(r"[(\[].*", "", plain(spaced(header))).strip()
    match = re.fullmatch(r"(?:wind )?[uv] ?(?:wi?nd|grd)? ?(\d+)|(\d+) ?[uv]", name)
    return float(match[1] or match[2]) if match else None
