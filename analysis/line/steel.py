"""A tower's steel: bar by bar, or as the forces that another program found."""

from typing import Literal

from analysis.inputs import Inputs, fact, option, quantity
from analysis.line.duty import TowerLoad
from analysis.line.steel_rows import AngleSection, Attachment, Bar, BarForce, Node

MOST_BARS = 12_000


class Geometry(Inputs):
    nodes: tuple[Node, ...] = option(
        (), "Nodes", max_length=MOST_BARS // 2, help="x is across the line, y along it and z up."
    )
    bars: tuple[Bar, ...] = option(
        (),
        "Bars",
        max_length=MOST_BARS,
        help="Pin-jointed. Leave out redundant bracing, and shorten what it braces.",
    )
    sections: tuple[AngleSection, ...] = option((), "Sections", max_length=500, help="Equal steel angles.")
    attachments: tuple[Attachment, ...] = option((), "Attachments", max_length=60, help="Conductors and shield wires.")
    hole_m: float = quantity(
        0.0143, "Bolt hole", "mm", scale=1e3, ge=0, le=0.04, help="One is deducted in tension, and two from a leg."
    )

    @property
    def is_stated(self) -> bool:
        """Whether any member has been entered."""
        return bool(self.bars)


class Steel(Inputs):
    """`drawn_for` and `drawn_for_ms` are the design of the towers when their steel was entered."""

    source: Literal["geometry", "forces"] = option(
        "forces",
        "Steel from",
        choices={"forces": "Force table", "geometry": "Geometry"},
        help="The forces that another program found under the design wind, or the tower's nodes and bars.",
    )
    geometry: Geometry = option(Geometry(), "Geometry", used_when=("source", "geometry"), help="The tower, bar by bar.")
    forces: tuple[BarForce, ...] = option(
        (),
        "Force table",
        max_length=4 * MOST_BARS,
        used_when=("source", "forces"),
        help="A row for each bar and load case, with what the towers were built for. Tension is positive.",
    )
    wind_span_m: float | None = quantity(
        None,
        "Longest wind span",
        "m",
        ge=0,
        le=3000,
        blank="the typical span",
        used_when=("source", "geometry"),
        help="Half the sum of the two spans, at the most loaded tower. The load grows with the typical span.",
    )
    weight_span_m: float | None = quantity(
        None,
        "Longest weight span",
        "m",
        ge=-3000,
        le=3000,
        blank="the typical span",
        used_when=("source", "geometry"),
        help="Between the two spans' lowest points. The load grows with the typical span.",
    )
    drawn_for: TowerLoad = option(
        TowerLoad(), "Steel entered for", help="If the towers are now others, its bars are resized."
    )
    drawn_for_ms: float | None = fact("Steel entered for a wind of", "m/s", ge=5, le=100, help="The design wind then.")
    is_redesigned: bool = option(False, "Redesigned", help="New towers were asked for, so no bar is past its limit.")

    @property
    def is_stated(self) -> bool:
        return bool(self.forces if self.source == "forces" else self.geometry.bars)
