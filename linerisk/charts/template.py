"""The look that every chart shares. Backgrounds and text are left to the page, so charts suit light and dark."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from plotly.colors import get_colorscale

from analysis import formatting
from analysis.results import Curve
from linerisk.charts.figure import Chart
from linerisk.output.escaping import for_chart

# After Okabe and Ito's palette for colour-blind readers, at a lightness that shows on white and on near-black.
BLUE = "#1f7fc4"
ORANGE = "#e69500"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#8792a0"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED)
SEQUENTIAL = get_colorscale("Viridis")
CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}
MAIN_HEIGHT = 400
_RATE_DECADES = 16
_FEWEST_STEPS = 5


def chart(x_title: str = "", y_title: str = "", *, height: int = 360, **layout: Any) -> Chart:
    """Return an empty chart with the shared layout. The axis titles should give their unit in brackets."""
    base = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "colorway": SERIES,
        "separators": ".\N{NARROW NO-BREAK SPACE}",
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "traceorder": "normal"},
        "xaxis": {"title": {"text": x_title}, "zeroline": False, "automargin": True},
        "yaxis": {"title": {"text": y_title}, "zeroline": False, "automargin": True},
    }
    return Chart(layout=base).update_layout(**layout)


def translucent(colour: str, opacity: float = 0.18) -> str:
    """Return a colour such as "#1f7fc4" as an rgba() string with this opacity."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def steady_range(low: float, high: float) -> list[float]:
    """Return an axis range that covers these values, and that ends at round numbers.

    The axis then holds still through small edits, so the reader sees the data move. Plotly also reuses the sizes of
    tick labels that have not moved, and measuring them takes much of a redraw.
    """
    coarsest = (high - low) / _FEWEST_STEPS
    power = 10.0 ** math.floor(math.log10(coarsest))
    step = max((multiple * power for multiple in (2, 5) if multiple * power <= coarsest), default=power)
    return [step * math.floor(low / step), step * math.ceil(high / step)]


def probability_axis(*values: ArrayLike, decades: int = 8) -> dict[str, Any]:
    """Return a logarithmic axis for these probabilities, reaching at most `decades` below the largest."""
    shown = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in values])
    shown = shown[shown > 0] if (shown > 0).any() else np.array([1e-3, 1])
    top = math.log10(shown.max())
    bottom = min(max(math.log10(shown.min()), top - decades), top - 1)
    multiples = (1, 2, 5) if top - bottom <= 2.5 else (1,)
    powers = range(math.ceil(top), math.floor(bottom) - 1, -max(1, round((top - bottom) / 8)))
    ticks = [multiple * 10.0**power for power in powers for multiple in multiples if multiple * 10.0**power <= 1]
    labels = [_tick_label(tick, as_percentage=bottom >= -5) for tick in ticks]
    return {"type": "log", "range": [bottom - 0.05, top + 0.08], "tickvals": ticks, "ticktext": labels}


def _tick_label(probability: float, *, as_percentage: bool) -> str:
    """Return the label of a tick, such as "5 %", "0.01" or "2×10⁻⁶"."""
    if as_percentage:
        return f"{100 * probability:g} %"
    if probability >= 1e-3:
        return f"{probability:g}"
    multiple, _, exponent = f"{probability:.0e}".partition("e")
    return f"{multiple}×{formatting.power_of_ten(int(exponent))}".removeprefix("1×")


def rate_axis(*values: ArrayLike, marked: float = 0) -> dict[str, Any]:
    """Return a logarithmic axis for events per year. It reaches down to the `marked` rate, however small."""
    bottom, top = probability_axis(*values, decades=_RATE_DECADES)["range"]
    if marked:
        bottom = min(bottom, math.log10(marked))
    return {"type": "log", "range": [bottom - 0.25, top + 0.25], "exponentformat": "power"}


def add_band(
    figure: Chart, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str = BLUE, *, name: str = "", of: str = ""
) -> None:
    """Draw a shaded confidence band. It is in the legend if it has a `name`, and hides with the curve named `of`."""
    along = np.asarray(x)
    figure.add(
        "scatter",
        x=np.concatenate([along, along[::-1]]),
        y=np.concatenate([np.asarray(high), np.asarray(low)[::-1]]),
        mode="lines",
        fill="toself",
        fillcolor=translucent(colour),
        line={"width": 0},
        hoverinfo="skip",
        name=name,
        showlegend=bool(name),
        legendgroup=of,
    )


def hover_texts(curve: Curve) -> list[str]:
    """Return the hover text of each point: its value, and its confidence interval in the same notation."""
    notations = [formatting.Notation.of([value], are_probabilities=curve.is_probability) for value in curve.y]
    if curve.low is None or curve.high is None:
        return [notation(y) for notation, y in zip(notations, curve.y, strict=True)]
    points = zip(notations, curve.y, curve.low, curve.high, strict=True)
    return [f"{notation(y)} (95 % CI {notation.digits(low)} to {notation(high)})" for notation, y, low, high in points]


def add_curve(
    figure: Chart, curve: Curve, name: str, colour: str = BLUE, *, dash: str = "solid", band: bool = True
) -> None:
    """Draw a curve, with its confidence band if it has one and `band` is true."""
    if band and curve.low is not None and curve.high is not None:
        # Zero has no place on a log axis, so the band runs off the bottom instead.
        floor = 1e-30 if curve.is_probability else -np.inf
        add_band(figure, curve.x, curve.low.clip(floor), curve.high.clip(floor), colour, of=name)
    figure.add(
        "scatter",
        x=curve.x,
        y=curve.y,
        mode="lines",
        name=for_chart(name),
        legendgroup=name,
        line={"color": colour, "width": 2.5, "dash": dash},
        text=hover_texts(curve),
        hovertemplate="%{text}",
    )


def curves_chart(
    curves: Mapping[str, Curve],
    *,
    baseline: Curve | None = None,
    height: int = 360,
    bands: bool = True,
    decades: int = 8,
    colours: Mapping[str, str] | None = None,
) -> Chart:
    """Return a chart of curves of one kind. `baseline` is the existing line's curve, drawn in dashed grey."""
    first = next(iter(curves.values()))
    figure = chart(first.x_title, first.y_title, height=height, hovermode="x unified", showlegend=True).update_x_axis(
        hoverformat=".4~r"
    )
    if baseline is not None:
        add_curve(figure, baseline, "Existing line", GREY, dash="dash", band=bands)
    for index, (name, curve) in enumerate(curves.items()):
        add_curve(figure, curve, name, colours[name] if colours else SERIES[index % len(SERIES)], band=bands)
    if first.is_probability or first.is_rate:
        drawn = [curve.y for curve in curves.values()]
        if baseline is not None:
            drawn.append(baseline.y)
        figure.update_layout(yaxis=rate_axis(*drawn) if first.is_rate else probability_axis(*drawn, decades=decades))
    return figure


def month_by_hour_map(table: pd.DataFrame, colour_title: str) -> Chart:
    """Return a heat map of a table that has a row for each month and a column for each hour of the day."""
    figure = chart(
        "Hour beginning, local standard time",
        height=380,
        yaxis={"autorange": "reversed", "type": "category", "showgrid": False},
    )
    hover = f"%{{y}}, %{{x}} h<br>{colour_title}: %{{z:.4~r}}<extra></extra>"
    colours = {
        "colorscale": SEQUENTIAL,
        "colorbar": {"title": {"text": colour_title, "side": "right"}, "thickness": 14},
    }
    return figure.add(
        "heatmap",
        z=table.to_numpy(),
        x=list(table.columns),
        y=list(table.index),
        hovertemplate=hover,
        hoverongaps=False,
        xgap=1,
        ygap=1,
        **colours,
    )


def add_point(figure: Chart, x: float, y: float, name: str, colour: str = RED, symbol: str = "circle") -> None:
    """Draw one marked point, and name it in the legend."""
    marker = {"color": colour, "size": 12, "symbol": symbol, "line": {"color": "white", "width": 1.5}}
    figure.add("scatter", x=[x], y=[y], mode="markers", name=for_chart(name), marker=marker, hoverinfo="skip")


def add_level(
    figure: Chart,
    *,
    x: float | None = None,
    y: float | None = None,
    name: str = "",
    colour: str = GREY,
    axis: str = "x",
) -> None:
    """Draw a dotted line at a limit: vertical at `x`, or horizontal at `y`. `axis` names the axis of `x`."""
    across = {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}
    upright = {"xref": axis, "yref": "paper", "y0": 0, "y1": 1, "x0": x, "x1": x}
    line = {"color": colour, "width": 1.5, "dash": "dot"}
    shape = {"type": "line", "line": line, "name": for_chart(name), "showlegend": bool(name)}
    figure.layout.setdefault("shapes", []).append(shape | (across if x is None else upright))


def add_outline(figure: Chart, points: ArrayLike, line: Mapping[str, Any], name: str = "", **style: Any) -> None:
    """Draw lines through (x, y) points behind the traces. A row of NaN starts a new line, and nothing can be hovered.

    The result is one shape. The browser draws it several times faster than a trace, which has an element for each line.
    """
    commands = []
    command = "M"
    for x, y in np.reshape(points, (-1, 2)).tolist():
        if math.isnan(x):
            command = "M"
        else:
            commands.append(f"{command}{x:.3f},{y:.3f}")
            command = "L"
    # In the layer "between", Plotly would leave a shape on the screen after a redraw has removed it.
    shape = {"type": "path", "path": "".join(commands), "line": line, "layer": "below"}
    figure.layout.setdefault("shapes", []).append(shape | {"name": name, "showlegend": bool(name)} | style)
