"""A preview shows how a table is read, so that the user can correct it."""

from dataclasses import dataclass

import pandas as pd

from analysis.stations.formats import plausibility, timing
from analysis.stations.formats.planning import plan
from analysis.stations.formats.stated_units import offered_unit
from analysis.stations.inputs import ROLES, ColumnChoice, ReadOptions
from analysis.stations.variables import (
    AIR,
    MEASURED,
)
from analysis.tables.sheet import Sheet

_PREVIEW_ROWS = 8


@dataclass(frozen=True, eq=False)
class Guess:
    """A guess holds the column and unit for each variable, with the user's corrections, and the table's first rows.

    `stated` lists the variables whose unit comes from the file. `others` are the upload's tables with other headers.
    """

    file: str
    columns: tuple[ColumnChoice, ...]
    preview: pd.DataFrame
    stated: frozenset[str] = frozenset()
    others: tuple["Guess", ...] = ()

    @property
    def headers(self) -> list[str]:
        """The distinct headers of this table and of the other tables in the upload."""
        return list(dict.fromkeys(header for table in (self, *self.others) for header in table.preview.columns))


def guess(sheet: Sheet, options: ReadOptions) -> Guess:
    """Return the columns and units with which a sheet would be read, together with its first rows."""
    heading, proposal = plan(sheet, options.table)
    stamp = timing.needed(heading, proposal.places)
    choices = []
    for role in ROLES:
        column = proposal.columns.get(role)
        if role == "time" and stamp and role not in stamp:
            column = None  # The date column already includes the time of day.
        unit = ""
        if column and role in MEASURED:
            unit = offered_unit(role, column.unit or plausibility.telltale_unit(role, heading.numbers(column.index)))
            if role == AIR and not column.unit and proposal.is_imperial:
                unit = ""
        choices.append(ColumnChoice(role=role, header=heading.headers[column.index] if column else "", unit=unit))
    rows = heading.first_rows[:_PREVIEW_ROWS]
    preview = pd.DataFrame({header: [row.cell(index) for row in rows] for index, header in enumerate(heading.headers)})
    given = {choice.role for choice in options.table.columns if choice.unit}
    stated = frozenset(role for role, column in proposal.variables.items() if column.unit and role not in given)
    return Guess(sheet.name, tuple(choices), preview, stated)
