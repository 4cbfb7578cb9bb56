"""The hourly rows of several files are merged into one record."""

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
    """This is a station's hourly record before quality control. `files` has one row for each file read."""

    site: Site
    hours: pd.DataFrame
    files: pd.DataFrame
    notes: tuple[Note, ...]
    is_typical_year: bool
    reports_every_gust: bool


def merge(sources: Sequence[Source], notes: Sequence[Note] = ()) -> WeatherRecord:
    """Merge the hourly sources of one station into one record, keeping `notes` and the sources' own notes.

    Where files overlap, the file that starts first is used. Files that seem to come from different stations are
    refused.
    """
    sources = sorted(sources, key=lambda source: (source.observations.index[0], source.file))
    notes = [*notes, *(note for source in sources for note in source.notes)]
    is_typical_year = any(source.is_typical_year for source in sources)
    if is_typical_year and not all(source.is_typical_year for source in sources):
        raise InputError(
            "A typical meteorological year cannot be merged with measured years. Upload either the typical year "
            "or the measured years."
        )
    hours = pd.concat([source.observations for source in sources])
    if hours.drop(columns=THUNDER).isna().all(axis=None):
        raise InputError(
            f"There are no readings in {_file_names(sources)}, so the station was probably out of service. Upload "
            "files for another period."
        )
    if repeats := sum(source.repeats for source in sources):
        notes.append(
            Note.info(
                "repeated_stamps",
                f"Rows that repeat a timestamp within a station file ({count(repeats, 'row')}) were merged, so "
                "that each timestamp counts once.",
            )
        )
    unnamed = [source for source in sources if not source.site.code]
    if hours.index.has_duplicates:
        notes += _check_overlap(hours, sources)
        hours = combined(hours, hours.index)
    if unnamed and len(sources) > 1 and not _are_at_one_point(sources):
        notes.append(
            Note.warning(
                "unnamed_station",
                f"No station is named in {_file_names(unnamed)}. All the uploaded files are assumed to come from "
                "one station, and the results would be wrong if they do not.",
                "Check that all the files come from the same station.",
            )
        )
    # Names and positions drift over the years, so the latest file takes precedence.
    latest_first = sorted(sources, key=lambda source: source.observations.index[-1], reverse=True)
    site = reduce(Site.filled_from, (source.site for source in latest_first))
    if not site.label:
        site = site.filled_from(Site(name=PureWindowsPath(sources[0].file).name))
    every_gust = all(source.reports_every_gust for source in sources)
    return WeatherRecord(
        site, _with_gaps(hours), _file_table(sources), tuple(dict.fromkeys(notes)), is_typical_year, every_gust
    )


def _check_overlap(hours: pd.DataFrame, sources: Sequence[Source]) -> list[Note]:
    """Return notes on the hours that several files share. Unnamed files that often conflict are refused."""
    overlap = int(hours.index.duplicated().sum())
    conflicts = disagreements(hours)
    has_unnamed_file = any(not source.site.code for source in sources)
    if has_unnamed_file and conflicts > max(2, 0.2 * overlap):
        raise InputError(
            f"{_file_names(sources)} give different weather for the same {count(conflicts, 'hour')}, so the files "
            "seem to come from different stations or time zones. Upload one station at a time."
        )
    if (hours.notna().groupby(level=0).sum() <= 1).all(axis=None):
        finding = f"Station files with different variables were joined for {count(overlap, 'hour')}."
    else:
        finding = f"The station files overlap by {count(overlap, 'hour')}. Each hour is counted only once."
    notes = [Note.info("overlapping_files", finding)]
    if conflicts > 0.01 * overlap:
        notes.append(
            Note.warning(
                "files_disagree",
                f"The station files give conflicting readings for {count(conflicts, 'hour')}. The readings of the "
                "file that starts first are used, and they may be the wrong ones.",
                "Check which file is right, and upload only that file for the period.",
            )
        )
    return notes


def _are_at_one_point(sources: Sequence[Source]) -> bool:
    """Return whether every file states the same position. Files whose positions are far apart are refused."""
    points = pd.DataFrame([(source.site.latitude_deg, source.site.longitude_deg) for source in sources], dtype=float)
    if (points.max() - points.min() > _SAME_PLACE_DEG).any():
        raise InputError(
            f"{_file_names(sources)} state different positions, so the files seem to come from different "
            "stations. Upload one station at a time."
        )
    return bool(points.notna().all(axis=None) and len(points.drop_duplicates()) == 1)


def _with_gaps(hours: pd.DataFrame) -> pd.DataFrame:
    """Add an empty row for each missing hour, except in calendar years that have no rows at all."""
    stamps = pd.DatetimeIndex(hours.index)
    all_hours = pd.date_range(stamps.min(), stamps.max(), freq="h", name="time_utc", unit="us")
    if len(all_hours) > len(stamps):
        all_hours = all_hours[all_hours.year.isin(stamps.year.unique())]
    return hours.set_axis(stamps.as_unit("us")).reindex(all_hours)


def _file_table(sources: Sequence[Source]) -> pd.DataFrame:
    """Return a table of each file's name, format, period and number of hours."""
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


def _file_names(sources: Sequence[Source]) -> str:
    """Return the names of the first few files and a count of the rest, for use in a message."""
    names = [source.file for source in sources[:_FILES_NAMED]]
    if len(sources) > _FILES_NAMED:
        names.append(count(len(sources) - _FILES_NAMED, "other file"))
    return listing(names)
