"""How the line's annual probability answers to its design."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.probability.distributions import distribution
from analysis.probability.series import independent_union
from analysis.results import Curve
from analysis.wind import failure
from analysis.wind.assessment import WindResult, design_speed_title
from analysis.wind.line_risk import Design

PER_YEAR = "Probability of a collapse (per year)"
_SPEEDS_MS = (10.0, 100.0)


@dataclass(frozen=True, eq=False)
class LoadAndStrength:
    """Densities over the speed on a tower. Each load is the year's highest on any tower of the line."""

    speeds_ms: Array
    loads: dict[str, Array]
    strength: Array


def design_speed_for_target(result: WindResult) -> float | None:
    """Rounded up to 0.1 m/s; None if no speed in the input's range meets the target."""
    design = result.design

    def excess(speed_ms: float) -> float:
        return design.designed_for(speed_ms).probability() / design.inputs.target - 1

    if excess(_SPEEDS_MS[1]) > 0:
        return None
    if excess(_SPEEDS_MS[0]) <= 0:
        return _SPEEDS_MS[0]
    return float(np.ceil(10 * optimize.brentq(excess, *_SPEEDS_MS, xtol=1e-4)) / 10)


def against_design_speed(result: WindResult) -> dict[str, Curve]:
    design = result.design
    speeds_ms = np.unique((design.built.speed_ms * np.linspace(0.7, 1.6, 19)).clip(*_SPEEDS_MS))
    return _both_ends(
        design,
        speeds_ms,
        design_speed_title(design.built),
        Design.designed_for,
    )


def against_towers(result: WindResult) -> dict[str, Curve]:
    design = result.design
    counts = np.unique(np.geomspace(1, 4 * design.towers, 16).round())
    return _both_ends(design, counts, "Towers", lambda each, count: replace(each, towers_factor=count / design.towers))


def against_bearing(result: WindResult) -> Curve:
    """The whole line is turned; the bearing is that of its first stretch."""
    design = result.design
    found: dict[float, float] = {}
    first_deg = design.stretches[0].azimuth_deg
    for turn_deg in np.arange(0, 180, 7.5):
        with suppress(InputError):  # A sector may have too few storms to fit.
            probability = replace(design, turn_deg=turn_deg).probability()
            found |= dict.fromkeys(((first_deg + turn_deg) % 360, (first_deg + turn_deg + 180) % 360), probability)
    bearings = sorted(found)
    return Curve(np.array(bearings), np.array([found[bearing] for bearing in bearings]), "Bearing (°)", PER_YEAR)


def load_and_strength(result: WindResult) -> LoadAndStrength:
    design = result.design
    mean_ms, model = design.mean_strength_ms(), design.inputs.storms
    edges_ms = np.linspace(0.2, 1.9, 86) * mean_ms
    exact = failure.Scatter(variation=0, correlation=1)

    def exceeded(speed_ms: float) -> dict[str, float]:
        """A load above a speed is the failure of towers that all have exactly that strength."""
        by_storm: dict[str, list[float]] = {}
        for threat in result.threats:
            towers = [replace(each, mean_strength_ms=speed_ms) for each in threat.run.towers]
            if design.is_local(threat.gusts.storm):
                fragility = failure.thunderstorm_fragility(towers[0], exact, model)
            else:
                fragility = failure.extratropical_fragility(towers, exact, model)
            by_storm.setdefault(threat.gusts.storm, []).append(threat._replace(fragility=fragility).probability())
        return {storm: float(independent_union(each)) for storm, each in by_storm.items()}

    above = [exceeded(speed_ms) for speed_ms in edges_ms]
    loads = {storm: -np.diff([each[storm] for each in above]) / np.diff(edges_ms) for storm in above[0]}
    strength = distribution("lognormal", mean=mean_ms, sd=mean_ms * max(design.strength.variation, 0.01))
    speeds_ms = (edges_ms[1:] + edges_ms[:-1]) / 2
    return LoadAndStrength(speeds_ms, loads, strength.pdf(speeds_ms))


def _both_ends(design: Design, values: Array, title: str, vary: Callable[[Design, float], Design]) -> dict[str, Curve]:
    chosen = design.inputs.strength.correlation
    names = {chosen: f"Correlation {chosen:g}", 1.0: "Shared strength", 0.0: "Independent towers"}
    curves = {}
    for correlation, name in names.items():
        each = design.varied({"strength.correlation": correlation})
        curves[name] = Curve(
            values, np.array([vary(each, float(value)).probability() for value in values]), title, PER_YEAR
        )
    return curves
