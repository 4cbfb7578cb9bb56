"""What a shared server refuses at upload. Scripts and saved projects are not held to it."""

from analysis.errors import InputError
from analysis.stations import Station

MOST_YEARS = 100  # The results of every study on such a record take a third of the cache.


def check_length(station: Station) -> None:
    if (years := station.local_times.year.nunique()) > MOST_YEARS:
        raise InputError(
            f"The record spans {years} calendar years, and the limit is {MOST_YEARS}. Use the latest ones."
        )
