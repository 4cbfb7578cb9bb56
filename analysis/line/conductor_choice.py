"""A conductor of the catalogue, or the user's own."""

from collections import Counter
from functools import cache
from typing import Self

from pydantic import model_validator

from analysis.conductors import catalogue
from analysis.conductors.conductor import Conductor, Construction, Surface
from analysis.conductors.curves import StressStrainCurve
from analysis.conductors.team import TeamConductor
from analysis.errors import InputError, stated
from analysis.inputs import NOT_STATED, Inputs, option
from analysis.tables.text import plain

CUSTOM = "custom"
_COPY = "Modified "


@cache
def construction_of(name: str) -> Construction:
    """A catalogue conductor's figures, as the starting point for a custom one."""
    figures = catalogue.get(name).model_dump(exclude=set(Surface.model_fields))
    return Construction(**{**figures, "name": _COPY + name})


def is_catalogue_copy(custom: Construction) -> bool:
    """Return whether a custom conductor is an unedited copy of a catalogue conductor, with or without its stranding."""
    name = custom.name.removeprefix(_COPY)
    return name in catalogue.names() and custom in (construction_of(name), construction_of(name).replace(stranding=""))


class NamedConductor(Inputs):
    name: str | None = option(
        None,
        "Conductor",
        choices={**{name: catalogue.caption(name) for name in catalogue.by_family()}, CUSTOM: "Custom conductor"},
        blank=NOT_STATED,
        help="Type a name, a family (ACSR or CAA, AAC or CA, AAAC or CAL, ACAR, ACSS), or a size in kcmil or mm².",
    )
    custom: Construction = option(
        construction_of("Raven"),
        "Custom conductor",
        used_when=("name", CUSTOM),
        help="Used when the conductor is a custom one.",
    )

    @property
    def construction(self) -> Construction:
        return self.custom if self.name == CUSTOM else catalogue.get(stated(self.name, "the conductor"))


class ConductorChoice(NamedConductor, Surface):
    team: tuple[TeamConductor, ...] = option(
        (), "Your conductors", max_length=500, help="They join the list of conductors, and are saved with the project."
    )
    team_name: str = option(
        "",
        "Your conductor in use",
        max_length=60,
        used_when=("name", CUSTOM),
        help="The row of your conductors that gives the custom conductor its properties.",
    )
    curves: tuple[StressStrainCurve, ...] = option(
        (),
        "Stress-strain curves",
        max_length=400,
        help="A maker's polynomials, for the conductor that they name: initial and creep, for each of its metals.",
    )

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        uses = Counter(name.casefold() for name in (CUSTOM, *catalogue.names(), *(row.name for row in self.team)))
        for number, row in enumerate(self.team, 1):
            if uses[row.name.casefold()] > 1:
                raise InputError(
                    f"Your conductors, row {number}: the catalogue or another row already has '{row.name}'. "
                    "Rename it, say with its maker's name."
                )
        return self

    @property
    def conductor(self) -> Conductor:
        surface = {"emissivity": self.emissivity, "absorptivity": self.absorptivity}
        return Conductor(**dict(self.construction) | surface)

    @property
    def team_row(self) -> TeamConductor | None:
        """The row of the team's conductors that is in use, if one is."""
        return next((row for row in self.team if self.name == CUSTOM and row.name == self.team_name), None)

    @property
    def unknown_in_curves(self) -> list[str]:
        """Names that no conductor has, so that their curves are never used."""
        if not self.curves:
            return []
        known = set(map(plain, (*catalogue.names(), self.custom.name, *(row.name for row in self.team))))
        return list(dict.fromkeys(curve.conductor for curve in self.curves if plain(curve.conductor) not in known))

    def named(self) -> NamedConductor:
        return NamedConductor(name=self.name, **({"custom": self.custom} if self.name == CUSTOM else {}))
