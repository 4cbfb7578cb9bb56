"""This module shows how the annual collapse probability changes with the line's design."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.probability.distributions import distribution
from analysis.results import Curve
from analysis.wind.assessment import WindResult, design_speed_title
from analysis.wind.line_risk import UNREINFORCED, WindExposedLine

PER_YEAR = "Probability of a collapse (per year)"
_SPEEDS_MS = (10.0, 100.0)


@dataclass(frozen=True, eq=False)
class LoadAndStrength:
    """Probability densities of wind speed: the annual maximum on any tower by storm type, and the failure speed."""

    speeds_ms: Array
    loads: dict[str, Array]
    strength: Array


def design_speed_for_target(result: WindResult) -> float | None:
    """Return the lowest design wind that meets the target, rounded up to 0.1 m/s, or None if 100 m/s is not enough."""
    design = result.design

    def excess(speed_ms: float) -> float:
        return design.designed_for(speed_ms).probability() / design.inputs.target - 1

    if excess(_SPEEDS_MS[1]) > 0:
        return None
    if excess(_SPEEDS_MS[0]) <= 0:
        return _SPEEDS_MS[0]
    return float(np.ceil(10 * optimize.brentq(excess, *_SPEEDS_MS, xtol=1e-4)) / 10)


def against_design_speed(result: WindResult) -> dict[str, Curve]:
    """Return curves of annual collapse probability against design wind, one for each strength correlation."""
    design = result.design
    speeds_ms = np.unique((design.built.speed_ms * np.linspace(0.7, 1.6, 19)).clip(*_SPEEDS_MS))
    return _curves_by_correlation(
        design,
        speeds_ms,
        design_speed_title(design.built),
        WindExposedLine.designed_for,
    )


def against_towers(result: WindResult) -> dict[str, Curve]:
    """Return curves of annual collapse probability against the number of towers, at the same span."""
    design = result.design
    counts = np.unique(np.geomspace(1, 4 * design.towers, 16).round())

    def with_towers(line: WindExposedLine, count: float) -> WindExposedLine:
        factor = count / design.towers
        return line.scaled(towers=factor, length=factor)

    return _curves_by_correlation(design, counts, "Number of towers", with_towers)


def against_bearing(result: WindResult) -> Curve:
    """Return the annual collapse probability as the whole line is rotated, against the bearing of its first leg."""
    design = result.design
    by_bearing: dict[float, float] = {}
    first_deg = design.legs[0].azimuth_deg or 0
    for turn_deg in np.arange(0, 180, 7.5):
        with suppress(InputError):  # A sector may have too few storms to fit.
            probability = design.turned(turn_deg).probability()
            by_bearing |= dict.fromkeys(((first_deg + turn_deg) % 360, (first_deg + turn_deg + 180) % 360), probability)
    bearings = sorted(by_bearing)
    return Curve(np.array(bearings), np.array([by_bearing[bearing] for bearing in bearings]), "Bearing (°)", PER_YEAR)


def load_and_strength(result: WindResult) -> LoadAndStrength:
    """Return the probability densities of the annual maximum wind on the line and of the towers' failure speed."""
    design = result.design
    mean_ms = design.mean_strength_ms()
    ratios = np.linspace(0.2, 1.9, 86)
    edges_ms = ratios * mean_ms
    above = defaultdict[str, Array](lambda: np.zeros(len(ratios)))
    # A load above a speed is the failure of towers that all have exactly that strength.
    alike = replace(
        design, legs=tuple(leg._replace(design_speed_ms=None) for leg in design.legs), reinforced=UNREINFORCED
    )
    mixed_as = next(kind for kind, risk in design.readings.items() if risk is design.risk)
    for threat in alike.threats_at(np.log(ratios), mixed_as):
        above[threat.gusts.storm] += threat.hazard(np.ones(1)).ravel()
    loads = {storm: np.diff(np.expm1(-hazard)) / np.diff(edges_ms) for storm, hazard in above.items()}
    strength = distribution("lognormal", mean=mean_ms, sd=mean_ms * max(design.strength.variation, 0.01))
    speeds_ms = (edges_ms[1:] + edges_ms[:-1]) / 2
    return LoadAndStrength(speeds_ms, loads, strength.pdf(speeds_ms))


def _curves_by_correlation(
    design: WindExposedLine, values: Array, title: str, vary: Callable[[WindExposedLine, float], WindExposedLine]
) -> dict[str, Curve]:
    """Return the annual probability as `vary` applies each value, with a curve for each strength correlation."""
    chosen = design.inputs.strength.correlation
    names = {
        chosen: f"Strength correlation of {chosen:g}",
        1.0: "Towers of equal strength",
        0.0: "Towers of unequal strength",
    }
    curves = {}
    for correlation, name in names.items():
        line = design.varied({"strength.correlation": correlation})
        curves[name] = Curve(
            values, np.array([vary(line, float(value)).probability() for value in values]), title, PER_YEAR
        )
    return curves
