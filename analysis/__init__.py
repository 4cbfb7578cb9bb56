"""Reliability studies of overhead lines, as pure functions. docs/interfaces.md lists the public names."""

from analysis.errors import InputError

__all__ = ["InputError"]
