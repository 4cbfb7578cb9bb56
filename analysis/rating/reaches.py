"""Which station each piece of a line takes its weather from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.line.route import Segments
from analysis.results import Caution, FarWeather
from analysis.routes import geodesy
from analysis.stations import Station

LINE_FIELDS = ("route", "stretches", "azimuth_deg")
_FAR_M = 100_000.0
_LONGEST_PIECE_M, _LONGEST_SPAN_M = 1000.0, 2500.0


@dataclass(frozen=True, eq=False)
class Pieces:
    """A route's segments, the long ones cut up. `distance_m` is from each station (rows) to each piece's middle."""

    segment: Indices
    start: Array
    end: Array
    length_m: Array
    distance_m: Array

    @property
    def station(self) -> Indices:
        nearest: Indices = self.distance_m.argmin(axis=0)
        return nearest


@dataclass(frozen=True, eq=False)
class Reaches:
    """`azimuths_deg` holds the bearings that each station serves, by its number. None stands for an unknown one."""

    stations: tuple[Station, ...]
    azimuths_deg: dict[int, Array | None]
    notes: tuple[str, ...] = ()
    pieces: Pieces | None = None

    def nearest_to(self, number: int) -> list[Station]:
        """The other stations, the nearest first. Idle ones count, so that the order does not depend on the route."""
        positions = np.array([position(station) for station in self.stations])
        order = np.argsort(geodesy.between(positions[number], positions)[0], kind="stable")
        return [self.stations[other] for other in order if other != number]


def assign(line: StatedLine, stations: tuple[Station, ...]) -> Reaches:
    """Each piece takes its nearest station. Without a route nothing has a place, and the first serves it all."""
    if not line.route.points:
        stated = np.array([stretch.azimuth_deg for stretch in line.stretches] or line.azimuth_deg, dtype=float, ndmin=1)
        unused = Caution(f"With no route, only {stations[0].name} is used. Load the route on the Line page.")
        return Reaches(stations, {0: None if np.isnan(stated[0]) else stated}, (unused,) * (len(stations) > 1))
    segments = line.route.segments
    pieces = _pieces(segments, stations, _LONGEST_SPAN_M if line.route.are_towers else _LONGEST_PIECE_M)
    nearest = pieces.station
    served: dict[int, Array | None] = {
        int(number): segments.azimuth_deg[pieces.segment[nearest == number]] for number in np.unique(nearest)
    }
    notes = [_distance_note(stations[number], pieces, number) for number in served]
    if idle := [station.name for number, station in enumerate(stations) if number not in served]:
        notes.append(f"No part of the route is nearest to {formatting.listing(idle)}, which can only fill gaps.")
    return Reaches(stations, served, tuple(notes), pieces)


def position(station: Station) -> Array:
    if not station.has_position:
        raise InputError(f"{station.name} does not say where it is. Give its latitude and longitude.")
    return np.array([station.longitude_deg, station.latitude_deg], dtype=float)


def _pieces(segments: Segments, stations: Sequence[Station], longest_m: float) -> Pieces:
    cuts = np.ceil(segments.length_m / longest_m).astype(np.intp)
    segment = np.repeat(np.arange(len(cuts)), cuts)
    before = np.arange(len(segment)) - (np.cumsum(cuts) - cuts)[segment]
    start, middle, end = (
        geodesy.part_way(segments.start[segment], segments.end[segment], (before + share) / cuts[segment])
        for share in (0, 0.5, 1)
    )
    distance_m = np.array([geodesy.between(position(station), middle)[0] for station in stations])
    return Pieces(segment, start, end, (segments.length_m / cuts)[segment], distance_m)


def _distance_note(station: Station, pieces: Pieces, number: int) -> str:
    away_m = pieces.distance_m[number, pieces.station == number]
    note = f"{station.name} is {away_m.min() / 1000:.0f} to {away_m.max() / 1000:.0f} km from the spans that it serves."
    if away_m.max() <= _FAR_M:
        return note
    swapped = pieces.start[:1, ::-1]
    if abs(swapped[0, 1]) <= 90 and geodesy.between(position(station), swapped)[0][0] < away_m.min() / 5:
        return FarWeather(f"{note} The route's latitude and longitude, or the station's, look swapped. Check both.")
    return FarWeather(f"{note} Weather over 100 km away may not be the line's: add a nearer station.")
