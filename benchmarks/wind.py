"""This benchmark checks the wind study against quadrature and simulation, and times its pages."""

from dataclasses import replace
from unittest import mock

import numpy as np
from scipy import integrate

from analysis import probability
from analysis.cost import design_wind, pricing
from analysis.line import Line
from analysis.members.annual import AnnualWind
from analysis.probability.distributions import Distribution
from analysis.studies import towers
from analysis.wind import failure
from analysis.wind.line_risk import FailureSpeed
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.support import storms, synthetic
from tests.support.app import Dashboard, evaluation_with
from tests.support.coverage import held_and_width


def run():
    """Yield the measurements of accuracy, confidence-interval coverage and speed for the wind study."""
    yield from _integral()
    yield from _reruns()
    yield from _simulation()
    yield from _bands()


def _integral():
    """Compare the speed and value of one line's probability with scipy's adaptive quadrature."""
    rows = [{"storm": "extratropical", "mean_ms": 22, "deviation_ms": 4}]
    design = storms.design_in({"climate.source": "typed", "climate.typed": rows}, (storms.leg(100, 90),))
    ours_s = seconds(lambda: replace(design).probability(), 21)
    exact = []
    peer_s = timed(lambda: exact.append(_by_quadrature(design)))
    yield Row("One line probability", 1000 * ours_s, "ms", at_most=5)
    yield Row("Against scipy's quadrature", peer_s / ours_s, "× as fast")
    yield Row("Difference from scipy's quadrature", 100 * abs(design.probability() / exact[0] - 1), "%", at_most=0.1)


def _simulation():
    """Compare the probabilities of a line with bends with a storm-by-storm simulation."""
    bent = tuple(storms.leg(*each) for each in ((12, 20), (3, 75), (15, 110), (10, 60)))
    for storm in ("extratropical", "thunderstorm"):
        for correlation in (1, 0.64, 0):
            climate = storms.by_sector(storm, [18, 15, 14, 17, 21, 22, 19, 16])
            design = storms.design_in(climate | {"strength.correlation": correlation}, bent)
            rng = np.random.default_rng(0)
            first = np.concatenate([storms.simulated_first_collapses(design, 20, 500, rng) for _ in range(40)])
            ratios = design.risk.within(np.array([1.0, 20]))[:, 0] / [np.mean(first < 1), np.mean(first < 20)]
            for period, ratio in zip(("a year", "20 years"), ratios, strict=True):
                what = f"Bent line over its simulation: {storm}, correlation {correlation:g}, {period}"
                yield Row(what, ratio, "×", at_least=0.85, at_most=1.15)


def _bands():
    """Measure how often the 95 % confidence intervals contain the true value."""
    truths = {
        "Gumbel": (Distribution("gumbel", {"loc": 20, "scale": 3}), {"at_least": 93, "at_most": 97}),
        "GEV of shape 0.1": (Distribution("gev", {"c": -0.1, "loc": 20, "scale": 3}), {}),
    }
    for name, (truth, goal) in truths.items():
        for years in (10, 20):
            intervals = storms.bands(truth, years, 1500, np.random.default_rng(years))
            for what, bands in zip(("line's probability", "50-year speed"), intervals, strict=True):
                yield from _held(f"{what}: {name}, {years} years", *bands, **goal)
    for years in (10, 20):
        yield from _held(
            f"tower's probability in Tower members: Gumbel, {years} years", *_members(truths["Gumbel"][0], years)
        )


def _held(what, truth, low, high, **goal):
    """Yield the coverage and the median width of a set of confidence intervals."""
    held, width = held_and_width(truth, low, high)
    yield Row(f"Confidence interval contains the {what}", 100 * held, "%", **goal)
    yield Row("Median ratio of the upper to the lower confidence limit", width, "×")


def _members(truth, years, trials=500):
    """Return the true probability and confidence limits for the example tower, with a random drag in each trial."""
    evaluation = evaluation_with()
    rng = np.random.default_rng(years)
    rows = []
    steel = towers.steel_strength(evaluation, evaluation.scenario.line.duty)
    alone = {"legs": (storms.leg(1, 90),), "is_one_tower": True}
    designs = storms.known_and_fitted(truth, years, trials, rng)
    known = replace(next(designs), **alone)
    for design in designs:
        drag = np.exp(rng.normal(steel.error.log_median, steel.error.log_sd))
        real = AnnualWind(replace(known, strength=FailureSpeed(drag, 0)), steel.error._replace(drag_variation=0))
        band = AnnualWind(replace(design, strength=FailureSpeed(1, 0), **alone), steel.error).tower_failure(
            steel.fragility
        )
        rows.append((real.tower_failure(steel.fragility).value, band.low, band.high))
    return np.transpose(rows)


def _reruns():
    """Time the pages and the cost sweep on large inputs."""
    page = Dashboard("wind", {"wind.climate.source": "station"}, synthetic.station_files(years=20))
    yield Row(
        "Extreme wind reruns on a new design speed, 20 years",
        rerun_ms(page, "line.tower.design_speed_ms", map(str, range(31, 38))),
        "ms",
        at_most=400,
    )
    with mock.patch.object(Line, "legs", storms.route(500)):
        took_ms = rerun_ms(page, "line.tower.design_speed_ms", map(str, range(38, 45)))
    yield Row("The same on a route of 500 stretches", took_ms, "ms", at_most=400)
    stretches = [{"towers": 5, "azimuth_deg": 7 * number} for number in range(50)]
    gusts_ms = np.random.default_rng(0).gumbel(20, 3, 500).tolist()
    maxima = [
        {"year": 1800 + at // 2, "speed_ms": ms, "storm": ("extratropical", "thunderstorm")[at % 2]}
        for at, ms in enumerate(gusts_ms)
    ]
    changes = {"line.stretches": stretches, "wind.climate.source": "maxima", "wind.climate.maxima": maxima}
    for source in ("typed", "steel"):
        evaluation = evaluation_with(changes | {"line.tower.strength.source": source})
        pricing.cost(evaluation)
        took_s = timed(lambda evaluation=evaluation: design_wind.against_design_speed(evaluation))
        yield Row(
            f"Life-cycle cost against design wind, 50 stretches, 500 maxima, {source} strength", took_s, "s", at_most=2
        )
    yield Row(
        "Tower strength reruns on a new number of members",
        rerun_ms(page.go("strength"), "strength.model.bars", map(str, range(46, 53))),
        "ms",
        at_most=400,
    )


def _by_quadrature(design):
    """Integrate the annual collapse probability over gust and strength with scipy."""
    line = failure.TowerGroups(design.towers, "II", design.mean_strength_ms(), design.averaging_time_s)
    gusts = design.climate.record("extratropical").distribution
    peak = failure.storm_peak(line, design.inputs.storms)
    mean_ms = line.mean_strength_ms
    strength = probability.distribution("lognormal", mean=mean_ms, sd=design.strength.variation * mean_ms)

    def integrand(points):
        gust_ms, strength_ms = points.T
        exceeded = -np.expm1(-line.count * np.exp((peak.location - strength_ms / gust_ms) / peak.scale))
        return exceeded * strength.pdf(strength_ms) * gusts.pdf(gust_ms)

    return integrate.cubature(integrand, [1, 5], [150, 150], rtol=1e-4).estimate
