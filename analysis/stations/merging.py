"""The hourly rows of several files as one record."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import PureWindowsPath

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.stations.hourly import combined, disagreements
from analysis.stations.source import Site, Source
from analysis.stations.variables import THUNDER

_FILES_NAMED = 3
_SAME_PLACE_DEG = 0.2


@dataclass(frozen=True, eq=False)
class WeatherRecord:
    """A station's hours as its files give them, before quality control. `files` has a row for each."""

    site: Site
    hours: pd.DataFrame
    files: pd.DataFrame
    notes: tuple[Note, ...]
    is_typical_year: bool
    reports_every_gust: bool


def merge(sources: Sequence[Source], notes: Sequence[Note] = ()) -> WeatherRecord:
    sources = sorted(sources, key=lambda source: (source.observations.index[0], source.file))
    notes = [*notes, *(note for source in sources for note in source.notes)]
    is_typical_year = any(source.is_typical_year for source in sources)
    if is_typical_year and not all(source.is_typical_year for source in sources):
        raise InputError("A typical year cannot be merged with measured years. Upload one or the other.")
    hours = pd.concat([source.observations for source in sources])
    if hours.drop(columns=THUNDER).isna().all(axis=None):
        raise InputError(f"There are no readings in {_named(sources)}: the station was down. Try another period.")
    if repeats := sum(source.repeats for source in sources):
        notes.append(Note.info("repeated_stamps", f"{count(repeats, 'stamp')} repeated within a file counted once."))
    unnamed = [source for source in sources if not source.site.code]
    if overlap := int(hours.index.duplicated().sum()):
        differing = disagreements(hours)
        if unnamed and differing > max(2, 0.2 * overlap):
            raise InputError(
                f"{_named(sources)} give different weather for the same {count(differing, 'hour')}, so they seem to be "
                "of different stations or time zones. Upload one station at a time."
            )
        is_joined = (hours.notna().groupby(level=0).sum() <= 1).all(axis=None)
        how = "joined from files with different variables" if is_joined else "found in more than one file counted once"
        notes.append(Note.info("overlapping_files", f"{count(overlap, 'hour')} {how}."))
        if differing > 0.01 * overlap:
            notes.append(
                Note.warning(
                    "files_disagree",
                    f"The files disagree in {count(differing, 'hour')}; the one that starts first is used.",
                )
            )
        hours = combined(hours, hours.index)
    if unnamed and len(sources) > 1 and not _are_at_one_point(sources):
        notes.append(
            Note.warning(
                "unnamed_station",
                f"No station is named in {_named(unnamed)}. All the files are taken to be of one station.",
            )
        )
    # Names and positions drift over the years, so the latest file speaks first.
    latest_first = sorted(sources, key=lambda source: source.observations.index[-1], reverse=True)
    site = reduce(Site.filled_from, (source.site for source in latest_first))
    if not site.label:
        site = site.filled_from(Site(name=PureWindowsPath(sources[0].file).name))
    every_gust = all(source.reports_every_gust for source in sources)
    return WeatherRecord(
        site, _with_gaps(hours), _files(sources), tuple(dict.fromkeys(notes)), is_typical_year, every_gust
    )


def _are_at_one_point(sources: Sequence[Source]) -> bool:
    """Whether every file gives the same position. Files far apart are refused."""
    points = pd.DataFrame([(source.site.latitude_deg, source.site.longitude_deg) for source in sources], dtype=float)
    if (points.max() - points.min() > _SAME_PLACE_DEG).any():
        raise InputError(f"{_named(sources)} give different positions. Upload one station at a time.")
    return bool(points.notna().all(axis=None) and len(points.drop_duplicates()) == 1)


def _with_gaps(hours: pd.DataFrame) -> pd.DataFrame:
    """A row for every hour from the first to the last, except in calendar years that have none at all."""
    stamps = pd.DatetimeIndex(hours.index)
    every = pd.date_range(stamps.min(), stamps.max(), freq="h", name="time_utc", unit="us")
    if len(every) > len(stamps):
        every = every[every.year.isin(stamps.year.unique())]
    return hours.set_axis(stamps.as_unit("us")).reindex(every)


def _files(sources: Sequence[Source]) -> pd.DataFrame:
    rows = [
        (
            source.file,
            source.format,
            *(f"{source.observations.index[end]:%Y-%m-%d %H:%M}" for end in (0, -1)),
            len(source.observations),
        )
        for source in sources
    ]
    return pd.DataFrame(rows, columns=["File", "Format", "From (UTC)", "To (UTC)", "Hours"])


def _named(sources: Sequence[Source]) -> str:
    names = [source.file for source in sources]
    others = [count(len(names) - _FILES_NAMED, "other file")] if len(names) > _FILES_NAMED else []
    return listing([*names[:_FILES_NAMED], *others])
