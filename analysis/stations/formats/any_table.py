"""This reader handles any table with a header, using a named format or a guess, with the user's corrections.

Anything that is not fully understood raises a question. A reading that is only likely gives a warning until the user
confirms it.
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
    WET_BULB,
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
    """Read a weather table, and return one source for each station or place in it."""
    heading, proposal = plan(sheet, options.table)
    layout = _layout(heading, proposal, options)
    places = sites.place_columns(heading.row, proposal.places.get("station"))
    table = WeatherTable(sheet, layout, options, (*places.values(), *(proposal.thunder or ())[:1]))
    units = {role: _with_unit(table, heading, proposal, role) for role in layout.variables}
    if WET_BULB in units and not units[WET_BULB].unit:  # Both bulbs of a psychrometer have the same scale.
        units[WET_BULB] = Column(units[WET_BULB].index, units[AIR].unit)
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
    notes = []
    if not is_own:
        notes.append(Note.info("columns_read", _description(heading, proposal.format, units)))
        notes += _guess_notes(heading, proposal, table)
    whole = Source(
        sheet.name,
        "Linerisk" if is_own else proposal.format,
        site,
        observations,
        (*notes, *table.notes, *proposal.notes),
        reports_every_gust=not proposal.is_airport,
        headers=tuple(heading.headers),
    )
    text = {name: table.text(column) for name, column in places.items()}
    sources = sites.split_by_place(whole, text, only_overlapping=options.table.accepts_guesses)
    for index, source in enumerate(sources):
        if is_pieced_together(source, is_expected=proposal.may_be_typical):
            sources[index] = as_typical_year(source, table.offset_h)
    return sources


def _layout(heading: Heading, proposal: Proposal, options: ReadOptions) -> Layout:
    """Turn a proposal into a layout, or raise a question if a needed column is missing or ambiguous."""
    name = heading.sheet.name
    variables = proposal.variables
    if not (stamp := timing.needed(heading, proposal.places)):
        raise OpenQuestionError(
            f"{name} was not recognised as a weather file, and no date column was found. Check that it is the right "
            "file. If it is, choose the column that contains the date.",
            "columns",
            role="date",
        )
    if not variables:
        raise OpenQuestionError(
            f"{name} was not recognised as a weather file, and no weather column was found. Check that it is the "
            "right file. If it is, choose the columns that contain the readings.",
            "columns",
        )
    if (EAST in variables) != (NORTH in variables):
        missing = NORTH if EAST in variables else EAST
        raise OpenQuestionError(
            f"Only one of the eastward and northward wind components was found in {name}. Choose the column that "
            f"contains the {MEASURED[missing].label.lower()}.",
            "columns",
            role=missing,
        )
    if proposal.rivals and not options.table.accepts_guesses:
        role, rivals = next(iter(proposal.rivals.items()))
        headers = listing(repr(heading.headers[column]) for column in rivals)
        raise OpenQuestionError(
            f"In {name}, the columns {headers} could each be the {MEASURED[role].label.lower()}. Choose the "
            "column to use.",
            "columns",
            role=role,
        )
    offset_h, is_local = timing.zone(heading, proposal.places, stamp)
    irradiance = variables.get(IRRADIANCE)
    is_hourly = irradiance and _HOURLY.search(
        plain(f"{heading.row.cell(irradiance.index)} {heading.legend(irradiance.index)}")
    )
    return Layout(
        heading.row,
        stamp,
        variables,
        offset_h if proposal.clock_offset_h is None else proposal.clock_offset_h,
        heading.last_line,
        timing.stated_order(heading, stamp),
        proposal.stamp_at,
        {
            role: preamble.missing_codes(heading.preamble, heading.row.cells, position.index)
            for role, position in variables.items()
        },
        proposal.energy_period_s,
        HOUR_S if is_hourly else None,
        is_local or proposal.is_local_time,
        proposal.site.altitude_m,
    )


def _with_unit(table: WeatherTable, heading: Heading, proposal: Proposal, role: str) -> Column:
    """Return the column of the variable `role` with its unit, inferred from the values if none is stated.

    The unit stays empty if it cannot be inferred. A temperature that could be in either °C or °F raises a question.
    """
    column = table.layout.variables[role]
    is_lenient = table.options.table.accepts_guesses
    if role in (EAST, NORTH) and not column.unit:  # One answer serves for both.
        given = (choice.unit for choice in table.options.table.columns if choice.role in (EAST, NORTH, SPEED))
        return Column(column.index, next(filter(None, given), ""))
    if is_lenient and column.unit and not to_record_unit(role, column.unit) and not hints_at_scale(column.unit):
        header = heading.headers[column.index]
        table.notes.append(
            Note.warning(
                "unit_not_understood",
                f"The unit of the column '{header}' was only partly recognised, so the values may be wrongly "
                "converted.",
                "Check the column's unit, and correct it if necessary.",
            )
        )
        column = Column(column.index, guessing.unit_of(heading, role, column.index).part)
    if column.unit or not plausibility.has_telltale(role):
        return column
    values = table.numbers(role)
    values = values[~np.isnan(values)]
    if role != DIRECTION:
        values = np.unique(values)
    if not values.size:
        return Column(column.index, MEASURED[role].unit)
    unit = plausibility.telltale_unit(role, values)
    if role == AIR and unit == "°C" and proposal.is_imperial and not is_lenient:
        raise unit_question(table.body.name, heading.headers[column.index], role, "")
    return Column(column.index, unit)


def _without_unitless(table: WeatherTable, units: dict[str, Column]) -> dict[str, Column]:
    """Return the columns that have a unit, and add a warning to the table for each column that is dropped."""
    missing = [role for role, column in units.items() if not column.unit and role != THUNDER]
    for role in missing:
        header = table.layout.header.cells[units[role].index][:60]
        table.notes.append(
            Note.warning(
                "column_without_unit",
                f"The column '{header}' may be the {MEASURED[role].label.lower()}, but it was not read because "
                "its unit is unknown.",
                "To use this column, choose its unit.",
            )
        )
    if EAST in missing or NORTH in missing:
        missing += [EAST, NORTH]
    return {role: column for role, column in units.items() if role not in missing}


def _check_values(table: WeatherTable, observations: pd.DataFrame) -> None:
    """Raise a question about implausible temperature or wind, and blank any other implausible variable.

    If the user chose the unit or accepts guesses, the values are kept with a warning.
    """
    options = table.options.table
    answered = {choice.role for choice in options.columns if choice.unit}
    order = np.argsort(table.times.asi8, kind="stable")
    for role in VARIABLES:
        column = table.layout.variables.get(role)
        if not column or role == THUNDER:
            continue
        evidence = plausibility.misfit(role, observations[role].to_numpy()[order])
        if not evidence:
            continue
        header = table.layout.header.cells[column.index][:60]
        unit = offered_unit(role, column.unit) or column.unit
        problem = (
            f"In {table.body.name}, the column '{header}' gives an implausible {VARIABLES[role].label.lower()} "
            f"when it is read in {unit}. {evidence}"
        )
        if role in answered or options.accepts_guesses:
            table.notes.append(
                Note.warning("implausible_values", problem, "Check that the right column and unit are chosen.")
            )
        elif role in (AIR, SPEED, DIRECTION, GUST):
            raise OpenQuestionError(f"{problem} Choose the right column and its unit.", "columns", role=role)
        else:
            observations[role] = np.nan
            table.notes.append(
                Note.warning(UNCONFIRMED, f"{problem} The column was not used.", "To use the column, choose its unit.")
            )


def _description(heading: Heading, format: str, units: Mapping[str, Column]) -> str:
    """Return a sentence that lists the column and the unit from which each variable was read."""
    variables = []
    for role, column in units.items():
        text = f"{MEASURED[role].label.lower()} from '{heading.headers[column.index]}'"
        if unit := offered_unit(role, column.unit) or column.unit:
            text += f" in {unit}"
        variables.append(text)
    if format == FORMAT:
        return f"These variables were read from the weather table: {listing(variables)}."
    return f"These variables were read from the {format} file: {listing(variables)}."


def _guess_notes(heading: Heading, proposal: Proposal, table: WeatherTable) -> list[Note]:
    """Return a warning for each guessed column, and for a temperature unit that was inferred from the values."""
    guesses = list(proposal.guesses.values())
    if AIR in table.layout.variables and not (air := proposal.columns[AIR]).unit:
        unit = table.layout.variables[AIR].unit
        guesses.append(
            f"The temperature column '{heading.headers[air.index]}' states no unit. Its values suggest {unit}, so "
            "that unit is assumed."
        )
    return [
        Note.warning(UNCONFIRMED, guess, "Check the columns and units, and correct any that are wrong.")
        for guess in guesses
    ]
