"""Numbers as people write them: with a decimal comma or point, and with or without thousands marks."""

import re
from collections.abc import Callable, Iterable

from analysis.errors import InputError

WRITTEN_WITH = {
    mark: re.compile(rf"[+-]?((\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d{{1,3}})?")
    for mark, other in (".,", ",.")
}
_THOUSANDS_SPACE = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that it allows. `1,200` allows both; `2,5` only the comma."""
    compact = _THOUSANDS_SPACE.sub("", text.strip()).replace("\N{MINUS SIGN}", "-")
    return {
        mark: float(compact.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, pattern in WRITTEN_WITH.items()
        if pattern.fullmatch(compact)
    }


def parse_number(text: str, plausible: Callable[[float], bool] = lambda _: True) -> float:
    """One number by itself. Where it could be read two ways, only one of them may be `plausible`."""
    values = sorted(set(readings(text).values()))
    if not values:
        raise InputError(f"'{text[:40]}' is not a number. Write it like 2.5 or 2,5.")
    candidates = [value for value in values if plausible(value)] or values[:1]
    if len(candidates) > 1:
        small, large = candidates
        raise InputError(f"'{text}' could mean {small:g} or {large:g}. Write {small:.4f} or {large:.0f}.")
    return candidates[0]


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells show, or None if they show both or neither."""
    marks = {next(iter(found)) for cell in set(cells) if len(found := readings(cell)) == 1}
    return marks.pop() if len(marks) == 1 else None


def unambiguous(text: str) -> str:
    """`1.234`, written with a decimal point, as `1.2340`, which nobody reads as thousands."""
    return text + "0" if len(set(readings(text).values())) > 1 else text
