"""These charts compare a sample with the distributions fitted to it. A fit has the same colour in each."""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.arrays import Array
from analysis.probability.binned import Histogram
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
    hover_texts = [
        f"{low:g} to {high:g}: {count} in the sample"
        for low, high, count in zip(edges[:-1], edges[1:], counts, strict=True)
    ]
    return _densities(edges, counts.astype(float), hover_texts, fits, x_title, chosen, height)


def binned_histogram(
    bins: Histogram,
    fits: Mapping[str, Distribution],
    x_title: str,
    *,
    chosen: str | None = None,
    expected: Mapping[str, Sequence[float]] | None = None,
) -> Chart:
    """Draw binned counts with the density of each fit, and a marker for each of the named `expected` counts."""
    edges = bins.drawn_edges
    hover_texts = [f"{label}: {count:g} in the sample" for label, count in zip(bins.labels, bins.counts, strict=True)]
    figure = _densities(edges, bins.counts, hover_texts, fits, x_title, chosen, 380)
    for name, counts in (expected or {}).items():
        figure.add(
            "scatter",
            x=bins.middles,
            y=np.array(counts) / (bins.total * np.diff(edges)),
            mode="markers",
            name=for_chart(name),
            marker={"color": SERIES[len(fits) % len(SERIES)], "size": 9, "symbol": "diamond"},
            hovertext=[f"{label}: {count:.2f} expected" for label, count in zip(bins.labels, counts, strict=True)],
            hoverinfo="text",
        )
    return figure


def _densities(
    edges: Array,
    counts: Array,
    hover_texts: list[str],
    fits: Mapping[str, Distribution],
    x_title: str,
    chosen: str | None,
    height: int,
) -> Chart:
    """Draw the counts as bars of probability density, under the density of each fit."""
    density = counts / (counts.sum() * np.diff(edges))
    figure = chart(x_title, "Probability density", height=height)
    figure.add(
        "bar",
        x=(edges[:-1] + edges[1:]) / 2,
        y=density,
        width=0.96 * np.diff(edges),
        name="Sample",
        marker={"color": translucent(GREY, 0.4)},
        hovertext=hover_texts,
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
