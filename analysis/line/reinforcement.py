"""Reinforcement adds strength to towers that stay in place. It is described without any member data."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.line.stretches import MOST_TOWERS, Leg

_NEGLIGIBLE_TOWERS = 1e-6


class TowerRange(Inputs):
    """A run of consecutive towers, which are numbered from 1 at the start of the line."""

    first: int = quantity(
        REQUIRED,
        "First tower",
        ge=1,
        le=MOST_TOWERS,
        help="Enter the position of the stretch's first tower, counting from 1 at the start of the line.",
    )
    last: int = quantity(
        REQUIRED,
        "Last tower",
        ge=1,
        le=MOST_TOWERS,
        help="Enter the position of the stretch's last tower, counting from 1 at the start of the line.",
    )


def parse_ranges(text: str) -> tuple[TowerRange, ...]:
    """Return the runs of towers in a list such as `1-40; 75; 120 to 150`."""
    ranges = []
    for part in filter(None, (part.strip() for part in re.split("[;,]", text))):
        match = re.fullmatch(r"(\d{1,7})(?: *(?:-|–|to|a) *(\d{1,7}))?", part)
        if match is None:
            raise InputError(f"'{part[:30]}' is not a range of towers. Enter their positions, as in 1-40; 120-150.")
        first, last = sorted((int(match[1]), int(match[2] or match[1])))
        ranges.append(TowerRange(first=first, last=last))
    return tuple(ranges)


class ReinforcedParts(NamedTuple):
    """The added strength, and the start and end of each reinforced part as shares of the line's towers."""

    added_strength: float = 0.0
    bounds: tuple[tuple[float, float], ...] = ((0.0, 1.0),)

    def applied_to(self, legs: Sequence[Leg], design_speed_ms: float) -> tuple[Leg, ...]:
        """Return the legs cut at the ends of the reinforced parts, with a higher design wind inside those parts.

        The wind load grows with the square of the speed, so the failure speed grows with the root of the strength.
        """
        if not self.added_strength:
            return tuple(legs)
        edges = sum(leg.towers for leg in legs) * np.ravel(self.bounds)
        pieces = []
        start = 0.0
        for leg in legs:
            end = start + leg.towers
            cuts = edges[(edges > start + _NEGLIGIBLE_TOWERS) & (edges < end - _NEGLIGIBLE_TOWERS)]
            for low, high in pairwise([start, *cuts.tolist(), end]):
                piece = leg._replace(towers=high - low, length_m=leg.length_m * (high - low) / leg.towers)
                # The edges alternate between starts and ends, so a point after an odd number of them is inside.
                if np.searchsorted(edges, (low + high) / 2) % 2:
                    speed_ms = (leg.design_speed_ms or design_speed_ms) * math.sqrt(1 + self.added_strength)
                    piece = piece._replace(design_speed_ms=speed_ms)
                pieces.append(piece)
            start = end
        return tuple(pieces)


class Reinforcement(Inputs):
    """The strength that is added to the towers and their foundations, on the whole line or on chosen stretches."""

    added_strength: float = quantity(
        0.0,
        "Added strength",
        "%",
        scale=100,
        ge=0,
        le=2,
        help="Enter how much more load a reinforced tower and its foundations can carry. An added strength of 21 % "
        "raises the wind speed at which a tower fails by 10 %.",
    )
    stretches: tuple[TowerRange, ...] = option(
        (),
        "Reinforced stretches",
        max_length=200,
        help="Enter the first and the last tower of each stretch to reinforce. If the table is empty, every tower is "
        "reinforced.",
    )

    def is_in_use(self, path: str) -> bool:
        """Return whether an input has any effect, which it has only once some strength is added."""
        return self.added_strength > 0

    def is_chosen(self, towers: int) -> Array:
        """Return 1 for each tower of the line that is to be reinforced, and 0 for every other tower."""
        if not self.stretches:
            return np.ones(towers)
        chosen = np.zeros(towers)
        for row, stretch in enumerate(self.stretches, start=1):
            if stretch.last < stretch.first:
                raise InputError(
                    f"Reinforced stretches, row {row}: the last tower, {stretch.last}, comes before the first tower, "
                    f"{stretch.first}. Exchange the two numbers."
                )
            if stretch.last > towers:
                raise InputError(
                    f"Reinforced stretches, row {row}: there is no tower {stretch.last}, because the line has "
                    f"{towers}. Count the towers from 1 at the start of the line."
                )
            chosen[stretch.first - 1 : stretch.last] = 1
        return chosen

    def by_tower(self, towers: int) -> Array:
        """Return the strength that is added to each tower of the line, as a fraction."""
        if not self.added_strength:
            return np.zeros(towers)
        return self.added_strength * self.is_chosen(towers)

    def parts(self, towers: int) -> ReinforcedParts:
        """Return the reinforced parts of a line with this many towers. Overlapping stretches are joined."""
        if not self.added_strength:
            return ReinforcedParts()
        edges = np.flatnonzero(np.diff(self.is_chosen(towers), prepend=0, append=0)) / towers
        return ReinforcedParts(self.added_strength, tuple(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True)))

    def on_every_tower(self, towers: int | None) -> float:
        """Return the strength that even the least reinforced tower has gained."""
        if not self.stretches:
            return self.added_strength
        if towers is None:
            return 0.0
        return float(self.by_tower(towers).min())
