"""The line: stated once, and shared by every study."""

from typing import Self

from analysis.conductors import catalogue
from analysis.conductors.conductor import Conductor, Construction, Surface
from analysis.inputs import Inputs, option, quantity

CUSTOM = "custom"
_EXAMPLE_CONDUCTOR = "Ibis"


def construction_of(name: str) -> Construction:
    """A catalogue conductor's figures, as the starting point for a custom one."""
    figures = catalogue.get(name).model_dump(exclude=set(Surface.model_fields))
    return Construction(**{**figures, "name": f"Modified {name}"})


class ConductorChoice(Surface):
    name: str = option(
        _EXAMPLE_CONDUCTOR,
        "Conductor",
        choices={**{name: catalogue.caption(name) for name in catalogue.names()}, CUSTOM: "Custom conductor"},
        help="An ACSR conductor from the catalogue, with its aluminium area and stranding, or your own.",
    )
    custom: Construction = option(
        construction_of(_EXAMPLE_CONDUCTOR),
        "Custom conductor",
        used_when=("name", CUSTOM),
        help="Used when the conductor is a custom one.",
    )


class Line(Inputs):
    """The defaults describe the example: a 138 kV double-circuit line of 35 km."""

    name: str = option("Example line", "Line name", max_length=80, help="It heads the report.")
    voltage_kv: float = quantity(138.0, "Voltage", "kV", ge=1, le=1200, help="Nominal, between phases.")
    conductor_choice: ConductorChoice = option(ConductorChoice(), "Conductor", help="The phase conductor.")
    bundle: int = quantity(1, "Conductors per phase", ge=1, le=8, help="Currents are for the whole bundle.")
    max_temperature_c: float = quantity(
        75.0, "Design temperature", "°C", ge=0, le=300, help="The highest conductor temperature that the line allows."
    )
    azimuth_deg: float = quantity(
        90.0, "Line bearing", "°", ge=0, le=360, help="Clockwise from north; 90 runs east to west."
    )
    altitude_m: float | None = quantity(
        None,
        "Line altitude",
        "m",
        ge=-400,
        le=5500,
        blank="the station's",
        help="Thinner air cools and insulates less.",
    )
    towers: int = quantity(100, "Towers", ge=1, le=10_000, help="How many the line has.")
    span_m: float = quantity(350.0, "Typical span", "m", ge=20, le=2500, help="The mean distance between towers.")
    tower_height_m: float = quantity(30.0, "Tower height", "m", ge=5, le=200, help="From the ground to the top.")
    conductor_height_m: float = quantity(
        18.0, "Conductor height", "m", ge=3, le=150, help="The conductors' mean height above the ground."
    )

    @property
    def conductor(self) -> Conductor:
        choice = self.conductor_choice
        if choice.name == CUSTOM:
            return Conductor(**dict(choice.custom), emissivity=choice.emissivity, absorptivity=choice.absorptivity)
        return catalogue.get(choice.name, emissivity=choice.emissivity, absorptivity=choice.absorptivity)

    def only(self, *fields: str) -> Self:
        """This line with just the named fields, so that a result is not recomputed when another one changes.

        Reading any other field raises AttributeError: an undeclared dependency fails instead of going stale.
        """
        part = self.model_copy()
        for name in type(self).model_fields.keys() - set(fields):
            del part.__dict__[name]
        return part
