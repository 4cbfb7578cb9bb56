"""These inputs describe the line's shield wires, tower footings, insulator discs and pollution."""

import math
from typing import Literal

from analysis.inputs import NOT_STATED, REQUIRED, Inputs, fact, option, quantity
from analysis.line.route import MOST_POINTS

Pollution = Literal["very_light", "light", "medium", "heavy", "very_heavy"]
POLLUTION_CLASSES = {
    "very_light": "Very light",
    "light": "Light",
    "medium": "Medium",
    "heavy": "Heavy",
    "very_heavy": "Very heavy",
}
HIGHEST_FOOTING_OHM = 10_000
LONGEST_TOWER_NAME = 40
_TYPICAL = "typical"


class Footing(Inputs):
    """One row gives the measured footing resistance of one tower."""

    tower: str = option(
        "",
        "Tower",
        max_length=LONGEST_TOWER_NAME,
        aliases=("name", "torre", "estrutura", "nome", "structure"),
        help="The results use this name for the tower.",
    )
    resistance_ohm: float = quantity(
        REQUIRED,
        "Footing resistance",
        "Ω",
        gt=0,
        le=HIGHEST_FOOTING_OHM,
        aliases=("resistance", "resistência", "resistência de pé de torre", "resistência de aterramento", "RPT"),
        help="Enter the resistance to earth that was measured with the shield wires disconnected.",
    )


class LineInsulation(Inputs):
    """The facts that decide how the line withstands lightning, pollution and corona."""

    pollution: Pollution | None = option(
        None,
        "Pollution class",
        choices=POLLUTION_CLASSES,
        blank="light, assumed",
        help="Choose the site pollution severity of IEC 60815. Farmland is usually light, and coasts and industrial "
        "areas are heavy or very heavy.",
    )
    disc_creepage_m: float | None = fact(
        "Creepage of one disc",
        "mm",
        scale=1e3,
        ge=0.1,
        le=1,
        blank="292 mm up to 345 kV, then 380 mm",
        help="Enter the creepage distance of one insulator disc. A standard disc has about 292 mm, and a fog disc "
        "about 440 mm.",
    )
    shield_wires: int | None = fact(
        "Shield wires",
        ge=0,
        le=2,
        blank="2, or 1 below 100 kV",
        help="Enter the number of shield wires (earth wires) at the top of the towers.",
    )
    peak_height_m: float | None = fact(
        "Tower top above the highest cross-arm",
        "m",
        ge=0,
        le=30,
        blank=_TYPICAL,
        help="Enter the height of the tower's top, where the shield wires are fixed, above the point from which the "
        "highest insulator string hangs.",
    )
    shield_offset_m: float | None = fact(
        "Shield wire distance from the axis",
        "m",
        ge=0.25,
        le=40,
        blank=_TYPICAL,
        help="Enter the horizontal distance from the tower's axis to each of two shield wires. A single shield wire "
        "is on the axis.",
    )
    shield_diameter_m: float = quantity(
        0.0095,
        "Shield wire diameter",
        "mm",
        scale=1e3,
        ge=0.004,
        le=0.03,
        help="A 3/8 inch steel wire is 9.5 mm thick, and an optical shield wire (OPGW) about 13 mm.",
    )
    bundle_spacing_m: float = quantity(
        0.457,
        "Bundle spacing",
        "mm",
        scale=1e3,
        ge=0.1,
        le=1.5,
        help="Enter the distance between neighbouring conductors of one phase bundle.",
    )
    footing_ohm: float | None = fact(
        "Median footing resistance",
        "Ω",
        ge=0.5,
        le=2000,
        blank=NOT_STATED,
        help="Enter the resistance to earth that half of the towers exceed. A table of measured footings replaces "
        "this value.",
    )
    footing_log_deviation: float = quantity(
        0.6,
        "Scatter of the footing resistance",
        ge=0,
        le=1.5,
        help="Enter the standard deviation of the natural logarithm of the resistance. With 0.6, one tower in ten "
        "has more than 2.2 times the median. With 0, all the towers are alike.",
    )
    footings: tuple[Footing, ...] = option(
        (),
        "Measured footings",
        max_length=MOST_POINTS,
        help="List the footing resistance of each tower. A tower list with a column of footing resistances fills "
        "this table.",
    )
    improved_footing_ohm: float | None = fact(
        "Improve the footings to",
        "Ω",
        ge=0.5,
        le=2000,
        blank="no works",
        help="Every footing above this resistance is brought down to it, usually with counterpoise wires.",
    )

    @property
    def has_footings(self) -> bool:
        """Whether the footing resistance has been given, as a median or tower by tower."""
        return bool(self.footings) or self.footing_ohm is not None

    def is_in_use(self, path: str) -> bool:
        """Return whether an input has any effect. Footings do not matter on a line without shield wires."""
        if path in ("footing_ohm", "footing_log_deviation"):
            return self.shield_wires != 0 and not self.footings
        if path in ("footings", "improved_footing_ohm", "shield_diameter_m"):
            return self.shield_wires != 0
        if path == "shield_offset_m":
            return self.shield_wires in (None, 2)
        return super().is_in_use(path)


def radius_of_bundle_m(conductors: int, spacing_m: float) -> float:
    """Return the radius of the circle through evenly spaced conductors, or 0 for a single conductor."""
    if conductors == 1:
        return 0.0
    return spacing_m / (2 * math.sin(math.pi / conductors))
