"""Numbers are read as people write them, with a decimal comma or point and optional thousands separators."""

import re
from collections.abc import Callable, Iterable

from analysis.errors import InputError

WRITTEN_WITH = {
    mark: re.compile(rf"[+-]?((\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d{{1,3}})?")
    for mark, other in (".,", ",.")
}
_THOUSANDS_SPACE = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def readings(text: str) -> dict[str, float]:
    """Return the text's value under each decimal mark that fits it.

    `1,200` fits both marks, and `2,5` fits only the comma.
    """
    compact = _THOUSANDS_SPACE.sub("", text.strip()).replace("\N{MINUS SIGN}", "-")
    return {
        mark: float(compact.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, pattern in WRITTEN_WITH.items()
        if pattern.fullmatch(compact)
    }


def parse_number(text: str, plausible: Callable[[float], bool] = lambda _: True) -> float:
    """Return the number in this text. If it can be read in two ways, only one of them may be `plausible`."""
    values = sorted(set(readings(text).values()))
    if not values:
        raise InputError(f"'{text[:40]}' is not a number. Write it like 2.5 or 2,5.")
    candidates = [value for value in values if plausible(value)] or values[:1]
    if len(candidates) > 1:
        small, large = candidates
        raise InputError(f"'{text}' could mean {small:g} or {large:g}. Write {small:.4f} or {large:.0f}.")
    return candidates[0]


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that these cells use, or None if they show both marks or neither."""
    marks = {next(iter(by_mark)) for cell in set(cells) if len(by_mark := readings(cell)) == 1}
    return marks.pop() if len(marks) == 1 else None


def unambiguous(text: str) -> str:
    """Add a zero to a number such as `1.234`, so that its decimal point cannot be read as a thousands separator."""
    return text + "0" if len(set(readings(text).values())) > 1 else text
