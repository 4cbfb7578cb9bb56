"""Weather station files as one checked hourly record."""

from analysis.stations.reading import read
from analysis.stations.station import Station

__all__ = ["Station", "read"]
