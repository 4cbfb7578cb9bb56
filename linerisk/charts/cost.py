"""Life-cycle cost against the design wind speed."""

import numpy as np

from analysis.cost.design_wind import CostCurve
from analysis.cost.pricing import MILLION
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, RED, add_point, curves_chart
from linerisk.output.escaping import for_chart


def against_design_speed(by_speed: CostCurve) -> Chart:
    """Return a chart of the life-cycle cost and its two parts against the design wind speed."""
    titles = "Design wind speed (m/s)", for_chart(f"Present value ({by_speed.currency} million)")
    parts = {
        "Total": [cost.total for cost in by_speed.costs],
        "Construction, inspection and repair": [cost.total - cost.failure for cost in by_speed.costs],
        "Expected cost of failures": [cost.failure for cost in by_speed.costs],
    }
    curves = {
        name: Curve(by_speed.speeds_ms, np.array(values) / MILLION, *titles, is_probability=False)
        for name, values in parts.items()
    }
    figure = curves_chart(curves)
    add_ring(figure, by_speed.present_ms, by_speed.present.total / MILLION, "Present design wind")
    if by_speed.least_total and by_speed.best_ms:
        add_point(figure, by_speed.best_ms, by_speed.least_total / MILLION, "Lowest cost", GREEN, "diamond")
    # Weak towers fail so often that their cost would flatten the rest.
    top = min(max(parts["Total"]), 1.6 * max(by_speed.present.total, min(parts["Total"])))
    return figure.update_y_axis(range=[0, 1.05 * top / MILLION])


def add_ring(figure: Chart, x: float, y: float, name: str) -> None:
    """Mark a point with a wide ring, which stays visible when the point of lowest cost is drawn at the same place."""
    marker = {"color": RED, "size": 20, "symbol": "circle-open", "line": {"width": 2.5}}
    figure.add("scatter", x=[x], y=[y], mode="markers", name=name, marker=marker, hoverinfo="skip")
