"""This module reads the public table of transmission lines of ONS, Brazil's system operator, as it is published."""

import re
from dataclasses import dataclass

from analysis.capacity.short import regulators_factor
from analysis.errors import InputError
from analysis.fleet.substations import Substation, substation
from analysis.tables.headers import Column, Header
from analysis.tables.numbers import decimal_mark, readings
from analysis.tables.rows import rows_below
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain

_NAME = "nom_linhadetransmissao"
_TEXTS = {
    "name": _NAME,
    "start": "nom_subestacao_de",
    "end": "nom_subestacao_para",
    "code": "cod_equipamento",
    "kind": "nom_tipolinha",
    "decommissioned": "dat_desativacao",
}
_NUMBERS = {
    "voltage_kv": "val_niveltensao_kv",
    "length_km": "val_comprimento",
    "resistance_pct": "val_resistencia",
    "normal_a": "val_capacoperlongasemlimit",
    "limited_a": "val_capacoperlongacomlimit",
    "emergency_a": "val_capacopercurtasemlimit",
}
_REQUIRED = ("start", "end", "voltage_kv", "decommissioned")
_BASE_MVA = 100
_LEAST_RESISTANCE_PCT = 0.02  # A smaller resistance is mostly rounding.
_DESIGN_TEMPERATURES_C = (50, 55, 60, 64, 65, 70, 75, 80, 90)
_FACTOR_TOLERANCE = 0.004


@dataclass(frozen=True)
class OnsLine:
    """One line in service. `row` is its line in the file, and values that the table leaves blank are None.

    `normal_a` and `emergency_a` are the ratings of the line itself, and `limited_a` is the normal rating with its
    limiting equipment. `resistance_pct` is in % on a base of 100 MVA.
    """

    row: int
    name: str
    code: str
    ends: tuple[Substation, Substation]
    circuit: int | None
    is_direct_current: bool
    voltage_kv: float | None
    length_km: float | None
    resistance_pct: float | None
    normal_a: float | None
    limited_a: float | None
    emergency_a: float | None

    @property
    def declared_a(self) -> float | None:
        """The normal rating up to which the operator may load the line, which includes any limiting equipment."""
        return self.limited_a or self.normal_a

    @property
    def resistance_ohm_km(self) -> float | None:
        """The resistance of one phase per kilometre, or None if the table does not give it precisely enough."""
        if not (self.voltage_kv and self.length_km and self.resistance_pct):
            return None
        if self.resistance_pct < _LEAST_RESISTANCE_PCT:
            return None
        return self.resistance_pct / 100 * self.voltage_kv**2 / _BASE_MVA / self.length_km

    @property
    def suggested_temperature_c(self) -> float | None:
        """The design temperature whose regulatory factor is this line's emergency rating over its normal rating."""
        if not (self.normal_a and self.emergency_a):
            return None
        for temperature_c in _DESIGN_TEMPERATURES_C:
            if abs(self.emergency_a / self.normal_a - regulators_factor(temperature_c)) <= _FACTOR_TOLERANCE:
                return temperature_c
        return None


@dataclass(frozen=True)
class OnsTable:
    """The lines in service in ONS's table, and the number of decommissioned lines that were skipped."""

    lines: tuple[OnsLine, ...]
    decommissioned: int


def read(sheet: Sheet) -> OnsTable | None:
    """Return the lines of ONS's table, or None if the sheet is another kind of table."""
    header = _header(sheet)
    if header is None:
        return None
    rows = [
        (row.line, {field: row.cell(column.index) for field, column in header.columns.items()})
        for row in rows_below(sheet, header)
    ]
    mark = decimal_mark(cells.get(field, "") for _, cells in rows for field in _NUMBERS) or "."
    in_service = [(row, cells) for row, cells in rows if not cells["decommissioned"]]
    lines = tuple(_line(sheet.name, row, cells, mark) for row, cells in in_service)
    return OnsTable(lines, len(rows) - len(in_service))


def _header(sheet: Sheet) -> Header | None:
    """Return the header of ONS's table, or None if the sheet has no such header."""
    wanted = _TEXTS | _NUMBERS
    for row in sheet.head:
        names = [cell.casefold() for cell in row.cells]
        if _NAME not in names:
            continue
        columns = {field: Column(names.index(name)) for field, name in wanted.items() if name in names}
        for field in _REQUIRED:
            if field not in columns:
                raise InputError(
                    f"{sheet.name} looks like ONS's table of lines, but has no column {wanted[field]}. Upload the "
                    "table with all its columns."
                )
        return Header(row, row.line, columns)
    return None


def _line(file_name: str, row: int, cells: dict[str, str], mark: str) -> OnsLine:
    """Return the line that one row describes."""
    numbers: dict[str, float | None] = dict.fromkeys(_NUMBERS)
    for field, column in _NUMBERS.items():
        if text := cells.get(field):
            number = readings(text).get(mark)
            if number is None:
                raise InputError(f"{file_name}, line {row}: '{text[:40]}' in the column {column} is not a number.")
            if number > 0:
                numbers[field] = number
    name = " ".join(cells["name"].split())
    code = cells.get("code", "")
    # Some owners label a circuit with letters, as in "C S6". The equipment code then ends in its number.
    circuit = re.search(r" C (\d{1,2})\b", name) or re.search(r"(\d)$", code)
    return OnsLine(
        row,
        name,
        code,
        (substation(cells["start"]), substation(cells["end"])),
        int(circuit[1]) if circuit else None,
        "dc" in plain(cells.get("kind", "")).split(),
        **numbers,
    )
