"""One line of a route file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from analysis.arrays import Array
from analysis.notes import Note
from analysis.routes import geodesy


@dataclass(frozen=True)
class ListedTower:
    """A row of a tower list. `attachment_m` is the lowest clamp's height, and `height_m` the whole tower's."""

    name: str = ""
    kind: str = ""
    distance_m: float | None = None
    ground_m: float | None = None
    attachment_m: float | None = None
    height_m: float | None = None
    string_length_m: float | None = None


@dataclass(frozen=True, eq=False)
class Route:
    """`parts` are rows of (longitude, latitude) on WGS 84, and are not joined to each other.

    A route from a list of points has one of `towers` for each vertex. One with a `fault` cannot be used, but does not
    keep the other lines of its file from being read.
    """

    name: str
    parts: tuple[Array, ...] = field(repr=False)
    attributes: Mapping[str, str] = field(default_factory=dict, repr=False)
    towers: tuple[ListedTower, ...] = field(default=(), repr=False)
    notes: tuple[Note, ...] = ()
    fault: str = ""

    @cached_property
    def length_m(self) -> float:
        return float(sum(geodesy.steps_m(part).sum() for part in self.parts))
