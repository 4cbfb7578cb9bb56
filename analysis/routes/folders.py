"""A KML folder of points may hold a line, or only the towers of one type. This module tells which."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from analysis.arrays import Array
from analysis.routes import geodesy
from analysis.routes.formats.layer import Feature
from analysis.routes.towers import order_of_names
from analysis.tables.text import plain

_TOWER_TYPE = re.compile(
    r"\b(suspen|tangent|strain|dead.?end|anchor|ancora|amarr|angle|angulo|terminal|gantr|portico|guyed|estaiad|"
    r"autoport|self.?support|transpos)|(?<!alta )(?<!high )\btension\b"
)
_NAMES_A_LINE = re.compile(r"\d ?kv\b|\b(lt|line|linha|linea)\b")
_SHORTER = 0.9


def attributes_by_line(points: Sequence[Feature], positions: Array, title: str) -> list[dict[str, str]]:
    """Return the attributes of the points, in which `folder` names the point's line.

    Folders that divide one line by tower type give way to the folder above them, and their names become the type. So
    does a folder whose name, such as Towers, is repeated under several lines.
    """
    rows = [point.attributes for point in points]
    by_parent: dict[tuple[str, ...], list[int]] = {}
    for index, point in enumerate(points):
        if point.folders:
            by_parent.setdefault(point.folders[:-1], []).append(index)
    uses = Counter(path[-1] for path in {point.folders for point in points} if path)
    for parent, indices in by_parent.items():
        folders = [points[index].folders[-1] for index in indices]
        names = [rows[index].get("name", "") for index in indices]
        is_by_type = len(set(folders)) > 1 and _are_one_line(folders, names, positions[indices])
        for index, folder in zip(indices, folders, strict=True):
            if is_by_type:
                rows[index] = {"kind": folder} | rows[index] | {"folder": parent[-1] if parent else title}
            elif uses[folder] > 1 and parent and not _NAMES_A_LINE.search(plain(folder)):
                rows[index] = rows[index] | {"folder": parent[-1]}
    return rows


def _are_one_line(folders: Sequence[str], names: Sequence[str], positions: Array) -> bool:
    """Return whether neighbouring folders divide the towers of one line.

    They do if they are named after tower types. They also do if the towers share one numbering that alternates between
    the folders, and following it is shorter than following the folders one by one.
    """
    titles = {plain(folder) for folder in set(folders)}
    if all(_TOWER_TYPE.search(title) and not _NAMES_A_LINE.search(title) for title in titles):
        return True
    if len(set(names)) < len(names):
        return False
    order = order_of_names(names)
    in_order = np.array(folders)[order]
    if sum(1 for _ in groupby(in_order)) <= len(titles):
        return False
    together_m = geodesy.steps_m(positions[order]).sum()
    apart_m = sum(geodesy.steps_m(positions[order[in_order == folder]]).sum() for folder in set(folders))
    return bool(together_m < _SHORTER * apart_m)
