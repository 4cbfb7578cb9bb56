"""Charts of the surge study."""

import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.surge.assessment import SurgeResult
from analysis.surge.climate import histogram
from analysis.surge.surges import Surge
from analysis.surge.sweeps import SurgeSweep
from linerisk.charts.figure import Chart
from linerisk.charts.surge_head import tower_head
from linerisk.charts.template import (
    BLUE,
    GREEN,
    ORANGE,
    RED,
    add_level,
    add_point,
    chart,
    curves_chart,
    probability_axis,
    rate_axis,
    translucent,
)


def main_chart(result: SurgeResult, existing: SurgeResult | None = None) -> Chart:
    """Draw the tower top, with its air gaps coloured by their share of the flashover risk."""
    return tower_head(result, existing)


def sweep(swept: SurgeSweep, result: SurgeResult, existing: SurgeSweep | None, *, log_x: bool = False) -> Chart:
    """Draw flashovers a year against one input, with the target and the line's present value."""
    existing_curve = existing.curve if existing else None
    figure = curves_chart({"Flashovers": swept.curve}, baseline=existing_curve)
    target = result.inputs.target_per_year
    rate = result.summary.headline.estimate.value
    add_level(figure, y=target, name=f"Target, {target:g} a year", colour=GREEN)
    if swept.now is not None:
        add_point(figure, swept.now, rate, "This line")
    figure.update_y_axis(**rate_axis(swept.curve.y, target, existing.curve.y if existing else (), marked=rate))
    if log_x:
        figure.update_x_axis(type="log", dtick=1)
    return figure


def stress_and_strength(table: pd.DataFrame) -> Chart:
    """Draw the surge density, the flashover probability and their product against the surge.

    Both densities are scaled to a peak of 1, since the product would otherwise be too small to see.
    """
    figure = chart("Surge (p.u.)", "Probability, or density scaled to a peak of 1", hovermode="x unified")
    shapes = (("All surges", "density", BLUE), ("Surges that flash over", "risk", RED))
    for name, column, colour in shapes:
        figure.add(
            "scatter",
            x=table["surge_pu"],
            y=table[column] / table[column].max(),
            name=name,
            line={"color": colour, "width": 2},
            fill="tozeroy",
            fillcolor=translucent(colour),
            hoverinfo="skip",
        )
    figure.add(
        "scatter",
        x=table["surge_pu"],
        y=table["flashover"],
        name="Probability of flashover at this surge",
        line={"color": ORANGE, "width": 2.5},
        text=[formatting.probability(chance) for chance in table["flashover"]],
        hovertemplate="%{text}",
    )
    return figure.update_x_axis(hoverformat=".2f")


def with_truncation(figure: Chart, surge: Surge) -> Chart:
    """Mark the truncation of the surges on a chart, if they have one, and return the chart."""
    if surge.truncation:
        add_level(figure, x=surge.at(surge.truncation), name="Truncation", colour=RED)
    return figure


def air_histogram(result: SurgeResult) -> Chart:
    """Draw the shares of time and of flashover risk against the air's relative insulation strength."""
    return _time_and_risk(result, result.weather.climate.air, 0.01, "Relative insulation strength")


def swing_histogram(result: SurgeResult) -> Chart:
    """Draw the shares of time and of risk against swing, on a log axis because rare large swings matter most."""
    figure = _time_and_risk(result, result.weather.climate.swing_deg, 1, "Swing of an I string (°, right is positive)")
    return figure.update_y_axis(**probability_axis(*(trace["y"] for trace in figure.traces), decades=6))


def _time_and_risk(result: SurgeResult, values: Array, step: float, title: str) -> Chart:
    """Draw the shares of time and of risk in bins of width `step`. `values` has one entry per weather cell."""
    weight = result.weather.climate.weight
    figure = chart(title, "Share", height=320, hovermode="x unified", yaxis={"tickformat": ".0%"})
    middles, time = histogram(values, weight, step)
    _, risk = histogram(values, weight * result.risks.cells / result.risks.line, step)
    time_hover, risk_hover = (
        {"hovertext": [formatting.probability(share) for share in shares], "hovertemplate": "%{hovertext}"}
        for shares in (time, risk)
    )
    figure.add("bar", x=middles, y=time, width=0.9 * step, name="Share of time", marker={"color": BLUE}, **time_hover)
    return figure.add(
        "scatter",
        x=middles,
        y=risk,
        mode="markers",
        name="Share of flashover risk",
        marker={"color": RED, "size": 7},
        **risk_hover,
    )
