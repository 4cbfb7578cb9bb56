"""This module holds the sites and lines of Menezes 1988, chapters 6 and 7."""

from typing import Any

from analysis.line.reinforcement import Reinforcement
from analysis.line.tower import Strength
from analysis.wind.inputs import SITES, SectorWind, Site, StormModel

# Table 7.1: mean and deviation in sectors 1, 3, 5 and 7.
_EXTRATROPICAL_GUSTS_MS = {
    "porto_alegre": ((14.28, 4.27), (16.61, 2.99), (18.53, 4.02), (17.24, 5.37)),
    "santa_maria": ((12.94, 4.10), (16.51, 3.47), (15.87, 4.57), (14.90, 5.12)),
    "bage": ((13.03, 2.67), (12.54, 2.35), (14.55, 3.17), (16.08, 3.52)),
    "uruguaiana": ((14.51, 2.56), (16.77, 2.85), (17.98, 3.95), (16.77, 3.69)),
}
# The longitude and latitude of each town, to a tenth of a degree.
POSITIONS_DEG: dict[Site, tuple[float, float]] = {
    "porto_alegre": (-51.2, -30.0),
    "santa_maria": (-53.8, -29.7),
    "bage": (-54.1, -31.3),
    "uruguaiana": (-57.1, -29.8),
}


def sectors(site: Site) -> tuple[SectorWind, ...]:
    """Return the published parameters of extratropical gusts at a site, for sectors 1, 3, 5 and 7."""
    rows = zip((1, 3, 5, 7), _EXTRATROPICAL_GUSTS_MS[site], strict=True)
    return tuple(
        SectorWind(storm="extratropical", sector=sector, mean_ms=mean, deviation_ms=sd) for sector, (mean, sd) in rows
    )


def case(site: str, azimuth_deg: float, towers: int = 100, terrain: str = "II", span_m: float = 490) -> dict[str, Any]:
    """Return a line of Menezes 1988 as changes to a scenario.

    The source's bearings of 22° and 112° are entered as 22.5° and 112.5°, which face the middle of a sector.
    """
    return {
        "line.azimuth_deg": azimuth_deg,
        "line.towers": towers,
        "line.span_m": span_m,
        "line.tower_height_m": 26,
        "wind.climate.source": "published",
        "wind.climate.site": site,
        "line.terrain": terrain,
        "line.stretches": (),
        "line.tower.design_speed_ms": 41.3,
        "line.tower.design_basis": "acting",
        "line.tower.built_for.span_m": span_m,
        "line.tower.built_for.height_m": 26,
        "line.tower.strength": Strength(source="typed", mean_ratio=40 / 41.3, variation=7.34 / 40),
        "line.tower.reinforcement": Reinforcement(),
        "wind.strength.correlation": 1.0,
        "wind.storms": StormModel(model="published", averaging_time_s=54),
    }


# Figure 4.1 gives the only thunderstorm parameters that the source prints: a Gumbel location of 13.25 m/s and a scale
# of 3.45 m/s, for sector 3 at Porto Alegre.
_THUNDERSTORMS = SectorWind(storm="thunderstorm", sector=3, mean_ms=15.241, deviation_ms=4.425)
CAMAQUA = case("porto_alegre", 22.5, towers=279, terrain="III", span_m=457) | {
    "wind.climate.source": "typed",
    "wind.climate.typed": (*sectors("porto_alegre"), _THUNDERSTORMS),
    "wind.climate.basis": "gust",
}
PRESETS = {
    **{
        f"{name}, bearing {int(bearing)}°": case(site, bearing)
        for site, name in SITES.items()
        for bearing in (112.5, 22.5)
    },
    "Camaquã line, 230 kV": CAMAQUA,
}
