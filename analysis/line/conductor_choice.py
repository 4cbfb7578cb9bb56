"""The line's conductor comes from the catalogue, from the user's own list, or from custom properties."""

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
    """Return a catalogue conductor's properties under a new name, as the start of a custom conductor."""
    figures = catalogue.get(name).model_dump(exclude=set(Surface.model_fields))
    return Construction(**{**figures, "name": _COPY + name})


def is_catalogue_copy(custom: Construction) -> bool:
    """Return whether a custom conductor is an unedited copy of a catalogue conductor, with or without its stranding."""
    name = custom.name.removeprefix(_COPY)
    return name in catalogue.names() and custom in (construction_of(name), construction_of(name).replace(stranding=""))


class NamedConductor(Inputs):
    """A conductor is given by its catalogue name, or by its properties if it is a custom one."""

    name: str | None = option(
        None,
        "Conductor",
        choices={**{name: catalogue.caption(name) for name in catalogue.by_family()}, CUSTOM: "Custom conductor"},
        blank=NOT_STATED,
        help="Search by name, by size in kcmil or mm², or by family: ACSR (CAA), AAC (CA), AAAC (CAL), ACAR or ACSS.",
    )
    custom: Construction = option(
        construction_of("Raven"),
        "Custom conductor",
        used_when=("name", CUSTOM),
        help="These properties are used when Custom conductor is selected.",
    )

    @property
    def construction(self) -> Construction:
        """The properties of the selected conductor. Reading them raises `InputError` if none is selected."""
        return self.custom if self.name == CUSTOM else catalogue.get(stated(self.name, "the conductor"))


class ConductorChoice(NamedConductor, Surface):
    """This model holds the line's conductor and its surface, with the user's own conductors and curves."""

    team: tuple[TeamConductor, ...] = option(
        (),
        "Your conductors",
        max_length=500,
        help="Conductors in this table can be selected like those of the catalogue, and are saved with the project.",
    )
    team_name: str = option(
        "",
        "Your conductor in use",
        max_length=60,
        used_when=("name", CUSTOM),
        help="This names the row of your conductor table that gives the custom conductor its properties.",
    )
    curves: tuple[StressStrainCurve, ...] = option(
        (),
        "Stress-strain curves",
        max_length=400,
        help="Enter the manufacturer's initial and creep polynomials for each metal of a conductor. A curve is used "
        "only for the conductor that it names.",
    )

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        """Refuse a user's conductor whose name is already in the catalogue or in another row."""
        uses = Counter(name.casefold() for name in (CUSTOM, *catalogue.names(), *(row.name for row in self.team)))
        for number, row in enumerate(self.team, 1):
            if uses[row.name.casefold()] > 1:
                raise InputError(
                    f"Your conductors, row {number}: the catalogue or another row already has '{row.name}'. "
                    "Rename this conductor, for example by adding the manufacturer's name."
                )
        return self

    @property
    def conductor(self) -> Conductor:
        """The selected conductor, with the emissivity and absorptivity entered for this line."""
        surface = {"emissivity": self.emissivity, "absorptivity": self.absorptivity}
        return Conductor(**dict(self.construction) | surface)

    @property
    def team_row(self) -> TeamConductor | None:
        """The row of the user's own conductors that is in use, or None if no row is."""
        return next((row for row in self.team if self.name == CUSTOM and row.name == self.team_name), None)

    @property
    def unknown_in_curves(self) -> list[str]:
        """The conductor names in the stress-strain curves that match no conductor. Such curves are never used."""
        if not self.curves:
            return []
        known = set(map(plain, (*catalogue.names(), self.custom.name, *(row.name for row in self.team))))
        return list(dict.fromkeys(curve.conductor for curve in self.curves if plain(curve.conductor) not in known))

    def named(self) -> NamedConductor:
        """Return only what identifies the conductor: its name, and its properties if it is a custom one."""
        if self.name == CUSTOM:
            return NamedConductor(name=self.name, custom=self.custom)
        return NamedConductor(name=self.name)
