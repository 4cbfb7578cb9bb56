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


def main_chart(result: SurgeResult, baseline: SurgeResult | None = None) -> Chart:
    return tower_head(result, baseline)


def sweep(found: SurgeSweep, result: SurgeResult, baseline: SurgeSweep | None, *, log_x: bool = False) -> Chart:
    figure = curves_chart({"Flashovers": found.curve}, baseline=baseline.curve if baseline else None)
    target, rate = result.inputs.target_per_year, result.summary.headline.estimate.value
    add_level(figure, y=target, name=f"Target, {target:g} a year", colour=GREEN)
    if found.now is not None:
        add_point(figure, found.now, rate, "This line")
    figure.update_y_axis(**rate_axis(found.curve.y, target, baseline.curve.y if baseline else (), marked=rate))
    return figure.update_x_axis(type="log", dtick=1) if log_x else figure


def stress_and_strength(table: pd.DataFrame) -> Chart:
    """The densities are scaled to a peak of 1, since the risk's is far too small to see beside the surges'."""
    figure = chart("Surge (p.u.)", "Probability, or density over its peak", hovermode="x unified")
    shapes = (("Surges", "density", BLUE), ("Surges that flash over", "risk", RED))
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
        name="Chance that this surge flashes the line over",
        line={"color": ORANGE, "width": 2.5},
        text=[formatting.probability(chance) for chance in table["flashover"]],
        hovertemplate="%{text}",
    )
    return figure.update_x_axis(hoverformat=".2f")


def with_truncation(figure: Chart, surge: Surge) -> Chart:
    if surge.truncation:
        add_level(figure, x=surge.at(surge.truncation), name="Truncation", colour=RED)
    return figure


def air_histogram(result: SurgeResult) -> Chart:
    return _time_and_risk(result, result.weather.climate.air, 0.01, "Relative insulation strength")


def swing_histogram(result: SurgeResult) -> Chart:
    """On a log axis, since the rare large swings are the ones that matter."""
    figure = _time_and_risk(result, result.weather.climate.swing_deg, 1, "Swing of an I string (°, right is positive)")
    return figure.update_y_axis(**probability_axis(*(trace["y"] for trace in figure.traces), decades=6))


def _time_and_risk(result: SurgeResult, values: Array, step: float, title: str) -> Chart:
    weight = result.weather.climate.weight
    figure = chart(title, "Share", height=320, hovermode="x unified", yaxis={"tickformat": ".0%"})
    middles, time = histogram(values, weight, step)
    _, risk = histogram(values, weight * result.risks.cells / result.risks.line, step)
    time_hover, risk_hover = (
        {"hovertext": [formatting.probability(share) for share in shares], "hovertemplate": "%{hovertext}"}
        for shares in (time, risk)
    )
    figure.add("bar", x=middles, y=time, width=0.9 * step, name="Of the time", marker={"color": BLUE}, **time_hover)
    return figure.add(
        "scatter", x=middles, y=risk, mode="markers", name="Of the risk", marker={"color": RED, "size": 7}, **risk_hover
    )
