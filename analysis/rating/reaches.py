"""Which station each piece of a line takes its weather from."""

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
_LONGEST_PIECE_M, _LONGEST_SPAN_M = 1000.0, 2500.0
_SLIVER = 1e-4  # Of a piece: 10 cm at most.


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
    notes: tuple[Note, ...] = ()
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
        unused = Note.warning(
            "stations_need_route",
            f"With no route, only {stations[0].name} is used.",
            "Load the route.",
            input_path="line.route",
        )
        return Reaches(stations, {0: None if np.isnan(stated[0]) else stated}, (unused,) * (len(stations) > 1))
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
                f"No part of the route is nearest to {formatting.listing(idle)}. Such a station only fills gaps, and "
                f"sets the hours if it is the primary station.",
            )
        )
    return Reaches(stations, served, tuple(notes), pieces)


def position(station: Station) -> Array:
    if not station.has_position:
        raise InputError(f"{station.name} does not say where it is. Give its latitude and longitude.")
    return np.array([station.longitude_deg, station.latitude_deg], dtype=float)


def _pieces(segments: Segments, stations: Sequence[Station], *, are_spans: bool) -> Pieces:
    """A span has one weather. A drawn route is also cut wherever the nearest station changes."""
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
        segment, start, width = segment[piece], first[piece], (last - first)[piece]
        first, last = start + begins * width, start + ends * width
    length_m = segments.length_m[segment] * (last - first)
    return Pieces(segment, at(first), at(last), length_m, away_m((first + last) / 2))


def _by_nearest(at_start_m2: Array, at_end_m2: Array) -> tuple[Indices, Array, Array]:
    """Each part's piece, and the shares of it where the part begins and ends.

    Along a straight piece, the difference between two stations' squared distances changes evenly.
    """
    piece, begins = list(range(at_start_m2.shape[1])), [0.0] * at_start_m2.shape[1]
    for each in np.flatnonzero(at_start_m2.argmin(axis=0) != at_end_m2.argmin(axis=0)).tolist():
        start_m2, change_m2 = at_start_m2[:, each], at_end_m2[:, each] - at_start_m2[:, each]
        nearest = start_m2.argmin()
        while len(gaining := np.flatnonzero(change_m2 < change_m2[nearest])):
            passes = (start_m2[gaining] - start_m2[nearest]) / (change_m2[nearest] - change_m2[gaining])
            nearest, share = gaining[passes.argmin()], float(passes.min())
            if _SLIVER < share < 1 - _SLIVER:
                piece.append(each)
                begins.append(share)
    order = np.lexsort((begins, piece))
    pieces, shares = np.array(piece)[order], np.array(begins)[order]
    return pieces, shares, np.where(np.diff(pieces, append=-1) == 0, np.roll(shares, -1), 1.0)


def _distance_note(station: Station, pieces: Pieces, number: int) -> Note:
    away_m = pieces.distance_m[number, pieces.station == number]
    note = f"{station.name} is {away_m.min() / 1000:.0f} to {away_m.max() / 1000:.0f} km from the spans that it serves."
    if away_m.max() <= FAR_M:
        return Note.info("station_distance", note)
    swapped = pieces.start[:1, ::-1]
    if abs(swapped[0, 1]) <= 90 and geodesy.between(position(station), swapped)[0][0] < away_m.min() / 5:
        finding = f"{note} The route's latitude and longitude, or the station's, look swapped."
        remedy = "Check both."
    else:
        finding = f"{note} Weather over 100 km away may not be the line's."
        remedy = "Add a nearer station."
    assumption = "the weather of a station over 100 km away"
    return Note("far_station", Severity.WARNING, finding, remedy, "station", assumption)
