"""Thunderstorms that cover a footprint, on towers that keep their strength."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.line.stretches import Leg
from analysis.validation.case import Case
from analysis.wind import climate
from analysis.wind.inputs import SectorWind, WindInputs
from analysis.wind.line_risk import FailureSpeed, Service, TowerDesignWind, WindExposedLine

_SOURCE = "The footprint model, by direct integration, on ten years of gusts at Guarulhos"
# Gumbel location and scale across an east-west line, and the towers' mean strength, as 3-second gusts in m/s.
_GUARULHOS_MS = 20.693, 3.957, 46.715


def cases() -> Iterator[Case]:
    line = design(*_GUARULHOS_MS)
    computed = {
        "100_towers_pf1": ("100 towers: failure in a year", 0.10495, line.probability()),
        "one_tower_pf1": ("one tower", 0.0082277, design(*_GUARULHOS_MS, towers=1).probability()),
        "footprint_10km_pf1": ("a 10 km footprint", 0.033204, line.varied({"storms.footprint_m": 1e4}).probability()),
        "independent_pf1": ("independent towers", 0.43273, line.varied({"strength.correlation": 0}).probability()),
        "pf50": ("100 towers: failure in 50 years", 0.64399, line.risk.within(np.array([50.0])).item()),
        "stood_20_pf1": (
            "after 20 years stood",
            0.015814,
            replace(line, service=Service(20, line.strength)).probability(),
        ),
    }
    for name, (text, target, ours) in computed.items():
        yield Case(f"wind.thunderstorm_{name}", f"Thunderstorms, {text}", _SOURCE, None, target, 0.02, ours)


def design(
    location_ms: float,
    scale_ms: float,
    mean_strength_ms: float,
    variation: float = 0.19,
    towers: int = 100,
    span_m: float = 350,
) -> WindExposedLine:
    """A straight line whose strength is given as the station's gust."""
    mean_ms, deviation_ms = location_ms + np.euler_gamma * scale_ms, scale_ms * np.pi / np.sqrt(6)
    storms = SectorWind(storm="thunderstorm", mean_ms=mean_ms, deviation_ms=deviation_ms)
    inputs = WindInputs().updated(
        {"climate.source": "typed", "climate.typed": [storms], "storms.thunderstorm_factor": 1}
    )
    legs, built = (
        (Leg("", towers, towers * span_m, 90, "II", None),),
        TowerDesignWind(mean_strength_ms, "gust", span_m, 30),
    )
    return WindExposedLine(inputs, legs, built, FailureSpeed(1, variation), climate.build(inputs.climate))
