"""Conductors: the type, their families, a catalogue, and how they stretch."""

from analysis.conductors.catalogue import get, names
from analysis.conductors.conductor import Conductor

__all__ = ["Conductor", "get", "names"]
