"""What one file says about one station, before any merging or checking."""

from dataclasses import dataclass, replace

import pandas as pd

from analysis.notes import Note

UNCONFIRMED = "unconfirmed_reading"  # The code of a guess about a table, which the user is asked to confirm.


@dataclass(frozen=True)
class Site:
    """What a file does not state is empty or None. Files with the same `code` are of the same station."""

    code: str = ""
    name: str = ""
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    altitude_m: float | None = None
    utc_offset_h: float | None = None
    anemometer_height_m: float | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.code})" if self.name and self.code else self.name or self.code

    def filled_from(self, other: "Site") -> "Site":
        return replace(other, **{name: value for name, value in vars(self).items() if value not in (None, "")})


@dataclass(frozen=True, eq=False)
class Source:
    """`observations` has the file's rows in the record's units, each stamped in UTC at the end of its interval.

    `headers` are those that a user can choose from.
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
    """A stated figure, unless it is a code for a missing one."""
    return value if value is not None and low <= value <= high else None


def site_at(code: str, name: str, latitude: float | None, longitude: float | None, altitude: float | None) -> Site:
    if longitude is not None and 180 < longitude <= 360:  # Models count it eastward all the way round.
        longitude -= 360
    position = within(latitude, -90, 90), within(longitude, -180, 180), within(altitude, -400, 5500)
    return Site(code[:100], name[:100], *position)
