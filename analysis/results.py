"""What every study's result has in common, so that pages, comparisons and reports treat all studies alike."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

import pandas as pd

from analysis import formatting
from analysis.arrays import Array


class Caution(str):
    """A note that could change a decision, so it is shown beside the answer."""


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

    def format(self, value: float) -> str:
        """A value of this kind, with the unit unless it is a probability's."""
        if self.is_probability:
            return formatting.probability(value)
        return f"{formatting.number(value)} {self.unit}".rstrip()

    @property
    def text(self) -> str:
        """The value and its whole unit."""
        shown = self.format(self.estimate.value)
        return f"{shown} {self.unit}".rstrip() if self.is_probability else shown

    @property
    def band(self) -> str:
        """`7.01 to 8.32 %`, or nothing."""
        if self.estimate.low is None or self.estimate.high is None:
            return ""
        low, high = self.format(self.estimate.low), self.format(self.estimate.high)
        unit = " %" if self.is_probability else f" {self.unit}"
        return f"{low.removesuffix(unit) if high.endswith(unit) else low} to {high}"


@dataclass(frozen=True, eq=False)
class Curve:
    """A study's main curve, a few hundred points at most. Titles carry the units."""

    x: Array
    y: Array
    x_title: str
    y_title: str
    low: Array | None = None
    high: Array | None = None
    is_probability: bool = True

    def table(self) -> pd.DataFrame:
        band = {} if self.low is None else {"95 % band, low": self.low, "95 % band, high": self.high}
        return pd.DataFrame({self.x_title: self.x, self.y_title: self.y, **band})


@dataclass(frozen=True, eq=False)
class Summary:
    """A study's answer. The first figure is its headline; `example_data` names what is not the user's own."""

    sentence: str
    figures: tuple[KeyFigure, ...]
    curve: Curve
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    example_data: tuple[str, ...] = ()

    @property
    def headline(self) -> KeyFigure:
        return self.figures[0]


class StudyResult(Protocol):
    @property
    def summary(self) -> Summary: ...

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, left out, extrapolated or did not converge."""
