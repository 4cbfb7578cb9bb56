"""These are the charts of the Thermal rating study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from analysis import formatting
from analysis.rating.assessment import RatingResult
from analysis.rating.temperatures import HeatBalance, Temperatures
from analysis.rating.yearly import RATING
from analysis.results import Curve
from linerisk.charts import template
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, add_level, add_point, chart, curves_chart

_DECADES = 4


def main_chart(result: RatingResult, existing: RatingResult | None = None) -> Chart:
    """Return the thermal risk against the current, with the entered current and the ratings marked."""
    curves = {"Risk with 95 % CI": result.summary.curve}
    before = existing.summary.curve if existing else None
    figure = curves_chart(curves, baseline=before, height=template.MAIN_HEIGHT, decades=_DECADES)
    inputs = result.inputs
    if reference := result.reference:
        name = f"{reference.name}: {formatting.rating(reference.rating_a)} A"
        template.add_curve(figure, reference.curve, name, PURPLE, dash="dot")
    add_level(figure, y=inputs.risk, colour=GREEN)
    add_level(figure, x=inputs.current, colour=RED)
    add_point(figure, inputs.current, result.risk.value, f"Current, {inputs.current:g} A")
    add_point(figure, result.rating_a.value, inputs.risk, f"Rating at {100 * inputs.risk:g} % risk", GREEN, "square")
    if result.static_rating_a:
        add_point(figure, result.static_rating_a, result.static_risk.value, "Deterministic rating", ORANGE, "diamond")
    figure.sets_current = True
    return figure


def overlay(results: Mapping[str, RatingResult]) -> Chart:
    """Return the risk curves of several results in one chart, with the entered current marked."""
    figure = curves_chart({name: result.summary.curve for name, result in results.items()}, decades=_DECADES)
    add_level(figure, x=next(iter(results.values())).inputs.current)
    return figure


def methods(curves: Mapping[str, Curve], historical: Curve) -> Chart:
    """Return each method's risk curve and confidence band, with points from the weather record."""
    figure = curves_chart(curves, decades=3)
    points = {"x": historical.x[::4], "y": historical.y[::4], "mode": "markers", "hoverinfo": "skip"}
    return figure.add(
        "scatter", **points, name="From the weather record", marker={"color": GREY, "size": 6, "symbol": "x"}
    )


def years(curves: Mapping[str, Curve], overall: Curve) -> Chart:
    """Return each year's risk curve, drawn thinly beside the curve of all years."""
    figure = curves_chart({"All years": overall}, decades=3)
    colours = sample_colorscale("Plasma", np.linspace(0.25, 0.85, len(curves)))
    for (name, curve), colour in zip(curves.items(), colours, strict=True):
        template.add_curve(figure, curve, name, colour)
        figure.traces[-1]["line"]["width"] = 1.2
    return figure.update_layout(legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"})


def yearly_ratings(table: pd.DataFrame, result: RatingResult) -> Chart:
    """Return each year's rating as a point, against the overall rating and its confidence interval."""
    figure = chart("", RATING, height=280)
    rating = result.rating_a
    places = np.arange(len(table))
    year = table["Year"].str[:4].astype(int)
    low = np.full(2, rating.low)
    high = np.full(2, rating.high)
    template.add_band(figure, [-0.5, len(table) - 0.5], low, high, name="95 % CI")
    add_level(figure, y=rating.value, name=f"All included years, {formatting.rating(rating.value)} A", colour=BLUE)
    is_out = year.isin(result.inputs.left_out_years).to_numpy()
    for name, shown, colour, symbol in (("Single year", ~is_out, BLUE, "circle"), ("Excluded year", is_out, GREY, "x")):
        if shown.any():
            points = {"x": places[shown], "y": table[RATING].to_numpy()[shown], "hovertemplate": "%{y:.3~r} A"}
            figure.add(
                "scatter", **points, mode="markers", name=name, marker={"color": colour, "size": 10, "symbol": symbol}
            )
    return figure.update_layout(
        xaxis={
            "tickvals": places.tolist(),
            "ticktext": table["Year"].str.replace(" ", "<br>").tolist(),
            "showgrid": False,
        }
    )


def exceedance(temperatures: Temperatures) -> Chart:
    """Return the share of hours above each conductor temperature, with the temperature limit marked."""
    figure = curves_chart({"Share of hours with 95 % CI": temperatures.exceedance}, decades=_DECADES)
    add_level(figure, x=temperatures.limit_c, name=f"Limit, {temperatures.limit_c:g} °C", colour=RED)
    return figure


def heat_balance(balance: HeatBalance) -> Chart:
    """Return a waterfall chart of the heat balance, in which heating rises and cooling returns to zero."""
    top_wm = sum(heat for heat in balance.terms_wm.values() if heat > 0)
    figure = chart("", "Heat per conductor (W/m)", height=320, showlegend=False)
    figure.update_y_axis(range=[-0.12 * top_wm, 1.12 * top_wm])
    return figure.add(
        "waterfall",
        x=list(balance.terms_wm),
        y=list(balance.terms_wm.values()),
        text=[f"{formatting.number(heat)} W/m" for heat in balance.terms_wm.values()],
        textposition="outside",
        cliponaxis=False,
        increasing={"marker": {"color": RED}},
        decreasing={"marker": {"color": BLUE}},
        connector={"line": {"color": GREY, "width": 1}},
        hoverinfo="x+text",
    )
