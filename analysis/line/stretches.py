"""The parts of a line that differ in direction, terrain or towers."""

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
    name: str = option("", "Stretch", max_length=40, aliases=("name", "nome", "trecho"), help="What results call it.")
    towers: int = quantity(REQUIRED, "Towers", ge=1, le=MOST_TOWERS, aliases=("torres",), help="In this stretch.")
    azimuth_deg: float = quantity(
        REQUIRED, "Bearing", "°", ge=0, le=360, aliases=("azimuth", "azimute", "rumo"), help="Clockwise from north."
    )
    terrain: Terrain | None = option(
        None, "Terrain", choices=TERRAINS, aliases=("terreno", "categoria"), help="Its roughness. Blank is the line's."
    )
    design_speed_ms: float | None = quantity(
        None,
        "Design speed",
        "m/s",
        ge=10,
        le=100,
        aliases=("velocidade de projeto",),
        usual=USUAL_DESIGN_WIND_MS,
        help="Blank is the line's.",
    )


def end_to_end_deg(stretches: Sequence[Stretch]) -> float:
    reach = sum(cmath.rect(stretch.towers, math.radians(stretch.azimuth_deg)) for stretch in stretches)
    return round(math.degrees(cmath.phase(reach)) % 360, 6)


class Leg(NamedTuple):
    """A straight piece of the line, whatever it was entered as. Its share of the towers need not be whole."""

    name: str
    towers: float
    length_m: float
    azimuth_deg: float | None
    terrain: Terrain
    design_speed_ms: float | None
