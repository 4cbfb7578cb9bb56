"""Finding a model's fields among the headers of a sheet."""

import re
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.tables.numbers import readings
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import Conversion, conversion, is_unit, split_unit

NUMERIC = ("number", "integer", "numbers")


@dataclass(frozen=True)
class Column:
    """`unit` is what the file states, if anything."""

    index: int
    unit: str = ""


@dataclass(frozen=True)
class Header:
    """The table starts after `last_line`, which is that of a row of units if there is one."""

    row: Row
    last_line: int
    columns: dict[str, Column]


def find_header(sheet: Sheet, model: type[Inputs]) -> Header:
    """The row that names the most fields, and each field's column in it."""
    names = _names(model)
    matches = [(row, _match(row, names, model)) for row in sheet.head]
    row, found = max(matches, key=lambda match: len(dict(match[1])), default=(Row(0, []), []))
    columns = dict(found)
    required = [field for field, info in model.model_fields.items() if info.is_required()]
    if missing := [field for field in (required if columns else required or specs(model)) if field not in columns]:
        headings = listing(specs(model)[field].heading for field in missing)
        raise InputError(f"{sheet.name} has no column {headings}. Download the template to see the headers.")
    for field, column in found:
        if column != columns[field]:
            raise InputError(
                f"{sheet.name} has two columns for {specs(model)[field].label}: '{row.cells[column.index]}' and "
                f"'{row.cells[columns[field].index]}'. Remove or rename one."
            )
    header = _with_units_row(sheet, Header(row, row.line, columns), model)
    for field, column in header.columns.items():
        if to_field_unit(specs(model)[field], column.unit) is None:
            raise InputError(
                f"{sheet.name}: column '{row.cells[column.index]}' is in '{column.unit}', which cannot be converted. "
                f"Give it as {specs(model)[field].heading}."
            )
    return header


def to_field_unit(spec: FieldSpec, unit: str) -> Conversion | None:
    """From a stated unit to the one that the field is shown in."""
    if not unit or spec.kind not in NUMERIC:
        return Conversion()
    if not spec.unit:
        return conversion(unit, "fraction") or Conversion()
    # A field's unit may say more than a header need: `% of RTS`.
    return conversion(unit, spec.unit) or conversion(unit, spec.unit.split()[0])


def _names(model: type[Inputs]) -> dict[str, str]:
    """Every name that a field goes by. Where two fields share one, a label wins."""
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
    return " ".join(re.sub(r"[-.,:*]", " ", plain(text)).split()) or plain(text)


def _match(row: Row, names: dict[str, str], model: type[Inputs]) -> list[tuple[str, Column]]:
    found = []
    for index, cell in enumerate(row.cells):
        stem, unit = split_unit(cell)
        if field := names.get(_words(cell)):
            spec = specs(model)[field]
            # The end of a name may only look like a unit, as in `Phase A`.
            is_stated = unit and _words(cell) != _words(spec.label) and conversion(unit, spec.unit)
            found.append((field, Column(index, unit if is_stated else "")))
        elif field := names.get(_words(stem)):
            found.append((field, Column(index, unit)))
    return found


def _with_units_row(sheet: Sheet, header: Header, model: type[Inputs]) -> Header:
    below = next((row for row in sheet.head if row.line > header.row.line), Row(0, []))
    numeric = {field: column for field, column in header.columns.items() if specs(model)[field].kind in NUMERIC}
    units = {field: below.cell(column.index).strip("()[]") for field, column in numeric.items()}
    if any(readings(unit) for unit in units.values()) or not any(
        is_unit(unit) for unit in units.values() if unit != "-"
    ):
        return header
    stated = {field: Column(numeric[field].index, unit) for field, unit in units.items() if unit}
    return Header(header.row, below.line, header.columns | stated)
