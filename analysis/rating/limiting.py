"""Which parts of a route limit it, and what each station gives it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.rating.exposure import Selection
from analysis.rating.reaches import Pieces, Reaches
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather, folded

SHARE = "Limits the line (% of its worst hours)"
_MOST_HOURS = 3000
_TIE_A = 1e-6
_BEARING_STEP_DEG = 0.5


@dataclass(frozen=True, eq=False)
class Limiting:
    """`share` is that of the line's worst hours, those up to its rating, in which each piece cannot carry more.

    It leaves out the `everywhere` share of them in which no piece can, unless that is all of them.
    """

    reaches: Reaches
    pieces: Pieces
    names: tuple[str, ...]
    azimuth_deg: Array
    share: Array
    risk: float
    rating_a: float
    everywhere: float
    hours: int

    @property
    def explanation(self) -> str:
        worst = f"the worst {100 * self.risk:g} % of hours, which set the rating of {self.rating_a:.0f} A"
        if self.everywhere == 1:
            return f"Every span limits the line in {worst}."
        rest = (
            f" In {100 * self.everywhere:.0f} % of them, such as calms, every span does; these shares are of the other "
            f"{formatting.count(max(round(self.hours * (1 - self.everywhere)), 1), 'hour')}."
        )
        return f"How often each part limits the line in {worst}." + rest * (self.everywhere >= 0.005)

    def table(self) -> pd.DataFrame:
        end_km = np.cumsum(self.pieces.length_m) / 1000
        table = pd.DataFrame(
            {
                "Span": self.names,
                "From (km)": end_km - self.pieces.length_m / 1000,
                "To (km)": end_km,
                "Bearing (°)": self.azimuth_deg,
                "Station": [self.reaches.stations[number].name for number in self.pieces.station],
                SHARE: 100 * self.share,
            }
        )
        table.attrs["decimals"] = {"From (km)": 2, "To (km)": 2, "Bearing (°)": 0, SHARE: 0}
        return table


def limiting(
    risk: float, shape: StatedLine, reaches: Reaches, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> Limiting:
    pieces, segments, exposure = reaches.pieces, shape.route.segments, selection.exposure
    assert pieces is not None
    rank = ampacities.rank_at(risk)
    hours = ampacities.hours[np.unique(np.linspace(0, rank, _MOST_HOURS).astype(np.intp))]
    azimuth_deg = segments.azimuth_deg[pieces.segment]
    limits = np.zeros((len(azimuth_deg), len(hours)), dtype=bool)
    for number, site in zip(reaches.azimuths_deg, exposure.sites, strict=True):
        served = pieces.station == number
        own_axes_deg = azimuth_deg[served] % 180
        _, first, axis = np.unique(np.rint(own_axes_deg / _BEARING_STEP_DEG), return_index=True, return_inverse=True)
        weather = site.conditions.at(hours)
        own_deg = folded(site.direction_deg[hours] - own_axes_deg[first, None])
        attack_deg = np.where(np.isnan(own_deg), weather.attack_angle_deg, own_deg)
        each_a = ampacity(
            line.conductor,
            Weather(**weather._replace(attack_angle_deg=attack_deg)._asdict()),
            max_temperature_c=line.max_temperature_c,
            model=exposure.settings.model,
        )
        limits[served] = (line.bundle * each_a <= ampacities.values[rank] + _TIE_A)[axis]
    everywhere = limits.all(axis=0)
    weight = ampacities.plan.weigh(hours)
    share = np.average(limits, axis=1, weights=weight if everywhere.all() else weight * ~everywhere)
    names = tuple(segments.names[index] for index in pieces.segment)
    return Limiting(
        reaches,
        pieces,
        names,
        azimuth_deg,
        share,
        risk,
        float(ampacities.values[rank]),
        float(np.average(everywhere, weights=weight)),
        rank + 1,
    )


def station_table(reaches: Reaches, alone: Sequence[HourlySample], risk: float) -> pd.DataFrame:
    """`alone` is the whole line in each station's weather by itself."""
    pieces, rows = reaches.pieces, []
    for number, (station, sample) in enumerate(zip(reaches.stations, alone, strict=True)):
        row: dict[str, object] = {"Station": station.name}
        if pieces is not None:
            served, away_km = pieces.station == number, pieces.distance_m[number] / 1000
            row["Serves (km)"] = pieces.length_m[served].sum() / 1000
            row["Nearest (km)"] = away_km.min()
            row["Furthest served (km)"] = away_km[served].max() if served.any() else np.nan
        rows.append(row | {"Own hours": len(sample), "Own rating (A)": sample.point_quantile(risk)})
    table = pd.DataFrame(rows)
    table.attrs["decimals"] = {name: 1 for name in table if str(name).endswith("(km)")}
    return table
