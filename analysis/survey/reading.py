"""The files of a survey are read into the few points that a project stores."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis import formatting
from analysis.errors import InputError
from analysis.line import Line
from analysis.line.survey import SurveyBasis
from analysis.progress import Progress, ignored
from analysis.survey import cloud, table
from analysis.survey.codes import Codes, given_kinds
from analysis.survey.corridor import WIDEST_M, Corridor
from analysis.survey.points import HIGHEST_LEVEL_M, MOST_STORED, Kind
from analysis.survey.thinning import Thinner

CORRIDOR_WIDTH_M = 30.0
NARROWEST_M = 2.0
_SAMPLE = 200


def has_placed_towers(line: Line) -> bool:
    """Return whether the line's section and its route list the same towers, so that each tower has a position."""
    return 2 <= len(line.route.points) == len(line.section.towers) == len(line.tower_list.towers)


def read(
    line: Line,
    files: Mapping[str, bytes],
    *,
    crs: str = "",
    codes: Codes | None = None,
    corridor_width_m: float = CORRIDOR_WIDTH_M,
    progress: Progress = ignored,
) -> dict[str, Any]:
    """Return the changes that give the resolved existing `line` the survey in these files.

    `crs` serves files that state no coordinate system. `codes` gives the meaning of feature codes or classes, such as
    ``{"TN": "ground"}``. Points outside a corridor of the given full width are left out.
    """
    if not has_placed_towers(line):
        raise InputError(
            "A survey needs the line's tower list, with each tower's coordinates, ground level and height. Load the "
            "tower list and enter the line's voltage first."
        )
    if not files:
        raise InputError("A survey needs at least one file.")
    if not NARROWEST_M <= corridor_width_m <= WIDEST_M:
        raise InputError(
            f"The corridor width is {corridor_width_m:g} m, but must be {NARROWEST_M:g} to {WIDEST_M:g} m."
        )
    given = given_kinds(codes or {})
    corridor = Corridor(line.route.points)
    thinner = Thinner(corridor)
    points_read = 0
    inside = 0
    nearest_m = np.inf
    for number, (name, data) in enumerate(files.items()):
        reader = cloud.read if data.startswith(cloud.SIGNATURE) else table.read
        for points, count, share in reader(name, data, crs, given):
            if not (np.abs(points.level_m) <= HIGHEST_LEVEL_M).all():
                raise InputError(
                    f"{name} has a level of {points.level_m[np.abs(points.level_m).argmax()]:g} m, which is "
                    "impossible. Check that the levels are in metres, and check their decimal mark."
                )
            placed = corridor.place(points, corridor_width_m)
            thinner.add(placed)
            points_read += count
            inside += len(placed)
            if len(points) and not inside:
                sample = np.linspace(0, len(points) - 1, _SAMPLE).astype(np.intp)
                nearest_m = min(nearest_m, corridor.distance_m(points.where(sample)))
            progress((number + share) / len(files))
    names = ", ".join(files)[:200]
    if not inside:
        raise InputError(_nothing_inside(names, nearest_m))
    kept = thinner.kept().points
    if not np.isin(kept.kind, (Kind.GROUND, Kind.ROAD)).any():
        raise InputError(
            f"{names} has no ground points under the line. Add the file with the ground, or check the codes."
        )
    if len(kept) > MOST_STORED:
        raise InputError(
            f"The survey needs {formatting.count(len(kept), 'point')} after thinning, and a project can store "
            f"{formatting.count(MOST_STORED)}. Split the line into shorter lines."
        )
    values = {"name": names, "points": kept.packed(), "points_read": points_read, "basis": SurveyBasis()}
    return {f"line.survey.{name}": value for name, value in values.items()}


def _nothing_inside(names: str, nearest_m: float) -> str:
    """Return the message for a survey that has no usable point under the line."""
    if np.isinf(nearest_m):
        return f"{names} has no points of the ground or the conductor. Check the meaning of its feature codes."
    return (
        f"No point of {names} lies under this line: the survey is about {formatting.number(nearest_m / 1000)} km "
        "away. Check that it is a survey of this line, and check its coordinate system."
    )
