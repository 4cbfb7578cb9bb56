"""These cases are the lines of Menezes 1988, chapters 6 and 7."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import scipy

from analysis.line import Line
from analysis.validation.case import Case
from analysis.wind import climate, published
from analysis.wind.inputs import SITES, WindInputs
from analysis.wind.line_risk import FailureSpeed, TowerDesignWind, WindExposedLine

_CALIBRATED = (
    "The source does not state the terrain roughness, the correlation time, the storm duration or how it uses the "
    "gust factor. Two of these inputs were fitted to the same published tables, so agreement with the published "
    "values is a calibration and not an independent check."
)
# Published and independent probabilities in 50 years.
_BY_SITE = {
    ("porto_alegre", 112): (0.518, 0.50655),
    ("porto_alegre", 22): (0.59, 0.60143),
    ("santa_maria", 112): (0.329, 0.36615),
    ("santa_maria", 22): (0.403, 0.4371),
    ("bage", 112): (0.061, 0.068748),
    ("bage", 22): (0.144, 0.14864),
    ("uruguaiana", 112): (0.378, 0.3605),
    ("uruguaiana", 22): (0.292, 0.28114),
}
_BY_TOWERS = {5: (0.093, 0.09465), 10: (0.125, 0.12548), 50: (0.232, 0.22524), 200: (0.362, 0.34443)}
_CAMAQUA = {3: (0.0061, 0.0055815), 7: (0.0286, 0.029281)}


def cases() -> Iterator[Case]:
    """Yield the failure probabilities in extreme wind, by site, azimuth, number of towers and wind sector."""
    case = partial(Case, reason=_CALIBRATED)
    for (site, bearing), figures in _BY_SITE.items():
        computed = _in_50_years(published.case(site, bearing + 0.5))
        text = f"{SITES[site]}, line azimuth {bearing}°: failure probability in 50 years"
        yield case(f"wind.{site}_bearing{bearing}_pf50", text, "Menezes 1988, Table 7.2", *figures, 0.02, computed)
    for towers, figures in _BY_TOWERS.items():
        computed = _in_50_years(published.case("uruguaiana", 22.5, towers))
        text = f"Uruguaiana, {towers} towers: failure probability in 50 years"
        yield case(f"wind.uruguaiana_{towers}towers_pf50", text, "Menezes 1988, Table 7.3", *figures, 0.02, computed)
    for side, (sector, figures) in enumerate(_CAMAQUA.items()):
        text = f"Camaquã line, wind sector {sector}: annual failure probability"
        yield case(
            f"wind.camaqua_sector{sector}_pf1",
            text,
            "Menezes 1988, Table 6.2.1",
            *figures,
            0.02,
            _design(published.CAMAQUA).risk.annual([side]),
        )
    yield Case(
        "wind.camaqua_thunderstorm_sector3_pf1",
        "Camaquã line, thunderstorms in wind sector 3: annual failure probability",
        "Menezes 1988, Table 6.2.1",
        0.0029,
        _thunderstorms_by_quadrature(),
        0.02,
        _design(published.CAMAQUA).risk.annual([2]),
        "The source's equations 6.1.1 and 6.1.2, with the parameters of Figure 4.1, do not give this value.",
    )
    independent = _design(published.case("uruguaiana", 22.5)).varied({"strength.correlation": 0}).probability()
    text = "Uruguaiana, independent tower strengths: annual failure probability"
    yield Case(
        "wind.uruguaiana_independent_towers_pf1", text, "Menezes 1988, Table 7.3", None, 0.032135, 0.02, independent
    )


def _thunderstorms_by_quadrature() -> float:
    """Return eq. 6.1.1 for the Camaquã line's 279 towers, with eq. 6.1.2b integrated directly."""
    log_sd = np.sqrt(np.log1p((7.34 / 40) ** 2))
    strength = scipy.stats.lognorm(log_sd, scale=40 * np.exp(-(log_sd**2) / 2))
    speeds_ms = np.linspace(5, 120, 500)
    # Linerisk's gust factor for 54 s in terrain III is 0.797, where the source has 0.79.
    exceeded = scipy.stats.gumbel_r.sf(speeds_ms / (0.9 * 0.797), 13.25, 3.45)
    one_tower = np.trapezoid(exceeded * strength.pdf(speeds_ms), speeds_ms)
    return float(1 - (1 - one_tower) ** 279)


def _design(changes: Mapping[str, Any]) -> WindExposedLine:
    """Build the wind model of a line from input values that are keyed by dotted path."""

    def under(name: str) -> dict[str, Any]:
        return {path.partition(".")[2]: value for path, value in changes.items() if path.startswith(name)}

    inputs = WindInputs().updated(under("wind."))
    line = Line().updated(under("line."))
    strength = FailureSpeed(line.tower.strength.mean_ratio, line.tower.strength.variation)
    return WindExposedLine(inputs, line.legs, TowerDesignWind.of(line.tower), strength, climate.build(inputs.climate))


def _in_50_years(changes: Mapping[str, Any]) -> float:
    """Return the probability that the line described by these input values fails within 50 years."""
    return float(_design(changes).risk.within(np.array([50.0])).item())
