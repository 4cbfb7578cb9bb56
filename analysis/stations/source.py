"""These types hold what one file states about one station, before merging and quality control."""

from dataclasses import dataclass, replace

import pandas as pd

from analysis.notes import Note

UNCONFIRMED = "unconfirmed_reading"  # The code of a guess about a table, which the user is asked to confirm.


@dataclass(frozen=True)
class Site:
    """A site is a station's identity and position. Files with the same `code` come from the same station.

    A field that the file does not state is empty or None.
    """

    code: str = ""
    name: str = ""
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    altitude_m: float | None = None
    utc_offset_h: float | None = None
    anemometer_height_m: float | None = None

    @property
    def label(self) -> str:
        """The station's name followed by its code in brackets, or whichever of the two is known."""
        if self.name and self.code:
            return f"{self.name} ({self.code})"
        return self.name or self.code

    def filled_from(self, other: "Site") -> "Site":
        """Return this site with its unknown fields taken from `other`."""
        return replace(other, **{name: value for name, value in vars(self).items() if value not in (None, "")})


@dataclass(frozen=True, eq=False)
class Source:
    """A source is the data of one station in one file.

    `observations` has the file's rows in the record's units, each with a UTC timestamp at the end of its interval.
    `repeats` counts the rows that repeated a timestamp, and `headers` lists the columns that a user can choose from.
    """

    file: str
    format: str
    site: Site
    observations: pd.DataFrame
    notes: tuple[Note, ...] = ()
    is_typical_year: bool = False
    reports_every_gust: bool = True
    repeats: int = 0
    headers: tuple[str, ...] = ()


def within(value: float | None, low: float, high: float) -> float | None:
    """Return the value if it lies from `low` to `high`, or else None, since it is then a missing-value code."""
    return value if value is not None and low <= value <= high else None


def site_at(code: str, name: str, latitude: float | None, longitude: float | None, altitude: float | None) -> Site:
    """Build a site from a file's stated position, in degrees and metres. Impossible coordinates become None."""
    if longitude is not None and 180 < longitude <= 360:  # Models count it eastward all the way round.
        longitude -= 360
    position = within(latitude, -90, 90), within(longitude, -180, 180), within(altitude, -400, 5500)
    return Site(code[:100], name[:100], *position)
