"""This module decides which column plays which role, from its name, its unit and its values.

A reader declares its `Role`s and gets a `Match` for every role that a column plays. When the table does not settle a
role, `TableQuestionError` asks the user, and the reader is called again with the answer.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from statistics import median

import numpy as np
import pandas as pd

from analysis.formatting import listing
from analysis.tables.headers import distinct_headers
from analysis.tables.numbers import readings
from analysis.tables.questions import Answers, TableQuestionError, answer
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import conversion, hints_at_scale, is_unit

SAMPLE_ROWS = 80
_PREVIEW_VALUES = 4
_LONGEST_TITLE = 200
_FILLERS = frozenset({"num", "val", "des", "sap", "de", "do", "da", "of", "the", "no", "in", "em"})
# Outside brackets these letters are more often a phase or an axis than a unit.
_LETTERS = frozenset("acfkntv")


class Certainty(IntEnum):
    """How well a header names a role. A lower value is more certain."""

    EXACT = 0
    QUALIFIED = 1  # The other words of the header are among the role's qualifiers.
    REMARKED = 2  # The header is exact, apart from a remark in brackets.
    PARTIAL = 3  # The header has a name of the role among unknown words.
    UNIT_ONLY = 4


@dataclass(frozen=True)
class Role:
    """A role is something that a reader looks for in a table.

    `names` are separated by commas, with the likeliest first. `qualifiers` are words that may accompany a name, and a
    header with one of the `excluded` words never plays the role. A numeric role's values are converted to `unit`, and
    their median is expected to be at most `highest`.
    """

    key: str
    label: str
    names: str
    is_numeric: bool = False
    unit: str = ""
    qualifiers: str = ""
    excluded: str = ""
    highest: float = np.inf

    @cached_property
    def phrases(self) -> list[list[str]]:
        """The words of every name."""
        return [name.split() for name in self.names.split(",")]

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        """All the words that a header of this role is expected to use."""
        return frozenset(self.names.replace(",", " ").split() + self.qualifiers.split())


@dataclass(frozen=True, eq=False)
class Column:
    """This is a column's header, its cell in the row of units if there is one, and its first cells."""

    index: int
    title: str
    unit_cell: str = ""
    cells: Sequence[str] = ()

    @cached_property
    def words(self) -> list[str]:
        """The words of the header before any bracket."""
        return _words(re.sub(r"(?<=.)[(\[].*", "", self.title[:_LONGEST_TITLE]))

    @cached_property
    def remark(self) -> list[str]:
        """The words of the header from its first bracket on, followed by those in the row of units."""
        return _words(self.title[:_LONGEST_TITLE])[len(self.words) :] + _words(self.unit_cell)

    @cached_property
    def numbers(self) -> list[float]:
        """The first cells as numbers, with NaN for a cell that is not a number."""
        return [min(readings(cell).values(), key=abs, default=np.nan) for cell in self.cells]

    @property
    def holds_numbers(self) -> bool:
        """Whether most of the distinct first cells are numbers, so that a repeated status word counts only once."""
        filled = {cell for cell in self.cells if cell.strip("-–")}
        numeric = [cell for cell in filled if re.match(r"\W*[A-Za-z]?\W*\d", cell)]
        return 2 * len(numeric) >= len(filled)

    def unit_like(self, unit: str) -> str:
        """Return the unit that the column states for the same quantity as `unit`, or an empty string."""
        spelled = [word for word in reversed(self.words) if word not in _LETTERS]
        if re.search(r"[(\[]in[)\]]|\w in \(\)$", plain(f"{self.title} ({self.unit_cell})")):
            spelled.append("in")  # Anywhere else, this word is a filler.
        return next((word for word in (*self.remark, *spelled) if unit and conversion(word, unit)), "")


@dataclass(frozen=True, eq=False)
class Match:
    """A match is a column in a role. `unit` is empty if none is stated, and `rank` is the place of the name it uses."""

    role: Role
    column: Column
    certainty: Certainty
    unit: str = ""
    rank: int = 0

    @property
    def is_named(self) -> bool:
        """Whether the header names the role, with no unknown word outside brackets."""
        return self.certainty <= Certainty.REMARKED

    @property
    def factor(self) -> float:
        """The factor that converts the column's values to the role's unit."""
        convert = conversion(self.unit, self.role.unit) if self.unit else None
        return convert.factor if convert else 1.0

    @property
    def typical(self) -> float:
        """The median size of the first values in the role's unit, or 0 if there are none."""
        sizes = [abs(number) for number in self.column.numbers if not np.isnan(number)]
        return self.factor * median(sizes) if sizes else 0.0


def columns_under(sheet: Sheet, header: Row) -> tuple[list[Column], int]:
    """Return the columns under a header, and the last line before their data, which may be a row of units."""
    below = [row for row in sheet.head if row.line > header.line]
    units = Row(header.line, [])
    if below and _is_row_of_units(below[0], header):
        units = below.pop(0)
    columns = [
        Column(
            index,
            title,
            "" if units.cell(index) == header.cell(index) else units.cell(index),
            [row.cell(index) for row in below],
        )
        for index, title in enumerate(distinct_headers(header))
    ]
    return columns, units.line


def candidates(role: Role, columns: Iterable[Column]) -> list[Match]:
    """Return the columns that could play a role, the likeliest first."""
    matches = [match for column in columns if (match := _match(role, column))]
    return sorted(matches, key=_standing)


def assign(roles: Sequence[Role], columns: Sequence[Column], answers: Answers) -> dict[str, Match]:
    """Return the named column of every role that has one. An answer under a role's key gives that role's header.

    A column plays only the role that it names best. Two columns that name a role equally well, and hold different
    numbers, raise `TableQuestionError`.
    """
    named = {role.key: [match for match in candidates(role, columns) if match.is_named] for role in roles}
    best: dict[int, Certainty] = {}
    for match in (match for matches in named.values() for match in matches):
        best[match.column.index] = min(match.certainty, best.get(match.column.index, match.certainty))
    assigned = {}
    for role in roles:
        matches = [match for match in named[role.key] if match.certainty == best[match.column.index]]
        rivals = [match for match in matches if _standing(match) == _standing(matches[0])]
        if role.key in answers or any(_disagree(rivals[0], rival) for rival in rivals[1:]):
            assigned[role.key] = ask_column(role, columns, answers, [match.column for match in rivals])
        elif matches:
            assigned[role.key] = matches[0]
    return assigned


def ask_column(role: Role, columns: Sequence[Column], answers: Answers, likely: Sequence[Column]) -> Match:
    """Return the column that the user has chosen for a role, or ask for one of the `likely` columns."""
    for column in columns:
        if column.title == answers.get(role.key):
            return Match(role, column, Certainty.EXACT, column.unit_like(role.unit))
    offered = likely or columns
    titles = listing(f"'{column.title[:40]}'" for column in offered[:8])
    raise TableQuestionError(
        f"The table has several columns that could hold the {role.label.lower()}: {titles}. Choose one of them, or "
        "remove the others.",
        role.key,
        {column.title: column.title for column in offered},
    )


def unit_doubt(match: Match) -> str:
    """Return a sentence on why a column's unit cannot be taken as it stands, or an empty string."""
    title = match.column.title[:40]
    if match.unit:
        return ""
    if match.certainty == Certainty.REMARKED:
        return f"The column '{title}' states no unit that is recognised."
    if match.typical > match.role.highest:
        return f"The column '{title}' states no unit, and {match.typical:g} {match.role.unit} is unusually large."
    return ""


def with_asked_unit(match: Match, doubt: str, units: Sequence[str], answers: Answers) -> Match:
    """Return the match in the unit that the user has chosen among `units`, or ask for the unit."""
    question = f"{doubt} Choose the unit of that column, or add the unit to its header."
    return replace(match, unit=answer(answers, f"{match.role.key}_unit", question, {unit: unit for unit in units}))


def preview(matches: Iterable[Match]) -> pd.DataFrame:
    """Return a table of what was understood: every role with its column, its unit and its first values."""
    rows = [
        (
            match.role.label,
            match.column.title,
            _spelled(match.unit or match.role.unit),
            "; ".join(cell[:24] for cell in match.column.cells[:_PREVIEW_VALUES]),
        )
        for match in matches
    ]
    return pd.DataFrame(rows, columns=["Read as", "Column", "Unit", "First values"])


def columns_of_records(records: Sequence[Mapping[str, str]]) -> list[Column]:
    """Return the attributes of map features as the columns of a table."""
    titles = dict.fromkeys(title for record in records for title in record)
    first = records[:SAMPLE_ROWS]
    return [Column(index, title, "", [record.get(title, "") for record in first]) for index, title in enumerate(titles)]


def _match(role: Role, column: Column) -> Match | None:
    """Return how well a column fits a role, or None if its name, its unit or its values rule the role out."""
    unit = column.unit_like(role.unit)
    words = [word for word in column.words if word != unit or word in role.vocabulary]
    remark = [word for word in column.remark if word != unit]
    if not unit and role.vocabulary.isdisjoint(words + remark):
        return None
    if set(role.excluded.split()) & {*words, *remark}:
        return None
    if role.is_numeric and not unit and not column.holds_numbers:
        return None
    if role.unit and not unit and any(is_unit(word) and word not in _LETTERS for word in remark):
        return None
    if role.unit and hints_at_scale(f"{column.title} {column.unit_cell}"):
        unit = ""
        remark.append("scaled")
    every = words + remark
    if every in role.phrases:
        return Match(role, column, Certainty.EXACT, unit, role.phrases.index(every))
    rank = next((rank for rank, phrase in enumerate(role.phrases) if set(phrase) <= set(every)), None)
    if rank is not None and role.qualifiers and set(every) <= role.vocabulary:
        return Match(role, column, Certainty.QUALIFIED, unit, rank)
    if words in role.phrases:
        return Match(role, column, Certainty.REMARKED, unit, role.phrases.index(words))
    if rank is not None:
        is_known = role.qualifiers and words and set(words) <= role.vocabulary
        is_named = is_known and any(set(phrase) <= set(words) for phrase in role.phrases)
        return Match(role, column, Certainty.REMARKED if is_named else Certainty.PARTIAL, unit, rank)
    return Match(role, column, Certainty.UNIT_ONLY, unit) if unit else None


def _standing(match: Match) -> tuple[int, int]:
    """Return a key that sorts the likeliest match first. A remark in brackets does not lower a match's standing."""
    is_bare = match.certainty == Certainty.REMARKED and match.column.words in match.role.phrases
    return (Certainty.EXACT if is_bare else match.certainty), match.rank


def _disagree(one: Match, other: Match) -> bool:
    """Return whether two numeric columns hold different values, beyond the rounding of a conversion of units."""
    if not one.role.is_numeric:
        return False
    first = one.factor * np.array(one.column.numbers)
    second = other.factor * np.array(other.column.numbers)
    tolerance = 1e-6 if one.factor == other.factor else 0.02
    return bool((np.abs(first - second) > tolerance * np.abs(first)).any())


def _is_row_of_units(row: Row, header: Row) -> bool:
    """Return whether a row holds units and no number. A header that is merged over two rows is in both."""
    cells = [cell.strip("()[] ") for index, cell in enumerate(row.cells) if cell != header.cell(index)]
    words = {word for cell in cells for word in _words(cell) if word not in _LETTERS} if _is_brief(cells) else set()
    has_unit = any(is_unit(text) or text in ("dd", "dms") for text in (*cells, *words) if text != "-")
    return has_unit and not any(re.match(r"\W*\d+\b(?! ?[a-zA-Z°])", cell) for cell in cells)


def _is_brief(cells: Sequence[str]) -> bool:
    """Return whether the cells could all be units with a remark, such as `ft above ground`."""
    return all(len(cell.split()) <= 4 and not re.search(r"\d", cell) for cell in cells)


def _words(text: str) -> list[str]:
    """Return the words of a header without case, accents and fillers. `GroundLevel` counts as two words."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    spaced = re.sub(r"^['′]$|(?<=[(\[])['′](?=[)\]])", "ft", spaced)
    return [word for word in re.findall(r"[a-z0-9ω]+|%", plain(spaced)) if word not in _FILLERS]


def _spelled(unit: str) -> str:
    """Return an electrical unit in its usual capitals, and any other unit as it is."""
    usual = ("A", "kA", "MVA", "kVA", "MW", "kW", "Mvar", "kvar", "Ω")
    return next((spelling for spelling in usual if spelling.lower() == unit), unit)
