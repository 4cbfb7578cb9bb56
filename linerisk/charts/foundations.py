"""This module draws the charts of the foundations study."""

import numpy as np

from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.curves import family_curves
from analysis.foundations.example import pairs_mm
from analysis.foundations.inputs import FAMILIES, MODES, DisplacementLimits
from analysis.foundations.sheet import SheetResult
from analysis.foundations.soils import Displacement, Soil
from analysis.results import Curve
from linerisk.charts import template
from linerisk.charts.figure import Chart, Trace
from linerisk.charts.template import (
    GREEN,
    GREY,
    RED,
    SERIES,
    add_level,
    chart,
    hover_texts,
    probability_axis,
    translucent,
)
from linerisk.output.escaping import for_chart

# Red marks the limits and green the target, so soils take those last.
_SOIL_COLOURS = (template.BLUE, template.ORANGE, template.PURPLE, template.SKY, "#8c6d31", "#7b68ee", GREEN, RED)
_LEAST_SHOWN = 1e-5
_MOST_DECADES = 10


def soil_colour(index: int) -> str:
    """Return the colour of the soil at this position in the result."""
    return _SOIL_COLOURS[index % len(_SOIL_COLOURS)]


def soil_name(soil: Soil) -> str:
    """Return the soil's title, capitalised and escaped for a chart."""
    return for_chart(soil.title[0].upper() + soil.title[1:])


def main_chart(result: FoundationsResult, existing: FoundationsResult | None = None) -> Chart:
    """Draw each soil's exceedance curves and confidence bands, with one panel for each displacement."""
    limits = result.inputs.limits
    traces = []
    colours = {risk.soil.name: soil_colour(index) for index, risk in enumerate(result.risks)}
    for mode, axis in zip(MODES, ("x", "x2"), strict=True):
        first = axis == "x"
        if existing:
            traces += _existing_line_traces(existing, mode, axis, first)
        for risk in result.risks:
            name = soil_name(risk.soil)
            colour = colours[risk.soil.name]
            shared = {"xaxis": axis, "legendgroup": name, "name": name}
            curve = result.curves[mode].of_soil[risk.soil.name]
            traces += _curve_with_band(curve, colour, shared, in_legend=first)
            traces.append(_marker(limits.mm(mode), risk.per_mode[mode].value, colour) | shared)

    marked = [estimate.value for risk in result.risks for estimate in risk.per_mode.values() if estimate.value]
    bottom = min(_LEAST_SHOWN, result.inputs.target / 3, min(marked, default=1) / 3)
    maximum, residual = (
        {"title": {"text": f"Limit on {mode} displacement (mm)"}, "range": [0, result.curves[mode].limits_mm[-1]]}
        | {"zeroline": False, "hoverformat": ".4~r", "automargin": True}
        for mode in MODES
    )
    figure = chart(
        y_title="Probability of exceeding the limit<br>(shaded: 95 % confidence band)",
        height=template.MAIN_HEIGHT,
        hovermode="x unified",
        showlegend=True,
        xaxis={"domain": [0, 0.48], **maximum},
        xaxis2={"domain": [0.52, 1], "anchor": "y", **residual},
        yaxis=_exceedance_axis(bottom),
    )
    add_level(figure, x=limits.mm("maximum"), name="Displacement limit", colour=RED)
    add_level(figure, x=limits.mm("residual"), colour=RED, axis="x2")
    add_level(figure, y=result.inputs.target, name="Target risk", colour=GREEN)
    return figure.add_traces(traces)


def _exceedance_axis(bottom: float) -> dict[str, object]:
    """Return a logarithmic probability axis from `bottom` to 1, labelled in per cent while that stays readable."""
    axis = probability_axis([1, bottom], decades=_MOST_DECADES)
    if bottom <= 1e-7:
        return axis
    return axis | {"ticktext": [f"{100 * tick:g} %" for tick in axis["tickvals"]]}


def _marker(limit_mm: float, chance: float, colour: str, symbol: str = "circle") -> Trace:
    """Return a trace that marks the probability at one limit."""
    marker = {"color": colour, "size": 10, "symbol": symbol, "line": {"color": "white", "width": 1}}
    return {
        "x": [limit_mm],
        "y": [chance],
        "mode": "markers",
        "marker": marker,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _curve_with_band(curve: Curve, colour: str, shared: dict[str, str], *, in_legend: bool) -> list[Trace]:
    """Return the traces of a curve and its shaded confidence band. Both get the properties in `shared`."""
    assert curve.low is not None
    assert curve.high is not None
    outline = {"x": np.append(curve.x, curve.x[::-1]), "y": np.append(curve.high, curve.low[::-1]).clip(1e-30)}
    fill = {"fill": "toself", "fillcolor": translucent(colour, 0.15), "line": {"width": 0}, "hoverinfo": "skip"}
    hover = hover_texts(curve)
    line = {"x": curve.x, "y": curve.y, "line": {"color": colour, "width": 2.5}, "text": hover}
    return [
        {**outline, **fill, **shared, "mode": "lines", "showlegend": False},
        {**line, **shared, "mode": "lines", "showlegend": in_legend, "hovertemplate": "%{text}"},
    ]


def _existing_line_traces(existing: FoundationsResult, mode: str, axis: str, in_legend: bool) -> list[Trace]:
    """Return the existing line's curves for one displacement, dashed and grey, with a marker at its limit."""
    traces: list[Trace] = []
    curves = existing.curves[mode]
    shared = {"xaxis": axis, "legendgroup": "Existing line", "name": "Existing line"}
    for risk in existing.risks:
        line = {"x": curves.limits_mm, "y": curves.by_soil[risk.soil.name][:, 0], "mode": "lines", "hoverinfo": "skip"}
        style = {"line": {"color": GREY, "width": 1.5, "dash": "dash"}, "showlegend": in_legend and not traces}
        traces.append({**line, **style, **shared})
        traces.append(_marker(existing.inputs.limits.mm(mode), risk.per_mode[mode].value, GREY, "diamond") | shared)
    return traces


def tails(result: FoundationsResult, displacement: Displacement, mode: str) -> Chart:
    """Draw the exceedance curve of every candidate distribution, with the largest measured displacements.

    The distribution in use is bold, and implausible distributions are dotted.
    """
    limits = result.inputs.limits
    curves = family_curves(displacement, result.curves[mode], limits.variation(mode))
    figure = template.curves_chart(curves, height=340)
    for trace, family in zip(figure.traces, FAMILIES, strict=True):
        trace["line"]["width"] = 3 if family == displacement.family else 1.5
        trace["line"]["dash"] = "solid" if family in displacement.plausible else "dot"
    if (sample := displacement.sample) is not None and not limits.variation(mode):
        largest = np.sort(sample)[::-1][:100]
        shares = (np.arange(len(largest)) + 0.5) / len(sample)
        marker = {"color": GREY, "size": 6, "symbol": "x"}
        figure.add(
            "scatter",
            x=largest,
            y=shares,
            mode="markers",
            name="Largest measured displacements",
            marker=marker,
            hoverinfo="skip",
        )
    add_level(figure, x=limits.mm(mode), name="Displacement limit", colour=RED)
    return figure.update_y_axis(**_exceedance_axis(1e-6), title={"text": "Probability of exceeding the limit"})


def scatter(soils: tuple[Soil, ...], limits: DisplacementLimits) -> Chart:
    """Draw residual against maximum displacement for each soil, with the two limits."""
    figure = chart("Maximum displacement (mm)", "Residual displacement (mm)", height=400, showlegend=True)
    for index, soil in enumerate(soils):
        maximum_mm, residual_mm = pairs_mm(soil)
        figure.add(
            "scatter",
            x=maximum_mm,
            y=residual_mm,
            mode="markers",
            name=soil_name(soil),
            marker={"color": soil_colour(index), "size": 6, "opacity": 0.7, "symbol": index},
            hovertemplate="Maximum %{x:.2f} mm, residual %{y:.2f} mm",
        )
    add_level(figure, x=limits.mm("maximum"), name="Displacement limits", colour=RED)
    add_level(figure, y=limits.mm("residual"), colour=RED)
    return figure.update_x_axis(rangemode="tozero").update_y_axis(rangemode="tozero")


def load_displacement(sheet: SheetResult) -> Chart:
    """Draw the load-displacement curve of each cycle, and mark its maximum and residual displacements."""
    figure = chart("Displacement (mm)", "Load (kN)", height=380, showlegend=True)
    for index, cycle in enumerate(sheet.cycles):
        colour = SERIES[index % len(SERIES)]
        name = f"Cycle {cycle.number}"
        figure.add(
            "scatter",
            x=cycle.displacement_mm,
            y=cycle.load_kn,
            mode="lines+markers",
            name=name,
            line={"color": colour, "width": 2},
            hovertemplate="%{x:.2f} mm at %{y:.4~r} kN",
        )
        figure.add(
            "scatter",
            x=[cycle.measured_mm[mode] for mode in MODES],
            y=[cycle.load_kn[cycle.displacement_mm.argmax()], cycle.load_kn[0]],
            mode="markers",
            name=name,
            marker={"color": colour, "size": 13, "symbol": "diamond-open", "line": {"width": 2}},
            text=list(MODES.values()),
            hovertemplate="%{text}: %{x:.2f} mm",
            showlegend=False,
        )
    return figure
