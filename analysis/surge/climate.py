"""The weather at a line's strings, as cells of air strength and swing with the share of time spent in each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices
from analysis.surge.winding import Spread

# Risk is steepest near 1e-15, where cells of this size cost under 1 %.
_AIR_STEP = 0.002
_SWING_STEP_DEG = 0.1
_NEIGHBOURHOOD = 10


@dataclass(frozen=True, eq=False)
class SwingClimate:
    """Cells of weather, each with a relative insulation strength `air`, a swing angle and a share of the time.

    Swing to the right is positive, and the weights add up to 1. On a line that bends, the weights are shares of all
    towers' time, and `spread` says which cells occur together.
    """

    air: Array
    swing_deg: Array
    weight: Array
    spread: Spread | None = None

    @classmethod
    def independent(cls, air: Array, air_weight: Array, swing_deg: Array, swing_weight: Array) -> Self:
        """Return the climate in which air strength and swing are independent, so that every pair of them occurs."""
        airs, _ = cls(air, np.zeros_like(air), air_weight / air_weight.sum()).binned()
        swings, _ = cls(np.ones_like(swing_deg), swing_deg, swing_weight / swing_weight.sum()).binned()
        grids = np.meshgrid(airs.air, swings.swing_deg, indexing="ij")
        return cls(grids[0].ravel(), grids[1].ravel(), np.outer(airs.weight, swings.weight).ravel())

    def mirrored(self) -> Self:
        """Return the climate of two circuits: half the time as it is, and half with the swing reversed."""
        spread = self.spread and self.spread._replace(
            cell=np.vstack([self.spread.cell, self.spread.cell + len(self.air)]),
            weight=np.tile(self.spread.weight, 2) / 2,
        )
        swing_deg = np.append(self.swing_deg, -self.swing_deg)
        return type(self)(np.tile(self.air, 2), swing_deg, np.tile(self.weight, 2) / 2, spread)

    def binned(self, coarseness: float = 1) -> tuple[Self, Indices]:
        """Merge similar cases into cells at their weighted mean, and return the cells and the cell of each case."""
        cell = self._cells(coarseness)
        weight = np.bincount(cell, self.weight).astype(float)
        air, swing_deg = (np.bincount(cell, self.weight * values) / weight for values in (self.air, self.swing_deg))
        spread = self.spread and self.spread._replace(cell=cell[self.spread.cell])
        return type(self)(air, swing_deg, weight, spread), cell

    @cached_property
    def neighbourhoods(self) -> Indices:
        """The index of each cell's group, where a group holds cells with similar weather."""
        return self._cells(_NEIGHBOURHOOD)

    def _cells(self, coarseness: float) -> Indices:
        """Return each case's cell on a grid of air strength and swing, with steps multiplied by `coarseness`."""
        row = np.rint(self.air / (coarseness * _AIR_STEP)).astype(np.intp)
        column = np.rint(self.swing_deg / (coarseness * _SWING_STEP_DEG)).astype(np.intp)
        cell: Indices = pd.factorize(row * (np.ptp(column) + 1) + column)[0]
        return cell


def histogram(values: Array, weight: Array, step: float) -> tuple[Array, Array]:
    """Return the centre and the total weight of each occupied bin of width `step`."""
    bins, bin_of_value = np.unique(np.rint(values / step), return_inverse=True)
    return bins * step, np.bincount(bin_of_value, weight).astype(float)
