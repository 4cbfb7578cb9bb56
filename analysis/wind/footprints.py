"""Thunderstorms, each of which covers only a footprint of the line (after Oliver, Moriarty and Holmes 2000)."""

from typing import NamedTuple

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices
from analysis.wind.directions import LUCK, StormExposure, Storms

_PIECES_AT_ONCE = 500


class Footprints(NamedTuple):
    """Every run of pieces that one footprint can cover, and how many independent cells of the line each is worth."""

    first: Indices
    last: Indices
    cells: Array

    @classmethod
    def along(cls, towers: Array, lengths_m: Array, footprint_m: float) -> "Footprints":
        """On a straight line, the cells add up to 1 + (towers - 1) min(1, span / footprint)."""
        ends = np.append(0, np.minimum(towers, lengths_m / footprint_m).cumsum())
        reach = max(1 - ends[-1] / towers.sum(), 0)
        changes = np.unique(np.append(ends, ends + reach))
        front, cells = (changes[1:] + changes[:-1]) / 2, np.diff(changes)
        first, last = ((np.searchsorted(ends, at) - 1).clip(0, len(towers) - 1) for at in (front - reach, front))
        return cls(first, last, cells)

    def felling(self, storms: Storms, line: StormExposure, log_strengths: Array) -> Array:
        """Storms a year that fell a tower of the mean cell, for each strength, as a gust."""
        total = np.zeros(len(log_strengths))
        for start in range(0, len(self.cells), _PIECES_AT_ONCE):
            first, last, cells = (values[start : start + _PIECES_AT_ONCE] for values in self)
            pieces = slice(first[0], last[-1] + 1)
            rates = storms.exceeding(line.bearings_deg[pieces], log_strengths - np.log(line.factors[pieces, None]))
            # From each direction, the piece that is worst off decides.
            worst = rates[:, first - first[0]]
            for ahead in range(1, (last - first).max() + 1):
                np.maximum(worst, rates[:, np.minimum(first + ahead, last) - first[0]], out=worst)
            total += cells @ worst.sum(axis=0)
        return np.asarray(total / self.cells.sum())


def weakest_scores(towers: float) -> Array:
    """The normal score of the weakest of so many towers, at each of `LUCK`."""
    return np.asarray(-special.ndtri_exp(special.log_ndtr(-LUCK) / max(towers, 1)))
