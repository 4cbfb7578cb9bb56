"""The unit that a column states: in its header, in a row of units or in a legend. Part of a unit is no unit."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.stations.formats.layout import to_record_unit
from analysis.stations.formats.vocabulary import HARMLESS, spaced
from analysis.stations.variables import AIR, DIRECTION, MEASURED, THUNDER
from analysis.tables.text import plain
from analysis.tables.units import conversion, hints_at_scale, is_unit

_BRACKET = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")
_HEIGHT_OR_PERIOD = re.compile(
    r"@? ?(?<![\d.,])(?!0[.,]0*1)\d+(?:[.,]\d+)?[ -]?(?:m|meters?|metres?|metros?|ft|min\w*|h|hours?)\b(?! ?/)"
)
_LONGEST_UNIT = 5  # Words, as in `tenths of a degree Celsius`.


@dataclass(frozen=True)
class Stated:
    """`text` is empty if no unit is stated. `part` is a unit that fits, within text that is not wholly understood."""

    text: str = ""
    part: str = ""
    is_of_another_kind: bool = False


def stated_unit(role: str, header: str, cell: str = "", legend: str = "") -> Stated:
    """`cell` is the column's in a row of units."""
    if role == THUNDER:
        return Stated()
    named, explained = _in_text(role, header), _in_text(role, legend)
    if plain(cell) not in ("", "-", "unitless", "none"):
        below = _in_piece(role, plain(cell)) or named
        stated = Stated(below.text, below.part or named.part or _fitting(role, named), below.is_of_another_kind)
        is_scaled = hints_at_scale(header) and not hints_at_scale(stated.text)
        return Stated(plain(header), stated.text) if is_scaled else stated
    return explained if not named.text or (hints_at_scale(legend) and explained.text) else named


def _fitting(role: str, stated: Stated) -> str:
    return stated.text if stated.text and to_record_unit(role, stated.text) else ""


def _in_text(role: str, text: str) -> Stated:
    brackets = [found for piece in _BRACKET.findall(plain(text)) if (found := _in_piece(role, piece.strip()))]
    outside = _BRACKET.sub(" ", text)
    in_words = _in_words(role, plain(outside)) or _in_words(role, plain(spaced(outside)))
    unit = next((found.text for found in brackets if _fitting(role, found)), "")
    if not unit and (partly := next((one for one in brackets if one.part or one.is_of_another_kind), None)):
        return partly
    if unit := unit or in_words:
        is_scaled = hints_at_scale(_HEIGHT_OR_PERIOD.sub(" ", plain(text))) and not hints_at_scale(unit)
        return Stated(plain(text), unit) if is_scaled else Stated(unit)
    if brackets:
        return brackets[-1]
    # `Wind run - mi`, `Wind chill °F`
    if (ending := re.search(r"(?: - |, | (?=[°%]))(\S+)$", plain(outside))) and is_unit(ending[1]):
        return _in_piece(role, ending[1]) or Stated()
    if hints_at_scale(_HEIGHT_OR_PERIOD.sub(" ", plain(text))):
        return Stated(plain(text))
    return Stated(next((word for word in _words(plain(outside))[1:] if "/" in word), ""))  # `Gust cm/s`


def _in_piece(role: str, piece: str) -> Stated | None:
    """Text that is set apart, as a unit is. None if it says only harmless things, such as `mean, 10 m`."""
    piece = re.sub(r"^(in|em) (?=\S)(?!hg)", "", piece)
    words = _words(piece)
    rest = " ".join(word for word in words if word not in HARMLESS or is_unit(word))
    bare = " ".join(word for word in words if word not in HARMLESS)
    if unit := next((text for text in (piece, rest, bare) if text and to_record_unit(role, text)), ""):
        return Stated(unit)
    if not rest or "s/n" in words or "s/n:" in words:  # A serial number.
        return None
    # `Temperature (degrees)` is only vague, and INMET labels a direction m/s.
    is_slip = conversion(rest, "°") if role == AIR else role == DIRECTION and conversion(rest, "m/s")
    return Stated(piece, _in_words(role, piece), is_unit(rest) and not is_slip)


def _in_words(role: str, text: str) -> str:
    """The longest run of words that is a unit for the role, as in `WS_mph_Avg` or `wind_m_s`."""
    words = _words(text.replace("°", " °").replace("%", " %"))[:60]
    for length in range(_LONGEST_UNIT, 0, -1):
        for start in range(len(words) - length + 1):
            run = words[start : start + length]
            for unit in (" ".join(run), f"{' '.join(run[:-1])}/{run[-1]}"):
                if to_record_unit(role, unit):
                    return unit
    return ""


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[\s;()]+|,(?!\d)", _HEIGHT_OR_PERIOD.sub(" ", text)) if word.strip(".:-")]


def is_same_unit(role: str, unit: str, other: str) -> bool:
    one, two = (to_record_unit(role, text, 60) if text else None for text in (unit, other))
    return bool(one and two and np.allclose([one.factor, one.shift], [two.factor, two.shift], atol=0))


def offered_unit(role: str, unit: str) -> str:
    """The spelling that the user is offered for this unit."""
    return next((offered for offered in MEASURED[role].units if is_same_unit(role, offered, unit)), "")
