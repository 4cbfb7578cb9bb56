"""This package solves the heat balance of a conductor."""

from analysis.thermal.balance import ampacity, temperature
from analysis.thermal.weather import Weather

__all__ = ["Weather", "ampacity", "temperature"]
