"""This module converts wind speeds between averaging times."""

from typing import Literal

import numpy as np

Basis = Literal["gust", "ten_minutes"]
BASES = {"gust": "3-second gust", "ten_minutes": "10-minute mean"}

# NBR 6123's gust factors in open country at 10 m, from secondary sources.
_SECONDS = (3, 5, 10, 15, 20, 30, 45, 60, 120, 300, 600, 3600)
_SHARE_OF_GUST = (1.00, 0.98, 0.95, 0.93, 0.90, 0.87, 0.84, 0.82, 0.77, 0.72, 0.69, 0.65)


def share_of_gust(seconds: float) -> float:
    """Return the highest mean speed over this many seconds, divided by the highest 3-second gust."""
    return float(np.interp(np.log(seconds), np.log(_SECONDS), _SHARE_OF_GUST))


TEN_MINUTES = share_of_gust(600)


def as_gust(speed_ms: float, basis: Basis) -> float:
    """Convert a speed, which is either a gust or a 10-minute mean, to a 3-second gust."""
    if basis == "gust":
        return speed_ms
    return speed_ms / TEN_MINUTES


def averaging_time_s(tower_height_m: float, span_m: float, conductor_share: float) -> float:
    """Return the duration of the gust that loads a whole tower and its spans (Menezes 1988, section 6.2).

    The source gives 5 s for a 26 m tower and 90 s for a 457 m span. Each time is scaled by size, and the two are
    weighted by their shares of the overturning moment at the tower base.
    """
    weighted_s = (1 - conductor_share) * 5 * tower_height_m / 26 + conductor_share * 90 * span_m / 457
    return max(weighted_s, 3.0)
