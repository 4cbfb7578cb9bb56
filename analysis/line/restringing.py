"""Towers stay built for the conductor as it was strung before another took its place."""

from typing import TYPE_CHECKING

from analysis.line.section import Reference

if TYPE_CHECKING:
    from analysis.line.line import Line


def is_reconductored(line: "Line") -> bool:
    now = line.duty
    built = line.tower.built_for.filled_from(now)
    return (built.conductor, built.bundle) != (now.conductor, now.bundle)


def stringing_following(before: "Line", after: "Line") -> Reference:
    """It keeps the rule that held when the wires changed, for as long as the towers are those of the old wires."""
    if not is_reconductored(after):
        return after.stringing.but(as_built=())
    if after.stringing.as_built or not before.stringing.is_stated:
        return after.stringing
    return after.stringing.but(as_built=(before.stringing.rule_as_built,))
