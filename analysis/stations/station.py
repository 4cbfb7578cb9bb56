"""This module defines a weather station and its hourly record."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import pandas as pd

from analysis import formatting
from analysis.errors import InputError
from analysis.notes import Note
from analysis.stations.sun import sun_position
from analysis.stations.variables import AIR, SPEED

HALF_HOUR = pd.Timedelta(minutes=30)
QUALITY_HEADINGS = ["Rule", "Variable", "Hours affected"]


# The studies report these findings themselves, for the hours that they use.
_REPORTED_BY_STUDIES = frozenset(
    ("no_radiation", "no_direction", "many_calms", "calms_change", "thin_record", "radiation_gaps", "suspect_gusts")
)


def _no_gusts() -> pd.DataFrame:
    """Return an empty table of suspect gusts, with the right index and column types."""
    stamps = pd.DatetimeIndex([], tz="UTC", name="time_utc")
    return pd.DataFrame({"gust_ms": [], "reason": [], "kept": []}, stamps).astype({"reason": str, "kept": bool})


@dataclass(frozen=True, eq=False)
class Station:
    """A weather station has a position, an hourly record and an account of its quality control.

    `records` has one row per hour, with a UTC timestamp at the end of the hour. Missing and rejected values are NaN.

    `quality` counts what each rule changed, and `rejected` lists the periods that were removed. `suspect_gusts` has
    `gust_ms`, `reason` and `kept` on the records' index. Airports report a gust only when it is strong, so for them
    `reports_every_gust` is false and an hour without a gust is not a gap.
    """

    name: str
    records: pd.DataFrame
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    altitude_m: float | None = None
    utc_offset_h: float = 0.0
    anemometer_height_m: float = 10.0
    is_typical_year: bool = False
    findings: tuple[Note, ...] = ()
    reports_every_gust: bool = True
    files: pd.DataFrame = field(default_factory=pd.DataFrame)
    quality: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=QUALITY_HEADINGS))
    rejected: pd.DataFrame = field(default_factory=pd.DataFrame)
    suspect_gusts: pd.DataFrame = field(default_factory=_no_gusts)

    @cached_property
    def local_times(self) -> pd.DatetimeIndex:
        """The middle of each hour, in local standard time."""
        stamps = pd.DatetimeIndex(self.records.index).tz_localize(None)
        return stamps + pd.Timedelta(hours=self.utc_offset_h) - HALF_HOUR

    @cached_property
    def sun(self) -> pd.DataFrame:
        """The sun's `elevation_deg` and `azimuth_deg` in the middle of each hour. The position must be known."""
        if self.latitude_deg is None or self.longitude_deg is None:
            raise InputError(
                f"The position of the station {self.name} is unknown. Enter the station's latitude and longitude."
            )
        middles = pd.DatetimeIndex(self.records.index) - HALF_HOUR
        return sun_position(middles, self.latitude_deg, self.longitude_deg).set_axis(self.records.index)

    def has(self, column: str) -> bool:
        """Return whether the record has at least one reading of this variable."""
        return bool(self.records[column].notna().any())

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, guessed or rejected while the files were read, as plain text."""
        return tuple(note.text for note in self.findings)

    @property
    def doubts(self) -> list[Note]:
        """The warnings that belong beside any result from this record."""
        return [note for note in self.findings if note.is_warning and note.code not in _REPORTED_BY_STUDIES]

    @property
    def has_position(self) -> bool:
        """Whether both the latitude and the longitude are known."""
        return self.latitude_deg is not None and self.longitude_deg is not None

    @cached_property
    def usable_hours(self) -> int:
        """The number of hours that have both an air temperature and a wind speed."""
        return int(self.records[[AIR, SPEED]].notna().all(axis=1).sum())

    @property
    def description(self) -> str:
        """A short text that gives the station's name, the period of its record and the share of usable hours."""
        first, last = (f"{stamp.day} {stamp:%b %Y}" for stamp in self.records.index[[0, -1]])
        hours = formatting.count(len(self.records), "hour")
        if self.is_typical_year:
            extent = f"{self.name}: {hours} of a typical year."
        elif first == last:
            extent = f"{self.name}: {hours} on {first}."
        else:
            extent = f"{self.name}: {hours} from {first} to {last}."
            years = pd.DatetimeIndex(self.records.index).year.unique()
            if absent := sorted(set(range(years.min(), years.max())) - set(years)):
                extent += f" There are no readings for {formatting.listing(absent)}."
        if not self.usable_hours:
            return f"{extent} No hour has both an air temperature and a wind speed."
        share = formatting.probability(self.usable_hours / len(self.records))
        return f"{extent} Air temperature and wind speed are both available in {share} of the hours."

    @property
    def whereabouts(self) -> str:
        """The position, altitude and time zone as text, such as `20.76° S, 42.86° W, 698 m, UTC-3`."""
        position = "no position"
        if self.latitude_deg is not None and self.longitude_deg is not None:
            north = self.latitude_deg
            east = self.longitude_deg
            position = f"{abs(north):.2f}° {'S' if north < 0 else 'N'}, {abs(east):.2f}° {'W' if east < 0 else 'E'}"
        altitude = "no altitude" if self.altitude_m is None else f"{self.altitude_m:.0f} m"
        return f"{position}, {altitude}, UTC{self.utc_offset_h:+g}"

    def revised(self, **changes: Any) -> Self:
        """Return a copy with other readings or notes, keeping the cached sun positions and local times.

        The changes must not alter the station's position, time zone or hours.
        """
        other = replace(self, **changes)
        vars(other).update({name: vars(self)[name] for name in ("sun", "local_times") if name in vars(self)})
        return other
