"""Numbers are written as text here, so that pages, notes and reports all show them alike."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self, SupportsInt

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DECIMALS = 6
_SMALLEST_PERCENTAGE = 1e-5
_SMALLEST_PLAIN = 1e-3
_LARGEST_PLAIN = 1e9
# A smaller risk comes from the far tail of a fitted distribution, so its digits mean nothing.
NEGLIGIBLE = 1e-9
BELOW_NEGLIGIBLE = "below 10⁻⁹"


@dataclass(frozen=True)
class Notation:
    """A way to write numbers that are read together: all as decimals, all as percentages or all as powers of ten.

    Every digit of the whole part is kept, as a distance along the line needs. With `rounds_thousands`, 1683.6 is
    written as 1680, which suits an estimate.
    """

    is_power: bool = False
    is_percentage: bool = False
    rounds_thousands: bool = False

    @classmethod
    def of(cls, values: Iterable[float], *, are_probabilities: bool = False) -> Self:
        """Return the notation that suits all these values. It uses powers of ten if decimals are hard to read."""
        sizes = [abs(float(value)) for value in values if value and math.isfinite(value)] or [1]
        if are_probabilities:
            return cls(min(sizes) < _SMALLEST_PERCENTAGE, min(sizes) >= _SMALLEST_PERCENTAGE)
        return cls((min(sizes) < _SMALLEST_PLAIN and max(sizes) < 1) or max(sizes) >= _LARGEST_PLAIN)

    def __call__(self, value: float) -> str:
        """Return the value as text, with a percent sign if it is written as a percentage."""
        if self.is_percentage:
            return f"{self.digits(value)} %"
        return self.digits(value)

    def digits(self, value: float, like: float | None = None) -> str:
        """Return the value to three significant digits, without a percent sign.

        With `like`, the value is a difference, and is written no more finely than the number `like` would be.
        """
        if math.isnan(value):
            return "–"
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        if like is not None:
            value = self.rounded(value, like)
        value = float(value)  # numpy's own scalars round and format many times slower.
        if value == 0:
            return "0"
        if self.is_power:
            if like is None and 0 < value < NEGLIGIBLE:
                return BELOW_NEGLIGIBLE
            mantissa = f"{value:.2e}".partition("e")[0]
            return f"{mantissa}×{power_of_ten(_exponent(value))}"
        decimals = self._decimals(max(abs(value), abs(like or 0)))
        shown = round(self._scaled(value), decimals)
        places = max(decimals, 0)
        if shown == 0:
            return f"<{10.0**-decimals:.{places}f}" if value > 0 else "0"
        return _grouped(f"{shown:,.{places}f}")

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
        """Return the decimal places that give three significant digits. A result of -1 means rounding to tens."""
        decimals = min(2 - _exponent(self._scaled(value)), _MOST_DECIMALS)
        if self.rounds_thousands:
            return decimals
        return max(0, decimals)


def power_of_ten(exponent: int) -> str:
    """Return a power of ten as text, such as "10⁻⁶"."""
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def number(value: float) -> str:
    """Return a number as text, to three significant digits or with all the digits of its whole part."""
    return Notation.of([value])(value)


def rating(value: float) -> str:
    """Return a calculated current or power as text. Rounding it to tens could overstate what a line may carry."""
    return Notation()(value)


def count(value: SupportsInt, noun: str = "") -> str:
    """Return a whole number with its noun, in the plural where needed, such as "33 825 hours"."""
    digits = _grouped(f"{int(value):,}")
    if noun and int(value) != 1:
        return f"{digits} {noun}s"
    return f"{digits} {noun}".rstrip()


def probability(value: float) -> str:
    """Return a probability as a percentage, or as a power of ten if it is very small."""
    return Notation.of([value], are_probabilities=True)(value)


def probability_range(low: float, high: float) -> str:
    """Return two probabilities in one notation, such as "0.164 to 2.67 %"."""
    if 0 < high < NEGLIGIBLE:
        return BELOW_NEGLIGIBLE
    notation = Notation.of([high], are_probabilities=True)
    return f"{notation.digits(low)} to {notation(high)}"


def listing(items: Iterable[object]) -> str:
    """Return the items as a list in words, such as "a, b and c"."""
    *others, last = [str(item) for item in items] or [""]
    if not others:
        return last
    return f"{', '.join(others)} and {last}"


def _exponent(value: float) -> int:
    """Return the power of ten of the value, after rounding it to three significant digits."""
    return int(f"{value:.2e}".partition("e")[2])


def _grouped(text: str) -> str:
    """Replace the commas between thousands with narrow spaces, or remove the comma from a four-digit number."""
    # A comma between thousands would read as a decimal mark to many of our users.
    return text.replace(",", "\N{NARROW NO-BREAK SPACE}" if len(text.lstrip("-")) > len("9,999") else "")


def with_units_attached(text: str) -> str:
    """Return the text with a no-break space before each common unit, so that a number and its unit share a line."""
    return re.sub(r"(?<=\d) (?=%|°C|(?:A|MVA|kV|kN|m)\b)", "\N{NO-BREAK SPACE}", text)
