"""This module reads a fleet's route files and tables of lines, and joins the tables' rows to the routes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from analysis import routes as route_files
from analysis.errors import InputError
from analysis.fleet import cells, matching, ons
from analysis.fleet.inputs import LineData, TableRow, check_limit
from analysis.fleet.matching import Match
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.routes import Route
from analysis.tables.headers import Header, find_header
from analysis.tables.numbers import decimal_mark
from analysis.tables.rows import rows_below, unused_columns
from analysis.tables.sheet import Sheet, read_sheets
from analysis.tables.text import plain

_NAMED = 5


@dataclass(frozen=True, eq=False)
class Sources:
    """What the files say about a fleet's lines, before any default is applied.

    `rows` holds each route's rows in the user's tables, where a row that is text is an error message. `matches` are
    the proposals from `ons_table`, which is None unless ONS's table is among the files.
    """

    routes: Sequence[Route]
    rows: Mapping[Route, list[LineData | str]]
    ons_table: ons.OnsTable | None
    matches: Sequence[Match]
    notes: Sequence[Note]


def read(route_contents: Mapping[str, bytes], tables: Mapping[str, bytes], crs: str = "") -> Sources:
    """Read the route files and the tables of lines, which are given as {name: content}."""
    routes = route_files.read(route_contents, crs=crs)
    check_limit("line", len(routes))
    known = _by_name(routes)
    notes = []
    unmatched = []
    ons_table = None
    rows: dict[Route, list[LineData | str]] = defaultdict(list)
    for name, data in tables.items():
        table = _find_table(name, data)
        if isinstance(table, ons.OnsTable):
            if ons_table:
                raise InputError(f"{name} is a second copy of ONS's table of lines. Use only one of them.")
            ons_table = table
            continue
        for line, row in _rows(*table):
            if route := known.get(plain(line)):
                rows[route].append(row)
            else:
                unmatched.append(f"'{line[:60]}'")
        notes += _unused_column_notes(name, *table)
    if unmatched:
        notes.append(
            Note.warning(
                "unmatched_rows",
                f"The line name in {count(len(unmatched), 'row')} of the table of lines does not match exactly one "
                f"route, so the data there is ignored. Examples are {listing(unmatched[:_NAMED])}.",
                "Use the line names that the fleet's results show.",
            )
        )
    matches = matching.propose(routes, ons_table.lines) if ons_table else []
    return Sources(routes, dict(rows), ons_table, matches, notes)


def _unused_column_notes(name: str, sheet: Sheet, header: Header) -> list[Note]:
    """Return a warning if the table has columns that were not recognised."""
    unused = list(unused_columns(header, rows_below(sheet, header)).values())
    if not unused:
        return []
    finding = f"These columns of {name} were not recognised and are ignored: {listing(unused[:20])}."
    remedy = "If one of them is needed, give it the heading that the template uses."
    return [Note.warning("unused_columns", finding, remedy)]


def _by_name(routes: Sequence[Route]) -> dict[str, Route]:
    """Return the routes by their normalised names, and by any attribute value that only one has, such as a code."""
    holders: dict[str, set[Route]] = defaultdict(set)
    for route in routes:
        for text in filter(None, route.attributes.values()):
            holders[plain(text)].add(route)
    by_attribute = {text: matches.pop() for text, matches in holders.items() if len(matches) == 1}
    return by_attribute | {plain(route.name): route for route in routes}


def _find_table(name: str, data: bytes) -> ons.OnsTable | tuple[Sheet, Header]:
    """Return ONS's table, or else the first sheet that has the header of a table of lines, with that header."""
    refusals = []
    for sheet in read_sheets(name, data):
        if ons_table := ons.read(sheet):
            return ons_table
        try:
            return sheet, find_header(sheet, TableRow)
        except InputError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _rows(sheet: Sheet, header: Header) -> Iterator[tuple[str, LineData | str]]:
    """Yield each row's line name with its data, or with an error message, so that a bad cell affects only one line."""
    sheet.check_formulas((column.index for column in header.columns.values()), header.last_line)
    columns = {field: column for field, column in header.columns.items() if field != "line"}
    units = {field: column.unit for field, column in columns.items()}
    rows = rows_below(sheet, header)
    mark = decimal_mark(row.cell(column.index) for row in rows for column in columns.values())
    for row in rows:
        line = row.cell(header.columns["line"].index)
        texts = {field: row.cell(column.index) for field, column in columns.items()}
        try:
            sheet.check_width(row, header.row)
            yield line, cells.parse(f"{sheet.name}, line {row.line}", texts, LineData, mark, units)
        except InputError as refusal:
            yield line, str(refusal)
