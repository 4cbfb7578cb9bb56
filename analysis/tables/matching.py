"""A study's table whose columns its user matches to the fields, where the headers do not settle it."""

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
    """Where a field comes from: the column `header`, in `unit` if that is given, or else one `value` for every row.

    Rows whose cell under `kind_header` is one of `kinds` take `kind_value` instead, as strain towers take no string.
    """

    header: str = ""
    unit: str = ""
    value: str = ""
    kind_header: str = ""
    kinds: tuple[str, ...] = ()
    kind_value: str = ""


@dataclass(frozen=True, eq=False)
class Upload(Generic[Row]):
    """`header` has the columns that name a field outright."""

    sheet: Sheet
    header: Header
    model: type[Row]

    @cached_property
    def headers(self) -> list[str]:
        return headers.distinct_headers(self.header.row)

    @cached_property
    def rows(self) -> list[SheetRow]:
        return rows_below(self.sheet, self.header)

    @property
    def preview(self) -> pd.DataFrame:
        first = self.rows[:_PREVIEW_ROWS]
        return pd.DataFrame({name: [row.cell(at) for row in first] for at, name in enumerate(self.headers)})

    @cached_property
    def kinds(self) -> dict[str, list[str]]:
        """The columns that sort the rows into a few kinds, such as the towers' types, with those kinds."""
        found = {
            name: sorted({row.cell(at) for row in self.rows} - {""})
            for at, name in unused_columns(self.header, self.rows).items()
        }
        few = {name: kinds for name, kinds in found.items() if 1 < len(kinds) <= _MOST_KINDS}
        return dict(sorted(few.items(), key=lambda item: len(item[1])))

    @cached_property
    def proposal(self) -> dict[str, Match]:
        """The columns that name a field, and for each other field the one that is most like it, if any is."""
        matches = {name: Match(self.headers[at.index]) for name, at in self.header.columns.items()}
        likely = [
            (shared, name, header)
            for name, spec in specs(self.model).items()
            for at, header in unused_columns(self.header, self.rows).items()
            if name not in matches
            and (shared := headers.shared_words(header, name, self.model))
            and self._fits(spec, at)
        ]
        for _, name, header in sorted(likely, key=lambda found: -found[0]):
            if name not in matches and all(match.header != header for match in matches.values()):
                matches[name] = Match(header)
        return {name: matches.get(name, Match()) for name in specs(self.model)}

    @property
    def required(self) -> list[str]:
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
        """What the header states, in the field's own spelling if it is that."""
        known = (column.unit for column in self.header.columns.values() if column.index == at)
        unit = next(known, split_unit(self.header.row.cell(at))[1])
        return spec.unit if unit and headers.to_field_unit(spec, unit) == Conversion() else unit

    def _fits(self, spec: FieldSpec, at: int) -> bool:
        if spec.kind not in NUMERIC:
            return True
        is_numeric = any(readings(row.cell(at)) for row in self.rows[:50])
        return is_numeric and headers.to_field_unit(spec, split_unit(self.header.row.cell(at))[1]) is not None


class _Fill:
    """Typed values are checked once, and written so that the file's decimal mark cannot change them."""

    def __init__(self, upload: Upload[Row], spec: FieldSpec, match: Match) -> None:
        self._kinds = match.kinds if match.kind_header else ()
        self._column = upload.headers.index(match.kind_header) if self._kinds else 0
        texts = (match.value, match.kind_value if self._kinds else "")
        self._texts = [cell_text(spec, parse_cell(spec, text)) if text.strip() else "" for text in texts]

    def __call__(self, row: SheetRow) -> str:
        return self._texts[row.cell(self._column) in self._kinds]


def examine(name: str, data: bytes, model: type[Row]) -> Upload[Row]:
    """The sheet that fits, or else that which names the most fields."""
    uploads = []
    for sheet in read_sheets(name, data):
        try:
            return Upload(sheet, headers.find_header(sheet, model), model)
        except InputError:
            row, found = headers.best_row(sheet, model)
        if not found and sheet.head:
            row = max(sheet.head, key=lambda row: len({cell for cell in row.cells if cell and not readings(cell)}))
        header = Header(row, row.line, dict(reversed(found)))
        uploads.append(Upload(sheet, headers.with_units_row(sheet, header, model), model))
    return max(uploads, key=lambda upload: (len(upload.header.columns), len(upload.sheet.head)))
