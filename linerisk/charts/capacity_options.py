"""This chart shows the two costs of the uprating options that pass or nearly pass."""

from analysis import formatting
from analysis.cost.pricing import MILLION
from analysis.uprating.findings import UpratingOptions
from analysis.uprating.options import Option
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREEN, ORANGE, RED, chart
from linerisk.output.escaping import for_chart


def works_against_life_cycle(found: UpratingOptions) -> Chart:
    """Return each option's life-cycle cost against its cost of works. A listed option is labelled with its rank."""
    currency = for_chart(found.currency)
    figure = chart(f"Cost of works ({currency} million)", f"Life-cycle cost ({currency} million)", showlegend=True)
    ranks = {option: str(rank) for rank, option in enumerate(found.options, 1)}
    groups: list[tuple[str, str, str, list[Option]]] = [
        ("Fails no check", GREEN, "circle", [option for option in found.options if option.verdict == "passes"]),
        ("Not shown to pass", ORANGE, "square", [option for option in found.options if option.verdict != "passes"]),
        ("Fails by 5 % or less", RED, "x", found.nearly_passing),
    ]
    for name, colour, symbol, options in groups:
        if options:
            figure.add(
                "scatter",
                x=[option.cost.initial / MILLION for option in options],
                y=[option.cost.total / MILLION for option in options],
                mode="markers+text",
                name=name,
                marker={"color": colour, "size": 12, "symbol": symbol},
                text=[ranks.get(option, "") for option in options],
                textposition="middle right",
                hovertext=[
                    f"{for_chart(option.name)}<br>{formatting.rating(option.rating_mva)} MVA" for option in options
                ],
                hoverinfo="text",
            )
    shown = [*found.options, *found.nearly_passing]
    most_works = max(option.cost.initial for option in shown) / MILLION or 1
    figure.update_x_axis(range=[-0.03 * most_works, 1.1 * most_works])
    return figure.update_y_axis(range=[0, 1.15 * max(option.cost.total for option in shown) / MILLION])
