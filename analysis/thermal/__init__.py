"""The heat balance of a conductor, and the risk that it runs too hot."""

from analysis.thermal.balance import ampacity, temperature
from analysis.thermal.weather import Weather

__all__ = ["Weather", "ampacity", "temperature"]
