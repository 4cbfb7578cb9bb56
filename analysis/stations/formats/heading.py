"""Where a table's header is, what stands around it, and a sample of the rows below."""

import csv
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.stations.formats.vocabulary import meaning
from analysis.tables.dates import parse_day
from analysis.tables.headers import distinct_headers
from analysis.tables.numbers import readings
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import is_unit

_MOST_COLUMNS, _LONGEST_HEADER = 500, 200
_ROWS_AROUND = 3
_SPREAD_ROWS = 101
_STATISTIC = re.compile(r"(?i)max|min|std")


@dataclass(frozen=True, eq=False)
class Heading:
    """`above` is all that precedes the header. `below` is what follows it before the data, such as a row of units."""

    sheet: Sheet
    row: Row
    above: list[Row]
    below: list[Row]

    @property
    def last_line(self) -> int:
        return (self.below or [self.row])[-1].line

    @cached_property
    def headers(self) -> list[str]:
        return distinct_headers(self.row)

    @cached_property
    def names(self) -> dict[str, int]:
        """The first column under each plain header."""
        return {plain(cell): column for column, cell in reversed(list(enumerate(self.row.cells)))}

    @cached_property
    def preamble(self) -> list[str]:
        return [self.sheet.delimiter.join(row.cells).rstrip(self.sheet.delimiter)[:2000] for row in self.above]

    @cached_property
    def first_rows(self) -> list[Row]:
        return [row for row in self.sheet.head if row.line > self.last_line]

    def described(self, column: int) -> str:
        """The header, with a logger's `Max` or `Std` from a row below it."""
        marks = (cell for row in self.below if _STATISTIC.fullmatch(cell := row.cell(column)))
        return " ".join([*marks, self.row.cell(column)[:_LONGEST_HEADER]])

    def unit_cell(self, column: int) -> str:
        return self._units_row.cell(column)[:_LONGEST_HEADER].removeprefix("(").removesuffix(")").strip("[]")

    def legend(self, column: int) -> str:
        """What a line above says of the column, as in `FH = wind (in 0.1 m/s)`."""
        return self._legends.get(plain(self.row.cell(column).lstrip("# ")), "")

    def cells(self, column: int) -> list[str]:
        """From the first rows, and from others all through the file: a station may be down at its start."""
        return [row.cell(column) for row in self._sample]

    def numbers(self, column: int) -> Array:
        found = [min(ways.values(), key=abs) for cell in self.cells(column) if (ways := readings(cell))]
        return np.array([value for value in found if value not in (-999, -9999)])

    @cached_property
    def _units_row(self) -> Row:
        def units(row: Row) -> int:
            return sum(is_unit(cell.strip("()[]")) for cell in row.cells[:_MOST_COLUMNS] if cell != "-")

        over = [row for row in self.above[-1:] if len(row.cells) == len(self.row.cells) and units(row) > 1]
        return max((row for row in (*self.below, *over) if units(row)), key=units, default=Row(0, []))

    @cached_property
    def _legends(self) -> dict[str, str]:
        found = (re.fullmatch(r"[#\s]*(\S{1,40}?)\s*(?:[=:]| - )\s*(.+)", line) for line in self.preamble)
        return {plain(match[1]): match[2][:_LONGEST_HEADER] for match in found if match}

    @cached_property
    def _sample(self) -> list[Row]:
        content, lines = self.sheet.content, []
        if content.count(b"\n", 0, 100_000) > self.sheet.head[-1].line or len(content) > 100_000:
            starts = {content.find(b"\n", len(content) * part // _SPREAD_ROWS) + 1 for part in range(1, _SPREAD_ROWS)}
            lines = [
                content[start : content.find(b"\n", start)][:20_000].decode(errors="replace")
                for start in sorted(starts)
            ]
        rows = (next(csv.reader([line], delimiter=self.sheet.delimiter, skipinitialspace=True), []) for line in lines)
        spread = (Row(0, self.sheet.tidy(cells)) for cells in rows)
        return [*self.first_rows, *(row for row in spread if len(row.cells) > 1 and is_data(row))]


def find_heading(sheet: Sheet, chosen: Collection[str] = ()) -> Heading:
    """The row with the `chosen` headers, or else that which names the most roles, or else the first of the widest."""
    wanted = {plain(header) for header in chosen}

    def merit(row: Row) -> tuple[int, ...]:
        found = [found for cell in row.cells[:_MOST_COLUMNS] if (found := meaning(cell[:_LONGEST_HEADER]))]
        is_comment = row.cells[0].startswith("#") and re.search(r"[:={]| - ", row.cells[0])
        return (
            len(wanted & {plain(cell) for cell in row.cells}) if wanted else 0,
            not is_comment,
            len({one.role for one in found if not one.is_rare}),
            len({one.role for one in found}),
            len({cell for cell in row.cells if cell}),
        )

    header = max((row for row in sheet.head if not is_data(row)), key=merit, default=sheet.head[0])
    below: list[Row] = []
    for row in [row for row in sheet.head if row.line > header.line][:_ROWS_AROUND]:
        if is_data(row) or any(is_date(cell) for cell in row.cells[:_MOST_COLUMNS]):
            break
        below.append(row)
    return Heading(sheet, header, [row for row in sheet.head if row.line < header.line], below)


def is_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    numbers = [cell for cell in filled if re.match(r"[-+.,]?\d", cell)]
    # `0.1 m/s` starts like a number.
    return 2 * sum(" " not in cell or ":" in cell or not is_unit(cell) for cell in numbers) >= len(filled) or is_date(
        row.cell(0)
    )


def is_date(cell: str) -> bool:
    return not np.isnan(parse_day(cell)).all()
