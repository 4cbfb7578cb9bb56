"""How a table will be read: as its format or a guess proposes, with its user's corrections."""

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
    EAST,
    MEASURED,
    NORTH,
    SPEED,
)
from analysis.tables.headers import Column
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain
from analysis.tables.units import split_multiplier

_NAMED = (
    propose_era5,
    solar.propose_nsrdb,
    solar.propose_pvgis,
    services.propose_lcd,
    services.propose_canada,
    services.propose_meteostat,
)


def plan(sheet: Sheet, options: TableOptions) -> tuple[Heading, Proposal]:
    heading = find_heading(sheet, [choice.header for choice in options.columns if choice.header])
    proposal = guessing.guess(heading, options)
    proposal = next((named for propose in _NAMED if (named := propose(heading, proposal))), proposal)
    if options.accepts_guesses:  # Format 1 read these files as any table, and their records stay as they were.
        proposal = replace(proposal, thunder=None, is_airport=False)
    return heading, _corrected(heading, proposal, options)


def _corrected(heading: Heading, proposal: Proposal, options: TableOptions) -> Proposal:
    """A chosen header that this table lacks is another file's, so the guess stands."""
    headers = [plain(header) for header in heading.headers]
    columns, guesses, rivals, notes = dict(proposal.columns), dict(proposal.guesses), dict(proposal.rivals), []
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
            at = headers.index(plain(choice.header))
            columns[role] = Column(at, guessing.unit_of(heading, role, at).text if role in MEASURED else "")
        if choice.unit and role in columns and role in MEASURED:
            stated = guessing.unit_of(heading, role, columns[role].index).text
            if is_same_unit(
                role, split_multiplier(stated)[1], choice.unit
            ):  # `m/s` does not undo the file's `0.1 m/s`.
                columns[role] = replace(columns[role], unit=stated)
                continue
            if stated and to_record_unit(role, stated) and not is_same_unit(role, stated, choice.unit):
                header = heading.headers[columns[role].index]
                notes.append(
                    Note.warning(
                        "unit_overridden",
                        f"'{header}' is read in {choice.unit}, as you said, but the file says {stated}.",
                    )
                )
            columns[role] = replace(columns[role], unit=choice.unit)
    chosen = {choice.role: choice.header for choice in options.columns}
    # Components take the place of a guessed speed only if they were chosen, and "no speed" means no wind.
    if chosen.get(EAST) and chosen.get(NORTH) and not chosen.get(SPEED):
        columns.pop(SPEED, None)
    elif SPEED in columns or chosen.get(SPEED) == "":
        columns = {role: column for role, column in columns.items() if role not in (EAST, NORTH)}
    if options.stamp_at == "end" and proposal.stamp_at != "end":
        notes.append(
            Note.warning(
                "stamp_position_overridden",
                "The stamps are read as the end of their interval, but the file says that they are not.",
            )
        )
    stamp_at = proposal.stamp_at if options.stamp_at == "auto" else "start" if options.stamp_at == "start" else "end"
    return replace(
        proposal, columns=columns, guesses=guesses, rivals=rivals, stamp_at=stamp_at, notes=(*proposal.notes, *notes)
    )


def no_such_column(name: str, header: str, headers: list[str]) -> InputError:
    return InputError(f"{name} has no column '{header}'. Its columns are {listing(headers)[:600]}.")
