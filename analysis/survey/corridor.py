"""Survey points are placed along the spans of a line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, Indices, Mask
from analysis.line.route import RoutePoint
from analysis.routes import geodesy
from analysis.survey.points import Kind, Points

WIDEST_M = 100.0
_MARK_EVERY_M = 20.0
_SMALL_ANGLE_DEG = 1e-3
_NEAR_TOWER_M = 15.0
_EARTH_RADIUS_M = 6_371_000.0


@dataclass(frozen=True, eq=False)
class Placed:
    """Points with their span, their distance from that span's first tower, and their offset to the right of it."""

    points: Points
    span: Indices
    along_m: Array
    offset_m: Array

    def __len__(self) -> int:
        return len(self.span)

    @classmethod
    def joined(cls, parts: Sequence["Placed"]) -> "Placed":
        """Return the points of all these parts."""
        columns = (np.concatenate([vars(part)[name] for part in parts]) for name in ("span", "along_m", "offset_m"))
        return cls(Points.joined([part.points for part in parts]), *columns)

    def where(self, kept: Indices | Mask) -> "Placed":
        """Return the selected points."""
        return Placed(self.points.where(kept), self.span[kept], self.along_m[kept], self.offset_m[kept])


class Corridor:
    """The strip of land under a line. Each span has its own flat map, so a long line is not distorted."""

    def __init__(self, towers: Sequence[RoutePoint]) -> None:
        self._tower_deg = np.array([(tower.longitude_deg, tower.latitude_deg) for tower in towers])
        start_deg = self._tower_deg[:-1]
        step_deg = _wrapped(np.diff(self._tower_deg, axis=0))
        middle_deg = start_deg + step_deg / 2
        small_steps_m = [geodesy.between(middle_deg, middle_deg + step)[0] for step in _SMALL_ANGLE_DEG * np.eye(2)]
        self._metres_a_degree = np.column_stack(small_steps_m) / _SMALL_ANGLE_DEG
        step_m = step_deg * self._metres_a_degree
        self.span_m: Array = np.hypot(*step_m.T).clip(min=1e-3)
        self._direction = step_m / self.span_m[:, None]
        # The nearest of these marks gives a point its span. The two marks beside a tower are equally far from it,
        # so that the boundary between its spans bisects the line's angle.
        marks_m = [np.linspace(0.5, span_m - 0.5, 2 + int(span_m / _MARK_EVERY_M)) for span_m in self.span_m]
        span = np.repeat(np.arange(len(marks_m)), [len(marks) for marks in marks_m])
        share = np.concatenate(marks_m) / self.span_m[span]
        self._span_of_mark = span
        self._marks = KDTree(_in_space_m(start_deg[span] + share[:, None] * step_deg[span]))

    def place(self, points: Points, width_m: float = WIDEST_M) -> Placed:
        """Return the points that lie within a corridor of this full width, each on its nearest span."""
        reach_m = width_m / 2 + _MARK_EVERY_M
        distance_m, mark = self._marks.query(_in_space_m(points.position_deg), distance_upper_bound=reach_m)
        is_near = np.isfinite(distance_m)
        points = points.where(is_near)
        span = self._span_of_mark[np.asarray(mark)[is_near]]
        east_m, north_m = (_wrapped(points.position_deg - self._tower_deg[span]) * self._metres_a_degree[span]).T
        east, north = self._direction[span].T
        placed = Placed(points, span, east_m * east + north_m * north, east_m * north - north_m * east)
        beyond_m = placed.along_m - placed.along_m.clip(0, self.span_m[span])
        return placed.where(np.hypot(beyond_m, placed.offset_m) <= width_m / 2)

    def distance_m(self, points: Points) -> float:
        """Return the shortest distance from any of these points to the line, to within about 10 m."""
        return float(np.min(self._marks.query(_in_space_m(points.position_deg))[0]))

    def at_tower_feet(self, placed: Placed) -> tuple[Indices, Indices]:
        """Return the towers that have a ground point near their foot, and the index of the nearest such point."""
        span_m = self.span_m[placed.span]
        is_at_end = placed.along_m > span_m / 2
        away_m = np.hypot(np.where(is_at_end, placed.along_m - span_m, placed.along_m), placed.offset_m)
        near = np.flatnonzero((placed.points.kind == Kind.GROUND) & (away_m <= _NEAR_TOWER_M))
        near = near[np.argsort(away_m[near], kind="stable")]
        towers, first = np.unique(np.where(is_at_end, placed.span + 1, placed.span)[near], return_index=True)
        return towers, near[first]


def _wrapped(difference_deg: Array) -> Array:
    """Return differences of angles in the range from −180° to 180°."""
    wrapped_deg: Array = difference_deg - 360 * np.rint(difference_deg / 360)
    return wrapped_deg


def _in_space_m(position_deg: Array) -> Array:
    """Return positions as Cartesian coordinates on a sphere, in which neighbours can be searched for anywhere."""
    longitude, latitude = np.radians(position_deg).T
    from_axis = np.cos(latitude)
    unit = np.column_stack([from_axis * np.cos(longitude), from_axis * np.sin(longitude), np.sin(latitude)])
    return _EARTH_RADIUS_M * unit
