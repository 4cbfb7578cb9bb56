"""This module describes a record's missing hours, and whether weighting by month and hour makes up for them."""

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.notes import Note
from analysis.probability.hour_weights import LEAST_IN_MONTH, tabulate
from analysis.rating.inputs import MONTHS

_WEEK_H = 7 * 24
_WORTH_TELLING = 1.1


def gap_notes(cell: Indices, weight: Array, months: tuple[int, ...] = ()) -> list[Note]:
    """Return notes on unevenly missing hours.

    `cell` gives each usable hour's month and hour of the day, and `weight` its weight. Only gaps in `months` are
    reported, or in any month if that is empty.
    """
    counts = tabulate(cell)
    notes = list[Note]()
    wanted = np.isin(list(MONTHS), months or list(MONTHS))
    in_month = counts.sum(axis=1)
    if weight.max() > _WORTH_TELLING:
        notes.append(
            Note.info(
                "hours_weighted",
                "The weather record has gaps, so its hours are weighted to give each month and each hour of the day "
                "its true share of the year.",
            )
        )
    if (thin := wanted & (in_month < _WEEK_H)).any():
        notes.append(
            Note.warning(
                "thin_months",
                f"The weather record has less than a week of usable hours in {_month_names(thin)}, so the result may "
                "not represent the whole year.",
                "Upload weather for the missing months.",
            )
        )
    empty = (counts == 0) & (wanted & (in_month >= LEAST_IN_MONTH))[:, None]
    if empty.any():
        lacking = "every month" if empty.any(axis=1).all() else _month_names(empty.any(axis=1))
        notes.append(
            Note.warning(
                "missing_hours_of_day",
                f"In {lacking}, the weather record has no usable reading at some hours of the day "
                f"({_time_ranges(empty.any(axis=0))}, local time), so the result may be biased.",
                "Upload a more complete weather record.",
            )
        )
    return notes


def _month_names(is_month: Mask) -> str:
    """Return the months that are True in a mask of twelve, such as "Jan and Feb"."""
    return formatting.listing(name for name, chosen in zip(MONTHS.values(), is_month, strict=True) if chosen)


def _time_ranges(is_hour: Mask) -> str:
    """Return the hours that are True in a mask of 24 as ranges, such as "03:00 to 06:00"."""
    edges = np.flatnonzero(np.diff(is_hour, prepend=False, append=False)).reshape(-1, 2)
    return formatting.listing(f"{start:02d}:00 to {end:02d}:00" for start, end in edges)
