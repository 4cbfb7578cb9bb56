"""Input rows, such as towers, members and tests, are read from files or typed cells, and written back as text."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.notes import Note
from analysis.tables.headers import NUMERIC, Header, distinct_headers, find_header, to_field_unit
from analysis.tables.limits import MAX_INPUT_ROWS, check_input_rows
from analysis.tables.numbers import decimal_mark, parse_number, readings, unambiguous
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Row as SheetRow
from analysis.tables.sheet import Sheet, read_sheets
from analysis.tables.text import decoding_doubt, plain
from analysis.tables.units import Conversion, conversion, for_difference, is_unit

Row = TypeVar("Row", bound=Inputs)
_COLUMNS_NAMED = 20
_MOST_SUMMARIES = 3
_FLAGS = {
    **dict.fromkeys(("yes", "y", "sim", "s", "true", "verdadeiro", "1"), True),
    **dict.fromkeys(("no", "n", "nao", "false", "falso", "0"), False),
}
_TOTALS = ("total", "totals", "totais", "total geral", "grand total", "subtotal", "sum", "soma")
_STATISTICS = ("mean", "average", "media", "standard deviation", "desvio padrao", "desvio-padrao")
_BLANKS = ("", "-", "–")
_WITH_UNIT = re.compile(r"([-+\d.,\s]{1,30}?)\s*([^-+\d.,\s].{0,24})")
# An edit reads its whole table again, and Undo keeps every version. So equal rows are one object.
_IN_USE: WeakValueDictionary[tuple[object, ...], Inputs] = WeakValueDictionary()


class Rows(tuple[Row, ...]):
    """These are a table's rows. `notes` name the unused columns and anything else that the user should know."""

    notes: tuple[Note, ...] = ()


def read_rows(name: str, data: bytes, model: type[Row]) -> Rows[Row]:
    """Return the rows of an uploaded table whose headers are the model's labels, field names or aliases.

    A column in another unit than its field's is converted. In a workbook, the first sheet that fits is read.
    """
    refusals: list[InputError] = []
    for sheet in read_sheets(name, data, is_input=True):
        try:
            header = find_header(sheet, model)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        used = (row.cell(column.index) for row in rows_below(sheet, header) for column in header.columns.values())
        if doubt := decoding_doubt(name, "\n".join(used)):
            raise OpenQuestionError(doubt, "matching")
        return read_matched(sheet, header, model)
    raise refusals[0]


def read_matched(
    sheet: Sheet, header: Header, model: type[Row], fills: Mapping[str, Callable[[SheetRow], str]] | None = None
) -> Rows[Row]:
    """Return the rows under a header. `fills` supply the text of the fields that have no column."""
    sheet.check_formulas((column.index for column in header.columns.values()), header.last_line)
    lines = rows_below(sheet, header)
    body = _body(sheet, header, lines)
    numeric = {field for field, spec in specs(model).items() if spec.kind in NUMERIC}
    mark = decimal_mark(cell for _, cells in body for field, cell in cells.items() if field in numeric)
    units = {field: column.unit for field, column in header.columns.items()}
    rows = Rows(
        parse_row(
            f"{sheet.name}, line {row.line}",
            cells | {field: fill(row) for field, fill in (fills or {}).items()},
            model,
            mark,
            units,
        )
        for row, cells in body
    )
    names = [f"'{name[:40]}'" for name in unused_columns(header, lines).values()]
    if len(names) > _COLUMNS_NAMED:
        names[_COLUMNS_NAMED:] = [count(len(names) - _COLUMNS_NAMED, "other")]
    notes = []
    if names:
        notes.append(Note.info("unused_columns", f"These columns of {sheet.name} were not used: {listing(names)}."))
    rows.notes = (*notes, *sheet.notes)
    return rows


def rows_below(sheet: Sheet, header: Header) -> list[SheetRow]:
    """Return the rows below the header, leaving out any that repeat the header, as on a new printed page."""
    used = [column.index for column in header.columns.values()] or range(len(header.row.cells))
    below = (row for row in sheet.rows() if row.line > header.last_line)
    rows = list(
        islice((row for row in below if any(row.cell(at) != header.row.cell(at) for at in used)), MAX_INPUT_ROWS + 1)
    )
    check_input_rows(sheet.name, len(rows))
    return rows


def unused_columns(header: Header, rows: Sequence[SheetRow]) -> dict[int, str]:
    """Return the names, by index, of the columns that hold data and are not matched to a field."""
    used = {header.row.cell(column.index) for column in header.columns.values()}
    return {
        at: name
        for at, name in enumerate(distinct_headers(header.row))
        if header.row.cells[at] not in used and any(row.cell(at) for row in rows)
    }


def parse_row(
    place: str,
    cells: Mapping[str, str],
    model: type[Row],
    mark: str | None = None,
    units: Mapping[str, str] | None = None,
) -> Row:
    """Build one row from the text of its cells. A blank cell or a dash gives the field's default value."""
    values = {}
    try:
        for field, cell in cells.items():
            if cell.strip() not in _BLANKS:
                values[field] = parse_cell(specs(model)[field], cell, mark, (units or {}).get(field, ""))
        row = model(**values)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return cast(Row, _IN_USE.setdefault((model, *vars(row).values()), row))


def parse_cell(spec: FieldSpec, text: str, mark: str | None = None, unit: str = "") -> Any:
    """Return the stored value that a user's text stands for.

    A number is in the unit typed after it, or else in `unit`, or else in the field's own unit. `mark` is the table's
    decimal mark, if that is known.
    """
    if spec.kind in NUMERIC:
        return _parse_quantity(spec, text, mark, unit)
    if spec.kind == "flag":
        return _FLAGS.get(plain(text), text)
    for value, label in (spec.choices or {}).items():
        if plain(text) in (plain(str(value)), plain(label)):
            return value
    return (spec.synonyms or {}).get(plain(text), text.strip())


def parse_list(spec: FieldSpec, text: str) -> tuple[float, ...]:
    """Return the stored values of a typed list of numbers, separated by semicolons or spaces.

    Each number may have a unit. A unit that is written only after the last number applies to all the numbers.
    """
    items: list[str] = []
    for word in text.replace(", ", ";").replace(";", " ").split():
        if items and not re.match(r"[-+−.,\d]", word):
            items[-1] += f" {word}"
        else:
            items.append(word)
    units = [_split_typed_unit(spec, item)[1] for item in items]
    shared_unit = units[-1] if units and not any(units[:-1]) else ""
    return tuple(_parse_quantity(spec, item, None, shared_unit) for item in items)


def cell_text(spec: FieldSpec, value: Any) -> str:
    """Return a stored value as text that `parse_cell` reads back."""
    if value is None:
        return ""
    if spec.kind == "numbers":
        return "; ".join(unambiguous(spec.typed(item)) for item in value)
    return unambiguous(spec.typed(value)) if spec.kind in ("number", "integer") else spec.text(value)


def to_frame(rows: Sequence[Inputs], model: type[Inputs]) -> pd.DataFrame:
    """Return the rows as a table of text, under the headings that users see."""
    fields = specs(model).items()
    columns = {spec.heading: [cell_text(spec, getattr(row, field)) for row in rows] for field, spec in fields}
    return pd.DataFrame(columns, dtype="str")


def _body(sheet: Sheet, header: Header, rows: list[SheetRow]) -> list[tuple[SheetRow, dict[str, str]]]:
    """Return each row of data with its cells by field, leaving out totals and blank rows."""
    body = []
    for row in _without_summaries(sheet.name, rows):
        if len(header.row.cells) == 1 and sheet.delimiter == "," and readings(whole := ",".join(row.cells)):
            row.cells[:] = [whole]  # A single column has no separators, so its commas are part of its numbers.
        sheet.check_width(row, header.row)
        cells = {field: row.cell(column.index) for field, column in header.columns.items()}
        if any(cell not in _BLANKS for cell in cells.values()):
            body.append((row, cells))
    if not body:
        raise InputError(f"{sheet.name} has a header but no rows below it.")
    return body


def _without_summaries(name: str, rows: list[SheetRow]) -> list[SheetRow]:
    """Return the rows without a spreadsheet's single total row.

    A single row named like a statistic (`Média`), or several rows named `Total`, could be either data or summaries, and
    so raise `InputError`.
    """
    firsts = [next(filter(None, row.cells)) for row in rows]
    labels = [plain(first).rstrip(" :") for first in firsts]
    uses = Counter(labels)
    for row, first, label in zip(rows, firsts, labels, strict=True):
        if label in (_STATISTICS if uses[label] == 1 else _TOTALS):
            raise InputError(
                f"{name}, line {row.line}: '{first}' looks like a summary of the other rows. "
                "Remove the row, or rename it if it is data."
            )
    return [row for row, label in zip(rows, labels, strict=True) if label not in _TOTALS]


def without_totals(rows: Sequence[SheetRow]) -> list[SheetRow]:
    """Return the rows of a list without those that sum up others, such as `Total`, `Total length` or `Average`.

    A longer label that repeats, such as a line named `Total Energies`, is data, and so are many such labels.
    """
    labels = [plain(next(filter(None, row.cells))).rstrip(" :") for row in rows]
    uses = Counter(labels)
    longer = {label for label in uses if uses[label] == 1 and set(label.split()) & set(_TOTALS)}
    if len(longer) > max(_MOST_SUMMARIES, len(rows) / 5):
        longer = set()
    summaries = longer | {label for label in _STATISTICS if uses[label] == 1} | set(_TOTALS)
    return [
        row
        for row, label in zip(rows, labels, strict=True)
        if label not in summaries and not any(cell.lower().rstrip(" :") == "total" for cell in row.cells[:3])
    ]


def _split_typed_unit(spec: FieldSpec, text: str) -> tuple[str, str]:
    """Split text such as `130 ft` into its number and its unit. The unit is empty if the text ends in no known unit."""
    written = _WITH_UNIT.fullmatch(text.strip())
    if not written:
        return text, ""
    number, unit = written.groups()
    if conversion(unit, spec.unit or "fraction") or (spec.unit and to_field_unit(spec, unit)):
        return number, unit
    if spec.unit and is_unit(unit):
        raise InputError(f"{spec.label}: {unit} cannot be converted to {spec.unit}. Enter the value in {spec.unit}.")
    return text, ""


def _parse_quantity(spec: FieldSpec, text: str, mark: str | None, unit: str) -> float:
    """Return a number in stored units. A unit in the text takes precedence over `unit`, which is the column's."""
    text, typed_unit = _split_typed_unit(spec, text)
    convert = to_field_unit(spec, typed_unit or unit) or Conversion()
    if spec.is_temperature_difference:
        convert = for_difference(convert)

    def in_range(number: float) -> bool:
        value = convert(number) / spec.scale
        inside = (spec.low is None or value >= spec.low) and (spec.high is None or value <= spec.high)
        return inside and (spec.kind != "integer" or number.is_integer())

    by_mark = readings(text)
    try:
        number = by_mark[mark] if mark in by_mark else parse_number(text, in_range)
    except InputError as error:
        raise InputError(f"{spec.label}: {error}") from None
    if spec.scale == 1 and convert == Conversion():
        return number
    converted = convert(number)
    if convert.shift:
        converted = round(converted, 12)  # Otherwise 32 °F could come out just below 0 °C.
    return float(f"{converted / spec.scale:.14g}")
