"""This benchmark compares FORM with OpenTURNS on 874 synthetic members, and times whole synthetic towers."""

import numpy as np
import openturns as ot

from analysis import probability
from analysis.studies import members
from analysis.studies.evaluation import Evaluation
from benchmarks.measure import Row, seconds
from tests.support.app import EXAMPLE
from tests.support.towers import mast


def run():
    """Yield the comparison with OpenTURNS, and the times for a small and a large tower."""
    rng = np.random.default_rng(0)
    resistance = rng.uniform(10, 250, 874)
    dead = resistance * rng.uniform(0.03, 0.12, 874)
    wind = resistance * rng.uniform(0.15, 0.45, 874)

    def ours():
        variables = {
            "r": probability.distribution("lognormal", mean=resistance, sd=0.1 * resistance),
            "d": probability.distribution("normal", mean=dead, sd=0.05 * dead),
            "w": probability.distribution("gumbel", mean=wind, sd=0.2 * wind),
        }
        return probability.form(lambda r, d, w: r - d - w, variables).beta

    def theirs():
        limit_state = ot.SymbolicFunction(["r", "d", "w"], ["r - d - w"])
        return np.array([_openturns(limit_state, *means) for means in zip(resistance, dead, wind, strict=True)])

    yield Row(
        "FORM on 874 members against OpenTURNS", seconds(theirs, 3) / seconds(ours, 41), "× as fast", at_least=200
    )
    yield Row("Largest difference in the reliability index", np.abs(ours() - theirs()).max(), "", at_most=0.001)
    small, large = (EXAMPLE.updated({"line.tower.steel.geometry": mast(panels)}) for panels in (77, 770))
    small_s, large_s = (
        seconds(lambda scenario=scenario: members.evaluate(Evaluation(scenario))) for scenario in (small, large)
    )
    yield Row("1001 members, from geometry to reliability indices and fragility", 1000 * small_s, "ms", at_most=500)
    yield Row("Ten times the members", large_s / small_s, "× the time", at_most=20)


def _openturns(limit_state, resistance, dead, wind):
    """Return one member's reliability index from OpenTURNS, given the means of its three variables."""
    marginals = [
        ot.LogNormalMuSigma(resistance, 0.1 * resistance).getDistribution(),
        ot.Normal(dead, 0.05 * dead),
        ot.GumbelMuSigma(wind, 0.2 * wind).getDistribution(),
    ]
    inputs = ot.JointDistribution(marginals)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(limit_state, ot.RandomVector(inputs)), ot.Less(), 0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(inputs.getMean())
    analysis = ot.FORM(solver, event)
    analysis.run()
    return analysis.getResult().getGeneralisedReliabilityIndex()
