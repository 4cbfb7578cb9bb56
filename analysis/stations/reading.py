"""From uploaded files to one checked station, in three steps that a caller can remember separately."""

from collections.abc import Mapping

from analysis.notes import Note
from analysis.stations.inputs import ReadOptions
from analysis.stations.merging import WeatherRecord
from analysis.stations.parsing import parse
from analysis.stations.quality import check
from analysis.stations.source import Site
from analysis.stations.station import Station

_STANDARD_HEIGHT_M = 10.0


def read(files: Mapping[str, bytes], options: ReadOptions | None = None) -> Station:
    """Merge and check the files of one station, given as {name: content}."""
    options = options or ReadOptions()
    return check(place(parse(files, options), options), options)


def place(record: WeatherRecord, options: ReadOptions) -> Station:
    """The unchecked station, where the user says it is or else where its files do."""
    stated = {name: value for name, value in vars(options).items() if name in vars(record.site)}
    site, notes = Site(**stated).filled_from(record.site), list(record.notes)
    offset_h = site.utc_offset_h
    if offset_h is None and site.longitude_deg is not None:
        offset_h = round(site.longitude_deg / 15)
        notes.append(
            Note.info(
                "local_time",
                f"Local time, for months and hours of the day, is taken from the longitude as UTC{offset_h:+d}.",
            )
        )
    elif offset_h is None:
        offset_h = options.table.clock_offset_h or 0
        notes.append(
            Note.info("local_time", f"Local time, for months and hours of the day, is taken as UTC{offset_h:+g}.")
        )
    return Station(
        site.label,
        record.hours,
        site.latitude_deg,
        site.longitude_deg,
        site.altitude_m,
        float(offset_h),
        float(site.anemometer_height_m or _STANDARD_HEIGHT_M),
        is_typical_year=record.is_typical_year,
        findings=tuple(notes),
        reports_every_gust=record.reports_every_gust,
        files=record.files,
    )
