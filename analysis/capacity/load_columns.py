"""This module finds the columns of a load record: its times, and its current or power."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.formatting import listing
from analysis.tables import roles
from analysis.tables.questions import Answers, answer
from analysis.tables.roles import Certainty, Column, Match, Role
from analysis.tables.stamps import clock_seconds, times_of_day

_ANY_LOAD = "load, carga, loading, carregamento, flow, fluxo, demand, demanda, value, valor, reading, leitura"
_ONLY_CURRENT = "current, corrente, corriente, amps, amp, amperes, ampere, amperage, i, ia, ib, ic, il1, il2, il3, irms"
_QUALIFIERS = (
    "line linha lt circuit circuito phase fase ph a b c l1 l2 l3 measured medida medido actual avg average mean media "
    "medio rms total hourly horaria instantaneous inst"
)
_NOT_A_LOAD = (
    "rating rated ratings limit limite lim nameplate nominal capacity capacidade ampacity ampacidade dlr allowed "
    "admissivel permissible static emergency emergencia setpoint setting pickup trip alarm threshold ratio margin "
    "margem headroom available neutral neutro residual earth ground terra fault falta leakage charging unbalance "
    "forecast previsao prevista scheduled programada loss losses perdas min minimum minima minimo voltage tensao volts "
    "kv temp temperature temperatura angle angulo frequency hz status quality qualidade % pu"
)
_POWER_UNITS = "mva kva mw kw mvar kvar mwh kwh"
CURRENT = Role(
    "current", "Current", f"{_ONLY_CURRENT}, {_ANY_LOAD}", True, "A", _QUALIFIERS, f"{_NOT_A_LOAD} {_POWER_UNITS}"
)
APPARENT = Role(
    "apparent_power",
    "Apparent power",
    f"apparent power, potencia aparente, s, mva, kva, power, potencia, {_ANY_LOAD}",
    True,
    "MVA",
    _QUALIFIERS,
    _NOT_A_LOAD,
)
ACTIVE = Role(
    "active_power",
    "Active power",
    f"active power, real power, potencia ativa, p, mw, kw, power, potencia, {_ANY_LOAD}",
    True,
    "MW",
    _QUALIFIERS,
    _NOT_A_LOAD,
)
REACTIVE = Role(
    "reactive_power",
    "Reactive power",
    f"reactive power, potencia reativa, q, mvar, kvar, power, potencia, {_ANY_LOAD}",
    True,
    "Mvar",
    _QUALIFIERS,
    _NOT_A_LOAD,
)
POWER_FACTOR = Role(
    "power_factor_column",
    "Power factor",
    "power factor, pf, fp, fator potencia, cos phi, cosphi, cos fi, cos",
    True,
    qualifiers=f"{_QUALIFIERS} % pu",
)
QUALITY = Role("quality", "Quality flag", "quality, qualidade, status, flag, state, estado", qualifiers="data value")
_DATE = Role("date", "Date", "date, data, dia, day, datetime, timestamp, datahora, instante, fecha")
_TIME = Role("time", "Time", "time, hora, hour, horario, he, hb, hr")
_PARTS = (
    Role("year", "Year", "year, ano", True),
    Role("month", "Month", "month, mes", True),
    Role("day", "Day", "day, dia", True),
    Role("time", "Hour", "hour, hora, time, hr"),
    Role("minute", "Minute", "minute, minuto", True),
)
_ROLE_OF_UNIT = {"A": CURRENT, "kA": CURRENT, "MVA": APPARENT, "kVA": APPARENT, "MW": ACTIVE, "kW": ACTIVE}
_STARTS = {"start", "starting", "begin", "beginning", "from", "inicio", "inicial", "hb"}
_ENDS = {"end", "ending", "to", "fim", "final", "termino", "he"}
_PEAKS = {"max", "maximum", "maxima", "maximo", "peak", "pico"}
_PHASE_WORDS = {"phase", "fase", "ph"}
_CIRCUIT_WORDS = {
    "line",
    "linha",
    "lt",
    "circuit",
    "circuito",
    "ckt",
    "feeder",
    "alimentador",
    "bay",
    "breaker",
    "unit",
}
# Brazilian utilities also name the phases by colour: azul, branca and vermelha.
_PHASE_LETTERS = ("abc", "rst", "bry", "abv", "uvw")
_MOST_UNBALANCE = 2.0
_WRITTEN_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d|\d[- /][A-Za-z]{3}|[A-Za-z]{3} \d")
_STAMPS_TRIED = 12
_FEWEST_TO_BE_CONSTANT = 6


@dataclass(frozen=True, eq=False)
class Source:
    """A source is one column of a quantity, or one column for each of its phases."""

    matches: tuple[Match, ...]

    @property
    def role(self) -> Role:
        """The quantity that the columns hold."""
        return self.matches[0].role

    @property
    def title(self) -> str:
        """The headers of the columns."""
        return ", ".join(match.column.title for match in self.matches)

    @property
    def doubt(self) -> int:
        """This is 0 if the header names the quantity, 1 if it also has unknown words, and 2 if it has only a unit."""
        return max(min(match.certainty for match in self.matches) - Certainty.REMARKED, 0)

    @property
    def subject(self) -> set[str]:
        """The words of the header that are not about the quantity, such as the name of a line."""
        match = self.matches[0]
        return {*match.column.words, *match.column.remark} - self.role.vocabulary - {match.unit}

    @property
    def is_constant(self) -> bool:
        """Whether the first values are all the same and not zero, as those of a rating would be."""
        numbers = [number for number in self.matches[0].column.numbers if not np.isnan(number)]
        return len(numbers) >= _FEWEST_TO_BE_CONSTANT and len(set(numbers)) == 1 and numbers[0] != 0


def stamp_columns(columns: Sequence[Column]) -> list[Match]:
    """Return the columns that give the time of each row, or none if the table has no dates.

    Of a start and an end, the start is used, because an end of 00:00 may stand beside the date of the start.
    """
    parts = roles.assign(_PARTS, columns, {})
    if {"year", "month", "day", "time"} <= parts.keys() and parts["day"].typical <= 31:
        return list(parts.values())
    named = [match.column for role in (_DATE, _TIME) for match in roles.candidates(role, columns)]
    written = [column for column in columns if any(map(_WRITTEN_DATE.search, column.cells[:_STAMPS_TRIED]))]
    dates = [column for column in (*named, *written) if _holds_dates(column)]
    if not dates:
        return []
    times_by_date = {column: times_of_day(column.cells) for column in dates}
    complete = [column for column, times in times_by_date.items() if len({clock for _, clock in times}) > 1]
    if complete:
        return [Match(_DATE, min(complete, key=_start_first), Certainty.EXACT)]
    date = min(dates, key=_start_first)
    bounds = [column for column in columns if (_STARTS | _ENDS) & set(column.words)]
    clocks = [match.column for match in roles.candidates(_TIME, columns)] + bounds
    clocks = [column for column in clocks if column is not date and _holds_clocks(column)]
    matches = [Match(_DATE, date, Certainty.EXACT)]
    if clocks:
        matches.append(Match(_TIME, min(clocks, key=_start_first), Certainty.EXACT))
    return matches


def marks_start(stamp: Sequence[Match]) -> bool:
    """Return whether the header of the time says that it marks the start of its interval."""
    return _start_first(stamp[-1].column)[0] == 0


def load_sources(columns: Sequence[Column]) -> list[Source]:
    """Return everything that could be the load, with currents first, then apparent and then active powers."""
    return [source for role in (CURRENT, APPARENT, ACTIVE) for source in _sources(role, columns)]


def choose_load(name: str, columns: Sequence[Column], answers: Answers) -> Source:
    """Return the source of the load with its unit, or ask the user if the table leaves either in doubt."""
    sources = load_sources(columns)
    source = None if "load" in answers else _evident(sources)
    if source is None:
        used = {match.column for source in sources for match in source.matches}
        others = [column for column in columns if column not in used and column.holds_numbers and any(column.cells)]
        offered = [*sources, *(Source((Match(CURRENT, column, Certainty.UNIT_ONLY),)) for column in others)]
        question = f"No header of {name} clearly names the load. Choose the column that holds it."
        if len(sources) > 1:
            titles = listing(f"'{source.title[:40]}'" for source in sources[:8])
            question = f"{name} has several load columns: {titles}. Choose the one that holds this line's load."
        title = answer(answers, "load", question, {source.title: source.title for source in offered})
        source = next(source for source in offered if source.title == title)
    first = source.matches[0]
    is_amperes = _names_current(first.column) and first.certainty != Certainty.REMARKED and not 0 < first.typical < 5
    if "unit" not in answers and (first.unit or is_amperes):
        return source
    question = f"The column '{source.title[:60]}' of {name} states no unit that is recognised. Choose its unit."
    unit = answer(answers, "unit", question, {unit: unit for unit in _ROLE_OF_UNIT})
    return Source(tuple(replace(match, role=_ROLE_OF_UNIT[unit], unit=unit) for match in source.matches))


def choose_companion(name: str, active: Source, columns: Sequence[Column], answers: Answers) -> Source | None:
    """Return the reactive power or the power factor that belongs to an active power, or None if there is neither."""
    for role in (REACTIVE, POWER_FACTOR):
        sources = _sources(role, columns)
        if not sources:
            continue
        own = [source for source in sources if source.subject == active.subject]
        if not own and len(_sources(ACTIVE, columns)) <= 1:
            own = sources
        if len(own) == 1 and role.key not in answers:
            return own[0]
        question = f"Choose the column of {name} that holds the {role.label.lower()} of '{active.title[:60]}'."
        title = answer(answers, role.key, question, {source.title: source.title for source in sources})
        return next(source for source in sources if source.title == title)
    return None


def _evident(sources: Sequence[Source]) -> Source | None:
    """Return the source that is clearly the load, or None if the user has to choose."""
    sources = [source for source in sources if source.doubt == 0 or not source.is_constant]
    stated = [source for source in sources if source.matches[0].unit or _names_current(source.matches[0].column)]
    if any(source.doubt == 0 and source.role is not ACTIVE for source in stated):
        sources = stated
    if not sources:
        return None
    same_role = [source for source in sources if source.role is sources[0].role]
    best = min(same_role, key=lambda source: (source.doubt, -len(source.matches)))
    for other in sources:
        if other.role is best.role:
            is_rival = (other.doubt, len(other.matches)) == (best.doubt, len(best.matches))
            if other.doubt == 1 and len(other.matches) >= len(best.matches) and not other.subject & _PEAKS:
                is_rival = True  # Its unknown word may name another line, or the other direction.
            is_rival &= other.matches[0].column.cells != best.matches[0].column.cells
        else:
            is_rival = other.doubt <= best.doubt and other.subject != best.subject
        if is_rival or (best.is_constant and not other.is_constant):
            return None
    return best


def _sources(role: Role, columns: Sequence[Column]) -> list[Source]:
    """Return the columns that could hold a quantity, with the phases of one measurement taken together."""
    matches = [match for match in roles.candidates(role, columns) if _is_of_quantity(match)]
    matches.sort(key=lambda match: match.column.index)
    sources = []
    while matches:
        group = _phases_of(matches[0], matches)
        matches = [match for match in matches if match not in group]
        if role is CURRENT and len(group) == 1 and not group[0].unit and _ends_in_amperes(group[0].column, columns):
            group = [replace(group[0], unit="a")]
        sources.append(Source(tuple(group)))
    return sources


def _is_of_quantity(match: Match) -> bool:
    """Return whether a match can be kept. A power needs its unit, whereas a load without one is asked about."""
    if match.role is POWER_FACTOR:
        return match.certainty <= Certainty.PARTIAL
    return bool(match.unit) or match.role is CURRENT


def _names_current(column: Column) -> bool:
    """Return whether a header has a word that can only mean a current."""
    return not set(_ONLY_CURRENT.split(", ")).isdisjoint(column.words)


def _ends_in_amperes(column: Column, columns: Sequence[Column]) -> bool:
    """Return whether a header ends in an A that is its unit, as in `Load A`, and not a phase or a circuit."""
    if column.words[-1:] != ["a"] or (_PHASE_WORDS | _CIRCUIT_WORDS) & set(column.words[-2:-1]):
        return False
    return all(other.words != [*column.words[:-1], "b"] for other in columns)


def _phases_of(first: Match, matches: Sequence[Match]) -> list[Match]:
    """Return the matches whose headers differ from the first only in their phase, or else the first alone."""
    words = first.column.words + first.column.remark
    for place in range(len(words)):
        by_marker: dict[str, Match] = {}
        for match in matches:
            other = match.column.words + match.column.remark
            if len(other) == len(words) and other[:place] + other[place + 1 :] == words[:place] + words[place + 1 :]:
                by_marker[other[place]] = match
        prefix = words[place][:-1]
        by_letter = {marker[-1]: match for marker, match in by_marker.items() if marker[:-1] == prefix}
        by_letter.pop("n", None)  # The neutral is not a phase.
        letters = "".join(sorted(by_letter))
        group = list(by_letter.values())
        if first not in group:
            continue
        neighbours = {prefix, *words[max(place - 1, 0) : place]}
        if len(group) > 1 and _PHASE_WORDS & {*neighbours, *words[place + 1 : place + 2]} and len(letters) <= 3:
            return group
        is_triple = letters in _PHASE_LETTERS or (letters == "123" and prefix in ("l", "i", "il"))
        sizes = [match.typical for match in group]
        if is_triple and not _CIRCUIT_WORDS & neighbours and max(sizes) <= _MOST_UNBALANCE * min(sizes):
            return group
    return [first]


def _start_first(column: Column) -> tuple[int, int]:
    """Return a key that sorts the start of an interval first, and then the columns from left to right."""
    words = {*column.words, *column.remark}
    return (0 if words & _STARTS and not words & _ENDS else 1), column.index


def _holds_dates(column: Column) -> bool:
    """Return whether most of a column's first cells are dates."""
    cells = [cell for cell in column.cells if cell][:_STAMPS_TRIED]
    return 2 * len(times_of_day(cells)) > len(cells)


def _holds_clocks(column: Column) -> bool:
    """Return whether most of a column's first cells are times of day."""
    cells = [cell for cell in column.cells if cell][:_STAMPS_TRIED]
    return bool(2 * np.isfinite(clock_seconds(cells)).sum() > len(cells))
