"""How a table is read, for its user to see and correct."""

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
    """How a table is read, with the user's corrections: a choice for each role, and the table's first rows.

    `stated` are the roles whose unit is the file's own. `others` are the upload's tables that have other headers.
    """

    file: str
    columns: tuple[ColumnChoice, ...]
    preview: pd.DataFrame
    stated: frozenset[str] = frozenset()
    others: tuple["Guess", ...] = ()

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(header for table in (self, *self.others) for header in table.preview.columns))


def guess(sheet: Sheet, options: ReadOptions) -> Guess:
    heading, proposal = plan(sheet, options.table)
    stamp = timing.needed(heading, proposal.places)
    choices = []
    for role in ROLES:
        column = proposal.columns.get(role) if role != "time" or not stamp or role in stamp else None
        unit = ""
        if column and role in MEASURED:
            unit = offered_unit(role, column.unit or plausibility.telltale_unit(role, heading.numbers(column.index)))
            unit = "" if role == AIR and not column.unit and proposal.is_imperial else unit
        choices.append(ColumnChoice(role=role, header=heading.headers[column.index] if column else "", unit=unit))
    rows = heading.first_rows[:_PREVIEW_ROWS]
    preview = pd.DataFrame({header: [row.cell(at) for row in rows] for at, header in enumerate(heading.headers)})
    given = {choice.role for choice in options.table.columns if choice.unit}
    stated = frozenset(role for role, column in proposal.variables.items() if column.unit and role not in given)
    return Guess(sheet.name, tuple(choices), preview, stated)
