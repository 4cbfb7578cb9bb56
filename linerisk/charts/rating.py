"""Charts of the rating study."""

import plotly.graph_objects as go

from analysis.thermal.rating import RatingResult
from linerisk.charts.template import GREEN, MAIN_HEIGHT, ORANGE, RED, add_level, add_point, curves_chart


def main_chart(result: RatingResult, baseline: RatingResult | None = None) -> go.Figure:
    curves = {"Risk and 95 % band": result.summary.curve}
    figure = curves_chart(curves, baseline=baseline.summary.curve if baseline else None, height=MAIN_HEIGHT, decades=4)
    inputs = result.inputs
    add_level(figure, y=inputs.risk, colour=GREEN)
    add_level(figure, x=inputs.current_a, colour=RED)
    add_point(figure, inputs.current_a, result.risk.value, f"Current, {inputs.current_a:g} A")
    add_point(figure, result.rating_a.value, inputs.risk, f"Rating at {100 * inputs.risk:g} %", GREEN, "square")
    if result.static_rating_a:
        add_point(figure, result.static_rating_a, result.static_risk.value, "Static rating", ORANGE, "diamond")
    return figure
