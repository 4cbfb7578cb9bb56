"""Long tables are read a column at a time. Each distinct text is interpreted once, because weather data repeats."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from analysis.arrays import Array, Mask
from analysis.errors import InputError
from analysis.tables.numbers import WRITTEN_WITH
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Row, Sheet

_BLANKS = r"(?i)^([-–/*?.]*|m|na|n/a|nd|n/d|nan|null|none|#n/a|#n/d)$"
_PADDING = ' "\t\u00a0\u202f\u200b\ufeff'
_ROWS_A_BATCH = 50_000


@dataclass(frozen=True, eq=False)
class Cells:
    """This is a column of text, stored as an Arrow array of distinct values and the index of each row's value."""

    distinct: Any
    rows: Any

    @classmethod
    def of(cls, texts: Any) -> Self:
        """Build a column from an Arrow array of text, and trim the padding from its values."""
        # A long column of stamps has no repeats, and looking for them would take ten times its memory.
        is_long = texts.type == pa.string() and len(texts) > _ROWS_A_BATCH
        if is_long and len(pc.unique(texts[:_ROWS_A_BATCH])) > _ROWS_A_BATCH / 2:
            distinct = texts.combine_chunks()
            rows = np.arange(len(texts), dtype=np.int32)
        else:
            encoded = pc.dictionary_encode(texts).combine_chunks()
            distinct = encoded.dictionary
            rows = encoded.indices.to_numpy()
        return cls(pc.utf8_rtrim(pc.utf8_trim(distinct, _PADDING), "," + _PADDING), rows)

    def __getitem__(self, row: int) -> str:
        return str(self.distinct[self.rows[row]].as_py())

    def values(self) -> list[str]:
        """Return the distinct values."""
        return list(self.distinct.to_pylist())

    def spread(self, per_value: Iterable[float]) -> Array:
        """Expand one number for each distinct value into one number for each row."""
        spread: Array = np.fromiter(per_value, float)[self.rows]
        return spread

    def matches(self, pattern: str) -> Mask:
        """Return whether each row contains a match of the regular expression."""
        is_match: Mask = _matches(self.distinct, pattern)[self.rows]
        return is_match

    def is_blank(self) -> Mask:
        """Return whether each row is empty or holds a marker of missing data, such as `n/a`."""
        return self.matches(_BLANKS)

    def iso_seconds(self) -> Array | None:
        """Return seconds since 1970 if every cell is like `2024-01-31 13:00`, and otherwise None."""
        try:
            seconds = pc.cast(pc.cast(self.distinct, pa.timestamp("s")), pa.int64()).to_numpy()
        except pa.ArrowException:
            return None
        return seconds.astype(float)[self.rows] if seconds.min() > -2.2e9 and seconds.max() < 4.1e9 else None

    def part(self, pattern: str) -> "Cells":
        """Return a column of what the pattern's one named group matches in each cell. No match gives an empty cell."""
        pattern = re.sub(r"\((?!\?)", "(?:", pattern)  # Arrow allows no other groups.
        # In batches, since a column of stamps has millions of distinct values but few distinct parts.
        batches = (
            self.distinct[start : start + _ROWS_A_BATCH] for start in range(0, len(self.distinct), _ROWS_A_BATCH)
        )
        parts = (pc.fill_null(pc.struct_field(pc.extract_regex(batch, pattern), [0]), "") for batch in batches)
        inner = Cells.of(pa.chunked_array([pc.dictionary_encode(part) for part in parts]))
        return Cells(inner.distinct, inner.rows[self.rows])


def _readings(columns: Mapping[int, Cells]) -> dict[int, dict[str, Array]]:
    """Return each column's distinct values as numbers under each decimal mark, with NaN where that fails.

    The columns are processed together, because each call to Arrow compiles its pattern again.
    """
    texts = pa.concat_arrays([pa.array([], pa.string()), *(cells.distinct for cells in columns.values())])
    texts = pc.replace_substring_regex(texts, "(\\d)[ '\u00a0\u202f](\\d{3})(?:[ '\u00a0\u202f](\\d{3}))?", r"\1\2\3")
    texts = pc.replace_substring(texts, "\N{MINUS SIGN}", "-")
    ends = np.cumsum([len(cells.distinct) for cells in columns.values()], dtype=int)
    by_mark = {}
    for mark, thousands in (".,", ",."):
        fitting = pc.if_else(pc.match_substring_regex(texts, f"^{WRITTEN_WITH[mark].pattern}$"), texts, "nan")
        digits = pc.replace_substring(pc.replace_substring(fitting, thousands, ""), ",", ".")
        numbers = pc.cast(digits, pa.float64()).to_numpy()
        by_mark[mark] = np.split(np.where(np.isfinite(numbers), numbers, np.nan), ends)
    return {column: {mark: parts[place] for mark, parts in by_mark.items()} for place, column in enumerate(columns)}


class Body:
    """The body holds the wanted columns of the lines below a header. Row 0 is the line after `after_line`."""

    def __init__(self, sheet: Sheet, header: Row, wanted: Collection[int], after_line: int | None = None) -> None:
        self.name = sheet.name
        self.header = header
        self.first_line = (header.line if after_line is None else after_line) + 1
        sheet.check_formulas(wanted, self.first_line - 1)
        stream = io.BytesIO(sheet.content)
        for _ in range(self.first_line - 1):
            stream.readline()
        start = stream.tell()
        names = [str(column) for column in sorted(set(wanted))]
        table = _read_regular(sheet, start, len(header.cells), names)
        if table is None:
            table = self._read_ragged(sheet, stream, names)
        if not table.num_rows:
            raise InputError(f"{sheet.name} has a header but no rows below it.")
        self._columns = {int(name): Cells.of(table[name]) for name in names}
        del table
        pa.default_memory_pool().release_unused()  # Arrow would keep it, where NumPy cannot use it.

    def __getitem__(self, column: int) -> Cells:
        return self._columns[column]

    def place(self, row: int) -> str:
        """Return the file name and line number of a row, for a message."""
        return f"{self.name}, line {self.first_line + row}"

    def numbers(self, columns: Collection[int], mark: str | None = None) -> dict[int, Array]:
        """Return the columns as numbers, with NaN for cells that are not numbers.

        An ambiguous cell such as `1,200` follows the decimal mark of its column, or else that of the other columns, or
        else `mark`. If none of these decides, `OpenQuestionError` is raised.
        """
        by_column = _readings({column: self[column] for column in columns})
        # How many more values show a decimal point than a decimal comma.
        votes = {
            column: int(np.isnan(by_mark[","]).sum()) - int(np.isnan(by_mark["."]).sum())
            for column, by_mark in by_column.items()
        }
        numbers = {}
        for column, by_mark in by_column.items():
            point = by_mark["."]
            comma = by_mark[","]
            rows = self[column].rows
            vote = votes[column] or sum(votes.values()) or {".": 1, ",": -1, None: 0}[mark]
            if not vote and (open_rows := np.flatnonzero((np.abs(point - comma) > 0)[rows])).size:
                row = int(open_rows[0])
                raise OpenQuestionError(
                    f"{self.place(row)}: '{self[column][row]}' could mean {point[rows[row]]:g} or "
                    f"{comma[rows[row]]:g}. Choose whether the file's decimal mark is a comma or a point.",
                    "decimal mark",
                )
            if vote > 0:
                numbers[column] = np.where(np.isnan(point), comma, point)[rows]
            else:
                numbers[column] = np.where(np.isnan(comma), point, comma)[rows]
        return numbers

    def _read_ragged(self, sheet: Sheet, lines: Iterable[bytes], names: list[str]) -> Any:
        """Read rows of unequal width into an Arrow table, one line at a time so that a bad quote spoils one row."""
        schema = pa.schema((name, pa.string()) for name in names)
        wanted = [int(name) for name in names]
        width = len(self.header.cells)
        batches = []
        rows = []
        for number, line in enumerate(lines, start=self.first_line):
            text = line.decode(errors="replace").rstrip("\n")
            try:
                quoted = csv.reader([text], delimiter=sheet.delimiter, skipinitialspace=True)
                cells = next(quoted) if '"' in text else text.split(sheet.delimiter)
            except csv.Error:
                cells = []
            if len(cells) > width and cells[0].strip()[:1].isalnum() and any(map(str.isdigit, cells[0] + cells[1])):
                sheet.check_width(Row(number, sheet.tidy(cells)), self.header)
            if len(cells) < width and not line.endswith(b"\n"):
                cells = cells[:-1]  # The file was cut short, perhaps in the middle of a number.
            rows.append([cells[column] if column < len(cells) else "" for column in wanted])
            if len(rows) == _ROWS_A_BATCH:
                batches.append(pa.record_batch(list(zip(*rows, strict=True)), schema=schema))
                rows = []
        if rows:
            batches.append(pa.record_batch(list(zip(*rows, strict=True)), schema=schema))
        return pa.Table.from_batches(batches, schema)


def _read_regular(sheet: Sheet, start: int, width: int, names: list[str]) -> Any:
    """Read the named columns quickly with Arrow, or return None unless every line has `width` cells."""
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(sheet.content)[start:]),
            pyarrow.csv.ReadOptions(column_names=[str(column) for column in range(width)], use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=sheet.delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(include_columns=names, column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowException:
        return None
    lines = sheet.content.count(b"\n", start) + (not sheet.content.endswith(b"\n"))
    return table if table.num_rows == lines else None


def _matches(texts: Any, pattern: str) -> Any:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)
