"""A load table may list several lines, tags or phases below one another. This module selects the rows of one line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Mask
from analysis.tables.columns import Body
from analysis.tables.questions import Answers, answer
from analysis.tables.roles import Column

_NAMES_A_SERIES = {
    *("line", "linha", "lt", "circuit", "circuito", "feeder", "alimentador", "tag", "tagname", "point", "ponto"),
    *("equipment", "equipamento", "asset", "element", "bay", "terminal", "variable", "grandeza", "unit", "unidade"),
    *("name", "nome", "description", "descricao", "meter", "medidor", "substation", "subestacao"),
}
_NAMES_A_STATE = {"status", "state", "estado", "situacao"}
_ALL_ROWS = "*"
_ALTERNATING_SHARE = 0.4
_ROWS_A_SERIES = 10
_NAMES_A_PHASE = {"phase", "fase"}
_MOST_SERIES = 5000
_MOST_LABEL_COLUMNS = 30
# The end of daylight saving time repeats one hour a year, and overlapping exports repeat a few more.
_MOST_REPEATED = 0.02


@dataclass(frozen=True, eq=False)
class Selection:
    """`phases` has the rows of each phase of the chosen line, and `labels` are the values that identify that line."""

    phases: list[Mask]
    labels: list[str]
    conflicts: int


def label_columns(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that could say which series a row belongs to: those of text, or of few distinct values."""
    labels = [
        column
        for column in columns
        if any(column.cells)
        and (
            _NAMES_A_SERIES & set(column.words)
            or np.isnan(column.numbers).all()
            or 2 * len(set(column.cells)) <= len(column.cells)
        )
    ]
    return labels[:_MOST_LABEL_COLUMNS]


def select(body: Body, labels: Sequence[Column], seconds: Array, values: Array, answers: Answers) -> Selection:
    """Return the rows of one line, and ask which line if the table holds several.

    A column divides the table into series if its header says so, if it tells apart rows that share a time, or if its
    few texts take turns from row to row.
    """
    rows = ~np.isnan(seconds)
    phase = next((column for column in labels if _NAMES_A_PHASE & set(column.words)), None)
    if phase:
        seconds = seconds + body[phase.index].rows / (2 * len(body[phase.index].distinct))  # Phases may share a time.
    chosen: list[str] = []
    labels = [label for label in labels if label is not phase]
    while column := _dividing_column(body, labels, seconds, values, rows):
        labels.remove(column)
        cells = body[column.index]
        texts = np.array(cells.values())
        series = sorted(set(texts[np.unique(cells.rows[rows])].tolist()) - {""})
        question = (
            f"{body.name} holds several series, which the column '{column.title[:40]}' tells apart. Choose the "
            "series that holds the load of this line."
        )
        key = f"line_{len(chosen) + 1}" if chosen else "line"
        choices = {name: name for name in series} | {_ALL_ROWS: "All the rows belong to one line"}
        chosen.append(answer(answers, key, question, choices))
        if chosen[-1] != _ALL_ROWS:
            rows &= (texts == chosen[-1])[cells.rows]
    chosen = [label for label in chosen if label != _ALL_ROWS]
    conflicts = _conflicts(seconds[rows], values[rows])
    if conflicts > max(1, _MOST_REPEATED * rows.sum()):
        question = (
            f"{body.name} has different loads at the same time in {conflicts} rows, so it may hold several lines. "
            "Add a column that names each row's line, or confirm that all the rows belong to one line."
        )
        answer(answers, "repeated_times", question, {"combine": "All the rows belong to one line"})
    if phase is None:
        return Selection([rows], chosen, conflicts)
    codes = body[phase.index].rows
    return Selection(
        [rows & (codes == code) for code in np.unique(codes[rows])[:_MOST_LABEL_COLUMNS]], chosen, conflicts
    )


def _dividing_column(body: Body, labels: Sequence[Column], seconds: Array, values: Array, rows: Mask) -> Column | None:
    """Return the column that divides these rows into several series, or None if they are one series."""
    conflicts = _conflicts(seconds[rows], values[rows])
    remaining = {}
    for column in labels:
        cells = body[column.index]
        codes = cells.rows[rows]
        used = np.unique(cells.rows[rows & ~cells.is_blank()])
        series = {cells.distinct[code].as_py() for code in used[: _MOST_SERIES + 1]}
        if not 1 < len(series) <= min(_MOST_SERIES, rows.sum() / 2):
            continue
        is_text = np.isnan(column.numbers).all() and not any(":" in cell for cell in column.cells)
        is_named = _NAMES_A_SERIES & set(column.words) and not _NAMES_A_STATE & set(column.words)
        if is_named and (is_text or len(column.words) == 1):
            return column
        in_time = codes[np.argsort(seconds[rows], kind="stable")]
        is_steady_set = _ROWS_A_SERIES * len(series) <= len(codes)
        if is_text and is_steady_set and not conflicts and np.mean(in_time[1:] != in_time[:-1]) > _ALTERNATING_SHARE:
            return column
        if conflicts > max(1, _MOST_REPEATED * rows.sum()):
            remaining[column] = _conflicts(seconds[rows] + codes / (1000 * len(cells.distinct)), values[rows])
    best = min(remaining, key=lambda column: (remaining[column], len(body[column.index].distinct)), default=None)
    return best if best and remaining[best] < 0.9 * conflicts else None


def _conflicts(seconds: Array, values: Array) -> int:
    """Return the number of rows that repeat a time with a different load."""
    order = np.lexsort((values, seconds))
    return int(((np.diff(seconds[order]) == 0) & (np.diff(values[order]) > 0)).sum())
