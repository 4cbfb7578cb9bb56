"""Where a phase's conductor hangs, and its air gaps to the steel. x points right and y down, in metres."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Self

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Array, Mask
from analysis.errors import InputError, stated
from analysis.line.head import Head, Phase

Points = NDArray[np.complex128]  # x + iy
_TOUCHING_M2 = 1e-9


@dataclass(frozen=True, eq=False)
class Suspension:
    """One phase's insulator string and the tower steel around it.

    In still air the conductor is `drop_m` below the origin. Steel segment i runs from `starts[i]` to `ends[i]`.
    """

    name: str
    phase: Phase
    starts: Points
    ends: Points
    drop_m: float
    half_width_m: float
    radius_m: float

    @classmethod
    def of(cls, name: str, head: Head, bundle_radius_m: float = 0.0) -> Self:
        """Return the suspension of the named phase. Raise InputError if its geometry is impossible.

        A bundle that is wider than the tower top's live parts narrows every gap. Its centre hangs at the same place.
        """
        phase = head.phases[name]
        corners = _corners(name, phase)
        if phase.is_window:
            starts = corners
            ends = np.roll(corners, -1)
        else:
            starts = corners[:-1]
            ends = corners[1:]
        _check_simple(name, starts, ends)
        discs = stated(head.discs, "the number of discs") + phase.extra_discs
        if discs < 1:
            raise InputError(
                f"The insulator string of phase {name} is left with {discs} discs. Increase the number of discs, "
                "or the extra discs of this phase."
            )
        length_m = discs * head.disc_spacing_m + head.corona_radius_m + phase.fittings_m
        half_width_m = 0.0
        if phase.string == "V":
            length_m += phase.spacer_m
            half_width_m = phase.half_width_m or abs(phase.outline[1].x_m)
            if length_m <= half_width_m:
                raise InputError(
                    f"Phase {name}'s V string is too short to reach: each leg is {length_m:.2f} m long, but is "
                    f"attached {half_width_m:g} m from the middle. Add discs or a spacer, or narrow the V."
                )
        drop_m = math.sqrt(length_m**2 - half_width_m**2)
        suspension = cls(name, phase, starts, ends, drop_m, half_width_m, max(head.corona_radius_m, bundle_radius_m))
        suspension._check_clear()
        return suspension

    @property
    def swings(self) -> bool:
        """Whether the string can swing, which an I string can and a V string cannot."""
        return self.phase.string == "I"

    @property
    def labels(self) -> list[str]:
        """The name of each steel segment."""
        points = self.phase.outline[: len(self.starts)]
        return [point.name or f"Segment {number}" for number, point in enumerate(points, 1)]

    def conductor(self, swing_deg: Array) -> Points:
        """Return the conductor's position at each swing angle. A positive swing is to the right."""
        angle = np.radians(swing_deg) * self.swings
        position: Points = self.drop_m * (np.sin(angle) + 1j * np.cos(angle))
        return position

    def nearest_steel(self, conductor: Points) -> Points:
        """Return the point of each segment that is nearest to each conductor position, as (segments, positions)."""
        starts = self.starts[:, None]
        along = (self.ends - self.starts)[:, None]
        nearest: Points = starts + ((conductor - starts) * (1 / along)).real.clip(0, 1) * along
        return nearest

    def gaps_m(self, swing_deg: Array) -> Array:
        """Return the air gap to each segment at each swing angle, as (segments, angles).

        A gap is negative if the conductor is in or beyond that steel.
        """
        conductor = self.conductor(swing_deg)
        distance_m = np.abs(self.nearest_steel(conductor) - conductor)
        beyond = _cross(self.starts[:, None], self.ends[:, None], np.zeros(1, complex), conductor)
        return np.where(beyond, -distance_m, distance_m) - self.radius_m

    @property
    def still_gaps_m(self) -> Array:
        """The air gap to each segment in still air."""
        return self.gaps_m(np.zeros(1))[:, 0]

    def _check_clear(self) -> None:
        """Raise InputError if, in still air, the conductor touches the steel or is outside its window."""
        if (gaps_m := self.still_gaps_m).min() <= 0:
            raise InputError(
                f"In still air, phase {self.name}'s conductor hangs {self.drop_m:.2f} m below the string's "
                "attachment and touches the tower "
                f"(segment {gaps_m.argmin() + 1}). Check the string, the bundle spacing and the tower outline, in "
                "which y is positive downwards."
            )
        conductor = 1j * self.drop_m
        turns = np.angle((self.ends - conductor) / (self.starts - conductor)).sum() / (2 * np.pi)
        if self.phase.is_window and abs(turns) < 0.5:
            raise InputError(
                f"Phase {self.name}'s conductor hangs {self.drop_m:.2f} m below the string's attachment, which is "
                "outside its tower window. "
                "Check the outline, in which y is positive downwards, or do not mark the outline as a window."
            )


def _corners(name: str, phase: Phase) -> Points:
    """Return the points of a phase's outline. Raise InputError if there are too few, or two are the same."""
    corners = np.array([complex(point.x_m, point.y_m) for point in phase.outline], dtype=complex)
    if phase.is_window and len(corners) > 1 and corners[0] == corners[-1]:
        corners = corners[:-1]
    least = 3 if phase.is_window else 2
    if len(corners) < least:
        raise InputError(f"The tower outline of phase {name} needs at least {least} points. Add points to the outline.")
    for first, second in combinations(range(len(corners)), 2):
        if abs(corners[first] - corners[second]) < 1e-6:
            raise InputError(
                f"Points {first + 1} and {second + 1} of phase {name}'s tower outline are the same. Remove one. "
                "To close an outline, mark it as a window."
            )
    return corners


def _check_simple(name: str, starts: Points, ends: Points) -> None:
    """Raise InputError if the outline crosses itself."""
    crossing = _cross(starts[:, None], ends[:, None], starts, ends)
    if crossing.any():
        first, second = np.argwhere(crossing)[0] + 1
        raise InputError(
            f"Phase {name}'s tower outline crosses itself: the segment from point {first} crosses the one from point "
            f"{second}. List the points in order along the steel."
        )


def _cross(start: Points, end: Points, other_start: Points, other_end: Points) -> Mask:
    """Return whether two segments pass through each other. Touching does not count."""
    return _either_side(start, end, other_start, other_end) & _either_side(other_start, other_end, start, end)


def _either_side(start: Points, end: Points, one: Points, other: Points) -> Mask:
    """Return whether the points `one` and `other` are on opposite sides of the line through `start` and `end`."""
    turn = np.conj(end - start)
    straddles: Mask = ((one - start) * turn).imag * ((other - start) * turn).imag < -_TOUCHING_M2
    return straddles
