"""The physical line. Each fact is entered here once, and every study that it affects reads it."""

from analysis.line.line import Line, StatedLine

__all__ = ["Line", "StatedLine"]
