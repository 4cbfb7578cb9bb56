"""A conductor of the catalogue, or the user's own."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Self

from analysis.conductors import catalogue
from analysis.conductors.conductor import Conductor, Construction, Surface
from analysis.errors import stated
from analysis.inputs import NOT_STATED, Inputs, option

CUSTOM = "custom"


@cache
def construction_of(name: str) -> Construction:
    """A catalogue conductor's figures, as the starting point for a custom one."""
    figures = catalogue.get(name).model_dump(exclude=set(Surface.model_fields))
    return Construction(**{**figures, "name": f"Modified {name}"})


class NamedConductor(Inputs):
    name: str | None = option(
        None,
        "Conductor",
        choices={**{name: catalogue.caption(name) for name in catalogue.names()}, CUSTOM: "Custom conductor"},
        blank=NOT_STATED,
        help="An ACSR conductor from the catalogue, with its aluminium area and stranding, or your own.",
    )
    custom: Construction = option(
        construction_of(catalogue.names()[0]),
        "Custom conductor",
        used_when=("name", CUSTOM),
        help="Used when the conductor is a custom one.",
    )

    @property
    def construction(self) -> Construction:
        return self.custom if self.name == CUSTOM else catalogue.get(stated(self.name, "the conductor"))

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """A custom conductor starts from the selected one, unless the user has one of their own to come back to."""
        is_begun = changes.get("name") == CUSTOM and self.name not in (CUSTOM, None)
        if is_begun and any(self.custom == construction_of(name) for name in catalogue.names()):
            changes = {"custom": construction_of(str(self.name)), **changes}
        return super().updated(changes)


class ConductorChoice(NamedConductor, Surface):
    @property
    def conductor(self) -> Conductor:
        surface = {"emissivity": self.emissivity, "absorptivity": self.absorptivity}
        return Conductor(**dict(self.construction) | surface)

    def named(self) -> NamedConductor:
        return NamedConductor(name=self.name, **({"custom": self.custom} if self.name == CUSTOM else {}))
