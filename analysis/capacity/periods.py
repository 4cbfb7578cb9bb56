"""This module divides the weather record into the four periods of the seasonal ratings."""

import numpy as np

from analysis.arrays import Mask
from analysis.errors import InputError
from analysis.rating.exposure import Exposure
from analysis.rating.inputs import MONTHS

_SOUTHERN_SUMMER = (10, 11, 12, 1, 2, 3)


def summer_of(chosen: tuple[int, ...], exposure: Exposure) -> tuple[int, ...]:
    """Return the chosen summer months, or by default those of the station's hemisphere."""
    if len(set(chosen)) == len(MONTHS):
        raise InputError("All twelve months are selected as summer months. Leave some for winter.")
    is_southern = (exposure.station.latitude_deg or 0) < 0
    return chosen or tuple(month for month in MONTHS if (month in _SOUTHERN_SUMMER) == is_southern)


def quarters(summer: tuple[int, ...], exposure: Exposure) -> dict[tuple[str, str], Mask]:
    """Return a mask of the usable hours for each season and time of day that has any, such as ("Summer", "Day")."""
    in_summer = np.isin(exposure.month, summer)
    usable = exposure.usable()
    return {
        (season, hours): kept
        for season, in_season in (("Summer", in_summer), ("Winter", ~in_summer))
        for hours, in_hours in (("Day", exposure.is_day), ("Night", ~exposure.is_day))
        if (kept := in_season & in_hours & usable).any()
    }


def name_of(period: tuple[str, str]) -> str:
    """Return a period's name for use inside a sentence, such as "summer day"."""
    return " ".join(period).lower()
