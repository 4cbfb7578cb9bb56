"""How a figure of an alternative differs from the same figure of the existing line."""

from typing import Literal

import numpy as np

from analysis import formatting
from analysis.results import Estimate, KeyFigure

NO_CHANGE = "no change"
Direction = Literal["better", "worse", ""]


def change(figure: KeyFigure, before: KeyFigure) -> Estimate:
    """Return the figure minus its earlier value, with a confidence interval if both were resampled together."""
    new = figure.estimate
    old = before.estimate
    difference = new.value - old.value
    if not new.draws or new.draws != old.draws or new.replicates is None or old.replicates is None:
        return Estimate(difference)
    tail = min(new.tail, old.tail)
    low, high = np.nanquantile(new.replicates - old.replicates, [tail, 1 - tail])
    return Estimate(difference, min(float(low), difference), max(float(high), difference))


def has_changed(figure: KeyFigure, before: KeyFigure) -> bool:
    """Return whether the two values differ at the precision to which they are shown."""
    new = figure.estimate.value
    old = before.estimate.value
    larger = max(abs(new), abs(old))
    if figure.kind != "quantity" and larger < formatting.NEGLIGIBLE:
        return False
    notation = figure.notation
    return notation.digits(new) != notation.digits(old) and notation.rounded(new - old, like=larger) != 0


def direction(figure: KeyFigure, before: KeyFigure) -> Direction:
    """Return whether the figure is better or worse than before. It is neither if it has not changed."""
    if figure.better == "neither" or not has_changed(figure, before):
        return ""
    has_risen = figure.estimate.value > before.estimate.value
    if has_risen == (figure.better == "higher"):
        return "better"
    return "worse"


def change_text(figure: KeyFigure, before: KeyFigure) -> str:
    """Return the change as text, such as "+12.0 A" or "-1.20 points", or an empty string if there is none."""
    if not has_changed(figure, before):
        return ""
    new = figure.estimate.value
    old = before.estimate.value
    sign = "-" if new < old else "+"
    return sign + figure.notation.digits(abs(new - old), like=max(abs(new), abs(old))) + _unit_of_change(figure)


def interval_text(figure: KeyFigure, low: float, high: float) -> str:
    """Return the confidence interval of a change as text, such as "-3.10 to +1.20 A"."""
    ends = [("+" if end > 0 else "") + figure.notation.digits(end, like=end) for end in (low, high)]
    return " to ".join(ends) + _unit_of_change(figure)


def _unit_of_change(figure: KeyFigure) -> str:
    """Return the unit that follows a change of this figure. Two percentages differ by percentage points."""
    if figure.notation.is_percentage or figure.unit == "%":
        return " points"
    return figure.unit_suffix
