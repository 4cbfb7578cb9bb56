"""This module reads the words that stand for a reading, such as `Calm`, `SW` or `Yes`."""

import math
import re

from analysis.stations.variables import DIRECTION, EAST, GUST, NORTH, SPEED, THUNDER
from analysis.tables.text import plain

_CALM = re.compile(
    r"c|clm|calm[aeo]?s?|calmaria|(wind)?still?e?|windstilte|bonaccia|cisza|штиль|no wind|sem vento|sin viento"
    r"|(wind|vento|viento|vent) (en )?calm[aeo]?|calm winds?|calma di vento"
    r"|(<|<=|≤) ?[0-2]([.,]\d+)?"  # The wind is below the anemometer's starting speed.
)
_VARIABLE = re.compile(r"vrb|var|variable|variavel|variabile|variabel|veranderlijk")
_COMPASS_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_BEARINGS_DEG = {point: 22.5 * place for place, point in enumerate(_COMPASS_POINTS.split())}
# The cardinal points in English, Portuguese, Spanish and French. Each group is named after its English initial.
_CARDINAL = re.compile(
    r"(?P<n>north|norte|nord|nor)|(?P<s>south|su[dlr]?)|(?P<w>west|oeste|ouest|oes|o)|(?P<e>east|l?este|est|les|l)"
)
_FLAGS = dict.fromkeys(("true", "yes", "sim"), 1.0) | dict.fromkeys(("false", "no", "nao"), 0.0)


def is_calm(text: str) -> bool:
    """Return whether a cell says that there is no wind."""
    return bool(_CALM.fullmatch(plain(text).strip(".*()")))


def value_of(name: str, text: str) -> float | None:
    """Return the number that a word stands for in a column of the variable `name`, or None if the word is unknown.

    A calm or variable wind has no direction, so its direction is NaN.
    """
    if name in (SPEED, GUST, EAST, NORTH):
        return 0.0 if is_calm(text) else None
    word = plain(text)
    if name == THUNDER:
        return _FLAGS.get(word)
    if name != DIRECTION:
        return None
    if is_calm(word) or _VARIABLE.fullmatch(word):
        return math.nan
    initials = _CARDINAL.sub(lambda cardinal: str(cardinal.lastgroup), word)
    return _BEARINGS_DEG.get(re.sub(r"[- ]", "", initials))
