"""What every study's result has in common, so that pages, comparisons and reports treat all studies alike."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Protocol

import pandas as pd

from analysis import formatting
from analysis.arrays import Array


class Caution(str):
    """A note that could change a decision, so it is shown beside the answer."""


class Breach(Caution):
    """A limit that is already passed. The study is not met, whatever its risk."""


class FarWeather(Caution):
    """A station is so far away that a verdict on it has to say so."""


class Indicative(Caution):
    """Why a result does not rest on the user's own facts alone. Such a result is not judged."""


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value, with its 95 % band where it has one.

    Estimates with the same non-empty `draws` come from the same resamples, so their replicates pair up. The band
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
    """One number that a planner reads off a study.

    `name` is the same in every scenario; `detail` holds what varies ("at 540 A"). A probability's `unit` says per
    what: "of hours", "per year".
    """

    name: str
    estimate: Estimate
    unit: str = ""
    detail: str = ""
    is_probability: bool = False
    better: Literal["lower", "higher", "neither"] = "lower"
    beside: tuple[float, ...] = ()

    @property
    def notation(self) -> formatting.Notation:
        """One for the value, its band and its target, and for the values that it stands `beside` in a table."""
        values = [self.estimate.value or self.estimate.high or 0, *self.beside]
        least = min((abs(value) for value in values if value), default=0)
        return formatting.Notation.of([least], are_probabilities=self.is_probability)

    def format(self, value: float) -> str:
        """A value of this kind, with its unit unless that is a phrase such as "per year"."""
        return self.notation(value) + self._suffix

    def with_unit(self, value: float) -> str:
        return f"{self.format(value)} {self._phrase}".rstrip()

    @property
    def text(self) -> str:
        return self.with_unit(self.estimate.value)

    @property
    def meaning(self) -> str:
        """What `format` leaves out: `of hours at 540 A`."""
        return f"{self._phrase} {self.detail}".strip()

    @property
    def heading(self) -> str:
        """For an axis or a column."""
        unit = f"share {self.unit}" if self.unit.startswith("of ") else self.unit
        return f"{self.name} ({unit})" if unit else self.name

    @property
    def band(self) -> str:
        """`7.01 to 8.32 %`, or nothing."""
        if self.estimate.low is None or self.estimate.high is None:
            return ""
        return f"{self.notation.digits(self.estimate.low)} to {self.format(self.estimate.high)}"

    @property
    def _phrase(self) -> str:
        return self.unit if self.is_probability or self.unit.startswith(("per ", "of ")) else ""

    @property
    def _suffix(self) -> str:
        return "" if self._phrase or not self.unit else "°" if self.unit == "°" else f" {self.unit}"


@dataclass(frozen=True, eq=False)
class Curve:
    """A study's main curve, a few hundred points at most. Titles carry the units. Probabilities and rates
    are drawn on a log axis.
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
        band = {} if self.low is None else {"95 % band, low": self.low, "95 % band, high": self.high}
        return pd.DataFrame({self.x_title: self.x, self.y_title: self.y, **band})


class Tables(Mapping[str, pd.DataFrame]):
    """A table that is slow to make is given as a function, and made when it is first read."""

    def __init__(self, sources: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]]) -> None:
        self._sources = dict(sources)

    def __getitem__(self, name: str) -> pd.DataFrame:
        if not isinstance(table := self._sources[name], pd.DataFrame):
            table = self._sources[name] = table()
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)


@dataclass(frozen=True, eq=False)
class Summary:
    """A study's answer. The first figure is its headline. A curve that is slow to find is given as a function."""

    sentence: str
    figures: tuple[KeyFigure, ...]
    curve_source: Curve | Callable[[], Curve]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    repeats: frozenset[str] = frozenset()

    @property
    def cards(self) -> tuple[KeyFigure, ...]:
        """The figures to read: `repeats` name those that add nothing to the others."""
        return tuple(figure for figure in self.figures if figure.name not in self.repeats)

    @cached_property
    def curve(self) -> Curve:
        return self.curve_source if isinstance(self.curve_source, Curve) else self.curve_source()

    @property
    def headline(self) -> KeyFigure:
        return self.figures[0]

    def figure(self, name: str) -> KeyFigure | None:
        return next((figure for figure in self.figures if figure.name == name), None)


class StudyResult(Protocol):
    @property
    def summary(self) -> Summary: ...

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, left out, extrapolated or did not converge."""
