"""Where the line runs: its points on the globe, and the straight segments between them."""

from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean
from typing import Self

import numpy as np

from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.routes import Route, geodesy

MOST_POINTS = 20_000
_MOST_ATTRIBUTES, _LONGEST_TEXT, _LONGEST_NAME = 100, 300, 40
_MEAN_SPANS_M = (20, 1000)
_ANGLE_POINTS = ("AP", "MV", "PI", "V")
_LONGEST_ROUTE_M = 1e7


class RoutePoint(Inputs):
    name: str = option("", "Point", max_length=_LONGEST_NAME, help="The tower's name, if it is one.")
    latitude_deg: float = quantity(REQUIRED, "Latitude", "°", ge=-90, le=90, help="On WGS 84. South is negative.")
    longitude_deg: float = quantity(REQUIRED, "Longitude", "°", ge=-180, le=180, help="West is negative.")
    after_gap: bool = option(False, "After a gap", help="It is not joined to the point before it.")


class Remark(Inputs):
    name: str = option("", "Name", max_length=_LONGEST_TEXT, help="As in the file.")
    text: str = option("", "Text", max_length=_LONGEST_TEXT, help="As in the file.")


@dataclass(frozen=True, eq=False)
class Segments:
    """In order along the line. Each runs from the point numbered `first` to the next one."""

    first: Indices
    start: Array
    end: Array
    length_m: Array
    azimuth_deg: Array
    names: tuple[str, ...]

    @property
    def end_to_end_deg(self) -> float:
        return round(float(geodesy.between(self.start[0], self.end[-1])[1][0]), 1)


class LineRoute(Inputs):
    name: str = option("", "Route", max_length=120, help="Its name in the file that it came from.")
    points: tuple[RoutePoint, ...] = option((), "Route's points", max_length=MOST_POINTS, help="In order.")
    are_towers: bool = option(False, "Each point is a tower", help="Then they set the line's towers and span.")
    tower_height_m: float | None = quantity(
        None, "Mean height of the listed towers", "m", gt=0, le=1e6, help="It serves if the tower height is blank."
    )
    attributes: tuple[Remark, ...] = option((), "Route's attributes", max_length=_MOST_ATTRIBUTES, help="The file's.")
    cautions: tuple[Remark, ...] = option((), "Route's cautions", max_length=_MOST_ATTRIBUTES, help="From its reading.")

    @classmethod
    def of(cls, route: Route) -> Self:
        """A drawn line loses its jitter. A list of points is kept whole."""
        if route.fault:
            raise InputError(route.fault)
        parts = route.parts if route.towers else [geodesy.without_jitter(part) for part in route.parts]
        if sum(map(len, parts)) > MOST_POINTS:
            raise InputError(f"{route.name} is over the limit of {MOST_POINTS} towers or bends for one line. Split it.")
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

    @property
    def segments(self) -> Segments:
        return _segments(self.points)

    @property
    def length_m(self) -> float:
        return float(self.segments.length_m.sum())

    @property
    def tower_shares(self) -> Array:
        """Of each segment. A drawn route has its towers evenly along it."""
        length_m = self.segments.length_m
        return np.full(len(length_m), 1 / len(length_m)) if self.are_towers else length_m / length_m.sum()

    def is_in_use(self, path: str) -> bool:
        return path in ("name", "points", "are_towers") and bool(self.points)


def _remarks(pairs: list[tuple[str, str]]) -> tuple[Remark, ...]:
    return tuple(
        Remark(name=name[:_LONGEST_TEXT], text=text[:_LONGEST_TEXT]) for name, text in pairs[:_MOST_ATTRIBUTES]
    )


@lru_cache(maxsize=16)
def _segments(points: tuple[RoutePoint, ...]) -> Segments:
    positions = np.array([(point.longitude_deg, point.latitude_deg) for point in points]).reshape(-1, 2)
    length_m, azimuth_deg = geodesy.between(positions[:-1], positions[1:])
    first = np.flatnonzero((length_m > 0) & np.array([not point.after_gap for point in points[1:]], dtype=bool))
    if not 0 < length_m[first].sum() < _LONGEST_ROUTE_M:
        raise InputError("A route needs two points that are apart, and must be under 10 000 km long. Check its points.")
    ends_km = np.append(0, np.cumsum(length_m[first])) / 1000
    names = tuple(
        f"{points[index].name} to {points[index + 1].name}"
        if points[index].name and points[index + 1].name
        else f"km {ends_km[number]:.1f} to {ends_km[number + 1]:.1f}"
        for number, index in enumerate(first)
    )
    return Segments(first, positions[first], positions[first + 1], length_m[first], azimuth_deg[first], names)
