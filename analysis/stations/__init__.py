"""This package reads weather station files into one quality-controlled hourly record."""

from analysis.stations.reading import read
from analysis.stations.station import Station

__all__ = ["Station", "read"]
