"""This module describes what towers carry, and how their load changes when that changes."""

from typing import Self

from analysis import formatting
from analysis.inputs import Inputs, fact, option
from analysis.line.conductor_choice import NamedConductor

USUAL_SPAN_M = (50, 800)
USUAL_TOWER_HEIGHT_M = (8, 80)
_PRESSURE_EXPONENT = 2 / 11  # Wind speed grows as height to the power 1/11 over open country (NBR 5422:1985).


class TowerLoad(Inputs):
    """The conductors, span and height that determine a tower's load.

    When two loads are compared, a value that either one leaves blank counts as equal in both.
    """

    conductor: NamedConductor = option(
        NamedConductor(), "Conductor", help="This is the phase conductor that the towers were designed for."
    )
    bundle: int | None = fact(
        "Conductors per phase",
        ge=1,
        le=8,
        help="Enter the number of conductors per phase that the towers were designed for.",
    )
    circuits: int | None = fact(
        "Circuits", ge=1, le=6, help="Enter the number of circuits that the towers were designed for."
    )
    span_m: float | None = fact(
        "Typical span",
        "m",
        ge=20,
        le=2500,
        usual=USUAL_SPAN_M,
        help="Enter the typical span that the towers were designed for.",
    )
    height_m: float | None = fact(
        "Tower height",
        "m",
        ge=5,
        le=200,
        usual=USUAL_TOWER_HEIGHT_M,
        help="Enter the height that the towers were designed for.",
    )

    @property
    def description(self) -> str:
        """The entered values in words, such as `2 circuits of 1 × Ibis, 350 m spans and a height of 30 m`."""
        parts = []
        if self.conductor.name:
            circuits = formatting.count(self.circuits or 1, "circuit")
            parts.append(f"{circuits} of {self.bundle} × {self.conductor.construction.name}")
        if self.span_m:
            parts.append(f"{self.span_m:g} m spans")
        if self.height_m:
            parts.append(f"a height of {self.height_m:g} m")
        return formatting.listing(parts)

    def filled_from(self, other: Self) -> Self:
        """Return a copy in which every blank value is taken from the other load."""
        blanks = {name: getattr(other, name) for name, value in self if value is None}
        if not self.conductor.name:
            blanks["conductor"] = other.conductor
        return self.replace(**blanks)

    def raised(self, raise_m: float) -> Self:
        """Return the load of a tower that is taller by this amount."""
        if not raise_m or self.height_m is None:
            return self
        return self.replace(height_m=self.height_m + raise_m)

    def ratio(self, other: Self, *figures: str) -> float:
        """Return the product of the named values divided by the same product for the other load.

        A name is a field of this model or of the conductor. A value that either load lacks is left out.
        """
        product = 1.0
        for name in figures:
            value = self._figure(name)
            other_value = other._figure(name)
            if value and other_value:
                product *= value / other_value
        return product

    def weight_ratio(self, other: Self) -> float:
        """Return the weight of the conductors on a tower, divided by that of the other load."""
        return self.ratio(other, "mass_kg_m", "bundle", "circuits", "span_m")

    def wind_ratio(self, other: Self, wires_share: float) -> float:
        """Return the wind moment at a tower's base, divided by that of the other load.

        `wires_share` is the part of the other load's moment that comes from wind on the conductors.
        """
        wires = self.ratio(other, "diameter_m", "bundle", "circuits", "span_m")
        return (1 - wires_share + wires_share * wires) * height_factor(self.ratio(other, "height_m"))

    def _figure(self, name: str) -> float | None:
        """Return the field of this model or of its conductor with this name, or None if it is blank."""
        figure: float | None = None
        if name in type(self).model_fields:
            figure = getattr(self, name)
        elif self.conductor.name:
            figure = getattr(self.conductor.construction, name, None)
        return figure


def height_factor(ratio: float) -> float:
    """Return the factor on a tower's wind load when its height is multiplied by `ratio`.

    A taller tower meets stronger wind on a longer lever arm. A shorter tower is credited only with the weaker wind,
    because the load on its cross-arms does not depend on the lever arm.
    """
    return float(max(ratio, 1) * ratio**_PRESSURE_EXPONENT)
