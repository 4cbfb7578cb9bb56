"""The stations of a fleet: which files are whose, which can be used, and which lie near a line."""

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
UNEXPECTED = "This failed unexpectedly. The log has the cause."
_BYTES_AN_HOUR, _START_BYTES = 90, 2000
_STEP_M, _SLACK_M, _EARTH_M = 2000.0, 5000.0, 6.371e6


@dataclass(frozen=True, eq=False)
class Group:
    """The files of one station. `code` picks it from files that hold several."""

    site: Site
    files: list[Member]
    code: str = ""


@dataclass(frozen=True, eq=False)
class StationReading:
    """A station, or in `skipped` why it is not used. `codes` are those of a file that holds several."""

    name: str
    position: tuple[float, float] | None = None
    hours: int = 0
    usable_hours: int = 0
    inputs: StationInputs = field(default_factory=StationInputs)
    packed: bytes = field(default=b"", repr=False)
    skipped: str = ""
    codes: tuple[str, ...] = ()

    def station(self) -> stations.Station:
        unpacked: stations.Station = pickle.loads(zlib.decompress(self.packed))
        return unpacked


def group(files: Mapping[str, bytes]) -> list[Group]:
    """INMET's files by the code at their start, and any other by itself."""
    found = members(files)
    check_limit("hour", sum(map(_unpacked_size, files.values())) // _BYTES_AN_HOUR)
    groups: dict[str, Group] = {}
    for member in found:
        site = Site(name=member.name)
        with suppress(InputError):
            start = member.read(_START_BYTES).rpartition(b"\n")[0]
            site = inmet.site_of(next(read_sheets(member.name, start))) or site
        groups.setdefault(site.code or member.name, Group(site, [])).files.append(member)
        check_limit("station", len(groups))
    return list(groups.values())


def regroup(read: Mapping[Group, StationReading]) -> tuple[list[StationReading], list[Group]]:
    """The readings that stand, and what only reading could show: files of one place, and files of several."""
    alike: dict[object, list[tuple[Group, str]]] = defaultdict(list)
    for each, reading in read.items():
        for code in reading.codes:
            alike[code].append((each, code))
        if not reading.codes:
            alike[each if each.site.code else reading.position or each].append((each, ""))
    check_limit("station", len(alike))
    settled, again = [], []
    for (first, code), *others in alike.values():
        if code or others:
            files = [*first.files, *(file for other, _ in others for file in other.files)]
            again.append(Group(Site(name=code or read[first].name), files, code))
        else:
            settled.append(read[first])
    return settled, again


def contents(files: Sequence[Member]) -> dict[str, bytes] | str:
    """Or why they cannot be unpacked."""
    try:
        return {file.name: file.read() for file in files}
    except InputError as refusal:
        return str(refusal)


def read(site: Site, files: Mapping[str, bytes] | str, code: str) -> StationReading:
    """The record is kept compressed: a country's would not fit in memory otherwise."""
    east, north = site.longitude_deg, site.latitude_deg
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
    """A line is rated on the hours of the station that serves most of it, so a thin one could cost it the others'."""
    usual = np.median([each.usable_hours for each in readings if each.usable_hours] or [0])
    least = max(LEAST_HOURS, int(usual / 2))
    return [
        replace(
            each, packed=b"", skipped=f"It has {count(each.usable_hours, 'usable hour')}, and needs {count(least)}."
        )
        if not each.skipped and each.usable_hours < least
        else each
        for each in sorted(readings, key=lambda each: each.name)
    ]


class Network:
    """A short list of stations for each line. The rating study chooses among them, by exact distances."""

    def __init__(self, readings: Sequence[StationReading]) -> None:
        self._usable = [each for each in readings if not each.skipped]
        self._skipped = [each for each in readings if each.skipped and each.position]
        if not self._usable:
            reasons = " ".join(f"{each.name}: {each.skipped}" for each in readings[:3])
            raise InputError(f"No station can be used. {reasons}")
        self._usable_tree, self._skipped_tree = (
            KDTree(_in_space(np.array([each.position for each in listed]).reshape(-1, 2)))
            for listed in (self._usable, self._skipped)
        )

    def near(self, route: Route) -> tuple[list[StationReading], list[str]]:
        """Those that may be nearest to some part of it, and the names of skipped ones that are nearer."""
        points = _in_space(np.concatenate([_along(part) for part in route.parts]))
        nearest_m = self._usable_tree.query(points)[0]
        # The slack covers the step between points, and the globe's flattening.
        usable = set().union(*self._usable_tree.query_ball_point(points, 1.02 * nearest_m + _SLACK_M))
        skipped = set().union(*self._skipped_tree.query_ball_point(points, nearest_m))
        return [self._usable[at] for at in sorted(usable)], [self._skipped[at].name for at in sorted(skipped)]


def _unpacked_size(data: bytes) -> int:
    try:
        return sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except zipfile.BadZipFile:
        return len(data)


def _along(part: Array) -> Array:
    chainage_m = np.append(0, np.cumsum(geodesy.steps_m(part)))
    wanted_m = np.append(np.arange(0, chainage_m[-1], _STEP_M), chainage_m[-1])
    east = np.unwrap(part[:, 0], period=360)
    return np.column_stack([np.interp(wanted_m, chainage_m, column) for column in (east, part[:, 1])])


def _in_space(positions: Array) -> Array:
    east, north = np.radians(positions).T
    return _EARTH_M * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
