"""This module assigns each piece of a line to the station that supplies its weather."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.line.route import Segments
from analysis.notes import Note, Severity
from analysis.routes import geodesy
from analysis.stations import Station

LINE_FIELDS = ("route", "stretches", "azimuth_deg")
FAR_M = 100_000.0
_LONGEST_PIECE_M = 1000.0
_LONGEST_SPAN_M = 2500.0
_SLIVER = 1e-4  # Of a piece: 10 cm at most.


@dataclass(frozen=True, eq=False)
class Pieces:
    """A route's segments, with long ones cut up. `distance_m` is from each station (rows) to each piece's middle."""

    segment: Indices
    start: Array
    end: Array
    length_m: Array
    distance_m: Array

    @property
    def station(self) -> Indices:
        """The number of the station that is nearest to each piece."""
        nearest: Indices = self.distance_m.argmin(axis=0)
        return nearest


@dataclass(frozen=True, eq=False)
class Reaches:
    """The parts of a line that each station serves.

    `azimuths_deg` maps a station's number to the bearings of its parts, or to None if the bearing is unknown.
    """

    stations: tuple[Station, ...]
    azimuths_deg: dict[int, Array | None]
    notes: tuple[Note, ...] = ()
    pieces: Pieces | None = None

    def nearest_to(self, number: int) -> list[Station]:
        """Return the other stations, the nearest first.

        Stations that serve no span are included, so that the order does not depend on the route.
        """
        positions = np.array([position(station) for station in self.stations])
        order = np.argsort(geodesy.between(positions[number], positions)[0], kind="stable")
        return [self.stations[other] for other in order if other != number]


def assign(line: StatedLine, stations: tuple[Station, ...]) -> Reaches:
    """Assign each piece of the route to its nearest station. Without a route, the first station serves it all."""
    if not line.route.points:
        stated = np.array([stretch.azimuth_deg for stretch in line.stretches] or line.azimuth_deg, dtype=float, ndmin=1)
        unused = Note.warning(
            "stations_need_route",
            f"The line has no route, so only the primary station, {stations[0].name}, is used and the additional "
            "stations are ignored.",
            "Upload the line's route.",
            input_path="line.route",
        )
        azimuths_deg = None if np.isnan(stated[0]) else stated
        if len(stations) > 1:
            return Reaches(stations, {0: azimuths_deg}, (unused,))
        return Reaches(stations, {0: azimuths_deg})
    segments = line.route.segments
    pieces = _pieces(segments, stations, are_spans=line.route.are_towers)
    nearest = pieces.station
    served: dict[int, Array | None] = {
        int(number): segments.azimuth_deg[pieces.segment[nearest == number]] for number in np.unique(nearest)
    }
    notes = [_distance_note(stations[number], pieces, number) for number in served]
    if idle := [station.name for number, station in enumerate(stations) if number not in served]:
        notes.append(
            Note.info(
                "idle_stations",
                f"No span uses the weather of {formatting.listing(idle)}, because another station is always nearer. "
                "Such a station only fills gaps in other records, and sets which hours are rated if it is the "
                "primary station.",
            )
        )
    return Reaches(stations, served, tuple(notes), pieces)


def position(station: Station) -> Array:
    """Return the station's longitude and latitude in degrees, or raise an InputError if they are unknown."""
    if not station.has_position:
        raise InputError(
            f"The record of {station.name} has no coordinates. Enter the station's latitude and longitude."
        )
    return np.array([station.longitude_deg, station.latitude_deg], dtype=float)


def _pieces(segments: Segments, stations: Sequence[Station], *, are_spans: bool) -> Pieces:
    """Cut the route into pieces that each take one station's weather.

    Long segments are divided evenly. A route without towers is also cut wherever the nearest station changes.
    """
    cuts = np.ceil(segments.length_m / (_LONGEST_SPAN_M if are_spans else _LONGEST_PIECE_M)).astype(np.intp)
    segment = np.repeat(np.arange(len(cuts)), cuts)
    first = (np.arange(len(segment)) - (np.cumsum(cuts) - cuts)[segment]) / cuts[segment]
    last = first + 1 / cuts[segment]

    def at(share: Array) -> Array:
        return geodesy.part_way(segments.start[segment], segments.end[segment], share)

    def away_m(share: Array) -> Array:
        points = at(share)
        return np.array([geodesy.between(position(station), points)[0] for station in stations])

    if len(stations) > 1 and not are_spans:
        piece, begins, ends = _by_nearest(away_m(first) ** 2, away_m(last) ** 2)
        segment = segment[piece]
        start = first[piece]
        width = (last - first)[piece]
        first = start + begins * width
        last = start + ends * width
    length_m = segments.length_m[segment] * (last - first)
    return Pieces(segment, at(first), at(last), length_m, away_m((first + last) / 2))


def _by_nearest(at_start_m2: Array, at_end_m2: Array) -> tuple[Indices, Array, Array]:
    """Split pieces where the nearest station changes, given each station's squared distance to their ends.

    Return each part's piece, and the fractions of that piece at which the part begins and ends. Along a straight piece,
    the difference between two stations' squared distances changes linearly.
    """
    piece = list(range(at_start_m2.shape[1]))
    begins = [0.0] * at_start_m2.shape[1]
    for index in np.flatnonzero(at_start_m2.argmin(axis=0) != at_end_m2.argmin(axis=0)).tolist():
        start_m2 = at_start_m2[:, index]
        change_m2 = at_end_m2[:, index] - at_start_m2[:, index]
        nearest = start_m2.argmin()
        while len(gaining := np.flatnonzero(change_m2 < change_m2[nearest])):
            crossings = (start_m2[gaining] - start_m2[nearest]) / (change_m2[nearest] - change_m2[gaining])
            nearest = gaining[crossings.argmin()]
            share = float(crossings.min())
            if _SLIVER < share < 1 - _SLIVER:
                piece.append(index)
                begins.append(share)
    order = np.lexsort((begins, piece))
    pieces = np.array(piece)[order]
    shares = np.array(begins)[order]
    return pieces, shares, np.where(np.diff(pieces, append=-1) == 0, np.roll(shares, -1), 1.0)


def _distance_note(station: Station, pieces: Pieces, number: int) -> Note:
    """Return a note on a station's distance from its spans, which is a warning beyond 100 km."""
    away_m = pieces.distance_m[number, pieces.station == number]
    note = (
        f"The station {station.name} is {away_m.min() / 1000:.0f} to {away_m.max() / 1000:.0f} km from the spans that "
        "use its weather."
    )
    if away_m.max() <= FAR_M:
        return Note.info("station_distance", note)
    swapped = pieces.start[:1, ::-1]
    if abs(swapped[0, 1]) <= 90 and geodesy.between(position(station), swapped)[0][0] < away_m.min() / 5:
        finding = f"{note} The route's latitude and longitude, or the station's, look swapped."
        remedy = "Check the coordinates of the route and of the station."
    else:
        finding = f"{note} Weather measured over 100 km away may not represent the line."
        remedy = "Add a nearer station."
    assumption = "the weather of a station over 100 km away"
    return Note("far_station", Severity.WARNING, finding, remedy, "station", assumption)
