"""This module reads a load record from a table of times and of currents or powers."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices, Mask
from analysis.capacity import load_columns, load_rows, load_series
from analysis.capacity.inputs import MOST_LOAD_HOURS, LoadRecord
from analysis.capacity.load_columns import ACTIVE, CURRENT, QUALITY, REACTIVE, Source
from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.tables import roles
from analysis.tables.columns import Body
from analysis.tables.dates import HOUR_S, split_zone
from analysis.tables.numbers import readings
from analysis.tables.questions import Answers, OpenQuestionError, TableQuestionError, answer
from analysis.tables.roles import Column, Match
from analysis.tables.sheet import Row, Sheet, read_sheets
from analysis.tables.stamps import read_stamps, times_of_day
from analysis.tables.text import plain

TEMPLATE = pd.DataFrame({"Time": ["2024-01-31 13:00", "2024-01-31 14:00"], "Current (A)": [512, 498]})
_MOST_LOAD = 50_000
_MOST_UNREAD = 0.02
_SPIKE_RATIO = 3
_WORDS_NAMED = 5
_LONGEST_WARNINGS = 2000
_LOWEST_POWER_FACTOR = 0.1
_BAD_QUALITY = r"(?i)^(bad|invalid|inv[aá]lid[oa]|ruim|falha|fail|erro|questionable|suspe|uncertain|stale|comm|no data)"
_STARTS_INTERVAL = re.compile(
    r"(start|beginning|inicio) (of|d[oa]) (the |each )?(interval|hour|period|hora)"
    r"|(hour|interval|period)[- ](beginning|start)"
)
_CHOICES = {
    "date order": {"day": "The day comes first", "month": "The month comes first", "year": "The year comes first"},
    "decimal mark": {",": "A comma, as in 2,5", ".": "A point, as in 2.5"},
}


@dataclass(frozen=True, eq=False)
class LoadReading:
    """This is a load record, with the columns that it was read from."""

    record: LoadRecord
    columns: tuple[Match, ...]


@dataclass(frozen=True, eq=False)
class _Table:
    """This is a sheet with its header. `stamp` has the columns of the time, and `others` has the remaining columns."""

    sheet: Sheet
    header: Row
    last_line: int
    stamp: list[Match]
    others: list[Column]

    @property
    def preamble(self) -> list[str]:
        """The lines above the header, as plain text."""
        return [plain(" ".join(row.cells)[:200]) for row in self.sheet.head if row.line < self.header.line]


def read(name: str, content: bytes, answers: Answers | None = None) -> LoadRecord:
    """Return the hourly load record in a CSV or Excel file.

    If the file leaves something in doubt, `TableQuestionError` is raised, and its key belongs in `answers`.
    """
    return examine(name, content, answers or {}).record


def examine(name: str, content: bytes, answers: Answers) -> LoadReading:
    """Return the hourly load record in a file, together with what each column was understood to hold."""
    table = _find_table(name, content)
    load = load_columns.choose_load(name, table.others, answers)
    companion = load_columns.choose_companion(name, load, table.others, answers) if load.role is ACTIVE else None
    measured = [*load.matches, *(companion.matches if companion else ())]
    unused = [column for column in table.others if all(match.column is not column for match in measured)]
    unused = [column for column in unused if column.index not in table.sheet.unsaved]
    quality = list(roles.assign([QUALITY], unused, {}).values())
    labels = load_rows.label_columns([column for column in unused if not quality or column is not quality[0].column])
    matches = (*table.stamp, *measured, *quality)
    wanted = [*(match.column.index for match in matches), *(column.index for column in labels)]
    body = Body(table.sheet, table.header, wanted, table.last_line)
    with _asking():
        numbers = body.numbers([match.column.index for match in measured], _choice(answers, "decimal mark"))
        seconds, offset_h = _times(table, body, answers)
    seconds = load_series.without_jitter(seconds)
    first = load.matches[0].column.index
    selection = load_rows.select(body, labels, seconds, numbers[first], answers)
    rows = np.logical_or.reduce(selection.phases, initial=False) & ~np.isnan(seconds)
    unread = _unread(body, first, numbers[first], seconds, rows)
    warnings = _clean(body, numbers, rows, quality)
    phases = _loads(name, load, companion, numbers, answers, warnings)
    unit = "A" if load.role is CURRENT else "MVA"
    series = [np.where(phase_rows, values, np.nan) for values in phases for phase_rows in selection.phases]
    if unit == "MVA" and len(selection.phases) > 1:
        series = [len(selection.phases) * values for values in series]  # Each row has the power of one phase.
    _check_loads(body, series, unit, unread)
    first_hour, hourly = _hourly(table, seconds, series, selection.phases * len(phases), answers, warnings)
    warnings += _spike_warnings(hourly, unit)
    record = LoadRecord(
        name=", ".join([name, *selection.labels])[:200],
        unit="A" if unit == "A" else "MVA",
        utc_offset_h=None if np.isnan(offset_h) else offset_h,
        first_hour=first_hour,
        unread=len(unread),
        warnings=" ".join(warnings)[:_LONGEST_WARNINGS],
        readings=" ".join(f"{value:.5g}" for value in hourly.tolist()),
    )
    return LoadReading(record, tuple(_with_rows(match, body, rows) for match in matches))


def first_rows(name: str, content: bytes) -> pd.DataFrame:
    """Return the first rows of a load table as text, for a user who has to answer a question about it."""
    table = _find_table(name, content)
    columns = sorted([*(match.column for match in table.stamp), *table.others], key=lambda column: column.index)
    return pd.DataFrame({column.title: column.cells[:5] for column in columns[:40]})


def _with_rows(match: Match, body: Body, rows: Mask) -> Match:
    """Return a match whose first cells are those of the rows that were used, and not those of another line."""
    cells = [body[match.column.index][int(row)] for row in np.flatnonzero(rows)[: roles.SAMPLE_ROWS]]
    return replace(match, column=replace(match.column, cells=cells))


def _find_table(name: str, content: bytes) -> _Table:
    """Return the first table that has dates and names a load, or else the first that has dates and other numbers."""
    fallback = None
    for sheet in read_sheets(name, content):
        ranked: list[tuple[float, int, int, _Table]] = []
        for row in sheet.head:
            if sum(bool(re.match(r"\W*[^\W\d]", cell)) for cell in row.cells) < min(2, len(row.cells) - 1):
                continue
            if ranked and any(map(readings, row.cells)):
                break
            columns, last_line = roles.columns_under(sheet, row)
            stamp = load_columns.stamp_columns(columns)
            others = [column for column in columns if all(match.column is not column for match in stamp)]
            if not stamp or times_of_day([stamp[0].column.title]):
                continue
            doubt = min((source.doubt for source in load_columns.load_sources(others)), default=np.inf)
            if np.isfinite(doubt) or any(column.holds_numbers and any(column.cells) for column in others):
                ranked.append(
                    (doubt, -sum(map(bool, row.cells)), -row.line, _Table(sheet, row, last_line, stamp, others))
                )
        if ranked:
            doubt, _, _, table = min(ranked, key=lambda entry: entry[:3])
            if np.isfinite(doubt):
                return table
            fallback = fallback or table
    if fallback is None:
        raise InputError(
            f"{name} needs a header, a column of dates, and a load column with its unit, such as 'Current (A)', "
            "'Load (MVA)' or 'Power (MW)'."
        )
    return fallback


@contextmanager
def _asking() -> Iterator[None]:
    """Turn a question about dates or numbers into one that `answers` can settle."""
    try:
        yield
    except OpenQuestionError as doubt:
        raise TableQuestionError(doubt.question, doubt.topic.replace(" ", "_"), _CHOICES[doubt.topic]) from None


def _choice(answers: Answers, topic: str) -> str | None:
    """Return the user's answer on the date order or the decimal mark, if it is one of the choices."""
    given = answers.get(topic.replace(" ", "_"))
    return given if given in _CHOICES[topic] else None


def _times(table: _Table, body: Body, answers: Answers) -> tuple[Array, float]:
    """Return each row's time in seconds on one clock, and that clock's UTC offset, which is NaN if none is stated."""
    columns = {match.role.key: match.column.index for match in table.stamp}
    stamps = read_stamps(body, columns, _choice(answers, "date order"))
    if not np.isnan(stamps.offset_h).all():
        offset_h = float(np.nanmin(stamps.offset_h))
        return stamps.seconds - HOUR_S * np.nan_to_num(stamps.offset_h - offset_h), offset_h
    texts = [" ".join(f"{match.column.title} {match.column.unit_cell}" for match in table.stamp)]
    texts += [zone[0] for line in table.preamble if (zone := re.search(r"\b(utc|gmt)\b.{0,8}", line))]
    offsets_h = [split_zone(text)[1] for text in texts]
    return stamps.seconds, next((offset_h for offset_h in offsets_h if not np.isnan(offset_h)), np.nan)


def _unread(body: Body, column: int, values: Array, seconds: Array, rows: Mask) -> Indices:
    """Return the indices of the rows that have a load without a time, or a time with a malformed number."""
    is_malformed = rows & np.isnan(values) & ~body[column].is_blank() & ~_is_status(body, column, values)
    return np.flatnonzero(is_malformed | (np.isnan(seconds) & ~np.isnan(values)))


def _is_status(body: Body, column: int, values: Array) -> Mask:
    """Return whether each row holds a historian's status, such as `I/O Timeout` or `[-11059] No Good Data`."""
    is_word: Mask = np.isnan(values) & body[column].matches(r"^(\[-?\d+\])?\D*\pL\D*$") & ~body[column].is_blank()
    return is_word


def _clean(body: Body, numbers: dict[int, Array], rows: Mask, quality: Sequence[Match]) -> list[str]:
    """Replace missing-value codes and badly flagged readings by NaN, in place, and return warnings about the gaps."""
    is_status = np.zeros(len(rows), dtype=bool)
    is_code = is_status.copy()
    is_flagged = rows & body[quality[0].column.index].matches(_BAD_QUALITY) if quality else is_status.copy()
    words: set[str] = set()
    codes: set[float] = set()
    for column, values in numbers.items():
        own_status = rows & _is_status(body, column, values)
        words |= {body[column].distinct[code].as_py() for code in np.unique(body[column].rows[own_status])[:100]}
        own_codes = load_series.missing_codes(values[rows & ~is_flagged])
        codes.update(own_codes)
        is_status |= own_status
        is_code |= rows & np.isin(values, own_codes)
        values[np.isin(values, own_codes) | is_flagged | ~rows] = np.nan
    warnings = []
    if words:
        named = listing(f"'{word[:30]}'" for word in sorted(words)[:_WORDS_NAMED])
        warnings.append(f"A status such as {named} was read as a gap in {count(int(is_status.sum()), 'row')}.")
    if codes:
        named = listing(f"{code:g}" for code in sorted(codes)[:_WORDS_NAMED])
        warnings.append(f"Missing-value codes ({named}) were read as gaps in {count(int(is_code.sum()), 'row')}.")
    if is_flagged.any():
        warnings.append(
            f"The column '{quality[0].column.title[:40]}' marks the reading as bad in "
            f"{count(int(is_flagged.sum()), 'row')}. Such readings were left out."
        )
    return warnings


def _loads(
    name: str, load: Source, companion: Source | None, numbers: dict[int, Array], answers: Answers, warnings: list[str]
) -> list[Array]:
    """Return the current of each phase in A, or the circuit's apparent power in MVA, which is the sum of its phases."""

    def by_phase(source: Source) -> list[Array]:
        return [match.factor * numbers[match.column.index] for match in source.matches]

    if load.role is CURRENT:
        return [np.abs(values) for values in by_phase(load)]
    power = np.abs(np.sum(by_phase(load), axis=0))
    if load.role is not ACTIVE:
        return [power]
    if companion is None:
        factor = _entered_power_factor(name, answers)
        warnings.append(
            f"The file gives only the active power, so a power factor of {factor:g} was used in every hour."
        )
        return [power / factor]
    if companion.role is REACTIVE:
        return [np.hypot(power, np.sum(by_phase(companion), axis=0))]
    factors = np.mean(np.abs(by_phase(companion)), axis=0)
    if np.count_nonzero(factors > 2) > np.count_nonzero(factors <= 2):
        factors = factors / 100  # The column is in per cent.
    is_usable = (factors >= _LOWEST_POWER_FACTOR) & (factors <= 1.001)
    return [np.where(power == 0, 0, power / np.where(is_usable, factors, np.nan))]


def _entered_power_factor(name: str, answers: Answers) -> float:
    """Return the power factor that the user has entered, or ask for one."""
    for factor in readings(str(answers.get("power_factor", ""))).values():
        if _LOWEST_POWER_FACTOR <= factor <= 1:
            return factor
    raise TableQuestionError(
        f"{name} gives only the active power. A load in MW cannot be used alone, because MW leaves out the reactive "
        "power. Add a column in Mvar, or enter the line's power factor as a number from 0.1 to 1, such as 0.95.",
        "power_factor",
    )


def _check_loads(body: Body, series: Sequence[Array], unit: str, unread: Indices) -> None:
    """Raise `InputError` if too many rows are unreadable, if no load is above zero, or if a load is impossible."""
    values = np.fmax.reduce(series) if series else np.array([])
    if not (values > 0).any() or len(unread) > max(1, _MOST_UNREAD * np.count_nonzero(~np.isnan(values))):
        place = body.place(int(unread[0])) if len(unread) else body.name
        raise InputError(f"{place} has no readable time with a load above zero. Write rows like 2024-01-31 13:00;512.")
    if (peak := np.nanmax(values)) > _MOST_LOAD:
        raise InputError(
            f"{body.place(int(np.nanargmax(values)))}: a load of {peak:g} {unit} is impossibly high. Check the value "
            "and its unit."
        )


def _hourly(
    table: _Table, seconds: Array, series: Sequence[Array], rows: Sequence[Mask], answers: Answers, warnings: list[str]
) -> tuple[int, Array]:
    """Return the end of the first hour with a load, and the load of the most heavily loaded phase in each hour."""
    name = table.sheet.name
    times = np.sort(seconds[rows[0]])
    if np.ptp(seconds[np.logical_or.reduce(rows)]) >= (MOST_LOAD_HOURS - 2) * HOUR_S:
        raise InputError(f"{name} covers more than 30 years. Check its first and last dates.")
    hours = np.unique(np.ceil(times / HOUR_S))
    if np.median(np.diff(hours, prepend=hours[0] - 1)) >= 24:
        raise InputError(f"{name} has only one load value per day. Upload a load for each hour, with its time.")
    is_held = _is_logged_on_change(name, times, answers)
    if is_held:
        warnings.append(
            "The readings are unevenly spaced, so they were taken as logged on change. Each reading holds until the "
            "next one, for a day at most."
        )
    marks_start = load_columns.marks_start(table.stamp) or any(map(_STARTS_INTERVAL.search, table.preamble))
    if "stamp_at" in answers:
        question = f"Choose whether each time in {name} marks the start or the end of its interval."
        marks_start = answer(answers, "stamp_at", question, {"start": "The start", "end": "The end"}) == "start"
    phases = []
    for values, own_rows in zip(series, rows, strict=True):
        order = np.flatnonzero(own_rows)[np.argsort(seconds[own_rows], kind="stable")]
        if is_held:
            first, hourly = load_series.hourly_by_time(seconds[order], values[order])
        else:
            first, hourly = load_series.hourly_by_count(seconds[order], values[order], marks_start=marks_start)
        phases.append(pd.Series(hourly, np.arange(first, first + len(hourly))))
    worst = pd.concat(phases, axis=1).max(axis=1).dropna().sort_index()
    if not (worst > 0).any():
        raise InputError(f"{name} has no hour with a load above zero. Check that this is the right file.")
    return int(worst.index[0]), worst.reindex(range(worst.index[0], worst.index[-1] + 1)).to_numpy()


def _is_logged_on_change(name: str, times: Array, answers: Answers) -> bool:
    """Return whether each reading holds until the next, and ask if uneven steps could also be missing rows."""
    if "logged" not in answers:
        if load_series.is_evenly_spaced(times):
            return False
        if not load_series.is_on_a_scan(times):
            return True
    question = f"The readings of {name} are unevenly spaced. Choose how they were logged."
    choices = {
        "on_change": "On change, so each reading holds until the next",
        "at_intervals": "At fixed intervals, with some rows missing",
    }
    return answer(answers, "logged", question, choices) == "on_change"


def _spike_warnings(hourly: Array, unit: str) -> list[str]:
    """Return a warning if the peak is far above all but the highest 5 % of the loaded hours."""
    loaded = hourly[hourly > 0]
    usual = np.quantile(loaded, 0.95)
    if loaded.max() <= _SPIKE_RATIO * usual:
        return []
    return [
        f"The peak of {loaded.max():.0f} {unit} is far above the usual highest load of {usual:.0f} {unit}, and may "
        "be a faulty reading."
    ]
