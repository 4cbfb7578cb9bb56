"""This module defines resistance, dead load and wind load as random multiples of their nominal values."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from analysis.arrays import Array
from analysis.members.inputs import MemberScatter
from analysis.probability.distributions import Distribution, distribution


class Wind(Protocol):
    """The distribution of the wind load, as a multiple of the design wind load."""

    def from_normal(self, z: Array) -> Array:
        """Return the load at each standard normal score."""

    def sf(self, x: Array) -> Array:
        """Return the probability that the load exceeds `x`."""


class ModelError(NamedTuple):
    """The lognormal errors between a real tower and its calculation, as in the tower-strength study.

    Each member's force has an independent error with the coefficient of variation `force_variation`. The drag has one
    error for the whole tower, and the failure speed is proportional to drag ** -drag_power.
    """

    force_variation: float
    drag_variation: float
    drag_power: float

    @property
    def log_sd(self) -> float:
        """The standard deviation that the drag error adds to the log of the failure speed."""
        return self.drag_power * math.sqrt(math.log1p(self.drag_variation**2))

    @property
    def log_median(self) -> float:
        """The shift that the drag error gives to the median of the log of the failure speed."""
        return self.drag_power * math.log1p(self.drag_variation**2) / 2


@dataclass(frozen=True, eq=False)
class Variables:
    """The three random variables of a member's limit state."""

    resistance: Distribution
    dead: Distribution
    wind: Wind


def variables(scatter: MemberScatter, force_variation: float = 0.0) -> Variables:
    """Return the random variables, with the design wind's force as the mean wind load (Hatashita et al. 2008).

    The error of a member's force, `force_variation`, is included as extra variation of its resistance.
    """
    bias = scatter.resistance_bias
    variation = math.sqrt((1 + scatter.resistance_variation**2) * (1 + force_variation**2) - 1)
    return Variables(
        distribution(scatter.resistance_family, mean=bias, sd=bias * variation),
        distribution(scatter.dead_family, mean=1, sd=scatter.dead_variation),
        distribution(scatter.wind_family, mean=1, sd=scatter.wind_variation),
    )
