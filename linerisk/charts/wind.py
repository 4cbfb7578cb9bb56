"""This module builds the charts of the extreme-wind study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.results import Curve
from analysis.wind import return_levels
from analysis.wind.assessment import WindResult
from analysis.wind.climate import Gusts
from analysis.wind.sweeps import LoadAndStrength
from linerisk.charts import template
from linerisk.charts.figure import Chart
from linerisk.charts.template import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    RED,
    add_level,
    add_point,
    chart,
    curves_chart,
    translucent,
)
from linerisk.output.escaping import for_chart


def main_chart(result: WindResult, existing: WindResult | None = None) -> Chart:
    """Chart the cumulative probability of a collapse against years, with the annual target marked at year one."""
    curve = result.summary.curve
    inputs = result.design.inputs
    curves = {"This line, with 95 % confidence band": curve, **result.ends}
    existing_curve = existing.summary.curve if existing else None
    figure = curves_chart(curves, baseline=existing_curve, height=template.MAIN_HEIGHT)
    # The curve accumulates over the years, so the annual target applies only at its first year.
    add_point(figure, 1, inputs.target, "Accepted for one year", colour=GREEN, symbol="diamond")
    add_point(figure, inputs.life_years, result.summary.figures[1].estimate.value, "Service life")
    shown = [drawn.y for drawn in curves.values()]
    shown.append(np.array([inputs.target]))
    if existing_curve:
        shown.append(existing_curve.y)
    return figure.update_y_axis(**template.probability_axis(*shown))


def sweep(curves: Mapping[str, Curve], present: float, target: float) -> Chart:
    """Chart the annual collapse probability against one input, with lines at its present value and at the target."""
    figure = curves_chart(curves, height=320)
    add_level(figure, y=target, name="Accepted probability", colour=GREEN)
    add_level(figure, x=present, colour=RED)
    return figure


def polar(curve: Curve, azimuth_deg: float, annual: float) -> Chart:
    """Chart the annual collapse probability against the line's bearing, and mark the present bearing."""
    closed = np.append(np.arange(len(curve.x)), 0)
    angular = {"direction": "clockwise", "rotation": 90, "dtick": 45}
    radial = {
        "tickformat": ".2~%" if annual > 1e-4 else ".1e",
        "nticks": 4,
        "rangemode": "tozero",
        "angle": 67,
        "tickangle": 67,
    }
    figure = chart(
        height=320,
        polar={"angularaxis": angular, "radialaxis": radial, "bgcolor": "rgba(0,0,0,0)"},
        margin={"t": 55, "b": 25},
    )
    figure.add(
        "scatterpolar",
        theta=curve.x[closed],
        r=curve.y[closed],
        mode="lines",
        name="Annual collapse probability by bearing",
        line={"color": BLUE},
        fill="toself",
        fillcolor=translucent(BLUE),
        text=[formatting.probability(value) for value in curve.y[closed]],
        hovertemplate="%{theta}: %{text}<extra></extra>",
        hoveron="points",
    )
    figure.add(
        "scatterpolar",
        theta=[azimuth_deg, azimuth_deg + 180],
        r=[annual] * 2,
        name="Present bearing",
        line={"color": RED},
        hoverinfo="skip",
    )
    return figure.update_layout(legend={"y": 1.08})


def load_and_strength(distributions: LoadAndStrength, averaging_time_s: float) -> Chart:
    """Chart the probability densities of the annual maximum wind and of the towers' failure speed."""
    figure = chart(
        f"Wind speed on a tower, averaged over {averaging_time_s:.0f} s (m/s)",
        "Probability density (per m/s)",
        height=320,
        hovermode="x",
    )
    densities = {f"Annual maximum {storm} wind": density for storm, density in distributions.loads.items()}
    colours = (*(ORANGE, PURPLE)[: len(densities)], BLUE)
    for (name, density), colour in zip(
        {**densities, "Failure speed of a tower": distributions.strength}.items(), colours, strict=True
    ):
        figure.add(
            "scatter",
            x=distributions.speeds_ms,
            y=density,
            name=name,
            mode="lines",
            line={"color": colour},
            fill="tozeroy",
            fillcolor=translucent(colour),
            hovertemplate="%{y:.3~g}",
        )
    return figure


def return_level_plot(gusts: Gusts) -> Chart:
    """Chart the gust speed against return period, with the observed annual maxima if there are any."""
    figure = curves_chart({"Fit, with 95 % confidence band": return_levels.curve(gusts)})
    if gusts.sample is not None:
        years, speeds_ms = return_levels.observed_points(gusts.sample)
        figure.add(
            "scatter",
            x=years,
            y=speeds_ms,
            mode="markers",
            name="Annual maxima",
            marker={"color": ORANGE, "size": 7},
            hovertemplate="%{y:.1f}",
        )
    return figure.update_x_axis(type="log", tickvals=[1, 2, 5, 10, 20, 50, 150, 500], showgrid=True)


def rates(table: pd.DataFrame, predicted: tuple[float, float, float], towers: int) -> Chart:
    """Chart observed collapse rates beside `predicted`, which holds a rate and its two confidence limits."""
    figure = chart(
        f"Collapses per year on {towers} towers, with 95 % CI",
        height=300,
        showlegend=False,
        yaxis={"autorange": "reversed"},
    )
    rows = [*table[["Record", "Rate", "Low", "High"]].itertuples(index=False), ("Predicted", *predicted)]
    for name, rate, low, high in rows:
        colour = RED if name == "Predicted" else BLUE
        error = {"symmetric": False, "array": [high - rate], "arrayminus": [rate - low], "color": colour}
        text = f"{formatting.number(rate)} ({formatting.number(low)} to {formatting.number(high)})"
        figure.add(
            "scatter",
            x=[rate],
            y=[name],
            error_x=error,
            marker={"color": colour, "size": 10},
            hovertext=text,
            hoverinfo="text",
        )
    return figure.update_x_axis(rangemode="tozero", showgrid=True)


def counts(table: pd.DataFrame) -> Chart:
    """Chart the numbers of events and fallen structures for the first 20 groups of the table."""
    figure = chart("", "Number", height=300, xaxis={"type": "category"})
    labels = [for_chart(str(label)) for label in table.iloc[:20, 0]]
    for column, colour in (("Events", BLUE), ("Structures", ORANGE)):
        figure.add("bar", x=labels, y=table[column][:20], name=column, marker={"color": colour})
    return figure
