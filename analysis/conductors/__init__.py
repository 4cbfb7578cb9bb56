"""This package describes conductors: their properties, families, catalogue and stress-strain curves."""

from analysis.conductors.catalogue import get, names
from analysis.conductors.conductor import Conductor

__all__ = ["Conductor", "get", "names"]
