"""Tables of input rows (towers, bars, tests): from uploaded files and typed cells, and back to cells."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.tables.grid import plain, read_grid
from analysis.tables.numbers import decimal_mark, parse_number, readings

Row = TypeVar("Row", bound=Inputs)
_FLAGS = {"yes": True, "sim": True, "true": True, "1": True, "no": False, "nao": False, "false": False, "0": False}


def read_rows(name: str, data: bytes, model: type[Row]) -> tuple[Row, ...]:
    """The rows of an uploaded table whose headers are the model's labels, field names or aliases."""
    grid = read_grid(name, data)
    header_line, columns = _find_header(name, grid, model)
    body = {
        f"{name}, line {line}": {field: row[column] for field, column in columns.items() if column < len(row)}
        for line, row in enumerate(grid[header_line + 1 :], start=header_line + 2)
        if any(row)
    }
    if not body:
        raise InputError(f"{name} has a header but no rows below it.")
    numeric = {field for field, spec in specs(model).items() if spec.kind == "number"}
    mark = decimal_mark(cell for cells in body.values() for field, cell in cells.items() if field in numeric)
    return tuple(parse_row(place, cells, model, mark) for place, cells in body.items())


def parse_row(place: str, cells: Mapping[str, str], model: type[Row], mark: str | None = None) -> Row:
    """One row from its cells' text; a blank cell takes the field's default."""
    values = {}
    try:
        for field, cell in cells.items():
            if cell.strip():
                values[field] = parse_cell(specs(model)[field], cell, mark)
        return model(**values)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def parse_cell(spec: FieldSpec, text: str, mark: str | None = None) -> Any:
    """The stored value that a user's text stands for."""
    if spec.kind in ("number", "integer", "numbers"):
        return _parse_quantity(spec, text, mark)
    if spec.kind == "flag":
        return _FLAGS.get(plain(text), text)
    for value, label in (spec.choices or {}).items():
        if plain(text) in (plain(str(value)), plain(label)):
            return value
    return text.strip()


def cell_text(spec: FieldSpec, value: Any) -> str:
    """A stored value as text that `parse_cell` reads back."""
    if value is None:
        return ""
    if spec.kind == "numbers":
        return "; ".join(_unambiguous(spec.typed(item)) for item in value)
    return _unambiguous(spec.typed(value)) if spec.kind in ("number", "integer") else spec.text(value)


def to_frame(rows: Sequence[Inputs], model: type[Inputs]) -> pd.DataFrame:
    """Rows as text under the headings that users see."""
    fields = specs(model).items()
    columns = {spec.heading: [cell_text(spec, getattr(row, field)) for row in rows] for field, spec in fields}
    return pd.DataFrame(columns, dtype="str")


def _unambiguous(text: str) -> str:
    return text + "0" if len(set(readings(text).values())) > 1 else text


def _parse_quantity(spec: FieldSpec, text: str, mark: str | None) -> float:
    def in_range(shown: float) -> bool:
        value = shown / spec.scale
        inside = (spec.low is None or value >= spec.low) and (spec.high is None or value <= spec.high)
        return inside and (spec.kind != "integer" or shown.is_integer())

    found = readings(text)
    try:
        shown = found[mark] if mark in found else parse_number(text, in_range)
    except InputError as error:
        raise InputError(f"{spec.label}: {error}") from None
    return shown if spec.scale == 1 else float(f"{shown / spec.scale:.14g}")


def _find_header(name: str, grid: list[list[str]], model: type[Inputs]) -> tuple[int, dict[str, int]]:
    """The line that names the most fields, and each field's column in it."""
    known = {
        plain(header): field
        for field, spec in specs(model).items()
        for label in (spec.label, *spec.aliases)
        for header in (label, f"{label} ({spec.unit})")
    }
    matches = [
        {known[plain(cell)]: column for column, cell in enumerate(row) if plain(cell) in known} for row in grid[:50]
    ]
    line, columns = max(enumerate(matches), key=lambda match: len(match[1]), default=(0, {}))
    required = [field for field, info in model.model_fields.items() if info.is_required()]
    if missing := [specs(model)[field].heading for field in required if field not in columns]:
        raise InputError(f"{name} has no column {listing(missing)}. Download the template to see the headers.")
    return line, columns
