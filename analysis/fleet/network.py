"""This module groups a fleet's weather files by station, reads them, and finds the stations near each line."""

import hashlib
import io
import logging
import pickle
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from analysis import stations
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.fleet.inputs import check_limit
from analysis.formatting import count
from analysis.line import Line
from analysis.rating import exposure, reaches
from analysis.rating.inputs import WeatherModel
from analysis.routes import Route, geodesy
from analysis.stations.archives import Member, members
from analysis.stations.formats import inmet
from analysis.stations.inputs import FileReference, ReadOptions, StationInputs
from analysis.stations.source import Site
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import read_sheets

LEAST_HOURS = 5840  # Two thirds of a year, so that summer and winter both have some.
UNEXPECTED = "An unexpected error occurred. Ask the administrator to look for the cause in the server's log."
_BYTES_AN_HOUR = 90
_START_BYTES = 2000
_STEP_M = 2000.0
_SLACK_M = 5000.0
_EARTH_M = 6.371e6


@dataclass(frozen=True, eq=False)
class Group:
    """The files of one station. `code` picks it from files that hold several."""

    site: Site
    files: list[Member]
    code: str = ""


@dataclass(frozen=True, eq=False)
class StationReading:
    """A station that was read. `skipped` says why it is not used, and `codes` lists the stations in a shared file."""

    name: str
    position: tuple[float, float] | None = None
    hours: int = 0
    usable_hours: int = 0
    inputs: StationInputs = field(default_factory=StationInputs)
    packed: bytes = field(default=b"", repr=False)
    skipped: str = ""
    codes: tuple[str, ...] = ()

    def station(self) -> stations.Station:
        """Return the station, unpacked from its compressed record."""
        unpacked: stations.Station = pickle.loads(zlib.decompress(self.packed))
        return unpacked


def group(files: Mapping[str, bytes]) -> list[Group]:
    """Group INMET's files by the station code in their header. Any other file forms a group by itself."""
    unpacked = members(files)
    check_limit("hour", sum(map(_unpacked_size, files.values())) // _BYTES_AN_HOUR)
    groups: dict[str, Group] = {}
    for member in unpacked:
        site = Site(name=member.name)
        with suppress(InputError):
            start = member.read(_START_BYTES).rpartition(b"\n")[0]
            site = inmet.site_of(next(read_sheets(member.name, start))) or site
        groups.setdefault(site.code or member.name, Group(site, [])).files.append(member)
        check_limit("station", len(groups))
    return list(groups.values())


def regroup(read: Mapping[Group, StationReading]) -> tuple[list[StationReading], list[Group]]:
    """Return the readings that are final, and the groups that must be read again.

    Files from the same position are joined into one group, and a file of several stations is split by code.
    """
    alike: dict[object, list[tuple[Group, str]]] = defaultdict(list)
    for files_read, reading in read.items():
        for code in reading.codes:
            alike[code].append((files_read, code))
        if not reading.codes:
            alike[files_read if files_read.site.code else reading.position or files_read].append((files_read, ""))
    check_limit("station", len(alike))
    settled = []
    again = []
    for (first, code), *others in alike.values():
        if code or others:
            files = [*first.files, *(file for other, _ in others for file in other.files)]
            again.append(Group(Site(name=code or read[first].name), files, code))
        else:
            settled.append(read[first])
    return settled, again


def contents(files: Sequence[Member]) -> dict[str, bytes] | str:
    """Return each file's content by its name, or an error message if the files cannot be unpacked."""
    try:
        return {file.name: file.read() for file in files}
    except InputError as refusal:
        return str(refusal)


def read(site: Site, files: Mapping[str, bytes] | str, code: str) -> StationReading:
    """Read one station's files, and return the station or the reason why it is skipped.

    `files` may be an error message from `contents`. The record is kept compressed, because a whole country's records
    would not fit in memory otherwise.
    """
    east = site.longitude_deg
    north = site.latitude_deg
    known = StationReading(site.label, None if east is None or north is None else (east, north))
    if isinstance(files, str):
        return replace(known, skipped=files)
    try:
        references = [FileReference(name=name, sha256=hashlib.sha256(files[name]).hexdigest()) for name in files]
        inputs = StationInputs(files=tuple(references), options=ReadOptions(station_code=code))
        station = stations.read(files, inputs.options)
        known = StationReading(station.name, tuple(reaches.position(station).tolist()), len(station.records))
        alone = reaches.Reaches((station,), {0: None})
        usable = int(exposure.expose(WeatherModel(), Line().subset("altitude_m"), alone).usable().sum())
        # `replace` leaves out the sun's position, which is quicker to work out again than to unpack.
        return replace(
            known, usable_hours=usable, inputs=inputs, packed=zlib.compress(pickle.dumps(replace(station)), 1)
        )
    except InputError as refusal:
        several = refusal.choices if isinstance(refusal, OpenQuestionError) and refusal.topic == "station" else ()
        return replace(known, skipped=str(refusal), codes=tuple(several))
    except Exception:
        logging.getLogger(__name__).exception("Reading a fleet's station failed")
        return replace(known, skipped=UNEXPECTED)


def without_thin(readings: Sequence[StationReading]) -> list[StationReading]:
    """Return the readings sorted by name, with stations that have too few usable hours marked as skipped.

    A line is rated in the hours of the station that serves most of it, so a short record there would discard the other
    stations' hours.
    """
    usual = np.median([reading.usable_hours for reading in readings if reading.usable_hours] or [0])
    least = max(LEAST_HOURS, int(usual / 2))
    checked = []
    for reading in sorted(readings, key=lambda reading: reading.name):
        if not reading.skipped and reading.usable_hours < least:
            reason = (
                f"The station has only {count(reading.usable_hours, 'usable hour')}, and at least {count(least)} are "
                "needed."
            )
            checked.append(replace(reading, packed=b"", skipped=reason))
        else:
            checked.append(reading)
    return checked


class Network:
    """A spatial index that shortlists stations for each line. The rating study then chooses by exact distances."""

    def __init__(self, readings: Sequence[StationReading]) -> None:
        self._usable = [reading for reading in readings if not reading.skipped]
        self._skipped = [reading for reading in readings if reading.skipped and reading.position]
        if not self._usable:
            reasons = " ".join(f"{reading.name}: {reading.skipped}" for reading in readings[:3])
            raise InputError(f"No station can be used. {reasons}")
        self._usable_tree, self._skipped_tree = (
            KDTree(_in_space(np.array([reading.position for reading in listed]).reshape(-1, 2)))
            for listed in (self._usable, self._skipped)
        )

    def near(self, route: Route) -> tuple[list[StationReading], list[str]]:
        """Return the usable stations that may be nearest to part of the route, and the names of nearer skipped ones."""
        points = _in_space(np.concatenate([_along(part) for part in route.parts]))
        nearest_m = self._usable_tree.query(points)[0]
        # The slack covers the step between points, and the globe's flattening.
        usable = set().union(*self._usable_tree.query_ball_point(points, 1.02 * nearest_m + _SLACK_M))
        skipped = set().union(*self._skipped_tree.query_ball_point(points, nearest_m))
        return [self._usable[index] for index in sorted(usable)], [
            self._skipped[index].name for index in sorted(skipped)
        ]


def _unpacked_size(data: bytes) -> int:
    """Return the unpacked size of a zip file in bytes, or the size of any other file."""
    try:
        return sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except zipfile.BadZipFile:
        return len(data)


def _along(part: Array) -> Array:
    """Return longitudes and latitudes every 2 km along a polyline, including both ends."""
    chainage_m = np.append(0, np.cumsum(geodesy.steps_m(part)))
    wanted_m = np.append(np.arange(0, chainage_m[-1], _STEP_M), chainage_m[-1])
    east = np.unwrap(part[:, 0], period=360)
    return np.column_stack([np.interp(wanted_m, chainage_m, column) for column in (east, part[:, 1])])


def _in_space(positions: Array) -> Array:
    """Convert longitudes and latitudes to Cartesian coordinates on a spherical Earth, in metres."""
    east, north = np.radians(positions).T
    return _EARTH_M * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
