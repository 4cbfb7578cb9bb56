"""Limit what a shared server accepts as an upload. These limits do not apply to scripts or saved projects."""

from analysis.errors import InputError
from analysis.stations import Station

MOST_YEARS = 100  # The results of every study on such a record take a third of the cache.


def check_length(station: Station) -> None:
    """Raise InputError if a station's record covers more calendar years than the server accepts."""
    if (years := station.local_times.year.nunique()) > MOST_YEARS:
        raise InputError(
            f"The weather record covers {years} calendar years, and the limit is {MOST_YEARS}. "
            "Upload only the most recent years."
        )
