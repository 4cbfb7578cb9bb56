"""This module decides how a table is read, from its format or a guess, with the user's corrections."""

from dataclasses import replace

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.notes import Note
from analysis.stations.formats import guessing, services, solar
from analysis.stations.formats.heading import Heading, find_heading
from analysis.stations.formats.layout import to_record_unit
from analysis.stations.formats.modelled import propose_era5
from analysis.stations.formats.proposal import Proposal
from analysis.stations.formats.stated_units import is_same_unit
from analysis.stations.inputs import TableOptions
from analysis.stations.variables import (
    AIR,
    EAST,
    HUMIDITY,
    MEASURED,
    NORTH,
    SPEED,
    WET_BULB,
)
from analysis.tables.headers import Column
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain
from analysis.tables.units import split_multiplier

_NAMED_FORMATS = (
    propose_era5,
    solar.propose_nsrdb,
    solar.propose_pvgis,
    services.propose_lcd,
    services.propose_canada,
    services.propose_knmi,
    services.propose_meteostat,
)


def plan(sheet: Sheet, options: TableOptions) -> tuple[Heading, Proposal]:
    """Return a sheet's heading and the proposal for reading it, with the user's corrections applied."""
    heading = find_heading(sheet, [choice.header for choice in options.columns if choice.header])
    proposal = guessing.guess(heading, options)
    proposal = next((named for propose in _NAMED_FORMATS if (named := propose(heading, proposal))), proposal)
    if options.accepts_guesses:  # Format 1 read these files as any table, and their records stay as they were.
        proposal = replace(proposal, thunder=None, is_airport=False)
    return heading, _with_one_humidity(heading, _corrected(heading, proposal, options), options)


def _with_one_humidity(heading: Heading, proposal: Proposal, options: TableOptions) -> Proposal:
    """Return the proposal with either the relative humidity or the wet-bulb temperature, and a note if one is unused.

    A measured humidity is preferred, unless its column is empty or the user chose only the wet bulb.
    """
    columns = dict(proposal.columns)
    if not (wet_bulb := columns.get(WET_BULB)):
        return proposal
    chosen = {choice.role: choice.header for choice in options.columns}
    has_humidity = HUMIDITY in columns and heading.numbers(columns[HUMIDITY].index).size > 0
    if AIR not in columns:
        reason = "the table has no air temperature"
    elif chosen.get(WET_BULB) and not (has_humidity and chosen.get(HUMIDITY)):
        reason = ""
    elif has_humidity:
        reason = "the table also has the relative humidity"
    elif chosen.get(HUMIDITY) == "" or options.accepts_guesses:
        reason = "it was not among the chosen columns"
    elif wet_bulb.unit and not to_record_unit(WET_BULB, wet_bulb.unit):
        reason = "its unit was not recognised"
    else:
        reason = ""
    unused = WET_BULB if reason else HUMIDITY
    columns.pop(unused, None)
    guesses = {role: sentence for role, sentence in proposal.guesses.items() if role != unused}
    notes = proposal.notes
    if reason:
        header = heading.headers[wet_bulb.index]
        notes += (Note.info("wet_bulb_unused", f"The wet-bulb temperature '{header}' was not used, because {reason}."),)
    return replace(proposal, columns=columns, guesses=guesses, notes=notes)


def _corrected(heading: Heading, proposal: Proposal, options: TableOptions) -> Proposal:
    """Return the proposal with the user's columns, units and timestamp position, warning where the file disagrees.

    A chosen header that this table lacks belongs to another file, so the guess for that variable stays.
    """
    headers = [plain(header) for header in heading.headers]
    columns = dict(proposal.columns)
    guesses = dict(proposal.guesses)
    rivals = dict(proposal.rivals)
    notes = []
    for choice in options.columns:
        role = choice.role
        if choice.header and plain(choice.header) not in headers:
            if options.accepts_guesses:
                raise no_such_column(heading.sheet.name, choice.header, heading.headers)
            continue
        if choice.header is not None:
            guesses.pop(role, None)
            rivals.pop(role, None)
        if choice.header == "":
            columns.pop(role, None)
        elif choice.header and (role not in columns or headers[columns[role].index] != plain(choice.header)):
            index = headers.index(plain(choice.header))
            columns[role] = Column(index, guessing.unit_of(heading, role, index).text if role in MEASURED else "")
        if choice.unit and role in columns and role in MEASURED:
            stated = guessing.unit_of(heading, role, columns[role].index).text
            # Choosing `m/s` does not undo the file's `0.1 m/s`.
            if is_same_unit(role, split_multiplier(stated)[1], choice.unit):
                columns[role] = replace(columns[role], unit=stated)
                continue
            if stated and to_record_unit(role, stated) and not is_same_unit(role, stated, choice.unit):
                header = heading.headers[columns[role].index]
                notes.append(
                    Note.warning(
                        "unit_overridden",
                        f"The column '{header}' is read in the chosen unit, {choice.unit}, but the file states "
                        f"{stated}. If the file is right, every value in the column is wrong.",
                        "Check the unit that you chose for this column.",
                    )
                )
            columns[role] = replace(columns[role], unit=choice.unit)
    chosen = {choice.role: choice.header for choice in options.columns}
    # Components take the place of a guessed speed only if they were chosen, and "no speed" means no wind.
    if chosen.get(EAST) and chosen.get(NORTH) and not chosen.get(SPEED):
        columns.pop(SPEED, None)
    elif SPEED in columns or chosen.get(SPEED) == "":
        columns = {role: column for role, column in columns.items() if role not in (EAST, NORTH)}
    if {EAST, NORTH} <= columns.keys():
        east_m, north_m = (guessing.height_of(heading, columns[role].index) for role in (EAST, NORTH))
        if east_m and north_m and east_m != north_m:
            notes.append(
                Note.warning(
                    "components_at_two_heights",
                    f"The eastward wind component is from a height of {east_m:g} m and the northward component from "
                    f"{north_m:g} m, so the calculated wind speed and direction are wrong.",
                    "Choose two components from the same height.",
                )
            )
        guesses.pop(SPEED, None)
    if options.stamp_at == "end" and proposal.stamp_at != "end":
        notes.append(
            Note.warning(
                "stamp_position_overridden",
                "The timestamps are read as the end of each measuring interval, as chosen, but the station file "
                "indicates otherwise. The readings may be up to one hour early.",
                "Check the timestamp position that you chose.",
            )
        )
    stamp_at = proposal.stamp_at
    if options.stamp_at != "auto":
        stamp_at = "start" if options.stamp_at == "start" else "end"
    return replace(
        proposal, columns=columns, guesses=guesses, rivals=rivals, stamp_at=stamp_at, notes=(*proposal.notes, *notes)
    )


def no_such_column(name: str, header: str, headers: list[str]) -> InputError:
    """Build the error for a chosen `header` that is not among the `headers` of the file `name`."""
    return InputError(f"{name} has no column '{header}'. Choose one of the file's columns: {listing(headers)[:600]}.")
