"""One wind, averaged over different times."""

from typing import Literal

import numpy as np

Basis = Literal["gust", "ten_minutes"]
BASES = {"gust": "3-second gust", "ten_minutes": "10-minute mean"}

# NBR 6123's gust factors in open country at 10 m, from secondary sources.
_SECONDS = (3, 5, 10, 15, 20, 30, 45, 60, 120, 300, 600, 3600)
_SHARE_OF_GUST = (1.00, 0.98, 0.95, 0.93, 0.90, 0.87, 0.84, 0.82, 0.77, 0.72, 0.69, 0.65)


def share_of_gust(seconds: float) -> float:
    """The highest mean over this time, over the highest 3-second gust."""
    return float(np.interp(np.log(seconds), np.log(_SECONDS), _SHARE_OF_GUST))


TEN_MINUTES = share_of_gust(600)


def as_gust(speed_ms: float, basis: Basis) -> float:
    return speed_ms if basis == "gust" else speed_ms / TEN_MINUTES


def averaging_time_s(tower_height_m: float, span_m: float, conductor_share: float) -> float:
    """Weighted by each one's share of the base moment (Menezes 1988, section 6.2).

    The source has 5 s for a 26 m tower and 90 s for a 457 m span; a gust's time grows with the size it must cover.
    """
    weighted_s = (1 - conductor_share) * 5 * tower_height_m / 26 + conductor_share * 90 * span_m / 457
    return max(weighted_s, 3.0)
