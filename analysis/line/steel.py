"""A tower's member data is either a structural model or the forces that another program calculated."""

from typing import Literal

from analysis.inputs import Inputs, fact, option, quantity
from analysis.line.duty import TowerLoad
from analysis.line.steel_rows import AngleSection, Attachment, Bar, BarForce, Node

MOST_BARS = 12_000


class Geometry(Inputs):
    """The geometry is a pin-jointed model of one tower."""

    nodes: tuple[Node, ...] = option(
        (),
        "Nodes",
        max_length=MOST_BARS // 2,
        help="List the joints of the tower. The x axis points across the line, y along the line and z upwards.",
    )
    bars: tuple[Bar, ...] = option(
        (),
        "Members",
        max_length=MOST_BARS,
        help="Members are modelled as pin-jointed. Leave out redundant bracing, and reduce the unbraced length of "
        "the members that it supports.",
    )
    sections: tuple[AngleSection, ...] = option(
        (), "Sections", max_length=500, help="List the equal-leg steel angles that the members are made of."
    )
    attachments: tuple[Attachment, ...] = option(
        (), "Attachments", max_length=60, help="List the nodes at which conductors and shield wires are attached."
    )
    hole_m: float = quantity(
        0.0143,
        "Bolt hole",
        "mm",
        scale=1e3,
        ge=0,
        le=0.04,
        help="Enter the bolt hole diameter. In tension, one hole is deducted from a member's area, and two from a "
        "tower leg's area.",
    )

    @property
    def is_stated(self) -> bool:
        """Whether any member has been entered."""
        return bool(self.bars)


class Steel(Inputs):
    """This model holds the member data of the most heavily loaded suspension tower.

    `drawn_for` and `drawn_for_ms` record the tower design basis at the time that the member data was entered.
    """

    source: Literal["geometry", "forces"] = option(
        "forces",
        "Member data given as",
        choices={"forces": "Force table", "geometry": "Geometry"},
        help="Choose Force table to enter the member forces that another program calculated for the design wind. "
        "Choose Geometry to enter the tower's nodes and members.",
    )
    geometry: Geometry = option(
        Geometry(),
        "Geometry",
        used_when=("source", "geometry"),
        help="The geometry describes the tower member by member.",
    )
    forces: tuple[BarForce, ...] = option(
        (),
        "Force table",
        max_length=4 * MOST_BARS,
        used_when=("source", "forces"),
        help="Enter one row for each member and load case, calculated for the tower design basis. Tension is positive.",
    )
    wind_span_m: float | None = quantity(
        None,
        "Longest wind span",
        "m",
        ge=0,
        le=3000,
        blank="the typical span",
        used_when=("source", "geometry"),
        help="Enter half the sum of the two spans beside the most heavily loaded tower. The load is scaled if the "
        "typical span changes.",
    )
    weight_span_m: float | None = quantity(
        None,
        "Longest weight span",
        "m",
        ge=-3000,
        le=3000,
        blank="the typical span",
        used_when=("source", "geometry"),
        help="Enter the distance between the lowest points of the two spans beside the tower. The load is scaled if "
        "the typical span changes.",
    )
    drawn_for: TowerLoad = option(
        TowerLoad(),
        "Design basis of the member data",
        help="If the towers now have another design basis, the members are resized.",
    )
    drawn_for_ms: float | None = fact(
        "Design wind of the member data",
        "m/s",
        ge=5,
        le=100,
        help="This was the design wind when the member data was entered.",
    )
    is_redesigned: bool = option(
        False, "Redesigned", help="The members of new towers are resized so that none exceeds its capacity."
    )

    @property
    def is_stated(self) -> bool:
        """Whether the table for the chosen kind of member data has any rows."""
        return bool(self.forces if self.source == "forces" else self.geometry.bars)
