"""These charts compare a sample with the distributions fitted to it. A fit has the same colour in both."""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Array
from analysis.probability.distributions import Distribution
from analysis.probability.estimators import plotting_positions
from analysis.probability.goodness import bin_edges
from linerisk.charts.figure import Chart
from linerisk.charts.template import GREY, SERIES, chart, translucent
from linerisk.output.escaping import for_chart

_MOST_POINTS = 200


def histogram(
    sample: Array, fits: Mapping[str, Distribution], x_title: str, *, chosen: str | None = None, height: int = 340
) -> Chart:
    """Draw the sample's histogram with the density of each fit. The `chosen` fit is bold."""
    counts, edges = np.histogram(sample, bin_edges(sample))
    density = counts / (len(sample) * np.diff(edges))
    figure = chart(x_title, "Probability density", height=height, bargap=0.04)
    figure.add(
        "bar",
        x=(edges[:-1] + edges[1:]) / 2,
        y=density,
        name="Sample",
        marker={"color": translucent(GREY, 0.4)},
        hovertext=[
            f"{low:g} to {high:g}: {count} in the sample"
            for low, high, count in zip(edges[:-1], edges[1:], counts, strict=True)
        ],
        hoverinfo="text",
    )
    x = np.linspace(edges[0], edges[-1], _MOST_POINTS + 1)[1:]
    for index, (name, fitted) in enumerate(fits.items()):
        line = {"color": SERIES[index % len(SERIES)], "width": 3 if chosen in (None, name) else 1.3}
        figure.add(
            "scatter",
            x=x,
            y=fitted.pdf(x),
            mode="lines",
            name=for_chart(name),
            line=line,
            hovertemplate="%{x:.3~r}: %{y:.3~r}",
        )
    # Some densities are unbounded at zero.
    return figure.update_y_axis(range=[0, 1.35 * density.max()])


def probability_plot(
    sample: Array, fits: Mapping[str, Distribution], x_title: str, *, chosen: str | None = None, height: int = 340
) -> Chart:
    """Draw each observed value against the value that each fit expects at that rank.

    A good fit follows the diagonal, including in the tails.
    """
    ranks = _ranks_shown(len(sample))
    observed = np.sort(sample)[ranks]
    positions = plotting_positions(len(sample))[ranks]
    figure = chart(f"Fitted: {x_title}", f"Observed: {x_title}", height=height)
    ends = [observed[0], observed[-1]]
    figure.add(
        "scatter", x=ends, y=ends, mode="lines", line={"color": GREY, "dash": "dot"}, showlegend=False, hoverinfo="skip"
    )
    for index, (name, fitted) in enumerate(fits.items()):
        bold = chosen in (None, name)
        figure.add(
            "scatter",
            x=fitted.ppf(positions),
            y=observed,
            mode="markers" if bold else "lines",
            name=for_chart(name),
            marker={"color": SERIES[index % len(SERIES)], "size": 6},
            line={"color": SERIES[index % len(SERIES)], "width": 1.3},
            hovertemplate="fitted %{x:.3~r}, observed %{y:.3~r}",
        )
    margin = 0.3 * (ends[1] - ends[0])
    return figure.update_x_axis(range=[ends[0] - margin / 3, ends[1] + margin])


def _ranks_shown(size: int) -> list[int]:
    """Return the ranks to plot: all those of a small sample, or else a selection that is densest in the tails."""
    if size <= _MOST_POINTS:
        return list(range(size))
    lower = np.geomspace(1, size / 2, _MOST_POINTS // 2).astype(int) - 1
    return sorted({*lower.tolist(), *(size - 1 - lower).tolist()})
