"""Life-cycle cost against the design wind speed."""

import numpy as np

from analysis.cost.design_wind import CostCurve
from analysis.cost.pricing import MILLION
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, add_point, curves_chart
from linerisk.output.escaping import for_chart


def against_design_speed(found: CostCurve) -> Chart:
    titles = "Design wind speed (m/s)", for_chart(f"Present value ({found.currency} million)")
    parts = {
        "Total": [cost.total for cost in found.costs],
        "Initial, inspection and repair": [cost.total - cost.failure for cost in found.costs],
        "Expected failures": [cost.failure for cost in found.costs],
    }
    curves = {
        name: Curve(found.speeds_ms, np.array(values) / MILLION, *titles, is_probability=False)
        for name, values in parts.items()
    }
    figure = curves_chart(curves)
    add_point(figure, found.present_ms, found.present.total / MILLION, "Now")
    if found.least_total and found.best_ms:
        add_point(figure, found.best_ms, found.least_total / MILLION, "Least cost", GREEN, "diamond")
    # Weak towers fail so often that their cost would flatten the rest.
    top = min(max(parts["Total"]), 1.6 * max(found.present.total, min(parts["Total"])))
    return figure.update_y_axis(range=[0, 1.05 * top / MILLION])
