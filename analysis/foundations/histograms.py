"""This module turns the rows of binned counts into one histogram for each soil and displacement, in mm."""

from collections.abc import Sequence

import numpy as np

from analysis.errors import InputError
from analysis.foundations.inputs import MM, BinnedCount
from analysis.probability.binned import Histogram

_FEWEST_FILLED_BINS = 3


def histogram_of(rows: Sequence[BinnedCount], mode: str, soil_title: str) -> Histogram:
    """Return the histogram of one displacement from a soil's rows. A range that no row covers holds no tests."""
    edges_mm = [0.0]
    counts = []
    for row in sorted((row for row in rows if row.mode == mode), key=lambda row: row.lower_m):
        lower_mm = round(MM * row.lower_m, 6)
        if lower_mm < edges_mm[-1]:
            raise InputError(
                f"The bins of the {mode} displacement in {soil_title} overlap at {lower_mm:g} mm. Start each bin "
                "where the previous bin ends, and leave only the last bin without an upper edge."
            )
        if lower_mm > edges_mm[-1]:
            edges_mm.append(lower_mm)
            counts.append(0)
        edges_mm.append(np.inf if row.upper_m is None else round(MM * row.upper_m, 6))
        counts.append(row.tests)
    if np.count_nonzero(counts) < _FEWEST_FILLED_BINS:
        raise InputError(
            f"Fewer than {_FEWEST_FILLED_BINS} bins hold tests of the {mode} displacement in {soil_title}, so no "
            "distribution can be fitted. Enter the counts of both displacements, in narrower bins if necessary."
        )
    if np.isfinite(edges_mm[-1]):
        edges_mm.append(np.inf)
        counts.append(0)
    return Histogram(np.array(edges_mm[1:-1]), np.array(counts, dtype=float))
