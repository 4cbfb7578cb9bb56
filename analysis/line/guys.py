"""These inputs describe the line's guyed towers."""

from typing import Literal

from analysis.inputs import NOT_STATED, REQUIRED, Inputs, option, quantity


def soil_name() -> str:
    """Declare the soil column that the tables of towers and of pull-out tests share."""
    aliases = ("solo", "tipo de solo", "tipo solo", "solo tipo", "soil type", "terreno")
    name: str = option(
        REQUIRED,
        "Soil",
        max_length=40,
        aliases=aliases,
        help="Give the soil any name, and spell that name the same way in every table.",
    )
    return name


class GuyedTowers(Inputs):
    """One row gives the number of guyed towers in one soil."""

    soil: str = soil_name()
    towers: int = quantity(
        REQUIRED,
        "Guyed towers",
        ge=0,
        le=10_000,
        aliases=("torres", "torres estaiadas", "estruturas"),
        help="Enter the number of guyed towers that stand in this soil.",
    )


class Guys(Inputs):
    """This model says whether the line has guyed towers, and how many stand in each soil."""

    present: Literal["yes", "no"] | None = option(
        None,
        "Any guyed towers?",
        choices={"yes": "Some or all are guyed", "no": "None is guyed"},
        blank=NOT_STATED,
        help="The Foundations study applies only to a line with guyed towers.",
    )
    towers: tuple[GuyedTowers, ...] = option(
        (),
        "Guyed towers by soil",
        max_length=10_000,
        used_when=("present", "yes", None),
        help="List only guyed towers, and leave out self-supporting ones. Rows with the same soil are added together.",
    )
    per_tower: int = quantity(
        4,
        "Guys per tower",
        ge=1,
        le=12,
        used_when=("present", "yes", None),
        help="Enter the number of guy wires on one tower. Each guy wire has a separate foundation.",
    )
