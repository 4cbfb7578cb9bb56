"""This module reads the two substations in a line's name, and compares substation names that are abbreviated."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import IntEnum
from functools import lru_cache

from analysis.tables.text import plain

_FILLERS = frozenset(("de", "da", "do", "das", "dos", "se"))
_POWER_PLANT = frozenset(("u", "us", "usina", "uhe", "ute", "pch", "eol", "ufv"))
_ABBREVIATIONS = {"conversora": "cv"}
_ROMAN = {
    numeral: str(number)
    for number, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"), start=1)
}
_LEAST_SIMILARITY = 0.85
_PREFIX = re.compile(r"^(lt|ld|ldat|rl|cc|linha( de transmissao)?)\b[ .-]*")
_VOLTAGE = re.compile(r"±? ?\b(\d{2,4}) ?kv\b")
_CIRCUIT = re.compile(r"[ ,(-]+(?:c|circ\.?|circuito)[ -]?(\d{1,2})\b.*$")
_SEPARATORS = (r"\s*/\s*", r"\s+[-–—]\s+", r"\s*[-–—]\s*", r"\s+x\s+")


class Likeness(IntEnum):
    """How closely two substation names agree. A higher value is a closer agreement."""

    DIFFERENT = 0
    SIMILAR = 1  # The spelling differs, or one name lacks a word or a number.
    BUT_FOR_PLANT = 2  # Only one name marks the substation as a power plant's.
    SAME = 3  # The names are equal, or one abbreviates the other word by word.


@dataclass(frozen=True)
class Substation:
    """A substation's name, split into its words and the number or letter that follows them, as in Gravataí 2."""

    words: tuple[str, ...]
    number: str
    is_plant: bool


@dataclass(frozen=True)
class LineName:
    """What a name such as "LT 230 kV Bagé 2 - Candiota 2, C1" states. `ends` is empty unless it names two."""

    ends: tuple[Substation, ...]
    voltage_kv: float | None
    circuit: int | None


def substation(name: str) -> Substation:
    """Return a substation's name in the form in which names are compared."""
    words = [_ABBREVIATIONS.get(word, word) for word in re.findall(r"[a-z]+|\d+", plain(name)) if word not in _FILLERS]
    is_plant = len(words) > 1 and words[0] in _POWER_PLANT
    if is_plant:
        del words[0]
    number = ""
    if len(words) > 1 and (words[-1].isdigit() or words[-1] in _ROMAN or words[-1] in ("a", "b", "c")):
        last = words.pop()
        number = _ROMAN.get(last, last.lstrip("0"))
    return Substation(tuple(words), number, is_plant)


def line_name(name: str) -> LineName:
    """Return the substations, the voltage and the circuit that a line's name states."""
    text = _PREFIX.sub("", plain(name))
    voltage = _VOLTAGE.search(text)
    text = _VOLTAGE.sub("", text).strip(" ,-")
    circuit = _CIRCUIT.search(text)
    text = re.sub(r"\(.*?\)", "", _CIRCUIT.sub("", text))
    ends: tuple[Substation, ...] = ()
    for separator in _SEPARATORS:
        if len(parts := re.split(separator, text)) == 2:
            ends = tuple(map(substation, parts))
            break
    return LineName(ends, float(voltage[1]) if voltage else None, int(circuit[1]) if circuit else None)


def likeness(first: Substation, second: Substation) -> Likeness:
    """Return how closely two names agree. Substations with different numbers are always different."""
    if first.number and second.number and first.number != second.number:
        return Likeness.DIFFERENT
    agreement = _likeness_of_words(first.words, second.words)
    if first.number != second.number:
        return min(agreement, Likeness.SIMILAR)
    if first.is_plant != second.is_plant:
        return min(agreement, Likeness.BUT_FOR_PLANT)
    return agreement


@lru_cache(maxsize=50_000)
def _likeness_of_words(first: tuple[str, ...], second: tuple[str, ...]) -> Likeness:
    """Compare the words of two names, without their numbers."""
    if not first or not second or first[0][0] != second[0][0]:
        return Likeness.DIFFERENT
    if "".join(first) == "".join(second):
        return Likeness.SAME
    # Single initials agree with too many names, so the shared words must include a longer one.
    pairs = list(zip(first, second, strict=False))
    if all(_abbreviates(*pair) for pair in pairs) and any(min(map(len, pair)) >= 3 for pair in pairs):
        has_whole_word = any(one == other for one, other in pairs)
        if len(first) == len(second) and (has_whole_word or len(pairs) > 1):
            return Likeness.SAME
        return Likeness.SIMILAR
    spelling = SequenceMatcher(None, "".join(first), "".join(second))
    if spelling.quick_ratio() >= _LEAST_SIMILARITY and spelling.ratio() >= _LEAST_SIMILARITY:
        return Likeness.SIMILAR
    return Likeness.DIFFERENT


def _abbreviates(first: str, second: str) -> bool:
    """Return whether one word is the start of the other, or a short contraction of it such as "sta" for "santa"."""
    short, long = sorted((first, second), key=len)
    if long.startswith(short):
        return not short.isdigit() or short == long
    letters = iter(long)
    return len(short) <= 3 and short[0] == long[0] and all(letter in letters for letter in short)
