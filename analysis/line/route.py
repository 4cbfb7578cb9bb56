"""The route is a list of geographic points, joined by straight segments."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import fmean
from typing import Self

import numpy as np

from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.routes import Route, geodesy
from analysis.routes.errors import MAX_LINE_POINTS, check_line_points

MOST_POINTS = MAX_LINE_POINTS
_MOST_ATTRIBUTES = 100
_LONGEST_TEXT = 300
_LONGEST_NAME = 40
_MEAN_SPANS_M = (20, 1000)
_ANGLE_POINTS = ("AP", "MV", "PI", "V")
_LONGEST_ROUTE_M = 1e7


class RoutePoint(Inputs):
    """A route point is a tower or a bend of the line."""

    name: str = option("", "Point", max_length=_LONGEST_NAME, help="This is the tower's name, if the point is a tower.")
    latitude_deg: float = quantity(
        REQUIRED,
        "Latitude",
        "°",
        ge=-90,
        le=90,
        help="The latitude is on the WGS 84 datum, and is negative in the south.",
    )
    longitude_deg: float = quantity(
        REQUIRED,
        "Longitude",
        "°",
        ge=-180,
        le=180,
        help="The longitude is on the WGS 84 datum, and is negative in the west.",
    )
    after_gap: bool = option(False, "After a gap", help="A point after a gap is not joined to the previous point.")


class Remark(Inputs):
    """A remark is an attribute of a route file, or a warning from reading that file."""

    name: str = option("", "Name", max_length=_LONGEST_TEXT, help="This is the attribute's name in the route file.")
    text: str = option(
        "", "Text", max_length=_LONGEST_TEXT, help="This is the attribute's value, or the text of the warning."
    )


@dataclass(frozen=True, eq=False)
class Segments:
    """These arrays hold a route's segments in order. Each runs from the point numbered `first` to the next point."""

    first: Indices
    start: Array
    end: Array
    length_m: Array
    azimuth_deg: Array
    names: tuple[str, ...]

    @cached_property
    def end_to_end_deg(self) -> float:
        """The bearing from the first point of the route to the last, in degrees clockwise from north."""
        return round(float(geodesy.between(self.start[0], self.end[-1])[1][0]), 1)


class LineRoute(Inputs):
    """This model is the route as a project stores it."""

    name: str = option("", "Route", max_length=120, help="This is the line's name in the route file.")
    points: tuple[RoutePoint, ...] = option(
        (), "Route points", max_length=MOST_POINTS, help="The points are listed in order along the line."
    )
    are_towers: bool = option(
        False,
        "Each point is a tower",
        help="If every point is a tower, the route sets the number of towers and the typical span.",
    )
    tower_height_m: float | None = quantity(
        None,
        "Mean height of the listed towers",
        "m",
        gt=0,
        le=1e6,
        help="This height is used if the tower height is left blank.",
    )
    attributes: tuple[Remark, ...] = option(
        (), "Route attributes", max_length=_MOST_ATTRIBUTES, help="These attributes were read from the route file."
    )
    cautions: tuple[Remark, ...] = option(
        (), "Route warnings", max_length=_MOST_ATTRIBUTES, help="These warnings arose when the route file was read."
    )

    @classmethod
    def of(cls, route: Route) -> Self:
        """Convert a route that was read from a file. A drawn line is simplified, and a list of points is kept whole."""
        if route.fault:
            raise InputError(route.fault)
        parts = route.parts if route.towers else [geodesy.without_jitter(part) for part in route.parts]
        check_line_points(route.name, sum(map(len, parts)))
        names = iter(tower.name[:_LONGEST_NAME] for tower in route.towers)
        points = tuple(
            RoutePoint(name=next(names, ""), latitude_deg=north, longitude_deg=east, after_gap=number > 0 and not index)
            for number, part in enumerate(parts)
            for index, (east, north) in enumerate(part.tolist())
        )
        mean_m = route.length_m / max(len(points) - len(parts), 1)
        are_angles = all(point.name.upper().rstrip("0123456789-_ ") in _ANGLE_POINTS for point in points)
        heights_m = [tower.height_m for tower in route.towers if tower.height_m and 0 < tower.height_m <= 1e6]
        return cls(
            name=route.name,
            points=points,
            are_towers=bool(route.towers) and not are_angles and _MEAN_SPANS_M[0] <= mean_m <= _MEAN_SPANS_M[1],
            tower_height_m=(round(fmean(heights_m), 1) or None) if heights_m else None,
            attributes=_remarks(list(route.attributes.items())),
            cautions=_remarks([("", note.text) for note in route.notes if note.is_warning]),
        )

    def __hash__(self) -> int:
        # The segments are cached by route, and pydantic would hash every point again at each lookup.
        return hash(self.digest())

    @property
    def segments(self) -> Segments:
        """The straight segments between the points, without gaps or segments of zero length."""
        return _segments(self)

    @property
    def length_m(self) -> float:
        """The geodesic length of the route, without its gaps."""
        return float(self.segments.length_m.sum())

    @property
    def tower_shares(self) -> Array:
        """Each segment's share of the line's towers. On a drawn route, the towers are spread evenly by length."""
        length_m = self.segments.length_m
        return np.full(len(length_m), 1 / len(length_m)) if self.are_towers else length_m / length_m.sum()

    def is_in_use(self, path: str) -> bool:
        """Return whether an input of the route affects the results."""
        return path in ("name", "points", "are_towers") and bool(self.points)


def _remarks(pairs: list[tuple[str, str]]) -> tuple[Remark, ...]:
    """Convert pairs of name and text to remarks, cut to the number and the length that a project stores."""
    return tuple(
        Remark(name=name[:_LONGEST_TEXT], text=text[:_LONGEST_TEXT]) for name, text in pairs[:_MOST_ATTRIBUTES]
    )


@lru_cache(maxsize=16)
def _segments(route: LineRoute) -> Segments:
    """Measure and name the segments between consecutive points. Raise `InputError` if the length is impossible."""
    points = route.points
    positions = np.array([(point.longitude_deg, point.latitude_deg) for point in points]).reshape(-1, 2)
    length_m, azimuth_deg = geodesy.between(positions[:-1], positions[1:])
    first = np.flatnonzero((length_m > 0) & np.array([not point.after_gap for point in points[1:]], dtype=bool))
    if not 0 < length_m[first].sum() < _LONGEST_ROUTE_M:
        raise InputError(
            "A route needs at least two separate points, and must be under 10 000 km long. Check the coordinates in "
            "the route file."
        )
    ends_km = np.append(0, np.cumsum(length_m[first])) / 1000
    names = tuple(
        f"{points[index].name} to {points[index + 1].name}"
        if points[index].name and points[index + 1].name
        else f"km {ends_km[number]:.1f} to {ends_km[number + 1]:.1f}"
        for number, index in enumerate(first)
    )
    return Segments(first, positions[first], positions[first + 1], length_m[first], azimuth_deg[first], names)
