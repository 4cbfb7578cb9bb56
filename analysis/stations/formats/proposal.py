"""A proposal says how a table would be read, from its format or from a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from analysis.notes import Note
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.layout import to_record_unit
from analysis.stations.formats.stated_units import is_same_unit
from analysis.stations.source import Site
from analysis.stations.variables import EAST, MEASURED, SPEED
from analysis.tables.headers import Column

FORMAT = "table"


@dataclass(frozen=True, eq=False)
class Proposal:
    """A proposal assigns a column to each role, which is a variable, a part of the timestamp or the station.

    `guesses` has, by role, a sentence for the user to confirm. `rivals` has the columns between which only the user can
    choose. If `is_local_time`, the timestamps are known not to be in UTC, so their offset is required. `thunder` is the
    index of a text column and the pattern that means thunder in it.
    """

    columns: Mapping[str, Column]
    site: Site
    format: str = FORMAT
    clock_offset_h: float | None = None
    is_local_time: bool = False
    stamp_at: Literal["end", "start", "within"] = "end"
    energy_period_s: int | None = None
    guesses: Mapping[str, str] = field(default_factory=dict)
    rivals: Mapping[str, list[int]] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    thunder: tuple[int, str] | None = None
    is_airport: bool = False
    may_be_typical: bool = False

    def known_as(self, format: str, heading: Heading, known: Mapping[str, tuple[str, str]], **facts: Any) -> Self:
        """Return the proposal with a named format's columns in place of the guessed ones.

        `known` maps each normalised header to its role and unit, and a column with an empty role is not read. A unit
        that the file states prevails over the format's usual unit. `facts` replace other fields of the proposal.
        """
        present = {heading.names[name]: role_and_unit for name, role_and_unit in known.items() if name in heading.names}
        stated = {role: Column(index, unit) for index, (role, unit) in present.items() if role}
        for role, column in self.variables.items():
            is_same_column = role in stated and stated[role].index == column.index
            if is_same_column and column.unit and to_record_unit(role, column.unit):
                stated[role] = column
        kept = {role: column for role, column in self.columns.items() if column.index not in present}
        open_roles = kept.keys() - stated.keys()
        if {SPEED, EAST}.isdisjoint(kept | stated):
            open_roles.add(SPEED)  # The guess then says why no wind is read.
        return replace(
            self,
            format=format,
            columns=kept | stated,
            guesses={role: text for role, text in self.guesses.items() if role in open_roles},
            rivals={role: indices for role, indices in self.rivals.items() if role in open_roles},
            **facts,
        )

    def with_guess(self, role: str, sentence: str) -> Self:
        """Return the proposal with one more guess for the user to confirm."""
        return replace(self, guesses={**self.guesses, role: sentence})

    @property
    def places(self) -> dict[str, int]:
        """The index of the column for each role."""
        return {role: column.index for role, column in self.columns.items()}

    @property
    def is_imperial(self) -> bool:
        """Whether any column is in mph or inHg, in which case a temperature of 40 may well be in °F."""
        units = ((role, column.unit) for role, column in self.variables.items())
        return any(is_same_unit(role, unit, imperial) for role, unit in units for imperial in ("mph", "inHg"))

    @property
    def variables(self) -> dict[str, Column]:
        """The columns that contain weather variables, by role."""
        return {role: column for role, column in self.columns.items() if role in MEASURED}
