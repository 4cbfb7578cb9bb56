"""The charts of how a figure responds to its inputs."""

from analysis.compare.sensitivity import Sweep, Swing, Tornado
from analysis.results import KeyFigure
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, ORANGE, add_level, add_point, chart, curves_chart
from linerisk.output.escaping import for_chart

_BARS = 12


def tornado(result: Tornado) -> Chart:
    """Return a bar chart of how far a figure moves when each input is lowered and raised."""
    swings = result.swings[:_BARS]
    figure = result.figure
    base = figure.estimate.value
    drawing = chart(for_chart(figure.heading), height=110 + 38 * len(swings), barmode="overlay", showlegend=True)
    for side, (name, colour) in enumerate((("Input lowered", BLUE), ("Input raised", ORANGE))):
        ends = [(swing, end) for swing in swings if (end := swing.figures[side]) is not None]
        drawing.add(
            "bar",
            y=[_label(swing) for swing, _ in ends],
            x=[end - base for _, end in ends],
            base=base,
            orientation="h",
            name=name,
            marker={"color": colour, "opacity": 0.85},
            hovertext=[f"{for_chart(swing.inputs[side])}: {figure.format(end)}" for swing, end in ends],
            hoverinfo="text",
        )
    add_level(drawing, x=base)
    drawing.update_y_axis(categoryorder="array", categoryarray=[_label(swing) for swing in reversed(swings)])
    is_percentage = figure.is_probability and base >= 1e-4
    return drawing.update_x_axis(tickformat=".3~%" if is_percentage else ".3~g", showgrid=True)


def sweep(result: Sweep, present: float, figure: KeyFigure) -> Chart:
    """Return a chart of a figure against one input, with a marker at the input's `present` value."""
    drawing = curves_chart({figure.label: result.curve})
    if result.curve.y.min() <= 0:  # Zero has no place on a log axis.
        drawing.update_y_axis(
            type="linear", autorange=True, tickmode="auto", tickformat=".3~%" if figure.is_probability else ""
        )
    add_point(drawing, present, figure.estimate.value, "Present value of the input")
    return drawing


def _label(swing: Swing) -> str:
    """Return a bar's label: the input's name, and below it the two values that were tried."""
    return f"{for_chart(swing.label)}<br><span style='font-size:11px'>{for_chart(' to '.join(swing.inputs))}</span>"
