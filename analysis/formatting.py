"""Numbers as text, the same on pages, in notes and in reports."""

import math
from collections.abc import Iterable
from typing import SupportsInt

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST_PERCENTAGE = 1e-4


def number(value: float) -> str:
    """Three significant digits; larger whole numbers keep all of theirs."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.2e}".split("e")
    if not -3 <= int(exponent) < 9:
        return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return _grouped(f"{value:,.{max(0, 2 - int(exponent))}f}")


def count(value: SupportsInt, noun: str = "") -> str:
    """A whole number with its noun, in the plural where needed: `33 825 hours`."""
    return f"{_grouped(f'{int(value):,}')} {noun}{'s' if noun and int(value) != 1 else ''}".rstrip()


def probability(value: float) -> str:
    """A percentage, or a power of ten once a percentage would be hard to read."""
    if 0 < abs(value) < _SMALLEST_PERCENTAGE:
        return number(value)
    return f"{number(100 * value)} %"


def listing(items: Iterable[object]) -> str:
    """`a, b and c`."""
    *others, last = [str(item) for item in items] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _grouped(text: str) -> str:
    # A comma between thousands would read as a decimal mark to many of our users.
    return text.replace(",", "\N{NARROW NO-BREAK SPACE}" if len(text.lstrip("-")) > len("9,999") else "")
