"""What weighing by month and hour did about a record's missing hours, and what it could not do."""

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.notes import Note
from analysis.probability.hour_weights import LEAST_IN_MONTH, tabulate
from analysis.rating.inputs import MONTHS

_WEEK_H = 7 * 24
_WORTH_TELLING = 1.1


def gap_notes(cell: Indices, weight: Array, months: tuple[int, ...] = ()) -> list[Note]:
    """Of the usable hours' cells and weights, for a study of these months or of all."""
    counts, found = tabulate(cell), list[Note]()
    wanted, in_month = np.isin(list(MONTHS), months or list(MONTHS)), counts.sum(axis=1)
    if weight.max() > _WORTH_TELLING:
        found.append(
            Note.info(
                "hours_weighted",
                "Hours are weighed so that each month and hour of the day keeps its share, whatever is missing.",
            )
        )
    if (thin := wanted & (in_month < _WEEK_H)).any():
        found.append(
            Note.warning(
                "thin_months", f"Few or no hours fall in {_named(thin)}, so the seasons are not weighed evenly."
            )
        )
    empty = (counts == 0) & (wanted & (in_month >= LEAST_IN_MONTH))[:, None]
    if empty.any():
        lacking = "every month" if empty.any(axis=1).all() else _named(empty.any(axis=1))
        found.append(
            Note.warning(
                "missing_hours_of_day",
                f"In {lacking}, some hours of the day have no usable reading ({_spans(empty.any(axis=0))}, local "
                "time). No weight makes up for that, so the result may be biased.",
                "Load a fuller record.",
            )
        )
    return found


def _named(is_month: Mask) -> str:
    return formatting.listing(name for name, chosen in zip(MONTHS.values(), is_month, strict=True) if chosen)


def _spans(is_hour: Mask) -> str:
    edges = np.flatnonzero(np.diff(is_hour, prepend=False, append=False)).reshape(-1, 2)
    return formatting.listing(f"{start:02d}:00 to {end:02d}:00" for start, end in edges)
