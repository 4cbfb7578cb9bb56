"""Stretches are the parts of a line that differ in bearing, terrain or design wind."""

import cmath
import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from analysis.inputs import REQUIRED, Inputs, option, quantity

MOST_TOWERS = 500_000
USUAL_DESIGN_WIND_MS = (15, 60)
Terrain = Literal["I", "II", "III", "IV", "V"]
TERRAINS = {"I": "I, water", "II": "II, open country", "III": "III, hedges", "IV": "IV, suburbs", "V": "V, forest"}


class Stretch(Inputs):
    """A stretch is a straight part of the line that the user enters in a table."""

    name: str = option(
        "",
        "Stretch",
        max_length=40,
        aliases=("name", "nome", "trecho"),
        help="The results use this name for the stretch.",
    )
    towers: int = quantity(
        REQUIRED,
        "Towers",
        ge=1,
        le=MOST_TOWERS,
        aliases=("torres",),
        help="Enter the number of towers in this stretch.",
    )
    azimuth_deg: float = quantity(
        REQUIRED,
        "Bearing",
        "°",
        ge=0,
        le=360,
        aliases=("azimuth", "azimute", "rumo"),
        help="Enter the direction of the stretch, clockwise from north.",
    )
    terrain: Terrain | None = option(
        None,
        "Terrain",
        choices=TERRAINS,
        aliases=("terreno", "categoria"),
        help="Choose the terrain roughness category of this stretch, or leave it blank to use the line's category.",
    )
    design_speed_ms: float | None = quantity(
        None,
        "Design wind",
        "m/s",
        ge=10,
        le=100,
        aliases=("velocidade de projeto", "Design speed"),
        usual=USUAL_DESIGN_WIND_MS,
        help="Enter the design wind speed of the towers in this stretch, or leave it blank to use the line's design "
        "wind.",
    )


def end_to_end_deg(stretches: Sequence[Stretch]) -> float:
    """Return the bearing from the start of the first stretch to the end of the last, assuming equal spans."""
    reach = sum(cmath.rect(stretch.towers, math.radians(stretch.azimuth_deg)) for stretch in stretches)
    return round(math.degrees(cmath.phase(reach)) % 360, 6)


class Leg(NamedTuple):
    """A leg is a straight piece of the line, from a route or a stretch. Its number of towers can be fractional."""

    name: str
    towers: float
    length_m: float
    azimuth_deg: float | None
    terrain: Terrain
    design_speed_ms: float | None
