"""This module finds a model's fields among the headers of a sheet."""

import re
from dataclasses import dataclass

from analysis.formatting import listing
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.tables.numbers import readings
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import Conversion, conversion, hints_at_scale, is_unit, split_unit

NUMERIC = ("number", "integer", "numbers")
_FILLERS = re.compile(r"^(n ?[°o]|num|numero|number) (?=.)|(?<= )(de|da|do|a|of|the) (?=.)")


@dataclass(frozen=True)
class Column:
    """This is a column's position, and the unit that the file states for it, if any."""

    index: int
    unit: str = ""


@dataclass(frozen=True)
class Header:
    """This is a header row with each field's column. The data starts after `last_line`, which may be a row of units."""

    row: Row
    last_line: int
    columns: dict[str, Column]


def find_header(sheet: Sheet, model: type[Inputs]) -> Header:
    """Return the header with each field's column. Raise `OpenQuestionError` if a column is missing or ambiguous."""
    row, matches = best_row(sheet, model)
    columns = dict(matches)
    required = [field for field, info in model.model_fields.items() if info.is_required()]
    if missing := [field for field in (required if columns else required or specs(model)) if field not in columns]:
        headings = listing(specs(model)[field].heading for field in missing)
        raise OpenQuestionError(
            f"{sheet.name} has no column {headings}. Use the column headers of the template.", "matching"
        )
    for field, column in matches:
        # A merged column is there twice, with the same cells.
        if any(
            below.cell(column.index) != below.cell(columns[field].index)
            for below in sheet.head
            if below.line >= row.line
        ):
            raise OpenQuestionError(
                f"{sheet.name} has two columns for {specs(model)[field].label}: '{row.cells[column.index]}' and "
                f"'{row.cells[columns[field].index]}'. Choose one of the two columns, or remove the other.",
                "matching",
            )
    return with_known_units(sheet, with_units_row(sheet, Header(row, row.line, columns), model), model)


def best_row(sheet: Sheet, model: type[Inputs]) -> tuple[Row, list[tuple[str, Column]]]:
    """Return the row that names the most fields, and every column of that row that names a field."""
    names = _names(model)
    matches = [(row, _match(row, names, model)) for row in sheet.head]
    return max(matches, key=lambda match: len(dict(match[1])), default=(Row(0, []), []))


def with_known_units(sheet: Sheet, header: Header, model: type[Inputs]) -> Header:
    """Return the header unchanged, or raise `OpenQuestionError` if a column's unit cannot be converted."""
    for field, column in header.columns.items():
        if to_field_unit(specs(model)[field], column.unit) is None:
            raise OpenQuestionError(
                f"{sheet.name}: column '{header.row.cell(column.index)}' is in '{column.unit}', which cannot be "
                f"converted. Give it as {specs(model)[field].heading}.",
                "matching",
            )
    return header


def distinct_headers(row: Row) -> list[str]:
    """Return a unique name for each column. A blank or repeated header gets its column number."""
    cells = [cell[:180] for cell in row.cells]
    first = {cell: column for column, cell in reversed(list(enumerate(cells)))}
    return [
        cell if cell and first[cell] == column else f"{cell} (column {column + 1})".strip()
        for column, cell in enumerate(cells)
    ]


def shared_words(header: str, field: str, model: type[Inputs]) -> int:
    """Return the greatest number of words that a header shares with any of this field's names."""
    words = set(_words(split_unit(header)[0]).split())
    return max(len(words & set(name.split())) for name, named in _names(model).items() if named == field)


def to_field_unit(spec: FieldSpec, unit: str) -> Conversion | None:
    """Return the conversion from a stated unit to the field's displayed unit, or None if there is none."""
    if not unit or spec.kind not in NUMERIC:
        return Conversion()
    if not spec.unit:
        return conversion(unit, "fraction") or (None if hints_at_scale(unit) else Conversion())
    # A field's unit may say more than a header need: `% of RTS`.
    return conversion(unit, spec.unit) or conversion(unit, spec.unit.split()[0])


def _names(model: type[Inputs]) -> dict[str, str]:
    """Map every name that a header may use to its field. If two fields share a name, a label wins over an alias."""
    names = {}
    for field, spec in specs(model).items():
        _, unit = split_unit(field)
        if spec.scale == 1 or (unit and conversion(unit, spec.unit)):
            names[_words(field)] = field
        for alias in (field, *spec.aliases):
            stem, unit = split_unit(alias)
            if unit and conversion(unit, spec.unit):
                names[_words(stem)] = field
    names |= {_words(alias): field for field, spec in specs(model).items() for alias in spec.aliases}
    names |= {_words(spec.label): field for field, spec in specs(model).items()}
    return names | {_words(spec.heading): field for field, spec in specs(model).items()}


def _words(text: str) -> str:
    """Return a header without case, accents, punctuation or filler words, so that `Nº Estrutura` equals `Estrutura`."""
    return _FILLERS.sub("", " ".join(re.sub(r"[-.,:*]", " ", plain(text)).split())) or plain(text)


def _match(row: Row, names: dict[str, str], model: type[Inputs]) -> list[tuple[str, Column]]:
    """Return the field and the column for each cell of this row that names a field."""
    matches = []
    for index, cell in enumerate(row.cells):
        stem, unit = split_unit(cell)
        if field := names.get(_words(cell)):
            spec = specs(model)[field]
            # The end of a name may only look like a unit, as in `Phase A`.
            is_stated = unit and _words(cell) != _words(spec.label) and conversion(unit, spec.unit)
            matches.append((field, Column(index, unit if is_stated else "")))
        elif field := names.get(_words(stem)):
            matches.append((field, Column(index, unit)))
    return matches


def with_units_row(sheet: Sheet, header: Header, model: type[Inputs]) -> Header:
    """Return the header extended by the row below it if that row holds units, and otherwise unchanged."""
    below = next((row for row in sheet.head if row.line > header.row.line), Row(0, []))
    numeric = {field: column for field, column in header.columns.items() if specs(model)[field].kind in NUMERIC}
    # A header that is merged over both rows is in both.
    units = {
        field: below.cell(column.index).strip("()[]")
        for field, column in numeric.items()
        if below.cell(column.index) != header.row.cell(column.index)
    }
    if any(readings(unit) for unit in units.values()) or not any(
        is_unit(unit) for unit in units.values() if unit != "-"
    ):
        return header
    # A dash says that there is no unit, unless the header has already given one.
    units = {field: unit for field, unit in units.items() if unit and (unit != "-" or not numeric[field].unit)}
    stated = {field: Column(numeric[field].index, unit) for field, unit in units.items()}
    return Header(header.row, below.line, header.columns | stated)
