"""This module charts the expected life-cycle cost against the strength that is added to the towers."""

import numpy as np

from analysis.cost.pricing import MILLION
from analysis.cost.reinforcement import Appraisal
from analysis.results import Curve
from linerisk.charts.cost import add_ring
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, add_point, curves_chart
from linerisk.output.escaping import for_chart


def cost_curve(appraisal: Appraisal, chosen: float = 0.0) -> Chart:
    """Chart the total cost and its two parts, and mark the best level and the `chosen` added strength."""
    levels = appraisal.levels
    added_pct = np.array([100 * level.added_strength for level in levels])
    titles = "Added strength (%)", for_chart(f"Present value ({appraisal.prices.currency} million)")
    parts = {
        "Expected life-cycle cost": [level.total_cost for level in levels],
        "Price of the works": [level.works_cost for level in levels],
        "Expected cost of collapses": [level.collapse_cost for level in levels],
    }
    curves = {
        name: Curve(added_pct, np.array(costs) / MILLION, *titles, is_probability=False)
        for name, costs in parts.items()
    }
    figure = curves_chart(curves, height=320)
    for level in levels[1:]:
        if level.added_strength == chosen:
            add_ring(figure, 100 * chosen, level.total_cost / MILLION, "Chosen level")
    best = appraisal.best
    add_point(figure, 100 * best.added_strength, best.total_cost / MILLION, "Lowest cost", GREEN, "diamond")
    return figure.update_y_axis(rangemode="tozero")
