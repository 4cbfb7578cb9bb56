"""What the columns of an unknown table hold. A column's words, its unit and its values must all fit its role."""

import re
from dataclasses import dataclass, replace

from analysis.formatting import listing
from analysis.stations.formats import preamble, timing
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

_MOST_COLUMNS, _MOST_CANDIDATES = 500, 12
_WINDS = (SPEED, DIRECTION, GUST, EAST, NORTH)
# Beside `DD` and `FF`, the synoptic codes for wind, these letters mean humidity, visibility, direct sun and rain.
_SYNOPTIC = {"u": Meaning(HUMIDITY, is_rare=True), "vv": None, "dir": None, "rh": None}


@dataclass(frozen=True)
class _Candidate:
    column: int
    meaning: Meaning
    unit: Stated
    height_m: float | None
    filled: int


def guess(heading: Heading, options: TableOptions) -> Proposal:
    meanings = _meanings(heading)
    given = {choice.role: choice.unit for choice in options.columns}
    columns: dict[str, Column] = {}
    guesses: dict[str, str] = {}
    rivals: dict[str, list[int]] = {}
    for role, variable in MEASURED.items():
        named = [_candidate(heading, at, meant) for at, meant in meanings.items() if meant.role == role]
        named = [one for one in named[:_MOST_CANDIDATES] if _fits(heading, one)]
        usable = [one for one in named if _is_usable(heading, one, given.get(role, ""))]
        label = variable.label.lower()
        if not usable:
            if named and role not in (EAST, NORTH):
                guesses[role] = (
                    f"'{heading.headers[named[0].column]}' may be the {label}. To use it, choose it and its unit."
                )
            continue
        first, *others = _ranked(usable, given.get(role, ""), options.accepts_guesses)
        columns[role] = Column(first.column, first.unit.text)
        header = heading.headers[first.column]
        alike = [one for one in others if 2 * one.filled >= first.filled]
        if first.meaning.unknown and not heading.legend(first.column):
            words = listing(f"'{word}'" for word in first.meaning.unknown[:3])
            guesses[role] = f"'{header}' is taken as the {label}, though {words} in it is not understood."
            if role in (AIR, SPEED) and (
                unlike := [one for one in alike if one.meaning.unknown != first.meaning.unknown]
            ):
                rivals[role] = [one.column for one in (first, *unlike)]
        elif others:
            guesses[role] = f"Several columns could be the {label}; '{header}' is used."
    if SPEED in columns or not {EAST, NORTH} <= columns.keys():
        columns = {role: column for role, column in columns.items() if role not in (EAST, NORTH)}
    if EAST in columns:
        guesses.pop(SPEED, None)
    else:
        guesses = {role: text for role, text in guesses.items() if role not in (EAST, NORTH)}
    columns |= {role: Column(at) for role, at in timing.stamp_columns(heading, meanings).items()}
    if stations := [at for at, meant in meanings.items() if meant.role == "station"]:
        columns["station"] = Column(stations[0])
    proposal = Proposal(columns, preamble.site_in(heading.preamble), guesses=guesses, rivals=rivals)
    return replace(proposal, stamp_at="start" if timing.stamps_start(heading, proposal.places) else "end")


def unit_of(heading: Heading, role: str, column: int) -> Stated:
    legend = heading.legend(column) or preamble.unit_of(heading.preamble, heading.row.cell(column))
    return stated_unit(role, heading.row.cell(column)[:200], heading.unit_cell(column), legend)


def height_of(heading: Heading, column: int) -> float | None:
    header = heading.row.cell(column)[:200]
    if component := re.fullmatch(r"[uv](\d+)", plain(header)):
        return float(component[1])
    return stated_height_m(header) or stated_height_m(heading.legend(column))


def _meanings(heading: Heading) -> dict[int, Meaning]:
    is_synoptic = "dd" in heading.names and not {"ff", "fh"}.isdisjoint(heading.names)
    found = {}
    for column, cell in enumerate(heading.row.cells[:_MOST_COLUMNS]):
        meant = meaning(heading.described(column))
        if is_synoptic:
            meant = _SYNOPTIC.get(plain(cell), meant)
        if legend := heading.legend(column):
            if meant and meant.role in MEASURED and not meaning(f"{cell} ({legend})"):
                meant = None
            elif not meant and (explained := meaning(legend)) and explained.role in MEASURED:
                meant = Meaning(explained.role, is_rare=True)
        if meant and meant.role == SPEED and to_record_unit(DIRECTION, unit_of(heading, DIRECTION, column).text):
            meant = Meaning(DIRECTION, True, meant.unknown)  # `Vento (°)`
        if meant:
            found[column] = meant
    return found


def _candidate(heading: Heading, column: int, meant: Meaning) -> _Candidate:
    filled = sum(bool(re.search(r"\d|^[NSEWOL]{1,3}$", cell)) for cell in heading.cells(column))
    height_m = height_of(heading, column)
    return _Candidate(column, meant, unit_of(heading, meant.role, column), height_m, filled)


def _fits(heading: Heading, one: _Candidate) -> bool:
    """Wind chill is in degrees, and visibility runs to thousands."""
    if one.unit.is_of_another_kind:
        return False
    return bool(one.unit.text) or could_be(one.meaning.role, heading.numbers(one.column))


def _is_usable(heading: Heading, one: _Candidate, given_unit: str) -> bool:
    role = one.meaning.role
    if one.meaning.is_rare and one.meaning.unknown:
        return False
    if not one.meaning.is_rare or given_unit or one.unit.text or role in (EAST, NORTH, THUNDER):
        return True
    values = heading.numbers(one.column)
    return bool(telltale_unit(role, values)) if values.size else role == DIRECTION and one.filled > 0


def _ranked(candidates: list[_Candidate], given_unit: str, by_place: bool) -> list[_Candidate]:
    """Likeliest first. `by_place` prefers the leftmost to the best understood, as projects of format 1 did."""
    role, most = candidates[0].meaning.role, max(one.filled for one in candidates)

    def demerit(one: _Candidate) -> tuple[float, ...]:
        stated = to_record_unit(role, one.unit.text) if one.unit.text else None
        wrong_unit = stated not in (None, to_record_unit(role, given_unit)) if given_unit else stated is None
        usual_m = 10 if role in _WINDS else 2
        off_m = abs((one.height_m or usual_m) - usual_m)
        if by_place:
            return one.meaning.is_rare, off_m if role in _WINDS else 0
        lacks_unit = wrong_unit and role in (SPEED, GUST, IRRADIANCE)
        return 2 * one.filled < most, bool(one.meaning.unknown), one.meaning.is_rare, off_m, lacks_unit

    return sorted(candidates, key=demerit)
