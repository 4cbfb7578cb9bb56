"""These charts show a station's record."""

import numpy as np
import pandas as pd

from analysis.stations.profile import MONTHS, SECTOR_DEG, Histogram
from analysis.stations.variables import VARIABLES
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREY, ORANGE, RED, chart, translucent

_HEIGHT = 330
_COVERAGE = [[0, translucent(ORANGE, 0.9)], [0.6, translucent(GREY, 0.35)], [1, BLUE]]
_SPEED_COLOURS = ("#e3c51c", "#5ec962", "#21918c", "#3b6ab0", "#7a3f9d")
_CLEAR = "rgba(0,0,0,0)"


def coverage(shares: pd.DataFrame, *, is_typical_year: bool = False) -> Chart:
    """Draw a heat map of the share of hours with a reading, with a row per variable and a column per month."""
    months = pd.PeriodIndex(shares.index)
    names = list(months.strftime("%b" if is_typical_year else "%b %Y"))
    figure = _coverage_map(shares.to_numpy().T, names, [VARIABLES[name].label for name in shares.columns])
    if len(months) > 24:
        years_per_tick = 1 + len(months) // 120
        januaries = [
            place for place, month in enumerate(months) if month.month == 1 and month.year % years_per_tick == 0
        ]
        figure.update_x_axis(
            tickvals=[names[index] for index in januaries], ticktext=[months[index].year for index in januaries]
        )
        figure.traces[0]["xgap"] = 0
    elif len(months) > 6 and not is_typical_year:
        figure.update_x_axis(dtick=len(months) // 4)
    return figure


def coverage_calendar(shares: pd.Series) -> Chart:
    """Draw a heat map of one variable's monthly coverage, with a row per year."""
    months = pd.PeriodIndex(shares.index)
    grid = shares.set_axis([months.year, months.month]).unstack().reindex(columns=range(1, 13))
    figure = _coverage_map(grid.to_numpy(), MONTHS, [str(year) for year in grid.index])
    return figure.update_layout(height=min(700, max(220, 110 + 22 * len(grid))))


def wind_rose(shares: pd.DataFrame, azimuth_deg: float | None) -> Chart:
    """Draw the shares of hours by wind direction and speed, with the line's axis if its azimuth is known."""
    grid = {"gridcolor": translucent(GREY, 0.3), "linecolor": translucent(GREY, 0.3)}
    compass = {"tickvals": list(range(0, 360, 45)), "ticktext": ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]}
    radius = 1.08 * max(float(shares.sum(axis=1).max()), 0.01)
    figure = chart(
        height=_HEIGHT,
        margin={"l": 30, "r": 10, "t": 25, "b": 25},
        legend={"orientation": "v", "x": 1.12, "y": 0.5, "yanchor": "middle", "title": {"text": "m/s"}},
        polar={
            "bgcolor": _CLEAR,
            "angularaxis": {"direction": "clockwise", "rotation": 90, **compass, **grid},
            "radialaxis": {"range": [0, radius], "tickformat": ".0%", "nticks": 4, "showline": False, **grid},
        },
    )
    scale_deg = 90 - SECTOR_DEG * int(shares.sum(axis=1).argmin()) - SECTOR_DEG / 2  # Where the petals are shortest.
    scale = {"angle": scale_deg, "tickangle": scale_deg, "tickfont": {"size": 10}, "ticks": ""}
    figure.update_layout(polar={"radialaxis": scale})
    for speeds, colour in zip(shares.columns, _SPEED_COLOURS, strict=True):
        figure.add(
            "barpolar",
            r=shares[speeds],
            theta=shares.index,
            width=0.9 * SECTOR_DEG,
            name=speeds,
            marker={"color": colour, "line": {"width": 0}},
            customdata=shares.index,
            hovertemplate=f"From %{{customdata}}° at {speeds} m/s: %{{r:.1%}} of hours<extra></extra>",
        )
    if azimuth_deg is None:
        return figure
    figure.add(
        "scatterpolar",
        r=[radius, 0, radius],
        theta=[azimuth_deg, 0, azimuth_deg + 180],
        mode="lines",
        name="Line axis",
        line={"color": RED, "width": 3},
        hoverinfo="skip",
    )
    return figure


def distribution(histogram: Histogram, title: str) -> Chart:
    """Draw a histogram as percentages of hours, with `title` on the horizontal axis."""
    lows = histogram.edges[:-1]
    highs = histogram.edges[1:]
    figure = chart(title, "Share of hours (%)", height=260, bargap=0.08)
    return figure.add(
        "bar",
        x=(lows + highs) / 2,
        y=100 * histogram.shares,
        marker={"color": BLUE},
        customdata=[f"{low:g} to under {high:g}" for low, high in zip(lows, highs, strict=True)],
        hovertemplate="%{customdata}: %{y:.3~r} % of hours<extra></extra>",
    )


def _coverage_map(shares: np.ndarray, columns: list[str], rows: list[str]) -> Chart:
    """Draw shares from 0 to 1 as a heat map of percentages, with these column and row labels."""
    figure = chart(height=_HEIGHT, margin={"l": 10, "r": 10, "t": 10, "b": 10})
    figure.update_x_axis(type="category", tickangle=0, showgrid=False)
    figure.update_y_axis(type="category", autorange="reversed", showgrid=False)
    return figure.add(
        "heatmap",
        z=100 * shares,
        x=columns,
        y=rows,
        zmin=0,
        zmax=100,
        xgap=2,
        ygap=3,
        colorscale=_COVERAGE,
        colorbar={"thickness": 8, "outlinewidth": 0, "tickvals": [0, 50, 100], "ticktext": ["0 %", "50 %", "100 %"]},
        hoverongaps=False,
        hovertemplate="%{y}, %{x}: %{z:.0f} % of hours<extra></extra>",
    )
