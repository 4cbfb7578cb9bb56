"""When the headers of an uploaded table are not recognised, the user matches its columns to the fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.inputs import FieldSpec, specs
from analysis.tables import headers
from analysis.tables.headers import NUMERIC, Column, Header
from analysis.tables.numbers import readings
from analysis.tables.rows import Row, Rows, cell_text, parse_cell, read_matched, rows_below, unused_columns
from analysis.tables.sheet import Row as SheetRow
from analysis.tables.sheet import Sheet, read_sheets
from analysis.tables.units import Conversion, split_unit

_PREVIEW_ROWS = 8
_MOST_KINDS = 40


@dataclass(frozen=True)
class Match:
    """A match says where a field comes from: the column `header`, in `unit`, or one `value` for every row.

    Rows whose cell under `kind_header` is one of `kinds` take `kind_value` instead. For example, strain towers can take
    a string length of 0.
    """

    header: str = ""
    unit: str = ""
    value: str = ""
    kind_header: str = ""
    kinds: tuple[str, ...] = ()
    kind_value: str = ""


@dataclass(frozen=True, eq=False)
class Upload(Generic[Row]):
    """This is an uploaded sheet that waits to be read as rows of `model`. `header` has the recognised columns."""

    sheet: Sheet
    header: Header
    model: type[Row]

    @cached_property
    def headers(self) -> list[str]:
        """A unique name for each column of the sheet."""
        return headers.distinct_headers(self.header.row)

    @cached_property
    def rows(self) -> list[SheetRow]:
        """The rows below the header."""
        return rows_below(self.sheet, self.header)

    @property
    def preview(self) -> pd.DataFrame:
        """The first few rows, as text."""
        first = self.rows[:_PREVIEW_ROWS]
        return pd.DataFrame({name: [row.cell(at) for row in first] for at, name in enumerate(self.headers)})

    @cached_property
    def kinds(self) -> dict[str, list[str]]:
        """The unused columns that have only a few distinct values, such as tower types, each with those values."""
        by_column = {
            name: sorted({row.cell(at) for row in self.rows} - {""})
            for at, name in unused_columns(self.header, self.rows).items()
        }
        few = {name: kinds for name, kinds in by_column.items() if 1 < len(kinds) <= _MOST_KINDS}
        return dict(sorted(few.items(), key=lambda item: len(item[1])))

    @cached_property
    def proposal(self) -> dict[str, Match]:
        """The proposed match for each field: its recognised column, or else the most similar unused column."""
        matches = {name: Match(self.headers[at.index]) for name, at in self.header.columns.items()}
        likely = [
            (shared, name, header)
            for name, spec in specs(self.model).items()
            for at, header in unused_columns(self.header, self.rows).items()
            if name not in matches
            and (shared := headers.shared_words(header, name, self.model))
            and self._fits(spec, at)
        ]
        for _, name, header in sorted(likely, key=lambda candidate: -candidate[0]):
            if name not in matches and all(match.header != header for match in matches.values()):
                matches[name] = Match(header)
        return {name: matches.get(name, Match()) for name in specs(self.model)}

    @property
    def required(self) -> list[str]:
        """The names of the fields that have no default."""
        return [name for name, info in self.model.model_fields.items() if info.is_required()]

    @property
    def lacking(self) -> list[str]:
        """The labels of the required fields that no header names."""
        return [specs(self.model)[name].label for name in self.required if name not in self.header.columns]

    @property
    def may_lose_a_column(self) -> bool:
        """Whether a field is left to its default while a column that could hold it goes unused."""
        lacking = [spec for name, spec in specs(self.model).items() if name not in self.header.columns]
        unused = unused_columns(self.header, self.rows)
        is_proposed = sum(bool(match.header) for match in self.proposal.values()) > len(self.header.columns)
        return is_proposed or any(spec.kind in NUMERIC and self._fits(spec, at) for spec in lacking for at in unused)

    def read(self, matches: Mapping[str, Match]) -> Rows[Row]:
        """Return the table's rows, taking each field from where its match says."""
        fields = specs(self.model)
        columns = {name: Column(self.headers.index(match.header)) for name, match in matches.items() if match.header}
        fills = {
            name: _Fill(self, fields[name], match)
            for name, match in matches.items()
            if match.value.strip() and not match.header
        }
        if lacking := [fields[name].label for name in self.required if name not in columns and name not in fills]:
            raise InputError(f"Choose a column, or give one value, for {listing(lacking)}.")
        if not columns:
            raise InputError("Choose at least one column.")
        stated = {name: replace(at, unit=self.unit(at.index, fields[name])) for name, at in columns.items()}
        header = headers.with_units_row(self.sheet, replace(self.header, columns=stated), self.model)
        given = {name: replace(at, unit=matches[name].unit or at.unit) for name, at in header.columns.items()}
        header = headers.with_known_units(self.sheet, replace(header, columns=given), self.model)
        return read_matched(self.sheet, header, self.model, fills)

    def unit(self, at: int, spec: FieldSpec) -> str:
        """Return the unit that the header of column `at` states, spelled as in the field if it is the same unit."""
        known = (column.unit for column in self.header.columns.values() if column.index == at)
        unit = next(known, split_unit(self.header.row.cell(at))[1])
        return spec.unit if unit and headers.to_field_unit(spec, unit) == Conversion() else unit

    def _fits(self, spec: FieldSpec, at: int) -> bool:
        """Return whether column `at` could hold this field. A numeric field needs numbers in a convertible unit."""
        if spec.kind not in NUMERIC:
            return True
        is_numeric = any(readings(row.cell(at)) for row in self.rows[:50])
        return is_numeric and headers.to_field_unit(spec, split_unit(self.header.row.cell(at))[1]) is not None


class _Fill:
    """This callable gives each row the value that the user typed for a field without a column.

    The values are checked once, and written so that the file's decimal mark cannot change their meaning.
    """

    def __init__(self, upload: Upload[Row], spec: FieldSpec, match: Match) -> None:
        self._kinds = match.kinds if match.kind_header else ()
        self._column = upload.headers.index(match.kind_header) if self._kinds else 0
        texts = (match.value, match.kind_value if self._kinds else "")
        self._texts = [cell_text(spec, parse_cell(spec, text)) if text.strip() else "" for text in texts]

    def __call__(self, row: SheetRow) -> str:
        return self._texts[row.cell(self._column) in self._kinds]


def examine(name: str, data: bytes, model: type[Row]) -> Upload[Row]:
    """Return the first sheet whose headers fit the model, or else the sheet that names the most fields."""
    uploads = []
    for sheet in read_sheets(name, data, is_input=True):
        try:
            return Upload(sheet, headers.find_header(sheet, model), model)
        except InputError:
            row, columns = headers.best_row(sheet, model)
        if not columns and sheet.head:
            row = max(sheet.head, key=lambda row: len({cell for cell in row.cells if cell and not readings(cell)}))
        header = Header(row, row.line, dict(reversed(columns)))
        uploads.append(Upload(sheet, headers.with_units_row(sheet, header, model), model))
    return max(uploads, key=lambda upload: (len(upload.header.columns), len(upload.sheet.head)))
