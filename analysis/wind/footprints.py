"""A thunderstorm covers only a limited length of line, its footprint (after Oliver, Moriarty and Holmes 2000)."""

from typing import NamedTuple

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices
from analysis.wind.directions import STORM_SCORES, StormExposure, Storms

_PIECES_AT_ONCE = 500


class Footprints(NamedTuple):
    """The runs of consecutive pieces of line that one thunderstorm can cover.

    `first` and `last` are the indices of each run's end pieces. `cells` is the number of independently struck lengths
    of line that the run represents.
    """

    first: Indices
    last: Indices
    cells: Array

    @classmethod
    def along(cls, towers: Array, lengths_m: Array, footprint_m: float) -> "Footprints":
        """Slide a footprint along pieces with these tower counts and lengths, and return the runs that it covers.

        A footprint is the length of line that one thunderstorm hits, and a piece is a straight part of the line.
        A run goes from the first to the last piece that a storm hits at once. Its `cells` say how many independent
        storm positions give that run, and `reach` is the footprint's length on that scale.
        On a straight line, the cells add up to 1 + (towers - 1) min(1, span / footprint).
        """
        ends = np.append(0, np.minimum(towers, lengths_m / footprint_m).cumsum())
        reach = max(1 - ends[-1] / towers.sum(), 0)
        changes = np.unique(np.append(ends, ends + reach))
        front = (changes[1:] + changes[:-1]) / 2
        cells = np.diff(changes)
        first, last = ((np.searchsorted(ends, at) - 1).clip(0, len(towers) - 1) for at in (front - reach, front))
        return cls(first, last, cells)

    def felling(self, storms: Storms, line: StormExposure, log_strengths: Array) -> Array:
        """Return the storms per year that bring down a tower in the average cell, for each log strength as a gust."""
        total = np.zeros(len(log_strengths))
        for start in range(0, len(self.cells), _PIECES_AT_ONCE):
            first, last, cells = (values[start : start + _PIECES_AT_ONCE] for values in self)
            pieces = slice(first[0], last[-1] + 1)
            rates = storms.exceeding(line.bearings_deg[pieces], log_strengths - np.log(line.factors[pieces, None]))
            # From each direction, the most exposed piece governs.
            worst = rates[:, first - first[0]]
            for ahead in range(1, (last - first).max() + 1):
                np.maximum(worst, rates[:, np.minimum(first + ahead, last) - first[0]], out=worst)
            total += cells @ worst.sum(axis=0)
        return np.asarray(total / self.cells.sum())


def weakest_scores(towers: float) -> Array:
    """Return the normal score of the weakest of this many independent towers, at each of `STORM_SCORES`."""
    return np.asarray(-special.ndtri_exp(special.log_ndtr(-STORM_SCORES) / max(towers, 1)))
