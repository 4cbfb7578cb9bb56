"""Numbers as text, the same on pages, in notes and in reports."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self, SupportsInt

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DECIMALS = 6
_SMALLEST_PERCENTAGE, _SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-5, 1e-3, 1e9


@dataclass(frozen=True)
class Notation:
    """How numbers that are read together are written: all as decimals, percentages or powers of ten."""

    is_power: bool = False
    is_percentage: bool = False

    @classmethod
    def of(cls, values: Iterable[float], *, are_probabilities: bool = False) -> Self:
        """Powers of ten once decimals would be hard to read. Beside whole numbers, a tiny one is just tiny."""
        sizes = [abs(float(value)) for value in values if value and math.isfinite(value)] or [1]
        if are_probabilities:
            return cls(min(sizes) < _SMALLEST_PERCENTAGE, min(sizes) >= _SMALLEST_PERCENTAGE)
        return cls((min(sizes) < _SMALLEST_PLAIN and max(sizes) < 1) or max(sizes) >= _LARGEST_PLAIN)

    def __call__(self, value: float) -> str:
        return self.digits(value) + " %" * self.is_percentage

    def digits(self, value: float, like: float | None = None) -> str:
        """Three significant digits, or all of a whole number. With `like`, no finer than that one's digits."""
        if not math.isfinite(value):
            return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
        if like is not None:
            value = self.rounded(value, like)
        value = float(value)  # numpy's own scalars round and format many times slower.
        if value == 0:
            return "0"
        if self.is_power:
            return f"{f'{value:.2e}'.partition('e')[0]}×10{str(_exponent(value)).translate(_SUPERSCRIPTS)}"
        decimals, shown = self._decimals(max(abs(value), abs(like or 0))), self._scaled(value)
        if not round(shown, decimals):
            return f"<{10.0**-decimals:.{decimals}f}" if shown > 0 else "0"
        return _grouped(f"{shown:,.{decimals}f}")

    def rounded(self, value: float, like: float) -> float:
        """Return the value rounded to the last digit with which the number `like` is written."""
        if not math.isfinite(value):
            return value
        if self.is_power:
            return round(value, 2 - _exponent(like))
        if self.is_percentage:
            return round(value, self._decimals(like) + 2)
        return round(value, self._decimals(like))

    def _scaled(self, value: float) -> float:
        return 100 * value if self.is_percentage else value

    def _decimals(self, value: float) -> int:
        return min(max(0, 2 - _exponent(self._scaled(value))), _MOST_DECIMALS)


def number(value: float) -> str:
    return Notation.of([value])(value)


def count(value: SupportsInt, noun: str = "") -> str:
    """A whole number with its noun, in the plural where needed: `33 825 hours`."""
    return f"{_grouped(f'{int(value):,}')} {noun}{'s' if noun and int(value) != 1 else ''}".rstrip()


def probability(value: float) -> str:
    """A percentage, or a power of ten once a percentage would be hard to read."""
    return Notation.of([value], are_probabilities=True)(value)


def probability_range(low: float, high: float) -> str:
    notation = Notation.of([high], are_probabilities=True)
    return f"{notation.digits(low)} to {notation(high)}"


def listing(items: Iterable[object]) -> str:
    """`a, b and c`."""
    *others, last = [str(item) for item in items] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _exponent(value: float) -> int:
    return int(f"{value:.2e}".partition("e")[2])


def _grouped(text: str) -> str:
    # A comma between thousands would read as a decimal mark to many of our users.
    return text.replace(",", "\N{NARROW NO-BREAK SPACE}" if len(text.lstrip("-")) > len("9,999") else "")
