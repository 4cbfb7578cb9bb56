"""The meaning of a point cloud's classes and of a surveyor's feature codes."""

import re
from collections.abc import Collection, Mapping, Sequence

from analysis import formatting
from analysis.errors import InputError
from analysis.survey.points import Kind
from analysis.tables.text import plain

Codes = Mapping[str, str] | Mapping[int, str]
_MOST_NAMED = 8
MOST_CODES = 200
# The classes of the ASPRS LAS 1.4 specification. Water (9) counts as ground, and rails and bridge decks as roads.
ASPRS = {
    **dict.fromkeys(range(23), Kind.IGNORED),
    **dict.fromkeys((2, 8, 9, 20), Kind.GROUND),
    **dict.fromkeys((3, 4, 5), Kind.VEGETATION),
    6: Kind.BUILDING,
    **dict.fromkeys((10, 11, 17), Kind.ROAD),
    14: Kind.CONDUCTOR,
}
_PATTERNS = {
    Kind.GROUND: r"ground|terrain|solo|terreno( natural)?|chao|water|agua",
    Kind.VEGETATION: r"((low|medium|high) )?vegetation|trees?|vegetacao( (baixa|media|alta))?|arvores?|mata",
    Kind.BUILDING: r"buildings?|house|roof|edificac(ao|oes)|edificio|construcao|casa|telhado",
    Kind.ROAD: r"road( surface)?|highway|rail(way)?|rodovia|estrada|rua|ferrovia",
    Kind.CONDUCTOR: r"(wire |phase |cabo )?(conductors?|condutor(es)?)|(cabo )?(phase|fase)( [abc123])?",
    Kind.IGNORED: r"(shield|earth|ground|guard) ?wire|wire guard|(cabo )?para ?raios?|cabo guarda|opgw|"
    r"(transmission )?tower|torre|structure|estrutura|insulator|isolador|noise|ruido|unclassified|nao classificado",
}


class UnknownCodesError(InputError):
    """The file can be read once the meaning of the feature codes in `codes` is given."""

    def __init__(self, message: str, codes: Sequence[str]) -> None:
        super().__init__(message)
        self.codes = tuple(codes)


def given_kinds(codes: Codes) -> dict[str, Kind]:
    """Return the user's mapping of codes, with each code in plain form and each meaning checked."""
    by_name = {kind.name.lower(): kind for kind in Kind}
    for code, meaning in codes.items():
        if meaning not in by_name:
            raise InputError(f"The code '{code}' cannot mean '{meaning}'. Choose one of: {', '.join(by_name)}.")
    return {plain(str(code)): by_name[meaning] for code, meaning in codes.items()}


def kinds_of(name: str, found: Collection[str], given: Mapping[str, Kind]) -> dict[str, Kind]:
    """Return the kind of each code in a table. Raise `UnknownCodesError` if the meaning of any code is not known.

    A code is never dropped unasked, because it may be an obstacle.
    """
    if len(found) > MOST_CODES:
        raise InputError(
            f"{name} has {formatting.count(len(found))} different feature codes, and the limit is {MOST_CODES}. Check "
            "that the class column holds codes, and not point numbers."
        )
    numbers = {code: int(code) for code in found if re.fullmatch(r"[0-9]{1,2}", code)}
    # A surveyor's own numbers can mean anything, so numbers count as ASPRS classes only if all of them fit.
    is_asprs = len(numbers) == len(found) and 2 in numbers.values() and set(numbers.values()) <= ASPRS.keys()
    kinds = {}
    for code in found:
        words = " ".join(plain(code).replace("-", " ").split())
        if plain(code) in given:
            kinds[code] = given[plain(code)]
        elif is_asprs:
            kinds[code] = ASPRS[numbers[code]]
        elif matches := [kind for kind, pattern in _PATTERNS.items() if re.fullmatch(pattern, words)]:
            kinds[code] = matches[0]
    if unknown := sorted(set(found) - kinds.keys()):
        shown = [f"'{code[:30]}'" for code in unknown[:_MOST_NAMED]]
        if len(unknown) > _MOST_NAMED:
            shown.append(f"{len(unknown) - _MOST_NAMED} more")
        raise UnknownCodesError(
            f"{name} has feature codes whose meaning is not known: {formatting.listing(shown)}. Say whether each code "
            "is ground, conductor, vegetation, building, road or ignored.",
            unknown,
        )
    return kinds
