"""A station is read in three steps that can be cached separately: parsing, placing and quality control."""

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
    """Read the files of one weather station into a quality-controlled hourly record.

    Parameters
    ----------
    files
        The content of each file, by file name. The format is recognised from the content, and zip and gzip archives
        are unpacked.
    options
        What the files do not state, such as the position or a column's unit, and the quality rules to apply.

    Returns
    -------
    Station
        Its `records` have one row per hour, and its `notes` say what was assumed or removed.

    Raises
    ------
    InputError
        If a file cannot be read or is ambiguous. The message names the option that settles an ambiguity.

    Examples
    --------
    >>> station = read({"mast.csv": b"Time (UTC),Wind speed (km/h)\\n2024-01-31 13:00,36\\n"})
    >>> station.records["wind_speed_ms"].tolist()
    [10.0]
    """
    options = options or ReadOptions()
    return check(place(parse(files, options), options), options)


def place(record: WeatherRecord, options: ReadOptions) -> Station:
    """Return the station before quality control, with its position, time zone and anemometer height.

    The user's values take precedence over those in the files.
    """
    stated = {name: value for name, value in vars(options).items() if name in vars(record.site)}
    site = Site(**stated).filled_from(record.site)
    notes = list(record.notes)
    offset_h = site.utc_offset_h
    if offset_h is None and site.longitude_deg is not None:
        offset_h = round(site.longitude_deg / 15)
        notes.append(
            Note.info(
                "local_time",
                f"The station's local time is assumed to be UTC{offset_h:+d}, from its longitude. Local time is "
                "used to group readings by month and by hour of the day.",
            )
        )
    elif offset_h is None:
        offset_h = options.table.clock_offset_h or 0
        notes.append(
            Note.info(
                "local_time",
                f"The station's local time is assumed to be UTC{offset_h:+g}. Local time is used to group "
                "readings by month and by hour of the day.",
            )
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
