"""A table of towers, in degrees, in degrees, minutes and seconds, or on a grid."""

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
    rows = read_rows(name, data, lambda roles: bool(_axes(roles)))
    if not rows:
        raise NoPositionsError(
            f"{name} is no route: it has no columns of latitude and longitude, or of easting and northing. "
            "Use such a table, KML, KMZ, GeoJSON, a zipped Shapefile or a GeoPackage."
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
    """Of the first sheet whose headers suffice, by their place. Lengths come back in metres, with a decimal point."""
    for sheet in read_sheets(name, data):
        header = next((row for row in sheet.head if suffices(columns.roles(row.cells))), None)
        if header is None:
            continue
        below = (row for row in sheet.rows() if row.line > header.line and row.cells != header.cells)
        if len(body := list(islice(below, _MOST_ROWS + 1))) > _MOST_ROWS:
            raise InputError(f"{name} is over the limit of {count(_MOST_ROWS, 'row')}. Export only your lines.")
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
    mark = decimal_mark(cell for cells in islice(rows.values(), 500) for cell in cells.values())
    for place, cells in rows.items():
        for header in headers:
            if re.search(r"\d", text := cells[header].removesuffix("m")):
                try:
                    found = readings(text)
                    cells[header] = repr(found[mark] if mark in found else parse_number(text))
                except InputError as error:
                    raise InputError(f"{place}, {header}: {error}") from None


def _is_shifted(cells: Cells, roles: dict[str, str]) -> bool:
    """A line break within a cell leaves a row with a coordinate where its line's code belongs."""
    return "line" in roles and bool(re.fullmatch(r"-?\d+\.\d{5,}", cells[roles["line"]]))


def _axes(roles: Collection[str]) -> tuple[str, ...]:
    return next((pair for pair in (("longitude", "latitude"), ("x", "y")) if set(pair) <= set(roles)), ())


def _system(name: str, rows: list[Cells], roles: dict[str, str], headers: list[str]) -> str:
    zones = {cells[roles["zone"]].upper() for cells in rows} - {""} if "zone" in roles else set()
    if len(zones) > 1:
        raise InputError(f"{name} is in {len(zones)} zones. Give every tower in one, or in latitude and longitude.")
    titled = _ZONE_IN_HEADER.search(" ".join(headers))
    system = zones.pop() if zones else (titled[1] or titled[2]) if titled else ""
    return system if systems.is_known(system) else ""


def _coordinate(text: str, header: str, mark: str | None) -> float:
    if found := readings(text.removesuffix("m")):
        # With no mark to go by, -20.663 is degrees and 543.520 is metres.
        small, large = min(found.values(), key=abs), max(found.values(), key=abs)
        value = found[mark] if mark in found else small if abs(small) <= 180 else large
        return -abs(value) if columns.is_negated(header) and abs(value) <= 180 else value
    angle = _ANGLE.fullmatch(" ".join(text.upper().replace("\N{MINUS SIGN}", "-").split()))
    parts = [float((part or "0").replace(",", ".")) for part in angle.groups()[1:4]] if angle else []
    if not angle or max(parts[1:]) > 60:
        raise InputError(f"{header} is '{text[:40]}', which is no coordinate. Write it like -20.6635 or 20°39'48.7\"S.")
    is_negative = {angle[1], angle[5]} & set("SWO-") or columns.is_negated(header)
    return (-1 if is_negative else 1) * (parts[0] + parts[1] / 60 + parts[2] / 3600)
