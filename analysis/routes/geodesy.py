"""Distances and bearings are calculated on WGS 84. Positions are rows of (longitude, latitude), in degrees."""

import numpy as np
import shapely
from pyproj import Geod

from analysis.arrays import Array

_EARTH = Geod(ellps="WGS84")
_JITTER_M = 10.0


def between(start: Array, end: Array) -> tuple[Array, Array]:
    """Return the length in metres and the bearing in degrees from each start to its end.

    The bearing is taken half-way along, so that reversing a segment changes it by exactly 180°.
    """
    forward_deg, back_deg, length_m = _inverse(start, end)
    return length_m, (forward_deg + ((back_deg - forward_deg) % 360 - 180) / 2) % 360


def steps_m(positions: Array) -> Array:
    """Return the distance from each position to the next, in metres."""
    return between(positions[:-1], positions[1:])[0]


def part_way(start: Array, end: Array, share: Array) -> Array:
    """Return the positions that lie the given share of the way from each start to its end."""
    forward_deg, _, length_m = _inverse(start, end)
    return np.column_stack(_EARTH.fwd(start[:, 0], start[:, 1], forward_deg, share * length_m)[:2])


def on_plane(positions: Array, centre: Array) -> Array:
    """Return each position in metres east and north of the centre, keeping its distance and direction from there."""
    forward_deg, _, length_m = _inverse(centre, positions)
    angle = np.radians(forward_deg)
    return np.column_stack([length_m * np.sin(angle), length_m * np.cos(angle)])


def without_jitter(positions: Array) -> Array:
    """Simplify a drawn line to a tolerance of 10 m by the Douglas-Peucker method.

    Without this step, small drawing errors would count as spans in every direction.
    """
    numbered = np.column_stack([on_plane(positions, positions[len(positions) // 2]), np.arange(len(positions))])
    kept = shapely.simplify(shapely.linestrings(numbered), _JITTER_M, preserve_topology=False)
    simple: Array = positions[shapely.get_coordinates(kept, include_z=True)[:, 2].astype(np.intp)]
    return simple


def _inverse(start: Array, end: Array) -> tuple[Array, Array, Array]:
    """Return the forward azimuth, the back azimuth and the length of the geodesic between each pair of positions."""
    first, last = np.broadcast_arrays(np.atleast_2d(start), np.atleast_2d(end))
    # pyproj takes an array of one for a scalar, so a lone pair goes as lists.
    columns = [column.tolist() if len(column) == 1 else column for column in (*first.T, *last.T)]
    forward_deg, back_deg, length_m = map(np.asarray, _EARTH.inv(columns[0], columns[1], columns[2], columns[3]))
    return forward_deg, back_deg, length_m
