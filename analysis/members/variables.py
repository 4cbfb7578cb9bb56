"""Resistance, dead load and wind, each as a multiple of its nominal value."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from analysis.arrays import Array
from analysis.members.inputs import MemberScatter
from analysis.probability.distributions import Distribution, distribution


class Wind(Protocol):
    def from_normal(self, z: Array) -> Array: ...

    def sf(self, x: Array) -> Array: ...


class ModelError(NamedTuple):
    """How far a real tower is from its calculation, as in the statistics of Tower strength. Both are lognormal.

    Each bar's force errs by its own `force_variation`. The drag errs for the whole tower, and moves its failure speed
    by the inverse to the power `drag_power`.
    """

    force_variation: float
    drag_variation: float
    drag_power: float

    @property
    def log_sd(self) -> float:
        return self.drag_power * math.sqrt(math.log1p(self.drag_variation**2))

    @property
    def log_median(self) -> float:
        return self.drag_power * math.log1p(self.drag_variation**2) / 2


@dataclass(frozen=True, eq=False)
class Variables:
    resistance: Distribution
    dead: Distribution
    wind: Wind


def variables(scatter: MemberScatter, force_variation: float = 0.0) -> Variables:
    """The wind is the paper's: the design wind's force is the mean. A force's error acts as one of resistance."""
    bias = scatter.resistance_bias
    variation = math.sqrt((1 + scatter.resistance_variation**2) * (1 + force_variation**2) - 1)
    return Variables(
        distribution(scatter.resistance_family, mean=bias, sd=bias * variation),
        distribution(scatter.dead_family, mean=1, sd=scatter.dead_variation),
        distribution(scatter.wind_family, mean=1, sd=scatter.wind_variation),
    )
