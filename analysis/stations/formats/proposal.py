"""How a table would be read, before its user's corrections: what was guessed, or what its format says."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from analysis.notes import Note
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.stated_units import is_same_unit
from analysis.stations.source import Site
from analysis.stations.variables import MEASURED
from analysis.tables.headers import Column

FORMAT = "table"


@dataclass(frozen=True, eq=False)
class Proposal:
    """`guesses` has, by role, what should be confirmed; `rivals` has the columns between which only a user can choose.

    Stamps that `is_local_time` are known not to be in UTC, so their offset has to be given. `thunder` is a column of
    words, and the pattern that means thunder in it.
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
        """With the role and unit that a format gives each plain header. A column of no role is not to be read."""
        present = {heading.names[name]: meant for name, meant in known.items() if name in heading.names}
        stated = {role: Column(at, unit) for at, (role, unit) in present.items() if role}
        kept = {role: column for role, column in self.columns.items() if column.index not in present}
        open_roles = kept.keys() - stated.keys()
        return replace(
            self,
            format=format,
            columns=kept | stated,
            guesses={role: text for role, text in self.guesses.items() if role in open_roles},
            rivals={role: at for role, at in self.rivals.items() if role in open_roles},
            **facts,
        )

    @property
    def places(self) -> dict[str, int]:
        return {role: column.index for role, column in self.columns.items()}

    @property
    def is_imperial(self) -> bool:
        """Beside miles an hour, a cool 40 may well be Fahrenheit."""
        units = ((role, at.unit) for role, at in self.variables.items())
        return any(is_same_unit(role, unit, imperial) for role, unit in units for imperial in ("mph", "inHg"))

    @property
    def variables(self) -> dict[str, Column]:
        return {role: column for role, column in self.columns.items() if role in MEASURED}
