"""This chart shows the rating of each uprating option against its cost."""

from analysis.cost.pricing import MILLION
from analysis.uprating.search import UpratingOptions
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, GREY, ORANGE, RED, add_level, add_point, chart, translucent
from linerisk.output.escaping import for_chart

_MARKERS = {
    "Not run": {"color": translucent(GREY, 0.4), "size": 5},
    "Fails": {"color": translucent(RED, 0.4), "size": 5, "symbol": "x"},
    "Misses a target": {"color": ORANGE, "size": 13, "symbol": "square"},
    "Clearance unchecked": {"color": ORANGE, "size": 13},
    "Passes": {"color": GREEN, "size": 13},
}


def capacity_against_cost(ways: UpratingOptions) -> Chart:
    """The axes hold the shortlist, or everything where no option is offered."""
    figure = chart(for_chart(f"Cost of works ({ways.currency} million)"), "Rating (MVA)", showlegend=True)
    for verdict, marker in _MARKERS.items():
        if listed := [each for each in ways.options if each.verdict == verdict]:
            figure.add(
                "scatter",
                x=[each.cost.initial / MILLION for each in listed],
                y=[each.capacity_mva for each in listed],
                mode="markers",
                name=verdict,
                marker=marker,
                hovertext=[f"{for_chart(each.name)}<br>{for_chart(each.reason)}" for each in listed],
                hoverinfo="text",
            )
    add_point(figure, 0, ways.present_mva, "Present line", GREY, "diamond")
    add_level(figure, y=ways.needed_mva, name=f"Required rating, {ways.needed_mva:g} MVA", colour=RED)
    shown = [each for each in ways.options if each.is_offered] or ways.options
    dearest = max(each.cost.initial for each in shown) / MILLION or 1
    figure.update_x_axis(range=[-0.03 * dearest, 1.15 * dearest])
    return figure.update_y_axis(range=[0, 1.15 * max(ways.needed_mva, *(each.capacity_mva for each in shown))])
