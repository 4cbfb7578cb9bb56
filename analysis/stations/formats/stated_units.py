"""This module finds the unit that a column states in its header, in a row of units or in a legend.

A unit that is only partly recognised is never used without asking.
"""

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
    """This is what a table states about one column's unit.

    `text` is empty if no unit is stated. `part` is a suitable unit found within text that is not fully recognised.
    `is_of_another_kind` means that the unit measures another quantity, such as °C for a wind speed.
    """

    text: str = ""
    part: str = ""
    is_of_another_kind: bool = False


def stated_unit(role: str, header: str, cell: str = "", legend: str = "") -> Stated:
    """Return the unit that a column's header, its `cell` in a row of units, or its legend states for `role`."""
    if role == THUNDER:
        return Stated()
    in_header = _in_text(role, header)
    in_legend = _in_text(role, legend)
    if plain(cell) not in ("", "-", "unitless", "none"):
        in_cell = _in_piece(role, plain(cell)) or in_header
        stated = Stated(
            in_cell.text, in_cell.part or in_header.part or _fitting(role, in_header), in_cell.is_of_another_kind
        )
        is_scaled = hints_at_scale(header) and not hints_at_scale(stated.text)
        if is_scaled:
            return Stated(plain(header), stated.text)
        return stated
    if not in_header.text or (hints_at_scale(legend) and in_legend.text):
        return in_legend
    return in_header


def _fitting(role: str, stated: Stated) -> str:
    """Return the stated unit if it can be converted for the variable `role`, or else an empty string."""
    return stated.text if stated.text and to_record_unit(role, stated.text) else ""


def _in_text(role: str, text: str) -> Stated:
    """Find the unit of the variable `role` in a header or a legend, looking in brackets first.

    If the text also hints at a multiplier, the whole text is returned as the unit, so that the user is asked.
    """
    brackets = [stated for piece in _BRACKET.findall(plain(text)) if (stated := _in_piece(role, piece.strip()))]
    outside = _BRACKET.sub(" ", text)
    in_words = _in_words(role, plain(outside)) or _in_words(role, plain(spaced(outside)))
    unit = next((stated.text for stated in brackets if _fitting(role, stated)), "")
    if not unit and (
        partial := next((bracket for bracket in brackets if bracket.part or bracket.is_of_another_kind), None)
    ):
        return partial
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
    """Interpret text that is set apart as a unit would be. Return None if it names no unit, as in `mean, 10 m`."""
    piece = re.sub(r"^(in|em) (?=\S)(?!hg)", "", piece)
    words = _words(piece)
    rest = " ".join(word for word in words if word not in HARMLESS or is_unit(word))
    bare = " ".join(word for word in words if word not in HARMLESS)
    if unit := next((text for text in (piece, rest, bare) if text and to_record_unit(role, text)), ""):
        return Stated(unit)
    if not rest or "s/n" in words or "s/n:" in words:  # A serial number.
        return None
    # `Temperature (degrees)` is only vague, and INMET labels a direction m/s.
    mistaken_unit = {AIR: "°", DIRECTION: "m/s"}.get(role)
    is_mislabelled = mistaken_unit and conversion(rest, mistaken_unit)
    return Stated(piece, _in_words(role, piece), is_unit(rest) and not is_mislabelled)


def _in_words(role: str, text: str) -> str:
    """Return the longest run of words that is a unit of the variable, as in `wind_m_s`, or an empty string."""
    words = _words(text.replace("°", " °").replace("%", " %"))[:60]
    for length in range(_LONGEST_UNIT, 0, -1):
        for start in range(len(words) - length + 1):
            run = words[start : start + length]
            for unit in (" ".join(run), f"{' '.join(run[:-1])}/{run[-1]}"):
                if to_record_unit(role, unit):
                    return unit
    return ""


def _words(text: str) -> list[str]:
    """Split text into words, leaving out heights and periods such as `10 m` or `15 min`."""
    return [word for word in re.split(r"[\s;()]+|,(?!\d)", _HEIGHT_OR_PERIOD.sub(" ", text)) if word.strip(".:-")]


def is_same_unit(role: str, unit: str, other: str) -> bool:
    """Return whether two spellings are the same valid unit for the variable `role`."""
    first, second = (to_record_unit(role, text, 60) if text else None for text in (unit, other))
    return bool(first and second and np.allclose([first.factor, first.shift], [second.factor, second.shift], atol=0))


def offered_unit(role: str, unit: str) -> str:
    """Return this unit as it is spelled in the list of units offered to the user, or an empty string."""
    return next((offered for offered in MEASURED[role].units if is_same_unit(role, offered, unit)), "")
