"""This module builds the charts of the tower-strength study."""

import numpy as np

from analysis.arrays import Array
from analysis.results import Curve
from analysis.strength.assessment import StrengthResult
from analysis.strength.prototypes import Parabola
from linerisk.charts.figure import Chart
from linerisk.charts.template import (
    BLUE,
    GREEN,
    GREY,
    MAIN_HEIGHT,
    ORANGE,
    RED,
    add_level,
    add_point,
    chart,
    curves_chart,
    steady_range,
    translucent,
)

_BINS = 36
_MOST_TICKS = 6  # The browser measures every label of the four axes on each redraw.


def main_chart(result: StrengthResult, existing: StrengthResult | None = None) -> Chart:
    """Chart the densities of failure load (left) and failure speed (right) for each kind of tower."""
    shared = {"hoverformat": ".0f", "zeroline": False, "automargin": True, "nticks": _MOST_TICKS}
    figure = chart(
        "Failure load (% of design)",
        "Probability density (per %)",
        height=MAIN_HEIGHT,
        hovermode="x unified",
        xaxis={"domain": [0, 0.465], **shared},
        xaxis2={"domain": [0.535, 1], "anchor": "y2", "title": {"text": "Failure speed (% of design)"}, **shared},
        yaxis={"nticks": _MOST_TICKS},
        yaxis2={"anchor": "x2", "zeroline": False, "nticks": _MOST_TICKS},
    )
    kinds = [
        ("Tested prototype", result.towers, result.towers.prototype_load, GREEN),
        ("Typical tower", result.towers, result.towers.typical_load, ORANGE),
    ]
    if result.model.foundation_ratio is not None:
        kinds.append(("Typical tower on its foundations", result.towers, result.towers.founded_load, BLUE))
    if existing:
        kinds.append(("Existing line", existing.towers, existing.towers.founded_load, GREY))
    for name, towers, load, colour in kinds:
        line = {
            "color": colour,
            "dash": "dash" if name == "Existing line" else "solid",
            "shape": "spline",
            "smoothing": 0.6,
        }
        for panel, values in (("", load), ("2", towers.as_speed(load))):
            x, density = _density(100 * values)
            figure.add(
                "scatter",
                x=x,
                y=density,
                xaxis=f"x{panel}",
                yaxis=f"y{panel}",
                name=name,
                legendgroup=name,
                showlegend=not panel,
                mode="lines",
                line=line,
                fill="tozeroy",
                fillcolor=translucent(colour, 0.12),
                hovertemplate="%{y:.4f}",
            )
    for panel in ("", "2"):
        add_level(figure, x=100, axis=f"x{panel}")
        traces = [trace for trace in figure.traces if trace["xaxis"] == f"x{panel}"]
        percents = np.concatenate([[100], *(trace["x"] for trace in traces)])
        highest = max(trace["y"].max() for trace in traces)
        across = {"range": steady_range(percents.min(), percents.max())}
        up = {"range": steady_range(0, 1.05 * highest)}
        figure.update_layout(**{f"xaxis{panel}": across, f"yaxis{panel}": up})
    return figure


def sweep(curve: Curve, present: float | None) -> Chart:
    """Chart the mean failure speed against one input, and mark the input's present value."""
    figure = curves_chart({"Mean, and middle 80 % of towers": curve}, height=300)
    if present is not None:
        add_level(figure, x=present, colour=RED)
    return figure


def parabola(estimate: Parabola) -> Chart:
    """Chart a prototype's readings, the fitted parabola and the estimated failure point."""
    furthest_mm = estimate.displacement_mm.max()
    x = np.linspace(0, 1.15 * max(furthest_mm, estimate.vertex[0] if estimate.vertex else 0), 100)
    figure = chart("Displacement (mm)", "Load (% of design)", yaxis={"rangemode": "nonnegative"})
    figure.add(
        "scatter",
        x=x,
        y=estimate.fitted(x),
        name="Parabola",
        mode="lines",
        line={"color": BLUE},
        hovertemplate="%{x:.0f} mm: %{y:.1f} %",
    )
    figure.add(
        "scatter",
        x=estimate.displacement_mm,
        y=estimate.load_pct,
        name="Readings",
        mode="markers",
        marker={"color": ORANGE, "size": 9},
    )
    if estimate.vertex:
        add_point(figure, *estimate.vertex, "Estimated failure", symbol="diamond")
    add_level(figure, y=100)
    return figure


def _density(values: Array) -> tuple[Array, Array]:
    """Return the bin centres and probability densities of a histogram that omits the extreme tails."""
    counts, edges = np.histogram(values, _BINS, range=tuple(np.quantile(values, [0.0005, 0.998])))
    return (edges[1:] + edges[:-1]) / 2, counts / (len(values) * np.diff(edges))
