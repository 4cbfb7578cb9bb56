"""This module takes each line's data from the table of lines, or else the route file, or else the defaults."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from analysis.errors import InputError
from analysis.fleet.inputs import Facts, TableRow, check_limit
from analysis.formatting import count, listing
from analysis.inputs import specs
from analysis.notes import Note
from analysis.routes import Route
from analysis.tables.headers import Header, find_header
from analysis.tables.numbers import decimal_mark
from analysis.tables.rows import parse_row, rows_below, unused_columns
from analysis.tables.sheet import Sheet, read_sheets
from analysis.tables.text import plain

_NAMED = 5


@dataclass(frozen=True, eq=False)
class FleetLine:
    """One line of a fleet. `assumed` names the fields that took a default, and `fault` says why it cannot be rated."""

    route: Route
    facts: Facts
    assumed: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    fault: str = ""

    @property
    def rests_on_defaults(self) -> bool:
        """Whether the rating in amperes depends on a default value. A default voltage does not affect it."""
        return bool(set(self.assumed) - {"voltage_kv"})


def describe(routes: Sequence[Route], table: Mapping[str, bytes], default: Facts) -> tuple[list[FleetLine], list[Note]]:
    """Return each route with its line's data, and warnings about table rows and columns that were not used."""
    check_limit("line", len(routes))
    known = _by_name(routes)
    notes = list[Note]()
    unmatched = []
    rows: dict[Route, list[Facts | str]] = defaultdict(list)
    for name, data in table.items():
        sheet, header = _find_table(name, data)
        for line, row in _rows(sheet, header):
            if route := known.get(plain(line)):
                rows[route].append(row)
            else:
                unmatched.append(f"'{line[:60]}'")
        if unused := list(unused_columns(header, rows_below(sheet, header)).values()):
            notes.append(
                Note.warning(
                    "unused_columns",
                    f"These columns of {name} were not recognised and are ignored: {listing(unused[:20])}.",
                    "If one of them is needed, give it the heading that the template uses.",
                )
            )
    if unmatched:
        notes.append(
            Note.warning(
                "unmatched_rows",
                f"The line name in {count(len(unmatched), 'row')} of the table of lines does not match exactly one "
                f"route, so the data there is ignored. Examples are {listing(unmatched[:_NAMED])}.",
                "Use the line names that the fleet's results show.",
            )
        )
    return [_line(route, rows[route], default) for route in routes], notes


def _line(route: Route, rows: list[Facts | str], default: Facts) -> FleetLine:
    """Combine a route's table rows, its attributes and the defaults into a line. A row that is text is an error."""
    row = rows[0] if rows else Facts()
    if len(set(rows)) > 1:
        row = f"The table has {len(rows)} different rows for this line. Keep one."
    if isinstance(row, str):
        return FleetLine(route, Facts(), fault=row)
    given = _stated(row)
    cautions = []
    for key, text in route.attributes.items():
        if (field := _field_of(key)) and field not in given:
            try:
                given |= _stated(parse_row(f"The route's {key}", {field: text}, Facts))
            except InputError as refusal:
                if field != "voltage_kv":  # No current depends on it.
                    return FleetLine(route, Facts(), fault=f"{refusal} Give this value in the table of lines.")
                cautions.append(str(refusal))
    assumed = {field: value for field, value in _stated(default).items() if field not in given}
    return FleetLine(route, Facts(**given, **assumed), tuple(assumed), tuple(cautions), route.fault)


def _stated(facts: Facts) -> dict[str, Any]:
    """Return the fields that are not None, by name."""
    return {field: facts.get(field) for field in specs(Facts) if facts.get(field) is not None}


@cache
def _field_of(attribute: str) -> str | None:
    """Return the field of `Facts` that a route attribute's name stands for, or None."""
    for field, spec in specs(Facts).items():
        if plain(attribute) in map(plain, (field, spec.label, spec.heading, *spec.aliases)):
            return field
    return None


def _by_name(routes: Sequence[Route]) -> dict[str, Route]:
    """Return the routes by their normalised names, and by any attribute value that only one has, such as a code."""
    holders: dict[str, set[Route]] = defaultdict(set)
    for route in routes:
        for text in filter(None, route.attributes.values()):
            holders[plain(text)].add(route)
    by_attribute = {text: matches.pop() for text, matches in holders.items() if len(matches) == 1}
    return by_attribute | {plain(route.name): route for route in routes}


def _find_table(name: str, data: bytes) -> tuple[Sheet, Header]:
    """Return the first sheet that has the header of a table of lines, with that header."""
    refusals = []
    for sheet in read_sheets(name, data):
        try:
            return sheet, find_header(sheet, TableRow)
        except InputError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _rows(sheet: Sheet, header: Header) -> Iterator[tuple[str, Facts | str]]:
    """Yield each row's line name with its data, or with an error message, so that a bad cell affects only one line."""
    sheet.check_formulas((column.index for column in header.columns.values()), header.last_line)
    columns = {field: column for field, column in header.columns.items() if field != "line"}
    units = {field: column.unit for field, column in columns.items()}
    rows = rows_below(sheet, header)
    mark = decimal_mark(row.cell(column.index) for row in rows for column in columns.values())
    for row in rows:
        line = row.cell(header.columns["line"].index)
        cells = {name: row.cell(at.index) for name, at in columns.items()}
        try:
            sheet.check_width(row, header.row)
            yield line, parse_row(f"{sheet.name}, line {row.line}", cells, Facts, mark, units)
        except InputError as refusal:
            yield line, str(refusal)
