"""A tower list with heights and ground levels can become the section of the sag and clearance study."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Self

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.inputs import Inputs, fact, option
from analysis.line.section import MAX_TOWERS, SectionTower, Surveyed
from analysis.routes import Route, geodesy
from analysis.routes.route import ListedTower
from analysis.tables.text import plain

_STRAIN = ("ancor", "amarr", "strain", "tension", "anchor", "dead", "termin", "portic", "gantry", "fim de linha")
_LEAST_CLAMP_OVER_TOP = 0.4
_PREVIEW_TOWERS = 3
_PREVIEW_HEADINGS = {
    "name": "Tower",
    "kind": "Type",
    "distance_m": "Chainage (m)",
    "ground_m": "Ground level (m)",
    "attachment_m": "Attachment height (m)",
    "height_m": "Tower height (m)",
    "string_length_m": "String length (m)",
}


class ListedRow(Surveyed):
    """This model holds one tower as the tower list gives it."""

    name: str = option("", "Name", max_length=40, help="This is the tower's name in the list.")
    height_m: float | None = fact(
        "Tower height", "m", gt=0, le=400, help="The tower height is measured from the ground to the top."
    )
    attachment_m: float | None = fact(
        "Attachment height",
        "m",
        gt=0,
        le=400,
        help="This is the height of the lowest conductor's attachment point above the ground.",
    )
    string_length_m: float | None = fact(
        "String length", "m", ge=0, le=15, help="This is the length of the suspension insulator string."
    )
    is_strain: bool = option(False, "Strain tower", help="The conductor is anchored to this tower.")


class TowerList(Inputs):
    """A tower list with heights and levels, and what the user has added to it.

    The list is kept as it was given, so that attachment heights which rest on typical values follow a correction to
    the voltage or the insulators.
    """

    towers: tuple[ListedRow, ...] = option(
        (), "Listed towers", max_length=MAX_TOWERS, help="The towers are listed in order along the line."
    )
    string_length_m: float | None = fact(
        "Suspension string length",
        "m",
        ge=0,
        le=15,
        help="This length is used for towers that have no string length in the list.",
    )
    clamp_below_top_m: float | None = fact(
        "Lowest attachment point below the top",
        "m",
        ge=0,
        le=400,
        help="This distance is subtracted from a tower's height to give its attachment height.",
    )
    has_strain_types: bool = option(
        False, "Strain towers known", help="The tower list or the user has identified which towers are strain towers."
    )

    @classmethod
    def of(cls, towers: Sequence[ListedTower], strain_types: Collection[str] | None, **lengths_m: float | None) -> Self:
        """Build the list from a file's towers. Without `strain_types`, strain towers are recognised by their type's
        name.
        """
        strain = strain_kinds(towers) if strain_types is None else strain_types
        rows = []
        for number, tower in enumerate(towers, start=1):
            try:
                row = ListedRow(
                    distance_m=tower.distance_m or 0,
                    ground_m=round(tower.ground_m or 0, 2),
                    name=tower.name[:40],
                    height_m=tower.height_m or None,
                    attachment_m=tower.attachment_m or None,
                    string_length_m=tower.string_length_m,
                    is_strain=tower.kind in strain,
                )
            except InputError as error:
                raise InputError(f"Tower {tower.name or number}: {error}") from None
            rows.append(row)
        return cls(towers=tuple(rows), has_strain_types=strain_types is not None or bool(strain), **lengths_m)

    @property
    def unknown_lengths(self) -> list[str]:
        """The names of the lengths that neither the list nor the user has given."""
        return [name for name in open_lengths(self.towers) if self.get(name) is None]

    @property
    def rests_on_typical_values(self) -> bool:
        """Whether the section needs a typical length, or takes every inner tower for a suspension tower."""
        is_strain_open = not self.has_strain_types and "string_length_m" in open_lengths(self.towers)
        return bool(self.unknown_lengths) or is_strain_open

    def is_in_use(self, path: str) -> bool:
        """Return False, because the section shows the same towers."""
        return False

    def section_towers(self, typical_lengths_m: Mapping[str, float]) -> tuple[SectionTower, ...]:
        """Return the section's towers, or none if the list needs a length for which there is no typical value."""
        unknown = self.unknown_lengths
        if any(name not in typical_lengths_m for name in unknown):
            return ()
        string_m, below_top_m = (
            typical_lengths_m[name] if name in unknown else self.get(name) or 0.0
            for name in ("string_length_m", "clamp_below_top_m")
        )
        return _section_towers(self.towers, string_m, below_top_m)


def open_lengths(towers: Sequence[ListedTower | ListedRow]) -> list[str]:
    """Return the names of the lengths that some towers of the list lack, and that must come from elsewhere."""
    names = []
    if any(tower.string_length_m is None for tower in towers[1:-1]):
        names.append("string_length_m")
    if any(not tower.attachment_m for tower in towers):
        names.append("clamp_below_top_m")
    return names


def along(route: Route) -> tuple[ListedTower, ...]:
    """Return the route's towers with their chainage, or no towers if the route has gaps and so is not one section."""
    if len(route.parts) != 1 or not route.towers:
        return ()
    distance_m = np.append(0, np.cumsum(geodesy.steps_m(route.parts[0]))).round(2).tolist()
    if all(tower.distance_m is not None for tower in route.towers):
        return route.towers
    return tuple(replace(tower, distance_m=at_m) for tower, at_m in zip(route.towers, distance_m, strict=True))


def is_surveyed(towers: Sequence[ListedTower]) -> bool:
    """Return whether there are at least two towers, and each has a ground level and a height."""
    return len(towers) > 1 and all(
        tower.ground_m is not None and (tower.attachment_m or tower.height_m) for tower in towers
    )


def preview(towers: Sequence[ListedTower]) -> pd.DataFrame:
    """Return the first towers as they were understood, in metres, without the columns that the list lacks."""
    first = towers[:_PREVIEW_TOWERS]
    columns = {heading: [getattr(tower, name) for tower in first] for name, heading in _PREVIEW_HEADINGS.items()}
    filled = {heading: values for heading, values in columns.items() if set(values) - {None, ""}}
    return pd.DataFrame(filled).round(2)


def kinds(towers: Sequence[ListedTower]) -> list[str]:
    """Return the distinct tower types in the list, in alphabetical order."""
    return sorted({tower.kind for tower in towers} - {""})


def strain_kinds(towers: Sequence[ListedTower]) -> list[str]:
    """Return the tower types whose names mean a strain tower. A utility's own code, such as A30, is not recognised."""
    return [
        kind for kind in kinds(towers) if any(word.startswith(_STRAIN) for word in (plain(kind), *plain(kind).split()))
    ]


@lru_cache(maxsize=16)
def _section_towers(rows: tuple[ListedRow, ...], string_m: float, below_top_m: float) -> tuple[SectionTower, ...]:
    """Convert listed towers to the section's towers, using the two given lengths where a row lacks its own.

    A strain tower has no suspension string, so its attachment point is at the cross-arm.
    """
    towers = []
    for number, row in enumerate(rows, start=1):
        own_string_m = string_m if row.string_length_m is None else row.string_length_m
        is_strain = row.is_strain or number in (1, len(rows))
        top_m = row.height_m or 0
        estimated_m = top_m - below_top_m
        if is_strain:
            estimated_m += own_string_m
        estimated_m = min(max(estimated_m, _LEAST_CLAMP_OVER_TOP * top_m), top_m)
        towers.append(
            SectionTower(
                distance_m=row.distance_m,
                ground_m=row.ground_m,
                attachment_m=round(row.attachment_m or estimated_m, 2),
                string_length_m=0 if is_strain else own_string_m,
                name=row.name,
            )
        )
    return tuple(towers)
