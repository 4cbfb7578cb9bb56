"""What every study's result has in common, so that pages, comparisons and reports treat all studies alike."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Protocol

import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.notes import Note

FigureKind = Literal["quantity", "share", "probability", "rate"]


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value, with its 95 % confidence interval from `low` to `high` if it has one.

    Estimates with the same non-empty `draws` come from the same resamples, so their replicates pair up. The interval
    leaves out a share `tail` of the replicates on each side.
    """

    value: float
    low: float | None = None
    high: float | None = None
    replicates: Array | None = field(default=None, repr=False)
    draws: str = field(default="", repr=False)
    tail: float = field(default=0.025, repr=False)


@dataclass(frozen=True, eq=False)
class KeyFigure:
    """One number that a planner reads from a study.

    `key` identifies the figure, and `label` is only for display. `detail` holds what varies between alternatives,
    such as "at 540 A". The unit of a quantity follows its number, as in "540 A". The unit of a share, a probability
    or a rate is a phrase, such as "of hours" or "per year". `beside` holds other values that share its notation.
    """

    key: str
    label: str
    estimate: Estimate
    unit: str = ""
    detail: str = ""
    kind: FigureKind = "quantity"
    better: Literal["lower", "higher", "neither"] = "lower"
    beside: tuple[float, ...] = ()

    @property
    def is_probability(self) -> bool:
        """Whether the value is a fraction, which screens show as a percentage."""
        return self.kind in ("share", "probability")

    @property
    def notation(self) -> formatting.Notation:
        """The one notation for the value, its confidence interval, its target and the values beside it."""
        values = [self.estimate.value or self.estimate.high or 0, *self.beside]
        least = min((abs(value) for value in values if value), default=0)
        notation = formatting.Notation.of([least], are_probabilities=self.is_probability)
        return replace(notation, rounds_thousands=self.unit not in ("A", "MVA"))  # See formatting.rating.

    def format(self, value: float) -> str:
        """Return a value of this kind as text, with its unit unless that is a phrase such as "per year"."""
        return self.notation(value) + self.unit_suffix

    def with_unit(self, value: float) -> str:
        """Return a value of this kind as text, always with its unit."""
        return f"{self.format(value)} {self._unit_phrase}".rstrip()

    @property
    def text(self) -> str:
        """The figure's value with its unit."""
        return self.with_unit(self.estimate.value)

    @property
    def meaning(self) -> str:
        """The words that `format` leaves out, such as "of hours at 540 A"."""
        return f"{self._unit_phrase} {self.detail}".strip()

    @property
    def heading(self) -> str:
        """The label and the unit, for an axis or a column."""
        if self.kind == "share":
            return f"{self.label} (share {self.unit})"
        if self.unit:
            return f"{self.label} ({self.unit})"
        return self.label

    @property
    def band(self) -> str:
        """The 95 % confidence interval, such as "7.01 to 8.32 %", or an empty string if there is none."""
        if self.estimate.low is None or self.estimate.high is None:
            return ""
        if self.estimate.low == self.estimate.high and self.kind == "quantity":
            return ""  # A fixed limit, such as the terminal equipment, sets the value.
        if 0 < self.estimate.high < formatting.NEGLIGIBLE:
            return self.format(self.estimate.high)
        return f"{self.notation.digits(self.estimate.low)} to {self.format(self.estimate.high)}"

    @property
    def unit_suffix(self) -> str:
        """The text that directly follows a number: the unit of a quantity, or nothing."""
        if self.kind != "quantity" or not self.unit:
            return ""
        if self.unit == "°":
            return self.unit
        return f" {self.unit}"

    @property
    def _unit_phrase(self) -> str:
        if self.kind == "quantity":
            return ""
        return self.unit


@dataclass(frozen=True, eq=False)
class Curve:
    """A study's main curve, of a few hundred points at most.

    The titles include the units. Probabilities and rates are drawn on a logarithmic axis.
    """

    x: Array
    y: Array
    x_title: str
    y_title: str
    low: Array | None = None
    high: Array | None = None
    is_probability: bool = True
    is_rate: bool = False

    def table(self) -> pd.DataFrame:
        """Return the curve's points, with their confidence limits if there are any. Programs read the columns."""
        columns: dict[str, Array | None] = {self.x_title: self.x, self.y_title: self.y}
        if self.low is not None:
            columns["95 % band, low"] = self.low
            columns["95 % band, high"] = self.high
        return pd.DataFrame(columns)


@dataclass(frozen=True, eq=False)
class Table:
    """A table of results. `key` identifies it, and `label` is only for display.

    A table that is slow to calculate is given as a function, which is called when the rows are first read.
    """

    key: str
    label: str
    source: pd.DataFrame | Callable[[], pd.DataFrame]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The table's contents. The names of its columns are stable, because programs read them."""
        if isinstance(self.source, pd.DataFrame):
            return self.source
        return self.source()


@dataclass(frozen=True, eq=False)
class Summary:
    """A study's answer. A curve that is slow to calculate is given as a function.

    `repeats` holds the keys of the figures that add nothing to the others in this result. `leading` holds the keys
    of the figures that a page shows first, because the order of `figures` is fixed for the programs that read them.
    """

    sentence: str
    figures: tuple[KeyFigure, ...]
    curve_source: Curve | Callable[[], Curve]
    tables: tuple[Table, ...] = ()
    repeats: frozenset[str] = frozenset()
    leading: tuple[str, ...] = ()
    # Figures that could not be calculated. Screens leave them out, and programs find them by name with a value of NaN.
    blank: tuple[KeyFigure, ...] = ()

    @property
    def cards(self) -> tuple[KeyFigure, ...]:
        """The figures that a page shows."""
        shown = (figure for figure in self.figures if figure.key not in self.repeats)
        return tuple(sorted(shown, key=lambda figure: figure.key not in self.leading))

    @cached_property
    def curve(self) -> Curve:
        """The study's main curve."""
        if isinstance(self.curve_source, Curve):
            return self.curve_source
        return self.curve_source()

    @property
    def headline(self) -> KeyFigure:
        """The first figure."""
        return self.figures[0]

    def figure(self, key: str) -> KeyFigure | None:
        """Return the figure with this key, or None if the inputs do not allow it."""
        return find_figure(key, self.figures)

    def table(self, key: str) -> pd.DataFrame:
        """Return the rows of the table with this key."""
        return {table.key: table for table in self.tables}[key].rows

    def tables_by_label(self) -> dict[str, pd.DataFrame]:
        """Return every table under its label, as the sheets of a download."""
        return {table.label: table.rows for table in self.tables}


def labelled(rows: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """Return the table with the words that screens and the report show in place of its released names.

    `labels` maps the name of a column, or the text of a cell, to its label. Programs still read the names.
    """
    rows.attrs["labels"] = {**rows.attrs.get("labels", {}), **labels}
    return rows


def find_figure(key: str, figures: Iterable[KeyFigure]) -> KeyFigure | None:
    """Return the figure with this key, or None if there is none."""
    return next((figure for figure in figures if figure.key == key), None)


class StudyResult(Protocol):
    """The part of a result that every study provides."""

    @property
    def summary(self) -> Summary:
        """The answer in a sentence, with its figures, its curve and its tables."""

    @property
    def notes(self) -> tuple[Note, ...]:
        """What was assumed, left out, extrapolated or did not converge."""
