"""The line's integral beside scipy's adaptive quadrature, and reruns of the two pages."""

import numpy as np
from scipy import integrate

from analysis import probability
from analysis.scenario.studies import wind
from analysis.wind import failure
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.support import synthetic
from tests.support.app import TYPED_STRENGTH, Dashboard, evaluation_with


def run():
    design = wind.evaluate(evaluation_with(TYPED_STRENGTH)).design
    ours_s, exact = seconds(design.probability, 21), []
    peer_s = timed(lambda: exact.extend(_by_quadrature(threat, design) for threat in design.threats()))
    yield Row("One line probability", 1000 * ours_s, "ms", at_most=5)
    yield Row("Against scipy's quadrature", peer_s / ours_s, "× as fast")
    yield Row(
        "Difference from it", 100 * abs(design.probability() / (1 - np.prod(1 - np.array(exact))) - 1), "%", at_most=0.1
    )
    page = Dashboard("wind", {"wind.climate.source": "station"}, synthetic.station_files(years=20))
    yield Row(
        "Extreme wind reruns on a new design speed, 20 years",
        rerun_ms(page, "line.tower.design_speed_ms", map(str, range(31, 38))),
        "ms",
        at_most=400,
    )
    yield Row(
        "Tower strength reruns on a new number of bars",
        rerun_ms(page.go("strength"), "strength.model.bars", map(str, range(46, 53))),
        "ms",
        at_most=400,
    )


def _by_quadrature(threat, design):
    (towers,) = threat.run.towers
    peak, mean_ms = failure.storm_peak(towers, design.inputs.storms), towers.mean_strength_ms
    strength = probability.distribution("lognormal", mean=mean_ms, sd=design.strength.variation * mean_ms)

    def integrand(points):
        gust_ms, strength_ms = points.T
        exceeded = -np.expm1(-towers.count * np.exp((peak.location - strength_ms / gust_ms) / peak.scale))
        return exceeded * strength.pdf(strength_ms) * threat.gusts.distribution.pdf(gust_ms)

    return integrate.cubature(integrand, [1, 5], [150, 150], rtol=1e-4).estimate
