"""A CSV file, or one sheet of a workbook, is read as rows of text cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from analysis.errors import InputError
from analysis.formatting import count
from analysis.notes import Note
from analysis.tables import limits
from analysis.tables.text import to_utf8
from analysis.tables.workbook import is_workbook, worksheets

HEAD_ROWS = 80
_SAMPLE_BYTES = 30_000
_SAMPLE_LINES = 120
_FILLED_LINE = re.compile(rb'[^\s,;|"].*')
_SEPARATOR = re.compile("[\t;|,]")


@dataclass(frozen=True)
class Row:
    """This is one row of text cells. `line` is the row's last line in the file, counted from 1."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """Return the cell in this column, or an empty string if the row is shorter."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class Sheet:
    """This is one table as delimited UTF-8 text. `hidden_rows` and `unsaved` are those of a `Worksheet`."""

    name: str
    content: bytes
    delimiter: str
    is_workbook: bool = False
    hidden_rows: int = 0
    unsaved: Mapping[int, list[int]] = field(default_factory=dict)

    @property
    def notes(self) -> list[Note]:
        """A note about the sheet's hidden rows, if it has any."""
        if not self.hidden_rows:
            return []
        finding = f"{self.name} has {count(self.hidden_rows, 'hidden row')}. Hidden rows are read like visible rows."
        return [Note.info("hidden_rows", finding, "Delete any hidden rows that should not be used.")]

    def rows(self) -> Iterator[Row]:
        """Yield every row that is not empty."""
        reader = csv.reader(self._lines(), delimiter=self.delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                if any(cells := self.tidy(cells)):
                    yield Row(reader.line_num, cells)
        except csv.Error:
            raise InputError(
                f"{self.name} cannot be read as a table near line {reader.line_num}. Look for an unclosed quote."
            ) from None

    def _lines(self) -> Iterator[str]:
        """Yield the lines of text. A very long line is refused, because its cells would fill the memory."""
        for number, line in enumerate(io.BytesIO(self.content), start=1):
            if len(line) > limits.MAX_LINE_BYTES:
                raise InputError(
                    f"{self.name}, line {number} is too long for a table. Check that this is the right file."
                )
            yield line.decode(errors="replace")

    @cached_property
    def head(self) -> list[Row]:
        """The first rows of the sheet, which are searched for the header."""
        return list(islice(self.rows(), HEAD_ROWS))

    def tidy(self, cells: list[str]) -> list[str]:
        """Return the cells without surrounding spaces, or the commas that Excel adds to a semicolon file."""
        # An English Excel splits a semicolon file at its commas, and pads the lines with more when saving it.
        if cells and self.delimiter == ";":
            cells[-1] = cells[-1].rstrip(",")
        return list(map(str.strip, cells))

    def check_formulas(self, columns: Iterable[int], after_line: int) -> None:
        """Raise `InputError` if these columns have a formula with no saved value, which would be read as a blank."""
        cells = [
            (line, column) for column in set(columns) for line in self.unsaved.get(column, ()) if line > after_line
        ]
        if cells:
            from openpyxl.utils import get_column_letter

            line, column = min(cells)
            raise InputError(
                f"{self.name} has {count(len(cells), 'formula')} with no saved value, from cell "
                f"{get_column_letter(column + 1)}{line}. Open it in Excel or LibreOffice and save it again."
            )

    def check_width(self, row: Row, header: Row) -> None:
        """Raise `InputError` if a row of a text file is wider than the header, because its cells are then shifted."""
        if not self.is_workbook and any(row.cells[len(header.cells) :]):
            remedy = "Remove the extra separator from that line"
            if self.delimiter == ",":
                remedy = "If the file also uses decimal commas, save it with semicolons between cells"
            raise InputError(
                f"{self.name}, line {row.line} has {len(row.cells)} cells, but the header has {len(header.cells)}. "
                f"{remedy}."
            )


def read_sheets(name: str, data: bytes, *, is_input: bool = False) -> Iterator[Sheet]:
    """Yield the one table of a text file, or each sheet of a workbook. A file without a table raises `InputError`.

    A table of inputs, such as a tower list, has lower limits than a time series. With `is_input`, those limits are
    checked before any row is interpreted.
    """
    limits.check_file_size(name, len(data))
    if is_workbook(data):
        is_empty = True
        for sheet in worksheets(name, data, is_input=is_input):
            is_empty = False
            yield Sheet(name, sheet.text, "\t", True, sheet.hidden_rows, sheet.unsaved)
        if is_empty:
            raise InputError(f"{name} is an empty workbook. Check that it was saved.")
    elif data.startswith(b"PK\x03\x04"):
        raise InputError(f"{name} is an archive or a document, not a table. Save the data as CSV or xlsx.")
    else:
        content = to_utf8(name, data)
        delimiter = _delimiter(content[:_SAMPLE_BYTES].decode(errors="replace"))
        lines = content.count(b"\n")
        limits.check_rows(name, lines - HEAD_ROWS)
        if is_input:
            _check_input_size(name, content, lines, delimiter)
        yield Sheet(name, content, delimiter)


def _check_input_size(name: str, content: bytes, lines: int, delimiter: str) -> None:
    """Raise `InputError` if a table of inputs has too many rows or cells. Excel may pad it with empty rows."""
    most = limits.MAX_INPUT_ROWS + HEAD_ROWS
    if lines > limits.EXCEL_ROWS:
        limits.check_input_rows(name, lines)
    if lines > most:
        filled = sum(1 for _ in islice(_FILLED_LINE.finditer(content), most + 1))
        limits.check_input_rows(name, filled - HEAD_ROWS)
    limits.check_input_cells(name, content.count(delimiter.encode()))


def _delimiter(text: str) -> str:
    """Return the separator that most lines contain. A comma is tried last, because it may be a decimal mark."""
    if stated := re.match(r'"?sep=([\t;|,])', text):
        return stated[1]
    lines = re.sub(r'"[^"\n]*"', "x", text).split("\n")
    # Titles and notes have no separators, and in a short table they may be most of the lines.
    lines = [line for line in lines if _SEPARATOR.search(line)][:_SAMPLE_LINES]
    if lines and lines[0].count(",") >= 3 and not any(mark in lines[0] for mark in "\t;|"):
        # Under a header of commas, semicolons are only text, such as the end of an airport's report.
        widths = [line.count(",") for line in lines]
        if widths.count(widths[0]) >= 0.9 * (len(widths) - 1):
            return ","
    return next((mark for mark in "\t;|" if lines and 2 * sum(mark in line for line in lines) >= len(lines)), ",")
