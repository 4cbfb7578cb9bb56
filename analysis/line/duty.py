"""What towers carry, and how their load changes with it."""

from typing import Self

from analysis import formatting
from analysis.inputs import Inputs, fact, option
from analysis.line.conductor_choice import NamedConductor

USUAL_SPAN_M = (50, 800)
USUAL_TOWER_HEIGHT_M = (8, 80)
_PRESSURE_EXPONENT = 2 / 11  # The wind's speed grows as height to 1/11 over open country (NBR 5422:1985).


class TowerLoad(Inputs):
    """Where either of two duties does not state a figure, they count as alike in it."""

    conductor: NamedConductor = option(NamedConductor(), "Conductor", help="The phase conductor.")
    bundle: int | None = fact("Conductors per phase", ge=1, le=8, help="That the towers were built for.")
    circuits: int | None = fact("Circuits", ge=1, le=6, help="That the towers were built for.")
    span_m: float | None = fact(
        "Typical span", "m", ge=20, le=2500, usual=USUAL_SPAN_M, help="That the towers were built for."
    )
    height_m: float | None = fact(
        "Tower height", "m", ge=5, le=200, usual=USUAL_TOWER_HEIGHT_M, help="That the towers were built for."
    )

    @property
    def description(self) -> str:
        """`2 circuits of 1 × Ibis, 350 m spans and a height of 30 m`."""
        wires = self.conductor.name and f"{self.bundle} × {self.conductor.construction.name}"
        parts = (
            wires and f"{formatting.count(self.circuits or 1, 'circuit')} of {wires}",
            self.span_m and f"{self.span_m:g} m spans",
            self.height_m and f"a height of {self.height_m:g} m",
        )
        return formatting.listing(filter(None, parts))

    def filled_from(self, other: Self) -> Self:
        gaps = {name: getattr(other, name) for name, value in self if value is None}
        return self.replace(**gaps, **({} if self.conductor.name else {"conductor": other.conductor}))

    def raised(self, raise_m: float) -> Self:
        """Return the duty of a tower that is taller by this amount."""
        if not raise_m or self.height_m is None:
            return self
        return self.replace(height_m=self.height_m + raise_m)

    def ratio(self, other: Self, *figures: str) -> float:
        """The product of these figures over the other's. Those of the conductor are named as it names them."""
        product = 1.0
        for name in figures:
            mine, theirs = self._figure(name), other._figure(name)
            product *= mine / theirs if mine and theirs else 1
        return product

    def weight_ratio(self, other: Self) -> float:
        return self.ratio(other, "mass_kg_m", "bundle", "circuits", "span_m")

    def wind_ratio(self, other: Self, wires_share: float) -> float:
        """The wind's moment at a tower's base, over the other's, of which the wires made `wires_share`."""
        wires = self.ratio(other, "diameter_m", "bundle", "circuits", "span_m")
        return (1 - wires_share + wires_share * wires) * height_factor(self.ratio(other, "height_m"))

    def _figure(self, name: str) -> float | None:
        holder = self if name in type(self).model_fields else self.conductor.name and self.conductor.construction
        figure: float | None = getattr(holder, name, None)
        return figure


def height_factor(ratio: float) -> float:
    """A taller tower meets more wind, on a longer lever. A shorter one's arms gain only by the wind."""
    return float(max(ratio, 1) * ratio**_PRESSURE_EXPONENT)
