"""This module reads a table of towers, in decimal degrees, in degrees, minutes and seconds, or on a map grid."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from itertools import islice

from analysis.errors import InputError
from analysis.routes import columns, systems
from analysis.routes.columns import TowerColumns
from analysis.routes.errors import NoPositionsError, check_line_points
from analysis.routes.formats.layer import Layer, SkippedRow
from analysis.routes.route import ListedTower
from analysis.tables import limits
from analysis.tables.numbers import decimal_mark, parse_number, readings
from analysis.tables.questions import Answers
from analysis.tables.roles import Match, columns_under
from analysis.tables.rows import without_totals
from analysis.tables.sheet import read_sheets
from analysis.tables.units import conversion

_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z]+|')")
# Surveyors write 1234.5 ft as 12+34.5, and 1234.5 m as 1+234.5. Brazil's stakes of 20 m look like the first form.
_STATIONING = re.compile(r"(\d+)\+(\d{2,3})([.,]\d+)?")
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWOL+-]?) ?{_NUMBER}(?:[°º˚D: ]+{_NUMBER}(?:['′’´: ]+{_NUMBER})?)?[°º˚'′’´\"″” ]*([NSEWOL]?)"
)
_ZONE_IN_HEADER = re.compile(r"(?:utm|zone|fuso)\W*(\d{1,2} ?[c-x])\b|(epsg\W*\d{4,6})", re.I)
Cells = dict[str, str]


def read(name: str, data: bytes, answers: Answers) -> Layer:
    """Return the towers of a table as points. Raise `NoPositionsError` if the table has no coordinate columns."""
    if not (found := _read_rows(name, data, answers, lambda roles: bool(columns.axes(roles)))):
        raise NoPositionsError(
            f"{name} is not a route, because it has no columns of latitude and longitude, or of easting and northing. "
            "Upload a table with those columns, KML, KMZ, GPX, GeoJSON, a zipped Shapefile or a GeoPackage."
        )
    table, rows = found
    axes = [table.matches[role] for role in columns.axes(table.matches)]
    headers = [axis.column.title for axis in axes]
    negated = [columns.is_negated(axis) for axis in axes]
    layer = Layer(name, columns=table)
    if axes[0].role.key == "x":
        layer.system = _system(name, list(rows.values()), table, headers)
        zones = (table.text(cells, "zone") for cells in rows.values())
        layer.zone_number = next((int(zone) for zone in zones if re.fullmatch(r"[0-9]{1,2}", zone)), None)
        layer.has_unnamed_axes = columns.is_unnamed_axis(axes[0])
        layer.unit_m = columns.grid_unit_m(axes[0])
    mark = decimal_mark(cells[header] for cells in rows.values() for header in headers)
    for place, cells in rows.items():
        if _is_shifted(cells, table):
            layer.skipped_rows.append(SkippedRow(place, ""))
            continue
        if not any(re.search(r"\d", cells[header]) for header in headers):
            layer.skipped_rows.append(SkippedRow(place, " ".join(table.line(cells).split())))
            continue
        try:
            position = [
                _coordinate(cells[header], header, mark, is_negated)
                for header, is_negated in zip(headers, negated, strict=True)
            ]
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        layer.add({"type": "Point", "coordinates": position}, cells)
    return layer


def read_construction_list(name: str, data: bytes, answers: Answers) -> tuple[ListedTower, ...]:
    """Return the towers of a table that has chainages and ground levels, or none if the file is no such table."""
    if not (found := _read_rows(name, data, answers, lambda roles: {"distance_m", "ground_m"} <= set(roles))):
        return ()
    table, rows = found
    table = table.with_units(answers, has_positions=False)
    towers = (table.tower(row) for row in rows.values())
    return tuple(tower for tower in towers if tower.distance_m is not None)


def _read_rows(
    name: str, data: bytes, answers: Answers, suffices: Callable[[Collection[str]], bool]
) -> tuple[TowerColumns, dict[str, Cells]] | None:
    """Return the columns of the first sheet whose roles satisfy `suffices`, and its rows by file name and line.

    Lengths are rewritten with a decimal point, and stay in the unit of their column.
    """
    for sheet in read_sheets(name, data, is_input=True):
        header = next((row for row in sheet.head if suffices(columns.named_roles(row.cells, answers))), None)
        if header is None:
            continue
        found, last_line = columns_under(sheet, header)
        preamble = " ".join(cell[:200] for row in sheet.head if row.line < header.line for cell in row.cells)
        table = TowerColumns.of(found, answers, preamble)
        if not suffices(table.matches):
            continue
        below = (row for row in sheet.rows() if row.line > last_line and row.cells != header.cells)
        body = []
        line = table.matches.get("line") or table.matches.get("line_name")
        towers_by_line = Counter[str]()
        for row in below:
            body.append(row)
            limits.check_input_rows(name, len(body))
            label = row.cell(line.column.index) if line else ""
            towers_by_line[label] += 1
            check_line_points(name, towers_by_line[label])
        rows = {}
        for row in without_totals(body):
            sheet.check_width(row, header)
            rows[f"{name}, line {row.line}"] = {column.title: row.cell(column.index) for column in found}
        if not rows:
            raise InputError(f"{name} has a header but no rows below it.")
        sheet.check_formulas((match.column.index for match in table.lengths), last_line)
        placed = columns.axes(table.matches) or ("distance_m",)
        with_place = {place: cells for place, cells in rows.items() if any(table.text(cells, role) for role in placed)}
        _settle_numbers(with_place, table.lengths)
        return table, rows
    return None


def _settle_numbers(rows: dict[str, Cells], lengths: list[Match]) -> None:
    """Rewrite the numbers in the columns of lengths with a decimal point, in place, using the table's decimal mark."""
    mark = decimal_mark(cell for cells in islice(rows.values(), 500) for cell in cells.values())
    for place, cells in rows.items():
        for match in lengths:
            header = match.column.title
            if re.search(r"\d", cells[header]):
                try:
                    cells[header] = _length(cells[header], match, mark)
                except InputError as error:
                    raise InputError(f"{place}, {header}: {error}") from None


def _length(text: str, match: Match, mark: str | None) -> str:
    """Return a length as a number with a decimal point, followed by its unit if the cell has a unit of its own."""
    unit = ""
    if written := _WITH_UNIT.fullmatch(text):
        unit = written[2].replace("'", "ft")
        if not conversion(unit, "m"):
            raise InputError(f"'{text[:40]}' is not a length. Write it like 32.5 or 32.5 m.")
        text = written[1]
    if (stationing := _STATIONING.fullmatch(text)) and (len(stationing[2]) == 3 or columns.is_in_feet(match)):
        text = text.replace("+", "").replace(",", ".")
        mark = "."
        if not columns.is_in_feet(match):
            unit = "m"
    by_mark = readings(text)
    number = by_mark[mark] if mark in by_mark else parse_number(text)
    return f"{number!r} {unit}".strip()


def _is_shifted(cells: Cells, table: TowerColumns) -> bool:
    """Return whether the row has a coordinate in its line column, as happens after a line break inside a cell."""
    return bool(re.fullmatch(r"-?\d+\.\d{5,}", table.text(cells, "line")))


def _system(name: str, rows: list[Cells], table: TowerColumns, headers: list[str]) -> str:
    """Return the coordinate system that a zone column or a header names, or an empty string if none is recognised."""
    zones = {table.text(cells, "zone").upper() for cells in rows} - {""}
    if len(zones) > 1:
        raise InputError(
            f"{name} uses {len(zones)} UTM zones. Give all the towers in one zone, or in latitude and longitude."
        )
    titled = _ZONE_IN_HEADER.search(" ".join(headers))
    system = ""
    if zones:
        system = zones.pop()
    elif titled:
        system = titled[1] or titled[2]
    return system if systems.is_known(system) else ""


def _coordinate(text: str, header: str, mark: str | None, is_negated: bool) -> float:
    """Return a coordinate that is written as a decimal number, or in degrees, minutes and seconds."""
    if by_mark := readings(text.removesuffix("m")):
        if mark in by_mark:
            value = by_mark[mark]
        else:
            # Without a known decimal mark, -20.663 is read as degrees and 543.520 as 543 520 metres.
            value = min(by_mark.values(), key=abs)
            if abs(value) > 180:
                value = max(by_mark.values(), key=abs)
        if is_negated and abs(value) <= 180:
            return -abs(value)
        return value
    angle = _ANGLE.fullmatch(" ".join(text.upper().replace("\N{MINUS SIGN}", "-").split()))
    parts = [float((part or "0").replace(",", ".")) for part in angle.groups()[1:4]] if angle else []
    if not angle or max(parts[1:]) > 60:
        raise InputError(
            f"{header} is '{text[:40]}', which is not a coordinate. Write it like -20.6635 or 20°39'48.7\"S."
        )
    degrees = parts[0] + parts[1] / 60 + parts[2] / 3600
    if {angle[1], angle[5]} & set("SWO-") or is_negated:
        return -degrees
    return degrees
