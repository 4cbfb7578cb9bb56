"""This module finds the span that the wind cools least, which is the one most nearly parallel to the wind."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Array


@dataclass(frozen=True, eq=False)
class Bearings:
    """The directions of a line's spans, as sorted axes from 0 to 180°.

    The last axis is repeated at the start (less 180°) and the first at the end (plus 180°), so that searches wrap.
    """

    axes_deg: Array

    @classmethod
    def of(cls, azimuths_deg: Array) -> Self:
        """Return the distinct axes of spans with these azimuths."""
        axes_deg = np.unique(np.asarray(azimuths_deg) % 180)
        return cls(np.concatenate([axes_deg[-1:] - 180, axes_deg, axes_deg[:1] + 180]))

    def nearest(self, direction_deg: Array) -> Array:
        """Return the span axis that is most nearly parallel to each direction, in degrees."""
        half_turn_deg = direction_deg - 180 * np.floor(direction_deg / 180)
        axis_deg: Array = self.axes_deg[np.searchsorted((self.axes_deg[1:] + self.axes_deg[:-1]) / 2, half_turn_deg)]
        return axis_deg

    @property
    def mean_attack_deg(self) -> float:
        """The smallest angle between the wind and any span, averaged over all winds. It is 45° on a straight line."""
        return float(np.sum(np.diff(self.axes_deg[1:]) ** 2) / 720)
