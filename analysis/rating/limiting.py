"""This module finds the spans that limit a route's rating, and tabulates what each station contributes."""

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
from analysis.results import labelled
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Weather, folded

SHARE = "Limits the line (% of its worst hours)"
# With 100 independent hours, a share is known to about 10 percentage points (95 % confidence). Consecutive hours are
# not independent, so fewer than this cannot rank the spans.
LEAST_HOURS_TO_RANK = 100
_MOST_HOURS = 3000
_TIE_A = 1e-6
_BEARING_STEP_DEG = 0.5


@dataclass(frozen=True, eq=False)
class Limiting:
    """How often each piece of a route limits the rating.

    The worst hours are the `hours` in which the line's ampacity is at or below its rating. In a share `everywhere` of
    them, such as calms, all pieces limit the line alike. `share` is the fraction of the remaining hours in which each
    piece limits the line, or 1 if no hours remain.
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
    def deciding_hours(self) -> int:
        """The number of worst hours in which some spans limit the line and others do not."""
        return round(self.hours * (1 - self.everywhere))

    @property
    def can_rank_spans(self) -> bool:
        """Whether enough hours tell the spans apart to show some as more critical than others."""
        return self.deciding_hours >= LEAST_HOURS_TO_RANK

    @property
    def explanation(self) -> str:
        """A caption that says what the critical spans are based on, or why none are shown."""
        basis = (
            f"The worst {100 * self.risk:g} % of hours set the thermal rating of {formatting.rating(self.rating_a)} A."
        )
        hours = formatting.count(self.deciding_hours, "hour")
        if not self.deciding_hours:
            return (
                f"{basis} In those hours the weather limits all spans alike, so no span is more critical than another."
            )
        if not self.can_rank_spans:
            return (
                f"{basis} The spans differ in only {hours} of that weather, so no critical spans are shown. At least "
                f"{LEAST_HOURS_TO_RANK} hours are needed to rank the spans."
            )
        return (
            f"{basis} The colours show how often each span limits the line. Only {hours} are counted, because the "
            "other hours limit all spans alike."
        )

    def table(self) -> pd.DataFrame:
        """Return each piece's chainage, bearing, station and share of the worst hours in which it limits the line."""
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
    """Return how often each piece of the route limits the line, in the hours that set the rating at this risk.

    Each piece is rated at its bearing in its nearest station's weather, for at most 3000 of those hours.
    """
    pieces = reaches.pieces
    segments = shape.route.segments
    exposure = selection.exposure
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
        own_deg = np.maximum(own_deg, exposure.settings.min_attack_angle_deg)
        attack_deg = np.where(np.isnan(own_deg), weather.attack_angle_deg, own_deg)
        conductor_a = ampacity(
            line.conductor,
            Weather(**weather._replace(attack_angle_deg=attack_deg)._asdict()),
            max_temperature_c=line.max_temperature_c,
            model=exposure.settings.model,
        )
        limits[served] = (line.bundle * conductor_a <= ampacities.values[rank] + _TIE_A)[axis]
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
    """Return each station's distances to the route, and the line's rating in that station's weather alone.

    `alone` holds the whole line's hourly ampacities for each station.
    """
    pieces = reaches.pieces
    rows = []
    for number, (station, sample) in enumerate(zip(reaches.stations, alone, strict=True)):
        row: dict[str, object] = {"Station": station.name}
        if pieces is not None:
            served = pieces.station == number
            away_km = pieces.distance_m[number] / 1000
            row["Serves (km)"] = pieces.length_m[served].sum() / 1000
            row["Nearest (km)"] = away_km.min()
            row["Furthest served (km)"] = away_km[served].max() if served.any() else np.nan
        rows.append(row | {"Own hours": len(sample), "Own rating (A)": sample.point_quantile(risk)})
    table = pd.DataFrame(rows)
    table.attrs["decimals"] = {name: 1 for name in table if str(name).endswith("(km)")}
    labels = {
        "Serves (km)": "Length served (km)",
        "Nearest (km)": "Distance to route (km)",
        "Furthest served (km)": "Furthest span served (km)",
        "Own hours": "Usable hours",
        "Own rating (A)": "Rating with this station alone (A)",
    }
    return labelled(table, labels)
