"""The tornado and the sweep."""

from analysis.compare.sensitivity import Sweep, Swing, Tornado
from analysis.results import KeyFigure
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, ORANGE, add_level, add_point, chart, curves_chart
from linerisk.output.escaping import for_chart

_BARS = 12


def tornado(found: Tornado) -> Chart:
    swings, figure = found.swings[:_BARS], found.figure
    base = figure.estimate.value
    drawing = chart(for_chart(figure.heading), height=110 + 38 * len(swings), barmode="overlay", showlegend=True)
    for side, (name, colour) in enumerate((("lowered", BLUE), ("raised", ORANGE))):
        ends = [(swing, end) for swing in swings if (end := swing.figures[side]) is not None]
        drawing.add(
            "bar",
            y=[_label(swing) for swing, _ in ends],
            x=[end - base for _, end in ends],
            base=base,
            orientation="h",
            name=f"Input {name}",
            marker={"color": colour, "opacity": 0.85},
            hovertext=[f"{for_chart(swing.inputs[side])}: {figure.format(end)}" for swing, end in ends],
            hoverinfo="text",
        )
    add_level(drawing, x=base)
    drawing.update_y_axis(categoryorder="array", categoryarray=[_label(swing) for swing in reversed(swings)])
    return drawing.update_x_axis(tickformat=".3~%" if figure.is_probability and base >= 1e-4 else ".3~g", showgrid=True)


def sweep(found: Sweep, present: float, figure: KeyFigure) -> Chart:
    drawing = curves_chart({figure.label: found.curve})
    if found.curve.y.min() <= 0:  # Zero has no place on a log axis.
        drawing.update_y_axis(
            type="linear", autorange=True, tickmode="auto", tickformat=".3~%" if figure.is_probability else ""
        )
    add_point(drawing, present, figure.estimate.value, "Now")
    return drawing


def _label(swing: Swing) -> str:
    return f"{for_chart(swing.label)}<br><span style='font-size:11px'>{for_chart(' to '.join(swing.inputs))}</span>"
