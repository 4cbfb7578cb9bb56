"""Charts of the tower-strength study."""

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from analysis.arrays import Array
from analysis.results import Curve
from analysis.strength.assessment import StrengthResult
from analysis.strength.prototypes import Parabola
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
    translucent,
)

_BINS = 36


def main_chart(result: StrengthResult, baseline: StrengthResult | None = None) -> go.Figure:
    """The three kinds of tower, as load on the left and as wind speed on the right."""
    figure = make_subplots(cols=2, horizontal_spacing=0.07, figure=chart(height=MAIN_HEIGHT, hovermode="x unified"))
    kinds = [
        ("Tested prototype", result.towers, result.towers.prototype_load, GREEN),
        ("Typical tower", result.towers, result.towers.typical_load, ORANGE),
    ]
    if result.model.foundation_ratio is not None:
        kinds.append(("On its foundations", result.towers, result.towers.founded_load, BLUE))
    if baseline:
        kinds.append(("Baseline", baseline.towers, baseline.towers.founded_load, GREY))
    for name, towers, load, colour in kinds:
        for column, values in enumerate((load, towers.as_speed(load)), start=1):
            x, density = _density(100 * values)
            line = {
                "color": colour,
                "dash": "dash" if name == "Baseline" else "solid",
                "shape": "spline",
                "smoothing": 0.6,
            }
            fill = {"fill": "tozeroy", "fillcolor": translucent(colour, 0.12)}
            figure.add_scatter(
                x=x,
                y=density,
                name=name,
                legendgroup=name,
                showlegend=column == 1,
                mode="lines",
                line=line,
                hovertemplate="%{y:.4f}",
                row=1,
                col=column,
                **fill,
            )
    figure.layout.shapes = [
        {
            "type": "line",
            "xref": axis,
            "yref": "paper",
            "x0": 100,
            "x1": 100,
            "y0": 0,
            "y1": 1,
            "line": {"color": GREY, "dash": "dot"},
        }
        for axis in ("x", "x2")
    ]
    return figure.update_layout(
        xaxis={"title": {"text": "Failure load (% of design)"}, "hoverformat": ".0f"},
        xaxis2={"title": {"text": "Failure speed (% of design)"}, "hoverformat": ".0f"},
        yaxis_title_text="Probability density (per %)",
    )


def sweep(curve: Curve, present: float | None) -> go.Figure:
    figure = curves_chart({"Mean, and middle 80 % of towers": curve}, height=300)
    if present is not None:
        add_level(figure, x=present, colour=RED)
    return figure


def parabola(found: Parabola) -> go.Figure:
    furthest_mm = found.displacement_mm.max()
    x = np.linspace(0, 1.15 * max(furthest_mm, found.vertex[0] if found.vertex else 0), 100)
    figure = chart("Displacement (mm)", "Load (% of design)", yaxis_rangemode="nonnegative")
    figure.add_scatter(
        x=x,
        y=found.fitted(x),
        name="Parabola",
        mode="lines",
        line={"color": BLUE},
        hovertemplate="%{x:.0f} mm: %{y:.1f} %",
    )
    figure.add_scatter(
        x=found.displacement_mm, y=found.load_pct, name="Readings", mode="markers", marker={"color": ORANGE, "size": 9}
    )
    if found.vertex:
        add_point(figure, *found.vertex, "Failure", symbol="diamond")
    add_level(figure, y=100)
    return figure


def _density(values: Array) -> tuple[Array, Array]:
    counts, edges = np.histogram(values, _BINS, range=tuple(np.quantile(values, [0.0005, 0.998])))
    return (edges[1:] + edges[:-1]) / 2, counts / (len(values) * np.diff(edges))
