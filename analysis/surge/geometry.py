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
    """One phase. Its conductor rests `drop_m` below the origin; segment i runs from `starts[i]` to `ends[i]`."""

    name: str
    phase: Phase
    starts: Points
    ends: Points
    drop_m: float
    half_width_m: float
    radius_m: float

    @classmethod
    def of(cls, name: str, head: Head) -> Self:
        phase = head.phases[name]
        corners = _corners(name, phase)
        starts, ends = (corners, np.roll(corners, -1)) if phase.is_window else (corners[:-1], corners[1:])
        _check_simple(name, starts, ends)
        if (discs := stated(head.discs, "the number of discs") + phase.extra_discs) < 1:
            raise InputError(f"Phase {name} is left with {discs} discs. Raise the discs or its extra discs.")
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
        suspension = cls(name, phase, starts, ends, drop_m, half_width_m, head.corona_radius_m)
        suspension._check_clear()
        return suspension

    @property
    def swings(self) -> bool:
        return self.phase.string == "I"

    @property
    def labels(self) -> list[str]:
        points = self.phase.outline[: len(self.starts)]
        return [point.name or f"Segment {number}" for number, point in enumerate(points, 1)]

    def conductor(self, swing_deg: Array) -> Points:
        """A positive swing is to the right."""
        angle = np.radians(swing_deg) * self.swings
        position: Points = self.drop_m * (np.sin(angle) + 1j * np.cos(angle))
        return position

    def nearest_steel(self, conductor: Points) -> Points:
        """Each segment's nearest point to each position: (segments, positions)."""
        starts, along = self.starts[:, None], (self.ends - self.starts)[:, None]
        nearest: Points = starts + ((conductor - starts) * (1 / along)).real.clip(0, 1) * along
        return nearest

    def gaps_m(self, swing_deg: Array) -> Array:
        """(segments, angles). A gap is negative once the conductor is in or beyond that steel."""
        conductor = self.conductor(swing_deg)
        distance_m = np.abs(self.nearest_steel(conductor) - conductor)
        beyond = _cross(self.starts[:, None], self.ends[:, None], np.zeros(1, complex), conductor)
        return np.where(beyond, -distance_m, distance_m) - self.radius_m

    @property
    def still_gaps_m(self) -> Array:
        return self.gaps_m(np.zeros(1))[:, 0]

    def _check_clear(self) -> None:
        if (gaps_m := self.still_gaps_m).min() <= 0:
            raise InputError(
                f"In still air, phase {self.name}'s conductor hangs {self.drop_m:.2f} m down and reaches the steel "
                f"(segment {gaps_m.argmin() + 1}). Shorten the string or move the outline; y points down."
            )
        conductor = 1j * self.drop_m
        turns = np.angle((self.ends - conductor) / (self.starts - conductor)).sum() / (2 * np.pi)
        if self.phase.is_window and abs(turns) < 0.5:
            raise InputError(
                f"Phase {self.name}'s conductor hangs {self.drop_m:.2f} m down, outside its window. "
                "Check the outline, where y points down, or open the window."
            )


def _corners(name: str, phase: Phase) -> Points:
    corners = np.array([complex(point.x_m, point.y_m) for point in phase.outline], dtype=complex)
    if phase.is_window and len(corners) > 1 and corners[0] == corners[-1]:
        corners = corners[:-1]
    if len(corners) < (least := 3 if phase.is_window else 2):
        raise InputError(f"Phase {name}'s outline needs at least {least} points. Add points to its outline.")
    for first, second in combinations(range(len(corners)), 2):
        if abs(corners[first] - corners[second]) < 1e-6:
            raise InputError(
                f"Points {first + 1} and {second + 1} of phase {name}'s outline are the same. Remove one; "
                "to close an outline, make it a window."
            )
    return corners


def _check_simple(name: str, starts: Points, ends: Points) -> None:
    crossing = _cross(starts[:, None], ends[:, None], starts, ends)
    if crossing.any():
        first, second = np.argwhere(crossing)[0] + 1
        raise InputError(
            f"Phase {name}'s outline crosses itself: the segment from point {first} crosses the one from point "
            f"{second}. List the points in order along the steel."
        )


def _cross(start: Points, end: Points, other_start: Points, other_end: Points) -> Mask:
    """Whether two segments pass through each other. Touching does not count."""
    return _either_side(start, end, other_start, other_end) & _either_side(other_start, other_end, start, end)


def _either_side(start: Points, end: Points, one: Points, other: Points) -> Mask:
    turn = np.conj(end - start)
    straddles: Mask = ((one - start) * turn).imag * ((other - start) * turn).imag < -_TOUCHING_M2
    return straddles
