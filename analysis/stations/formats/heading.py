"""This module locates a table's header, the rows around it, and a sample of the data below it."""

import csv
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.stations.formats.vocabulary import meaning
from analysis.stations.variables import MEASURED
from analysis.tables.dates import parse_day
from analysis.tables.headers import distinct_headers
from analysis.tables.numbers import readings
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import is_unit

_MAX_COLUMNS = 500
_LONGEST_HEADER = 200
_ROWS_AROUND = 3
_SPREAD_ROWS = 101
_STATISTIC = re.compile(r"(?i)max|min|std")


@dataclass(frozen=True, eq=False)
class Heading:
    """A heading is a table's header row together with the rows around it.

    `above` has every row before the header. `below` has the rows between the header and the data, such as units.
    """

    sheet: Sheet
    row: Row
    above: list[Row]
    below: list[Row]

    @property
    def last_line(self) -> int:
        """The number of the last line before the data."""
        return (self.below or [self.row])[-1].line

    @cached_property
    def headers(self) -> list[str]:
        """The header of each column, made unique."""
        return distinct_headers(self.row)

    @cached_property
    def names(self) -> dict[str, int]:
        """The index of the first column with each header, keyed by the header as `plain` normalises it."""
        return {plain(cell): column for column, cell in reversed(list(enumerate(self.row.cells)))}

    @cached_property
    def preamble(self) -> list[str]:
        """The lines of text above the header."""
        return [self.sheet.delimiter.join(row.cells).rstrip(self.sheet.delimiter)[:2000] for row in self.above]

    @cached_property
    def first_rows(self) -> list[Row]:
        """The data rows near the start of the sheet."""
        return [row for row in self.sheet.head if row.line > self.last_line]

    def described(self, column: int) -> str:
        """Return a column's header, preceded by any statistic such as `Max` that a logger writes below it."""
        marks = (cell for row in self.below if _STATISTIC.fullmatch(cell := row.cell(column)))
        return " ".join([*marks, self.row.cell(column)[:_LONGEST_HEADER]])

    def unit_cell(self, column: int) -> str:
        """Return a column's cell in the row of units, without brackets, or an empty string."""
        return self._units_row.cell(column)[:_LONGEST_HEADER].removeprefix("(").removesuffix(")").strip("[]")

    def legend(self, column: int) -> str:
        """Return what a line above the table says about a column, as in `FH = wind (in 0.1 m/s)`."""
        return self._legends.get(plain(self.row.cell(column).lstrip("# ")), "")

    def cells(self, column: int) -> list[str]:
        """Return a sample of a column's cells from the whole file, since a station may be down at its start."""
        return [row.cell(column) for row in self._sample]

    def aligned_numbers(self, column: int) -> Array:
        """Return a column's sample with NaN for each cell that is not a number, so that columns can be compared."""
        return np.array([min(readings(cell).values(), key=abs, default=np.nan) for cell in self.cells(column)])

    def numbers(self, column: int) -> Array:
        """Return the numbers in a column's sample, without the missing-value codes -999 and -9999."""
        values = self.aligned_numbers(column)
        return values[~np.isnan(values) & ~np.isin(values, (-999, -9999))]

    @cached_property
    def _units_row(self) -> Row:
        """The row next to the header that has the most units, or an empty row if none has any."""

        def count_units(row: Row) -> int:
            """Count the cells of a row that are units."""
            return sum(is_unit(cell.strip("()[]")) for cell in row.cells[:_MAX_COLUMNS] if cell != "-")

        row_above = [row for row in self.above[-1:] if len(row.cells) == len(self.row.cells) and count_units(row) > 1]
        return max((row for row in (*self.below, *row_above) if count_units(row)), key=count_units, default=Row(0, []))

    @cached_property
    def _legends(self) -> dict[str, str]:
        """The explanations in lines such as `FH = wind speed` above the table, by normalised header."""
        matches = (re.fullmatch(r"[#\s]*(\S{1,40}?)\s*(?:[=:]| - )\s*(.+)", line) for line in self.preamble)
        return {plain(match[1]): match[2][:_LONGEST_HEADER] for match in matches if match}

    @cached_property
    def _sample(self) -> list[Row]:
        """The first data rows, followed by about a hundred rows spread evenly through a long file."""
        content = self.sheet.content
        lines = []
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
    """Find the header row of a sheet, and the rows around it.

    The header is the row with the most `chosen` headers. Failing that, it is the row that names the most variables, and
    then the first of the widest rows. If that row names no weather and a row below it does, the two are merged.
    """
    wanted = {plain(header) for header in chosen}

    def merit(row: Row) -> tuple[int, ...]:
        """Return a sort key that is higher for a row that looks more like a header."""
        meanings = [known for cell in row.cells[:_MAX_COLUMNS] if (known := meaning(cell[:_LONGEST_HEADER]))]
        is_comment = row.cells[0].startswith("#") and re.search(r"[:={]| - ", row.cells[0])
        return (
            len(wanted & {plain(cell) for cell in row.cells}) if wanted else 0,
            not is_comment,
            len({known.role for known in meanings if not known.is_rare}),
            len({known.role for known in meanings}),
            len({cell for cell in row.cells if cell}),
        )

    header = max((row for row in sheet.head if not is_data(row)), key=merit, default=sheet.head[0])
    below: list[Row] = []
    for row in [row for row in sheet.head if row.line > header.line][:_ROWS_AROUND]:
        if is_data(row) or any(is_date(cell) for cell in row.cells[:_MAX_COLUMNS]):
            break
        below.append(row)
    above = [row for row in sheet.head if row.line < header.line]
    if not _names_weather(header) and (second := next(filter(_names_weather, below), None)):
        width = max(len(header.cells), len(second.cells))
        merged = Row(second.line, [second.cell(column) or header.cell(column) for column in range(width)])
        if wanted <= {plain(name) for name in distinct_headers(merged)}:
            return Heading(sheet, merged, above, [row for row in below if row.line > second.line])
    return Heading(sheet, header, above, below)


def _names_weather(row: Row) -> bool:
    """Return whether any cell of a row names a weather variable. A unit such as `V` for volts does not count."""
    meanings = (meaning(cell[:_LONGEST_HEADER]) for cell in row.cells[:_MAX_COLUMNS] if not is_unit(cell))
    return any(known and known.role in MEASURED for known in meanings)


def is_data(row: Row) -> bool:
    """Return whether a row is data: it starts with a date, or at least half of its filled cells are numbers."""
    filled = [cell for cell in row.cells if cell]
    numbers = [cell for cell in filled if re.match(r"[-+.,]?\d", cell)]
    # `0.1 m/s` starts like a number.
    number_count = sum(" " not in cell or ":" in cell or not is_unit(cell) for cell in numbers)
    return 2 * number_count >= len(filled) or is_date(row.cell(0))


def is_date(cell: str) -> bool:
    """Return whether a cell can be read as a date in any order of day and month."""
    return not np.isnan(parse_day(cell)).all()
