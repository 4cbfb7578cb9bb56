"""The part of a winding line that the wind cools least: the one most nearly along it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Array


@dataclass(frozen=True, eq=False)
class Bearings:
    """Sorted axes from 0 to 180°, with the last repeated before them and the first after, as a half turn wraps."""

    axes_deg: Array

    @classmethod
    def of(cls, azimuths_deg: Array) -> Self:
        axes_deg = np.unique(np.asarray(azimuths_deg) % 180)
        return cls(np.concatenate([axes_deg[-1:] - 180, axes_deg, axes_deg[:1] + 180]))

    def nearest(self, direction_deg: Array) -> Array:
        """The axis that is closest to each direction."""
        half_turn_deg = direction_deg - 180 * np.floor(direction_deg / 180)
        axis_deg: Array = self.axes_deg[np.searchsorted((self.axes_deg[1:] + self.axes_deg[:-1]) / 2, half_turn_deg)]
        return axis_deg

    @property
    def mean_attack_deg(self) -> float:
        """The least angle of attack, averaged over all directions of the wind: 45° on a straight line."""
        return float(np.sum(np.diff(self.axes_deg[1:]) ** 2) / 720)
