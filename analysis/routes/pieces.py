"""This module joins the pieces of one line, which OpenStreetMap exports as separate features."""

import re
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from analysis.routes import geodesy, labels
from analysis.routes.formats.layer import Feature

# These attributes describe a piece and not its line, so they may differ between pieces.
_OF_A_PIECE = re.compile(r"(^|[\W_])(id|fid|gid|objectid|len|leng|length|km|extensao|comprimento)$", re.IGNORECASE)
# OpenStreetMap's pieces differ in many tags, of which only these tell one line from another.
_OF_AN_OSM_LINE = ("power", "voltage", "frequency", "location", "operator")
_END_DECIMALS = 6
_DOUBLED_BACK = 0.2
End = tuple[int, int]  # This is a feature's index, with 0 for its first vertex or -1 for its last.


def joined(features: Sequence[Feature], *, by_name_alone: bool) -> list[Feature]:
    """Return the features in degrees, with every chain of pieces of one line replaced by a single feature.

    Two pieces are joined if they describe the same line, and if exactly their two ends meet at a point. A branch
    therefore stays apart, and so do two circuits that run side by side between the same ends. Features that
    have nothing but a name are joined only with `by_name_alone`.
    """
    partners = _partners(features, by_name_alone)
    taken: set[int] = set()
    chains: dict[int, Feature] = {}
    for index in range(len(features)):
        free_ends = [side for side in (0, -1) if (index, side) not in partners]
        if index in taken or len(free_ends) != 1:
            continue
        chain = [(index, free_ends[0])]
        while following := partners.get((chain[-1][0], -1 - chain[-1][1])):
            chain.append(following)
        taken.update(piece for piece, _ in chain)
        chains[min(piece for piece, _ in chain)] = _merged(features, chain)
    return [
        chains.get(index, feature) for index, feature in enumerate(features) if index in chains or index not in taken
    ]


def _partners(features: Sequence[Feature], by_name_alone: bool) -> dict[End, End]:
    """Return the end of another piece that each joined end meets."""
    meetings: dict[Hashable, list[End]] = {}
    for index, feature in enumerate(features):
        if feature.attributes.keys() <= {"name", "folder"} and not by_name_alone:
            continue
        if len(feature.parts) == 1 and (line := _line_of(feature.attributes)):
            for side in (0, -1):
                point = tuple(feature.parts[0][side].round(_END_DECIMALS).tolist())
                meetings.setdefault((line, point), []).append((index, side))
    partners = {}
    for ends in meetings.values():
        if len(ends) == 2 and not _doubles_back(features, *ends):
            partners[ends[0]] = ends[1]
            partners[ends[1]] = ends[0]
    return partners


def _line_of(attributes: Mapping[str, str]) -> Hashable:
    """Return a value that is equal for the pieces of one line, or None if nothing identifies the feature's line."""
    identity = labels.identity(attributes)
    if "power" in attributes:
        return identity, tuple(attributes.get(tag, "") for tag in _OF_AN_OSM_LINE)
    if not identity:
        return None
    return frozenset(item for item in attributes.items() if not _OF_A_PIECE.search(item[0]))


def _doubles_back(features: Sequence[Feature], one: End, other: End) -> bool:
    """Return whether two pieces that meet also have their far ends together, as parallel circuits do."""
    joint = features[one[0]].parts[0][one[1]]
    far_ends = [features[index].parts[0][-1 - side] for index, side in (one, other)]
    reach_m = geodesy.between(joint, np.array(far_ends))[0].min()
    return bool(geodesy.between(*far_ends)[0][0] <= _DOUBLED_BACK * reach_m)


def _merged(features: Sequence[Feature], chain: Sequence[End]) -> Feature:
    """Return one feature along a chain of pieces, each given with the end at which the chain enters it."""
    parts = [features[index].parts[0][:: 1 if side == 0 else -1] for index, side in chain]
    vertices = np.concatenate([parts[0], *(part[1:] for part in parts[1:])])
    pieces = [features[index].attributes for index, _ in chain]
    shared = {key: value for key, value in pieces[0].items() if all(piece.get(key) == value for piece in pieces)}
    return Feature([vertices], shared)
