"""This module places positions on a map, in the projection that background tiles use.

A map is an ordinary chart, so it works offline. The browser adds tiles only if the chart names a tile server.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Array
from linerisk.charts.figure import Chart
from linerisk.charts.template import chart

_EQUATOR_KM = 40_075.017
_HIGHEST_LATITUDE_DEG = 85.051  # Web Mercator's square world ends here.


@dataclass(frozen=True)
class Projection:
    """Web Mercator (EPSG:3857), in kilometres east and north of a centre, at the scale of the centre's latitude."""

    longitude_deg: float
    latitude_deg: float

    @classmethod
    def around(cls, positions: Array) -> Self:
        """Return the projection that is centred on the middle one of these rows of longitude and latitude."""
        known = positions[~np.isnan(positions).any(axis=1)]
        return cls(float(known[len(known) // 2, 0]), float(np.median(known[:, 1])))

    @property
    def world_km(self) -> float:
        """The width and the height of the whole world on this map."""
        return _EQUATOR_KM * math.cos(math.radians(self.latitude_deg))

    def km(self, positions: Array) -> Array:
        """Return rows of longitude and latitude as map coordinates, rounded to a metre. A row of NaN stays NaN."""
        east = ((positions[:, 0] - self.longitude_deg + 180) % 360 - 180) / 360
        north = _north_of_equator(positions[:, 1]) - _north_of_equator(np.array(self.latitude_deg))
        return (self.world_km * np.column_stack([east, north])).round(3)

    def empty_map(self, height: int) -> Chart:
        """Return a chart with hidden axes of equal scale, which says where the world's north-west corner lies."""
        world = {
            "west": -self.world_km * (self.longitude_deg + 180) / 360,
            "north": self.world_km * (0.5 - float(_north_of_equator(np.array(self.latitude_deg)))),
            "size": self.world_km,
        }
        return chart(
            height=height,
            xaxis={"visible": False},
            yaxis={"visible": False, "scaleanchor": "x"},
            hovermode="closest",
            meta={"world": world},
        )


def _north_of_equator(latitude_deg: Array) -> Array:
    """Return the distance north of the equator on the map, as a fraction of the world's width."""
    latitude = np.radians(np.clip(latitude_deg, -_HIGHEST_LATITUDE_DEG, _HIGHEST_LATITUDE_DEG))
    fraction: Array = np.arcsinh(np.tan(latitude)) / (2 * np.pi)
    return fraction
