"""In these cases each thunderstorm covers part of a line, and each tower keeps its strength from year to year."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.line.stretches import Leg
from analysis.validation.case import Case
from analysis.wind import climate
from analysis.wind.inputs import SectorWind, WindInputs
from analysis.wind.line_risk import FailureSpeed, Service, TowerDesignWind, WindExposedLine

_SOURCE = "direct integration of the storm footprint model, on ten years of gusts at Guarulhos"
# Gumbel location and scale across an east-west line, and the towers' mean strength, as 3-second gusts in m/s.
_GUARULHOS_MS = 20.693, 3.957, 46.715


def cases() -> Iterator[Case]:
    """Yield the line's failure probabilities in thunderstorms, for six variants of one line."""
    line = design(*_GUARULHOS_MS)
    computed = {
        "100_towers_pf1": ("100 towers: annual failure probability", 0.10495, line.probability()),
        "one_tower_pf1": (
            "one tower: annual failure probability",
            0.0082277,
            design(*_GUARULHOS_MS, towers=1).probability(),
        ),
        "footprint_10km_pf1": (
            "10 km storm footprint: annual failure probability",
            0.033204,
            line.varied({"storms.footprint_m": 1e4}).probability(),
        ),
        "independent_pf1": (
            "independent tower strengths: annual failure probability",
            0.43273,
            line.varied({"strength.correlation": 0}).probability(),
        ),
        "pf50": ("100 towers: failure probability in 50 years", 0.64399, line.risk.within(np.array([50.0])).item()),
        "stood_20_pf1": (
            "after 20 years without failure: annual failure probability",
            0.015814,
            replace(line, service=Service(20, line.strength)).probability(),
        ),
    }
    for name, (text, target, probability) in computed.items():
        yield Case(f"wind.thunderstorm_{name}", f"Thunderstorms, {text}", _SOURCE, None, target, 0.02, probability)


def design(
    location_ms: float,
    scale_ms: float,
    mean_strength_ms: float,
    variation: float = 0.19,
    towers: int = 100,
    span_m: float = 350,
) -> WindExposedLine:
    """Return a straight east-west line in thunderstorms whose annual maximum gust has a Gumbel distribution.

    The towers' mean strength is a gust speed at the station, and `variation` is its coefficient of variation.
    """
    mean_ms = location_ms + np.euler_gamma * scale_ms
    deviation_ms = scale_ms * np.pi / np.sqrt(6)
    storms = SectorWind(storm="thunderstorm", mean_ms=mean_ms, deviation_ms=deviation_ms)
    inputs = WindInputs().updated(
        {"climate.source": "typed", "climate.typed": [storms], "storms.thunderstorm_factor": 1}
    )
    legs = (Leg("", towers, towers * span_m, 90, "II", None),)
    built = TowerDesignWind(mean_strength_ms, "gust", span_m, 30)
    return WindExposedLine(inputs, legs, built, FailureSpeed(1, variation), climate.build(inputs.climate))
