"""This module guesses what each column of an unknown table contains.

A column's header, unit and values must all fit its role, which is the variable or the part of the timestamp in it.
"""

import re
from dataclasses import dataclass, replace

from analysis.formatting import listing
from analysis.stations.formats import components, preamble, timing, words
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.layout import to_record_unit
from analysis.stations.formats.plausibility import could_be, telltale_unit
from analysis.stations.formats.proposal import Proposal
from analysis.stations.formats.stated_units import Stated, stated_unit
from analysis.stations.formats.vocabulary import Meaning, meaning, stated_height_m
from analysis.stations.inputs import TableOptions
from analysis.stations.variables import (
    AIR,
    DIRECTION,
    EAST,
    GUST,
    HUMIDITY,
    IRRADIANCE,
    MEASURED,
    NORTH,
    SPEED,
    THUNDER,
)
from analysis.tables.headers import Column
from analysis.tables.text import plain

_MAX_COLUMNS = 500
_MAX_CANDIDATES = 12
_WINDS = (SPEED, DIRECTION, GUST, EAST, NORTH)
# Beside `DD` and `FF`, the synoptic codes for wind, these letters mean humidity, visibility, direct sun and rain.
_SYNOPTIC = {"u": Meaning(HUMIDITY, is_rare=True), "vv": None, "dir": None, "rh": None}


@dataclass(frozen=True)
class _Candidate:
    """A candidate is a column that may contain a variable. `filled` counts its sampled cells with a reading."""

    column: int
    meaning: Meaning
    unit: Stated
    height_m: float | None
    filled: int


def guess(heading: Heading, options: TableOptions) -> Proposal:
    """Propose a column for each variable and timestamp part, and record the choices that need confirmation."""
    by_axis = components.named_by_axis(heading)
    meanings = _meanings(heading) | {column: Meaning(role, is_rare=False) for column, role in by_axis.items()}
    stamp = timing.stamp_columns(heading, meanings)
    if not timing.needed(heading, stamp) and (runs := timing.stamp_runs(heading)):
        stamp = runs[0]
        # In such a run, `DD` is the day and not the synoptic code for the wind direction.
        in_runs = {column for run in runs for column in run.values()}
        meanings = {column: known for column, known in meanings.items() if column not in in_runs}
    given = {choice.role: choice.unit for choice in options.columns}
    columns: dict[str, Column] = {}
    guesses: dict[str, str] = {}
    rivals: dict[str, list[int]] = {}
    heights = _component_heights(heading, meanings)
    for role, variable in MEASURED.items():
        named = [
            _candidate(heading, index, header_meaning)
            for index, header_meaning in meanings.items()
            if header_meaning.role == role
        ]
        named = [candidate for candidate in named[:_MAX_CANDIDATES] if _fits(heading, candidate)]
        usable = [candidate for candidate in named if _is_usable(heading, candidate, given.get(role, ""))]
        if role in (EAST, NORTH):  # Components from different heights do not make a vector.
            usable = [candidate for candidate in usable if candidate.height_m in heights[EAST] & heights[NORTH]]
        label = variable.label.lower()
        if not usable:
            if named and role not in (EAST, NORTH):
                guesses[role] = (
                    f"The column '{heading.headers[named[0].column]}' may be the {label}, but it is not read "
                    "until the column and its unit are chosen."
                )
            continue
        first, *others = _ranked(usable, given.get(role, ""), options.accepts_guesses)
        columns[role] = Column(first.column, first.unit.text)
        header = heading.headers[first.column]
        well_filled = [candidate for candidate in others if 2 * candidate.filled >= first.filled]
        if first.meaning.unknown and not heading.legend(first.column):
            unknown = listing(f"'{word}'" for word in first.meaning.unknown[:3])
            guesses[role] = (
                f"The column '{header}' is assumed to be the {label}, although part of its header ({unknown}) was "
                "not recognised."
            )
            differently_named = [other for other in well_filled if other.meaning.unknown != first.meaning.unknown]
            if role in (AIR, SPEED) and differently_named:
                rivals[role] = [candidate.column for candidate in (first, *differently_named)]
        elif others:
            guesses[role] = f"Several columns of the weather table could be the {label}. The column '{header}' is used."
    if SPEED in columns or not {EAST, NORTH} <= columns.keys():
        columns = {role: column for role, column in columns.items() if role not in (EAST, NORTH)}
    if EAST in columns:
        guesses.pop(SPEED, None)
        if columns[EAST].index in by_axis:
            east, north = (heading.headers[columns[role].index] for role in (EAST, NORTH))
            guesses[EAST] = (
                f"The columns '{east}' and '{north}' are assumed to be the components of the wind towards the east "
                "and the north. The wind speed and direction are calculated from them."
            )
    else:
        guesses = {role: text for role, text in guesses.items() if role not in (EAST, NORTH)}
        if SPEED not in columns and heights[EAST] and heights[NORTH] and not heights[EAST] & heights[NORTH]:
            guesses[SPEED] = (
                "The eastward and northward wind components in the weather table are from different heights, so no "
                "wind was read. Both components must be from the same height."
            )
    columns |= {role: Column(index) for role, index in stamp.items()}
    if stations := [index for index, header_meaning in meanings.items() if header_meaning.role == "station"]:
        columns["station"] = Column(stations[0])
    proposal = Proposal(columns, preamble.site_in(heading.preamble), guesses=guesses, rivals=rivals)
    return replace(proposal, stamp_at="start" if timing.stamps_start(heading, proposal.places) else "end")


def unit_of(heading: Heading, role: str, column: int) -> Stated:
    """Return the unit that the table states for a column, if the column contains the variable `role`."""
    legend = heading.legend(column) or preamble.unit_of(heading.preamble, heading.row.cell(column))
    return stated_unit(role, heading.row.cell(column)[:200], heading.unit_cell(column), legend)


def height_of(heading: Heading, column: int) -> float | None:
    """Return the measuring height in metres from a column's header or legend, or None if neither states one."""
    header = heading.row.cell(column)[:200]
    return components.height_m(header) or stated_height_m(header) or stated_height_m(heading.legend(column))


def _component_heights(heading: Heading, meanings: dict[int, Meaning]) -> dict[str, set[float | None]]:
    """Return the heights at which the table has each wind component. None stands for a height that is not stated."""
    return {
        role: {height_of(heading, column) for column, known in meanings.items() if known.role == role}
        for role in (EAST, NORTH)
    }


def _meanings(heading: Heading) -> dict[int, Meaning]:
    """Return the meaning of each recognised column, by index, judging by its header and its legend."""
    is_synoptic = "dd" in heading.names and not {"ff", "fh"}.isdisjoint(heading.names)
    meanings = {}
    for column, cell in enumerate(heading.row.cells[:_MAX_COLUMNS]):
        header_meaning = meaning(heading.described(column))
        if is_synoptic:
            header_meaning = _SYNOPTIC.get(plain(cell), header_meaning)
        if legend := heading.legend(column):
            if header_meaning and header_meaning.role in MEASURED and not meaning(f"{cell} ({legend})"):
                header_meaning = None
            elif not header_meaning:
                header_meaning = _explained_by(legend)
        if (
            header_meaning
            and header_meaning.role == SPEED
            and to_record_unit(DIRECTION, unit_of(heading, DIRECTION, column).text)
        ):
            header_meaning = Meaning(DIRECTION, True, header_meaning.unknown)  # `Vento (°)`
        if header_meaning:
            meanings[column] = header_meaning
    return meanings


def _explained_by(legend: str) -> Meaning | None:
    """Return the variable that a legend names. A legend in two languages has a slash between them."""
    for text in legend.split(" / "):
        if (explained := meaning(text)) and explained.role in MEASURED:
            # Another language may rule the variable out, as in `Temperatuur / Temperature of the soil`.
            return Meaning(explained.role, is_rare=True) if meaning(f"{text} ({legend})") else None
    return None


def _candidate(heading: Heading, column: int, header_meaning: Meaning) -> _Candidate:
    """Collect a column's stated unit, its measuring height and the number of its sampled cells with a reading."""
    filled = sum(
        bool(re.search(r"\d", cell)) or words.value_of(header_meaning.role, cell) is not None
        for cell in heading.cells(column)
    )
    height_m = height_of(heading, column)
    return _Candidate(column, header_meaning, unit_of(heading, header_meaning.role, column), height_m, filled)


def _fits(heading: Heading, candidate: _Candidate) -> bool:
    """Return whether a column's unit or values are possible for its variable.

    This rules out wind chill, which is in degrees, and visibility, which runs into thousands, as wind speeds.
    """
    if candidate.unit.is_of_another_kind:
        return False
    return bool(candidate.unit.text) or could_be(candidate.meaning.role, heading.numbers(candidate.column))


def _is_usable(heading: Heading, candidate: _Candidate, given_unit: str) -> bool:
    """Return whether there is enough evidence to read the column without the user choosing it.

    A header that is only a rare code needs support from a stated unit, the user's `given_unit`, or its values.
    """
    role = candidate.meaning.role
    if candidate.meaning.is_rare and candidate.meaning.unknown:
        return False
    if not candidate.meaning.is_rare or given_unit or candidate.unit.text or role in (EAST, NORTH, THUNDER):
        return True
    values = heading.numbers(candidate.column)
    if values.size:
        return bool(telltale_unit(role, values))
    return role == DIRECTION and candidate.filled > 0


def _ranked(candidates: list[_Candidate], given_unit: str, prefers_leftmost: bool) -> list[_Candidate]:
    """Sort the candidates for one variable, with the most likely first.

    `prefers_leftmost` ignores how full and how well understood a column is, as projects of file format 1 did.
    """
    role = candidates[0].meaning.role
    most_filled = max(candidate.filled for candidate in candidates)

    def demerit(candidate: _Candidate) -> tuple[float, ...]:
        """Return a sort key that is lower for a better candidate."""
        usual_height_m = 10 if role in _WINDS else 2
        height_error_m = abs((candidate.height_m or usual_height_m) - usual_height_m)
        if prefers_leftmost:
            return candidate.meaning.is_rare, height_error_m if role in _WINDS else 0
        stated = to_record_unit(role, candidate.unit.text) if candidate.unit.text else None
        has_wrong_unit = stated is None
        if given_unit:
            has_wrong_unit = stated not in (None, to_record_unit(role, given_unit))
        lacks_unit = has_wrong_unit and role in (SPEED, GUST, IRRADIANCE)
        is_sparse = 2 * candidate.filled < most_filled
        return is_sparse, bool(candidate.meaning.unknown), candidate.meaning.is_rare, height_error_m, lacks_unit

    return sorted(candidates, key=demerit)
