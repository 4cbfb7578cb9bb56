"""The rows of the tables that describe a tower. x is across the line, y along it and z up."""

from typing import Any, Literal

from analysis.conductors import catalogue
from analysis.inputs import REQUIRED, Inputs, option, quantity

LINE = "line"
Role = Literal["leg", "concentric", "one_eccentric", "eccentric"]
Restraint = Literal["none", "one", "both"]


def _name(label: str, help: str, *aliases: str, default: Any = REQUIRED) -> Any:
    return option(default, label, max_length=30, aliases=aliases, help=help)


def _force(default: Any, label: str, help: str, *aliases: str, gt: float = -1e9) -> Any:
    return quantity(default, label, "kN", scale=1e-3, gt=gt, le=1e9, aliases=aliases, help=help)


class Node(Inputs):
    name: str = _name("Node", "Its name or number.", "nó", "joint", "id")
    x_m: float = quantity(REQUIRED, "x", "m", ge=-500, le=500, help="Across the line.")
    y_m: float = quantity(REQUIRED, "y", "m", ge=-500, le=500, help="Along the line.")
    z_m: float = quantity(REQUIRED, "z", "m", ge=-50, le=500, help="Above the ground.")
    is_support: bool = option(False, "Support", aliases=("apoio", "fixed"), help="Held in all three directions.")


class Bar(Inputs):
    name: str = _name("Bar", "Its name or number.", "barra", "member", "id")
    start: str = _name("From", "A node.", "start", "de", "nó inicial", "node 1", "nó 1")
    end: str = _name("To", "A node.", "end", "para", "nó final", "node 2", "nó 2")
    section: str = _name("Section", "One of the sections.", "perfil", "seção")
    role: Role = option(
        "eccentric",
        "Ends",
        choices={"leg": "Leg", "concentric": "Concentric", "one_eccentric": "One eccentric", "eccentric": "Eccentric"},
        help="An angle bolted by one leg is eccentric. A leg is bolted by both.",
    )
    restraint: Restraint = option(
        "none",
        "Restrained ends",
        choices={"none": "None", "one": "One", "both": "Both"},
        help="Against rotation. It helps a slender bar.",
    )
    unbraced_share: float = quantity(
        1.0, "Unbraced length", "%", scale=100, ge=0.05, le=3, help="Of its length, where redundant bars brace it."
    )


class AngleSection(Inputs):
    """An equal angle."""

    name: str = _name("Section", "Its name.", "perfil", "seção")
    width_m: float = quantity(
        REQUIRED, "Leg width", "mm", scale=1e3, ge=0.02, le=0.4, aliases=("width", "aba"), help="Of each leg."
    )
    thickness_m: float = quantity(
        REQUIRED, "Thickness", "mm", scale=1e3, ge=0.002, le=0.05, aliases=("espessura",), help="Of each leg."
    )
    yield_pa: float = quantity(
        250e6,
        "Yield strength",
        "MPa",
        scale=1e-6,
        ge=1.5e8,
        le=8e8,
        aliases=("fy", "escoamento"),
        help="250 for A36, 345 for A572 grade 50.",
    )
    area_m2: float | None = quantity(
        None, "Area", "mm²", scale=1e6, ge=5e-5, le=0.05, aliases=("área",), help="Blank: from the width and thickness."
    )
    radius_m: float | None = quantity(
        None,
        "Least radius",
        "mm",
        scale=1e3,
        ge=0.003,
        le=0.2,
        aliases=("raio de giração",),
        help="Of gyration. Blank: 0.195 of the width.",
    )


class Attachment(Inputs):
    node: str = _name("Node", "Where it hangs.", "nó")
    conductor: str = option(
        LINE,
        "Conductor",
        choices={LINE: "The line's", **{name: name for name in catalogue.names()}},
        aliases=("cabo", "condutor"),
        help="The line's bundle, or one wire from the catalogue.",
    )
    string_weight_n: float = quantity(
        0.0, "String weight", "kN", scale=1e-3, ge=0, le=5e4, aliases=("peso da cadeia",), help="With its fittings."
    )
    string_area_m2: float = quantity(
        0.0, "String area", "m²", ge=0, le=10, aliases=("área da cadeia",), help="That faces the wind."
    )


class BarForce(Inputs):
    """One bar in one load case. Tension is positive."""

    bar: str = _name("Bar", "Its name or number.", "barra", "member", "frame")
    case: str = _name("Load case", "Blank if there is only one.", "case", "hipótese", "caso", default="")
    capacity_n: float = _force(
        REQUIRED,
        "Capacity",
        "The design capacity in compression, as a positive force.",
        "capacidade",
        "resistência",
        "compression capacity",
        "capacidade à compressão",
        gt=0,
    )
    dead_n: float = _force(
        REQUIRED,
        "Dead force",
        "From weight, unfactored. Tension is positive.",
        "dead",
        "permanente",
        "carga permanente",
        "peso",
    )
    wind_n: float = _force(
        REQUIRED, "Wind force", "Under the design wind, unfactored. Tension is positive.", "wind", "vento"
    )
    tension_capacity_n: float | None = _force(
        None, "Tension capacity", "Blank: the same as in compression.", "capacidade à tração", gt=0
    )
