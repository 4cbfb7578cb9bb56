"""This module reads a table of towers, in decimal degrees, in degrees, minutes and seconds, or on a map grid."""

import re
from collections.abc import Callable, Collection
from itertools import islice

from analysis.errors import InputError
from analysis.formatting import count
from analysis.routes import columns, systems
from analysis.routes.errors import NoPositionsError
from analysis.routes.formats.layer import Layer, SkippedRow
from analysis.tables.numbers import decimal_mark, parse_number, readings
from analysis.tables.sheet import read_sheets

_MOST_ROWS = 100_000
_LENGTHS = ("distance_m", "ground_m", "attachment_m", "height_m", "string_length_m")
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWOL+-]?) ?{_NUMBER}(?:[°º˚D: ]+{_NUMBER}(?:['′’´: ]+{_NUMBER})?)?[°º˚'′’´\"″” ]*([NSEWOL]?)"
)
_ZONE_IN_HEADER = re.compile(r"(?:utm|zone|fuso)\W*(\d{1,2} ?[c-x])\b|(epsg\W*\d{4,6})", re.I)
Cells = dict[str, str]


def read(name: str, data: bytes) -> Layer:
    """Return the towers of a table as points. Raise `NoPositionsError` if the table has no coordinate columns."""
    rows = read_rows(name, data, lambda roles: bool(_axes(roles)))
    if not rows:
        raise NoPositionsError(
            f"{name} is not a route, because it has no columns of latitude and longitude, or of easting and northing. "
            "Upload a table with those columns, KML, KMZ, GeoJSON, a zipped Shapefile or a GeoPackage."
        )
    roles = columns.roles(next(iter(rows.values())))
    headers = [roles[axis] for axis in _axes(roles)]
    layer = Layer(name, _system(name, list(rows.values()), roles, headers) if "x" in _axes(roles) else "")
    mark = decimal_mark(cells[header] for cells in rows.values() for header in headers)
    for place, cells in rows.items():
        if _is_shifted(cells, roles):
            layer.skipped_rows.append(SkippedRow(place, ""))
            continue
        if not any(re.search(r"\d", cells[header]) for header in headers):
            line = cells.get(columns.line_header(roles), "")
            layer.skipped_rows.append(SkippedRow(place, " ".join(line.split())))
            continue
        try:
            position = [_coordinate(cells[header], header, mark) for header in headers]
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        layer.add({"type": "Point", "coordinates": position}, cells)
    return layer


def read_rows(name: str, data: bytes, suffices: Callable[[Collection[str]], bool]) -> dict[str, Cells]:
    """Return the rows of the first sheet whose column roles satisfy `suffices`, keyed by file name and line.

    Lengths are rewritten with a decimal point, and stay in the unit of their column.
    """
    for sheet in read_sheets(name, data):
        header = next((row for row in sheet.head if suffices(columns.roles(row.cells))), None)
        if header is None:
            continue
        below = (row for row in sheet.rows() if row.line > header.line and row.cells != header.cells)
        if len(body := list(islice(below, _MOST_ROWS + 1))) > _MOST_ROWS:
            raise InputError(
                f"{name} is over the limit of {count(_MOST_ROWS, 'row')}. Export only the lines that you need."
            )
        if not body:
            raise InputError(f"{name} has a header but no rows below it.")
        rows = {}
        for row in body:
            sheet.check_width(row, header)
            rows[f"{name}, line {row.line}"] = {title: row.cell(index) for index, title in enumerate(header.cells)}
        roles = columns.roles(header.cells)
        placed = [roles[role] for role in _axes(roles) or ("distance_m",)]
        with_place = {place: cells for place, cells in rows.items() if any(cells[title] for title in placed)}
        _settle_numbers(with_place, [roles[role] for role in _LENGTHS if role in roles])
        return rows
    return {}


def _settle_numbers(rows: dict[str, Cells], headers: list[str]) -> None:
    """Rewrite the numbers in these columns with a decimal point, in place, using the table's decimal mark."""
    mark = decimal_mark(cell for cells in islice(rows.values(), 500) for cell in cells.values())
    for place, cells in rows.items():
        for header in headers:
            if re.search(r"\d", text := cells[header].removesuffix("m")):
                try:
                    by_mark = readings(text)
                    cells[header] = repr(by_mark[mark] if mark in by_mark else parse_number(text))
                except InputError as error:
                    raise InputError(f"{place}, {header}: {error}") from None


def _is_shifted(cells: Cells, roles: dict[str, str]) -> bool:
    """Return whether the row has a coordinate in its line column, as happens after a line break inside a cell."""
    return "line" in roles and bool(re.fullmatch(r"-?\d+\.\d{5,}", cells[roles["line"]]))


def _axes(roles: Collection[str]) -> tuple[str, ...]:
    """Return the roles of the table's two coordinate columns, or an empty tuple if it lacks them."""
    return next((pair for pair in (("longitude", "latitude"), ("x", "y")) if set(pair) <= set(roles)), ())


def _system(name: str, rows: list[Cells], roles: dict[str, str], headers: list[str]) -> str:
    """Return the coordinate system that a zone column or a header names, or an empty string if none is recognised."""
    zones = {cells[roles["zone"]].upper() for cells in rows} - {""} if "zone" in roles else set()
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


def _coordinate(text: str, header: str, mark: str | None) -> float:
    """Return a coordinate that is written as a decimal number, or in degrees, minutes and seconds."""
    if by_mark := readings(text.removesuffix("m")):
        if mark in by_mark:
            value = by_mark[mark]
        else:
            # Without a known decimal mark, -20.663 is read as degrees and 543.520 as 543 520 metres.
            value = min(by_mark.values(), key=abs)
            if abs(value) > 180:
                value = max(by_mark.values(), key=abs)
        if columns.is_negated(header) and abs(value) <= 180:
            return -abs(value)
        return value
    angle = _ANGLE.fullmatch(" ".join(text.upper().replace("\N{MINUS SIGN}", "-").split()))
    parts = [float((part or "0").replace(",", ".")) for part in angle.groups()[1:4]] if angle else []
    if not angle or max(parts[1:]) > 60:
        raise InputError(
            f"{header} is '{text[:40]}', which is not a coordinate. Write it like -20.6635 or 20°39'48.7\"S."
        )
    degrees = parts[0] + parts[1] / 60 + parts[2] / 3600
    if {angle[1], angle[5]} & set("SWO-") or columns.is_negated(header):
        return -degrees
    return degrees
