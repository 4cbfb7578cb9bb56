"""This module reads a line's data as planners write it: volts, ratings in MVA, and "2 x CAA 636 Grosbeak"."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar

from analysis.conductors import catalogue
from analysis.errors import InputError
from analysis.fleet.inputs import Facts
from analysis.tables.numbers import readings
from analysis.tables.rows import parse_row
from analysis.tables.text import plain

Model = TypeVar("Model", bound=Facts)
_LEAST_VOLTS = 2000  # No line has this many kilovolts.
_SIZE_TOLERANCE = 0.005  # 336.4 kcmil is often written as 336.
_BUNDLED = re.compile(r"([1-8]) ?[x×] ?(?=\S)(.+)", re.IGNORECASE)
_FILLERS = frozenset(("cabo", "condutor", "conductor", "mcm", "kcmil", "mm"))


def parse(
    place: str,
    cells: Mapping[str, str],
    model: type[Model],
    mark: str | None = None,
    units: Mapping[str, str] | None = None,
) -> Model:
    """Return a line's data from the text of its cells, with the arguments of `parse_row`."""
    cells = dict(cells)
    units = dict(units or {})
    voltages = readings(cells.get("voltage_kv", "")).values()
    if voltages and min(voltages) >= _LEAST_VOLTS and not units.get("voltage_kv"):
        units["voltage_kv"] = "V"
    if plain(cells.get("declared_a", "")).endswith("mva"):
        cells["declared_mva"] = cells.pop("declared_a")
    if bundled := _BUNDLED.fullmatch(cells.get("conductor", "").strip()):
        stated_bundle = parse_row(place, {"bundle": cells.get("bundle", "")}, Facts, mark).bundle
        if stated_bundle not in (None, int(bundled[1])):
            raise InputError(f"{place}: the conductor is '{bundled[0]}', but the bundle is {stated_bundle}.")
        cells["bundle"] = bundled[1]
        cells["conductor"] = bundled[2]
    facts = parse_row(place, cells, model, mark, units)
    if facts.conductor is None:
        return facts
    try:
        return facts.replace(conductor=conductor_name(facts.conductor))
    except InputError as refusal:
        raise InputError(f"{place}: {refusal}") from None


@lru_cache(maxsize=1000)
def conductor_name(text: str) -> str:
    """Return the catalogue's name for a description such as "CAA 636 Grosbeak", or raise an InputError.

    Every word and number must agree with the conductor, so that "CAA 795 Grosbeak" is refused.
    """
    with suppress(InputError):
        return catalogue.get(text).name
    words = _words(text) - _FILLERS
    fitting = [name for name in catalogue.names() if all(_describes(word, name) for word in words)]
    named = [name for name in fitting if _words(name) <= words]
    if named:
        # "ACSS Drake" holds the name Drake, but the longer name of the ACSS conductor is meant.
        return max(named, key=lambda name: len(_words(name)))
    if len(fitting) == 1:
        return fitting[0]
    return catalogue.get(text).name  # This raises the catalogue's error, which suggests names.


def _describes(word: str, name: str) -> bool:
    """Return whether a word, size or stranding is part of the named conductor's description."""
    described = _words(catalogue.caption(name))
    if word in described:
        return True
    if not word.isdecimal():
        return False
    sizes = [float(size) for size in described if re.fullmatch(r"\d+\.\d+", size)]
    return any(abs(int(word) / size - 1) <= _SIZE_TOLERANCE for size in sizes)


@lru_cache(maxsize=2000)
def _words(text: str) -> frozenset[str]:
    """Return the words and numbers of a text, keeping "336.4" and "26/7" whole."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", plain(text)).replace("mm2", "mm")
    return frozenset(re.findall(r"\d+(?:[./]\d+)?|[a-z]+", text))
