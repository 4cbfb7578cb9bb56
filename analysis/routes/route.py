"""These types hold one line of a route file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from analysis.arrays import Array
from analysis.notes import Note
from analysis.routes import geodesy
from analysis.tables.roles import Match


@dataclass(frozen=True)
class ListedTower:
    """This is one row of a tower list.

    `attachment_m` is the height of the lowest attachment point, and `height_m` is the height of the whole tower.
    """

    name: str = ""
    kind: str = ""
    distance_m: float | None = None
    ground_m: float | None = None
    attachment_m: float | None = None
    height_m: float | None = None
    string_length_m: float | None = None
    footing_ohm: float | None = None


@dataclass(frozen=True, eq=False)
class Route:
    """This is one line as it was read from a file.

    Each of its `parts` has rows of (longitude, latitude) on WGS 84, and the parts are not joined to each other. A route
    from a list of points has one of `towers` for each vertex. A route with a `fault` cannot be used, but the other
    lines of its file can still be read. `columns` says how the table of its towers was understood.
    """

    name: str
    parts: tuple[Array, ...] = field(repr=False)
    attributes: Mapping[str, str] = field(default_factory=dict, repr=False)
    towers: tuple[ListedTower, ...] = field(default=(), repr=False)
    notes: tuple[Note, ...] = ()
    fault: str = ""
    columns: tuple[Match, ...] = field(default=(), repr=False)

    @cached_property
    def length_m(self) -> float:
        """The total geodesic length of the parts."""
        return float(sum(geodesy.steps_m(part).sum() for part in self.parts))
