"""Any other table, read by a guess at its columns that the user can see and correct."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.results import Caution
from analysis.stations.formats.guessing import Heading, find_heading, stated_height_m, unit_for
from analysis.stations.formats.layout import Layout, Table, to_record_unit
from analysis.stations.formats.preamble import facts, stated_site
from analysis.stations.formats.sites import SITE_HEADERS, split_by_station
from analysis.stations.inputs import ROLES, ColumnChoice, ReadOptions
from analysis.stations.source import Source, within
from analysis.stations.variables import AIR, COLUMNS, DIRECTION, HUMIDITY, PRESSURE, SPEED, VARIABLES
from analysis.tables.dates import split_zone
from analysis.tables.headers import Column
from analysis.tables.numbers import readings
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain

FORMAT = "table"
OWN_HEADERS = ["time_utc", *COLUMNS]
_PREVIEW_ROWS = 8
# Where a header states no unit, values that all lie in one of these ranges show it. Speeds and radiation never do.
_TELLTALES: dict[str, dict[str, tuple[float, float]]] = {
    AIR: {"°C": (-45, 50), "K": (200, 330)},
    DIRECTION: {"°": (0, 360)},
    PRESSURE: {"hPa": (815, 1090), "kPa": (48, 109), "Pa": (48_000, 109_000), "inHg": (14, 33)},
    HUMIDITY: {"fraction": (0, 1.05), "%": (0, 105)},
}


@dataclass(frozen=True, eq=False)
class Guess:
    """How a table is read, with the user's corrections: a choice for each role, and the table's first rows."""

    file: str
    columns: tuple[ColumnChoice, ...]
    preview: pd.DataFrame


def guess(sheet: Sheet, options: ReadOptions) -> Guess:
    heading = find_heading(sheet)
    headers, chosen = _headers(heading), _choose(sheet.name, heading, options)
    choices = []
    for role in ROLES:
        column = chosen.get(role)
        unit = _offered_unit(role, column.unit) if column and role in VARIABLES else ""
        choices.append(ColumnChoice(role=role, header=headers[column.index] if column else "", unit=unit))
    rows = [row for row in sheet.head if row.line > heading.last_line][:_PREVIEW_ROWS]
    preview = pd.DataFrame({header: [row.cell(column) for row in rows] for column, header in enumerate(headers)})
    return Guess(sheet.name, tuple(choices), preview)


def read(sheet: Sheet, options: ReadOptions) -> list[Source]:
    heading = find_heading(sheet)
    chosen, headers = _choose(sheet.name, heading, options), heading.row.cells
    stamp = _stamp_columns(sheet.name, chosen)
    variables = {role: column for role, column in chosen.items() if role in VARIABLES}
    if not variables:
        raise OpenQuestionError(
            f"{sheet.name} is in no known format, and no column is headed like weather. Say which columns hold it.",
            "columns",
        )
    about_stamps = " ".join(headers[column] for column in stamp.values())
    order = "day" if "dd/mm" in plain(about_stamps) else "month" if "mm/dd" in plain(about_stamps) else None
    starts = options.table.stamp_at == "start"
    layout = Layout(heading.row, stamp, variables, _zone_h(about_stamps), heading.last_line, order, starts)
    extra = {plain(cell): column for column, cell in enumerate(headers) if plain(cell) in SITE_HEADERS}
    extra |= {"station": chosen["station"].index} if "station" in chosen else {}
    table = Table(sheet, layout, options, tuple(extra.values()))
    table.layout = replace(layout, variables={role: _with_unit(table, role, at) for role, at in variables.items()})
    observations = table.observations()
    is_own = [plain(header) for header in headers] == [plain(header) for header in OWN_HEADERS]
    notes = table.notes if is_own else [*_describe(heading, chosen, table.layout, options), *table.notes]
    site = replace(
        stated_site(facts(row for row in sheet.head if row.line < heading.row.line)),
        utc_offset_h=table.stated_offset_h or layout.clock_offset_h or None,
        anemometer_height_m=within(stated_height_m(headers[chosen[SPEED].index]), 1, 200) if SPEED in chosen else None,
    )
    whole = Source(sheet.name, "Linerisk" if is_own else FORMAT, site, observations, tuple(notes))
    return split_by_station(whole, {header: table.text(column) for header, column in extra.items()})


def _headers(heading: Heading) -> list[str]:
    """A distinct name for each column."""
    cells = [cell[:180] for cell in heading.row.cells]
    return [
        cell if cell and cell not in cells[:column] else f"{cell} (column {column + 1})".strip()
        for column, cell in enumerate(cells)
    ]


def _choose(name: str, heading: Heading, options: ReadOptions) -> dict[str, Column]:
    """The likeliest column for each role, unless the user has chosen another."""
    headers = [plain(header) for header in _headers(heading)]
    places = {role: columns[0] for role, columns in heading.candidates.items() if columns[0] < len(headers)}
    for choice in options.table.columns:
        if choice.header is None:
            continue
        if not choice.header:
            places.pop(choice.role, None)
        elif plain(choice.header) in headers:
            places[choice.role] = headers.index(plain(choice.header))
        else:
            known = listing(_headers(heading))[:600]
            raise InputError(f"{name} has no column '{choice.header}'. Its columns are {known}.")
    units = {choice.role: choice.unit for choice in options.table.columns}
    return {
        role: Column(at, units.get(role) or unit_for(role, heading.row.cells[at], heading.units[at]))
        if role in VARIABLES
        else Column(at)
        for role, at in places.items()
    }


def _stamp_columns(name: str, chosen: dict[str, Column]) -> dict[str, int]:
    for needed in (("date",), ("year", "month", "day", "time")):
        if all(role in chosen for role in needed):
            stamp = {role: chosen[role].index for role in (*needed, "time", "minute") if role in chosen}
            if stamp.get("time") == stamp.get("date"):
                del stamp["time"]
            return stamp
    raise OpenQuestionError(
        f"{name} is in no known format, and no column is headed like a date. Say which holds it.", "columns"
    )


def _zone_h(headers: str) -> float | None:
    offset_h = split_zone(headers)[1]
    if math.isnan(offset_h):
        return -3 if any(word in plain(headers) for word in ("brasilia", "brt")) else None
    return offset_h


def _with_unit(table: Table, role: str, column: Column) -> Column:
    if column.unit or role not in _TELLTALES:
        return column
    found = [min(ways.values()) for text in table.text(column.index).values()[:2000] if (ways := readings(text))]
    values = [value for value in found if value not in (-999, -9999)]
    if not values:
        return Column(column.index, VARIABLES[role].unit)
    low, high = np.quantile(values, [0.03, 0.97], method="nearest")
    fitting = (unit for unit, (least, most) in _TELLTALES[role].items() if least <= low and high <= most)
    return Column(column.index, next(fitting, ""))


def _offered_unit(role: str, unit: str) -> str:
    """The spelling that the user is offered for this unit."""
    stated = to_record_unit(role, unit, 60)
    return next((offered for offered in VARIABLES[role].units if to_record_unit(role, offered, 60) == stated), "")


def _describe(heading: Heading, chosen: dict[str, Column], layout: Layout, options: ReadOptions) -> list[str]:
    headers = _headers(heading)
    confirmed = {choice.role for choice in options.table.columns if choice.header}
    read_as, doubts = [], []
    for role, column in layout.variables.items():
        label, unit = VARIABLES[role].label.lower(), _offered_unit(role, column.unit) or column.unit
        read_as.append(f"{label} from '{headers[column.index]}'" + (f" in {unit}" if unit else ""))
        if role not in confirmed and len(heading.candidates[role]) > 1:
            doubts.append(f"Several columns could be the {label}; '{headers[column.index]}' is used.")
        if role == AIR and not chosen[role].unit:
            doubts.append(f"'{headers[column.index]}' states no unit; from its values it is taken as {unit}.")
    return [f"Read as a table: {listing(read_as)}.", *map(Caution, doubts)]
