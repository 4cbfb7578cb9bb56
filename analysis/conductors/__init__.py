"""Conductors: the type, and a catalogue of common ACSR ones."""

from analysis.conductors.catalogue import get, names
from analysis.conductors.conductor import Conductor

__all__ = ["Conductor", "get", "names"]
