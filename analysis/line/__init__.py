"""The thing in the field. A physical fact is stated here once, and every study that it bears on reads it."""

from analysis.line.line import Line, StatedLine

__all__ = ["Line", "StatedLine"]
