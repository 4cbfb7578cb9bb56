"""Any table with a header: read as its format or a guess proposes, with its user's corrections.

What is not wholly understood is a question. What is only likely is a caution, until the user confirms it.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.formatting import listing
from analysis.notes import Note
from analysis.stations.formats import guessing, plausibility, preamble, sites, timing
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.layout import Layout, WeatherTable, to_record_unit, unit_question
from analysis.stations.formats.planning import plan
from analysis.stations.formats.proposal import FORMAT, Proposal
from analysis.stations.formats.stated_units import offered_unit
from analysis.stations.formats.typical import as_typical_year, is_pieced_together
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import UNCONFIRMED, Source, within
from analysis.stations.variables import (
    AIR,
    COLUMNS,
    DIRECTION,
    EAST,
    GUST,
    IRRADIANCE,
    MEASURED,
    NORTH,
    SPEED,
    THUNDER,
    VARIABLES,
)
from analysis.tables.dates import HOUR_S
from analysis.tables.headers import Column
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain
from analysis.tables.units import hints_at_scale

__all__ = ["FORMAT", "read"]

_OWN_HEADERS = [plain(header) for header in ("time_utc", *COLUMNS)]
_HOURLY = re.compile(r"\b(hourly|horaria|horario|(last|past|previous|per) hour)\b")


def read(sheet: Sheet, options: ReadOptions) -> list[Source]:
    heading, proposal = plan(sheet, options.table)
    layout = _layout(heading, proposal, options)
    places = sites.place_columns(heading.row, proposal.places.get("station"))
    table = WeatherTable(sheet, layout, options, (*places.values(), *(proposal.thunder or ())[:1]))
    units = {role: _with_unit(table, heading, proposal, role) for role in layout.variables}
    if options.table.accepts_guesses:
        units = _without_unitless(table, units)
    table.layout = replace(layout, variables=units)
    observations = table.observations()
    _check_values(table, observations)
    if proposal.thunder and not (words := table.text(proposal.thunder[0])).is_blank().all():
        observations[THUNDER] = words.matches(proposal.thunder[1]).astype(float)
    if proposal.is_airport:
        observations.loc[observations[SPEED] == 0, DIRECTION] = np.nan
    wind = units.get(SPEED) or units.get(EAST)
    height_m = within(guessing.height_of(heading, wind.index), 1, 200) if wind else None
    site = replace(
        proposal.site,
        utc_offset_h=proposal.site.utc_offset_h or table.stated_offset_h or layout.clock_offset_h or None,
        anemometer_height_m=height_m or proposal.site.anemometer_height_m,
    )
    is_own = [plain(cell) for cell in heading.row.cells] == _OWN_HEADERS
    guesses = [] if is_own else _guesses(heading, proposal, table)
    whole = Source(
        sheet.name,
        "Linerisk" if is_own else proposal.format,
        site,
        observations,
        (
            *([] if is_own else [Note.info("columns_read", _description(heading, proposal.format, units))]),
            *guesses,
            *table.notes,
            *proposal.notes,
        ),
        reports_every_gust=not proposal.is_airport,
        headers=tuple(heading.headers),
    )
    text = {name: table.text(column) for name, column in places.items()}
    sources = sites.split_by_place(whole, text, only_overlapping=options.table.accepts_guesses)
    return [
        as_typical_year(source, table.offset_h)
        if is_pieced_together(source, is_expected=proposal.may_be_typical)
        else source
        for source in sources
    ]


def _layout(heading: Heading, proposal: Proposal, options: ReadOptions) -> Layout:
    name, variables = heading.sheet.name, proposal.variables
    if not (stamp := timing.needed(heading, proposal.places)):
        raise OpenQuestionError(
            f"{name} is in no known format, and no column is headed like a date. Say which holds it.",
            "columns",
            role="date",
        )
    if not variables:
        raise OpenQuestionError(
            f"{name} is in no known format, and no column is headed like weather. Say which columns hold it.", "columns"
        )
    if (EAST in variables) != (NORTH in variables):
        lacking = NORTH if EAST in variables else EAST
        raise OpenQuestionError(
            f"{name}: one component of the wind needs the other. Say which column holds it.", "columns", role=lacking
        )
    for role, rivals in () if options.table.accepts_guesses else proposal.rivals.items():
        raise OpenQuestionError(
            f"{name}: {listing(repr(heading.headers[at]) for at in rivals)} could each be the "
            f"{MEASURED[role].label.lower()}. Say which is.",
            "columns",
            role=role,
        )
    offset_h, is_local = timing.zone(heading, proposal.places, stamp)
    light = variables.get(IRRADIANCE)
    is_hourly = light and _HOURLY.search(plain(f"{heading.row.cell(light.index)} {heading.legend(light.index)}"))
    return Layout(
        heading.row,
        stamp,
        variables,
        offset_h if proposal.clock_offset_h is None else proposal.clock_offset_h,
        heading.last_line,
        timing.stated_order(heading, stamp),
        proposal.stamp_at,
        {role: preamble.missing_codes(heading.preamble, heading.row.cells, at.index) for role, at in variables.items()},
        proposal.energy_period_s,
        HOUR_S if is_hourly else None,
        is_local or proposal.is_local_time,
    )


def _with_unit(table: WeatherTable, heading: Heading, proposal: Proposal, role: str) -> Column:
    column, is_lenient = table.layout.variables[role], table.options.table.accepts_guesses
    if role in (EAST, NORTH) and not column.unit:  # One answer serves for both.
        given = (choice.unit for choice in table.options.table.columns if choice.role in (EAST, NORTH, SPEED))
        return Column(column.index, next(filter(None, given), ""))
    if is_lenient and column.unit and not to_record_unit(role, column.unit) and not hints_at_scale(column.unit):
        header = heading.headers[column.index]
        table.notes.append(
            Note.warning(
                "unit_not_understood", f"The unit of '{header}' is not wholly understood.", "Check how it is read."
            )
        )
        column = Column(column.index, guessing.unit_of(heading, role, column.index).part)
    if column.unit or not plausibility.has_telltale(role):
        return column
    values = table.numbers(role)
    if not (values := np.unique(values[~np.isnan(values)]) if role != DIRECTION else values[~np.isnan(values)]).size:
        return Column(column.index, MEASURED[role].unit)
    unit = plausibility.telltale_unit(role, values)
    if role == AIR and unit == "°C" and proposal.is_imperial and not is_lenient:
        raise unit_question(table.body.name, heading.headers[column.index], role, "")
    return Column(column.index, unit)


def _without_unitless(table: WeatherTable, units: dict[str, Column]) -> dict[str, Column]:
    lacking = [role for role, column in units.items() if not column.unit and role != THUNDER]
    for role in lacking:
        header = table.layout.header.cells[units[role].index][:60]
        table.notes.append(
            Note.warning(
                "column_without_unit",
                f"'{header}' may be the {MEASURED[role].label.lower()}.",
                "To use it, give its unit.",
            )
        )
    lacking += [EAST, NORTH] if {EAST, NORTH} & set(lacking) else []
    return {role: column for role, column in units.items() if role not in lacking}


def _check_values(table: WeatherTable, observations: pd.DataFrame) -> None:
    """Temperature and wind that cannot be right are asked about. Another variable is left out."""
    options = table.options.table
    answered = {choice.role for choice in options.columns if choice.unit}
    order = np.argsort(table.times.asi8, kind="stable")
    for role in VARIABLES:
        column = table.layout.variables.get(role)
        if (
            not column
            or role == THUNDER
            or not (why := plausibility.misfit(role, observations[role].to_numpy()[order]))
        ):
            continue
        problem = (
            f"{table.body.name}: read in {offered_unit(role, column.unit) or column.unit}, "
            f"'{table.layout.header.cells[column.index][:60]}' {why}, "
            f"which is unlikely for the {VARIABLES[role].label.lower()}."
        )
        if role in answered or options.accepts_guesses:
            table.notes.append(Note.warning("implausible_values", f"{problem}", "Check its column and unit."))
        elif role in (AIR, SPEED, DIRECTION, GUST):
            raise OpenQuestionError(f"{problem} Say which column holds it, and in which unit.", "columns", role=role)
        else:
            observations[role] = np.nan
            table.notes.append(Note.warning(UNCONFIRMED, f"{problem} It is left out."))


def _description(heading: Heading, format: str, units: Mapping[str, Column]) -> str:
    read_as = (
        f"{MEASURED[role].label.lower()} from '{heading.headers[column.index]}'"
        + (f" in {unit}" if (unit := offered_unit(role, column.unit) or column.unit) else "")
        for role, column in units.items()
    )
    return f"Read as {'a table' if format == FORMAT else format}: {listing(read_as)}."


def _guesses(heading: Heading, proposal: Proposal, table: WeatherTable) -> list[Note]:
    guesses = list(proposal.guesses.values())
    if AIR in table.layout.variables and not (air := proposal.columns[AIR]).unit:
        unit = table.layout.variables[AIR].unit
        guesses.append(f"'{heading.headers[air.index]}' states no unit; from its values it is taken as {unit}.")
    return [Note.warning(UNCONFIRMED, guess) for guess in guesses]
