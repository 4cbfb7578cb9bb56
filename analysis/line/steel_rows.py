"""These models are the rows of the member data tables. The x axis is across the line, y along it and z up."""

from typing import Any, Literal

from analysis.conductors import catalogue
from analysis.inputs import REQUIRED, Inputs, option, quantity

LINE = "line"
Role = Literal["leg", "concentric", "one_eccentric", "eccentric"]
Restraint = Literal["none", "one", "both"]


def _name(label: str, help: str, *aliases: str, default: Any = REQUIRED) -> Any:
    """Declare a column that holds a short name."""
    return option(default, label, max_length=30, aliases=aliases, help=help)


def _force(default: Any, label: str, help: str, *aliases: str, gt: float = -1e9) -> Any:
    """Declare a column that holds a force, which is stored in newtons and shown in kilonewtons."""
    return quantity(default, label, "kN", scale=1e-3, gt=gt, le=1e9, aliases=aliases, help=help)


class Node(Inputs):
    """A node is a joint of the tower."""

    name: str = _name("Node", "Enter the node's name or number.", "nó", "joint", "id")
    x_m: float = quantity(REQUIRED, "x", "m", ge=-500, le=500, help="The x coordinate is measured across the line.")
    y_m: float = quantity(REQUIRED, "y", "m", ge=-500, le=500, help="The y coordinate is measured along the line.")
    z_m: float = quantity(REQUIRED, "z", "m", ge=-50, le=500, help="The z coordinate is the height above the ground.")
    is_support: bool = option(
        False, "Support", aliases=("apoio", "fixed"), help="A support node cannot move in any of the three directions."
    )


class Bar(Inputs):
    """A bar is one member of the tower, between two nodes."""

    name: str = _name("Member", "Enter the member's name or number.", "barra", "id", "Bar")
    start: str = _name(
        "From", "Enter the name of the node at which the member starts.", "start", "de", "nó inicial", "node 1", "nó 1"
    )
    end: str = _name(
        "To", "Enter the name of the node at which the member ends.", "end", "para", "nó final", "node 2", "nó 2"
    )
    section: str = _name("Section", "Enter the name of a steel angle from the table of sections.", "perfil", "seção")
    role: Role = option(
        "eccentric",
        "Ends",
        choices={"leg": "Leg", "concentric": "Concentric", "one_eccentric": "One eccentric", "eccentric": "Eccentric"},
        help="An end is eccentric if the angle is bolted through only one flange. Choose Leg for a tower leg, which "
        "is bolted through both flanges.",
    )
    restraint: Restraint = option(
        "none",
        "Restrained ends",
        choices={"none": "None", "one": "One", "both": "Both"},
        help="Choose how many ends are restrained against rotation. Restraint raises the buckling capacity of a "
        "slender member.",
    )
    unbraced_share: float = quantity(
        1.0,
        "Unbraced length",
        "%",
        scale=100,
        ge=0.05,
        le=3,
        help="Enter the buckling length as a percentage of the member's length. It is below 100 % where redundant "
        "members brace this member.",
    )


class AngleSection(Inputs):
    """This model describes an equal-leg steel angle."""

    name: str = _name(
        "Section", "Enter the name by which the table of members refers to this steel angle.", "perfil", "seção"
    )
    width_m: float = quantity(
        REQUIRED,
        "Leg width",
        "mm",
        scale=1e3,
        ge=0.02,
        le=0.4,
        aliases=("width", "aba"),
        help="Enter the width of each leg of the steel angle.",
    )
    thickness_m: float = quantity(
        REQUIRED,
        "Thickness",
        "mm",
        scale=1e3,
        ge=0.002,
        le=0.05,
        aliases=("espessura",),
        help="Enter the thickness of each leg of the steel angle.",
    )
    yield_pa: float = quantity(
        250e6,
        "Yield strength",
        "MPa",
        scale=1e-6,
        ge=1.5e8,
        le=8e8,
        aliases=("fy", "escoamento"),
        help="The yield strength is 250 MPa for ASTM A36 steel, and 345 MPa for ASTM A572 grade 50.",
    )
    area_m2: float | None = quantity(
        None,
        "Area",
        "mm²",
        scale=1e6,
        ge=5e-5,
        le=0.05,
        aliases=("área",),
        help="Leave the cross-section area blank to calculate it from the width and the thickness.",
    )
    radius_m: float | None = quantity(
        None,
        "Least radius",
        "mm",
        scale=1e3,
        ge=0.003,
        le=0.2,
        aliases=("raio de giração",),
        help="Enter the least radius of gyration, or leave it blank to use 0.195 times the leg width.",
    )


class Attachment(Inputs):
    """An attachment is a phase or a shield wire that hangs from a node."""

    node: str = _name("Node", "Enter the name of the node from which the conductor or shield wire hangs.", "nó")
    conductor: str = option(
        LINE,
        "Conductor",
        choices={LINE: "The line's", **{name: name for name in catalogue.names()}},
        aliases=("cabo", "condutor"),
        help="Choose the line's own conductor bundle, or a single wire from the catalogue, such as a shield wire.",
    )
    string_weight_n: float = quantity(
        0.0,
        "String weight",
        "kN",
        scale=1e-3,
        ge=0,
        le=5e4,
        aliases=("peso da cadeia",),
        help="Enter the weight of the insulator string, including its fittings.",
    )
    string_area_m2: float = quantity(
        0.0,
        "String area",
        "m²",
        ge=0,
        le=10,
        aliases=("área da cadeia",),
        help="Enter the area of the insulator string that is exposed to the wind.",
    )


class BarForce(Inputs):
    """One row gives the forces in one member in one load case. Tension is positive."""

    bar: str = _name("Member", "Enter the member's name or number.", "barra", "frame", "Bar")
    case: str = _name(
        "Load case",
        "Enter the name of the load case, or leave it blank if there is only one.",
        "case",
        "hipótese",
        "caso",
        default="",
    )
    capacity_n: float = _force(
        REQUIRED,
        "Capacity",
        "Enter the member's design capacity in compression, as a positive force.",
        "capacidade",
        "resistência",
        "compression capacity",
        "capacidade à compressão",
        gt=0,
    )
    dead_n: float = _force(
        REQUIRED,
        "Dead force",
        "Enter the unfactored axial force from dead weight. Tension is positive.",
        "dead",
        "permanente",
        "carga permanente",
        "peso",
    )
    wind_n: float = _force(
        REQUIRED,
        "Wind force",
        "Enter the unfactored axial force from the design wind. Tension is positive.",
        "wind",
        "vento",
    )
    tension_capacity_n: float | None = _force(
        None,
        "Tension capacity",
        "Enter the member's design capacity in tension, or leave it blank to use the capacity in compression.",
        "capacidade à tração",
        gt=0,
    )
