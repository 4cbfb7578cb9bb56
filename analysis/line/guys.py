"""The line's guyed towers."""

from typing import Literal

from analysis.inputs import NOT_STATED, REQUIRED, Inputs, option, quantity


def soil_name() -> str:
    aliases = ("solo", "tipo de solo", "tipo solo", "solo tipo", "soil type", "terreno")
    name: str = option(REQUIRED, "Soil", max_length=40, aliases=aliases, help="Any name, the same in every table.")
    return name


class GuyedTowers(Inputs):
    soil: str = soil_name()
    towers: int = quantity(
        REQUIRED,
        "Guyed towers",
        ge=0,
        le=10_000,
        aliases=("torres", "torres estaiadas", "estruturas"),
        help="How many stand in this soil.",
    )


class Guys(Inputs):
    present: Literal["yes", "no"] | None = option(
        None,
        "Any guyed towers?",
        choices={"yes": "Some or all are guyed", "no": "None is guyed"},
        blank=NOT_STATED,
        help="Without guys, the Foundations study does not apply.",
    )
    towers: tuple[GuyedTowers, ...] = option(
        (),
        "Guyed towers by soil",
        max_length=10_000,
        used_when=("present", "yes", None),
        help="Self-supporting towers are left out. Rows in the same soil are added up.",
    )
    per_tower: int = quantity(
        4, "Guys per tower", ge=1, le=12, used_when=("present", "yes", None), help="Each has a foundation of its own."
    )
