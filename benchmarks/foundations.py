"""Time the foundations study on 500 synthetic tests in three soils."""

from scipy import stats

from analysis.foundations import soils, tables
from analysis.foundations.example import synthetic_tests
from analysis.foundations.inputs import PUBLISHED_SOILS, DisplacementLimits, Evidence
from analysis.probability.fitting import SIMULATIONS, fit
from analysis.studies.foundations import STUDY
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.support.app import Dashboard, evaluation_with


def run():
    tests = synthetic_tests((PUBLISHED_SOILS[0].updated({"tests": 126}), *PUBLISHED_SOILS[1:]))
    evidence = Evidence(source="tests", tests=tests)
    changes = {"foundations.evidence": evidence}

    def fit_and_test_every_family():
        for soil in soils.fit_soils(evidence, ()).soils:
            for mode, displacement in soil.modes.items():
                tables.families(displacement, DisplacementLimits(), mode)

    example_s = seconds(lambda: STUDY.evaluate(evaluation_with()).summary)
    yield Row("The example, with an empty cache", 1000 * example_s, "ms", at_most=100)
    whole_s = seconds(lambda: STUDY.evaluate(evaluation_with(changes)).summary)
    yield Row(f"{len(tests)} tests: fits, confidence intervals and result", 1000 * whole_s, "ms", at_most=1000)
    yield Row("The same fits with all 90 p-values", 1000 * seconds(fit_and_test_every_family, 3), "ms")
    page = Dashboard("foundations", changes)
    limits = [str(mm) for mm in range(16, 25)]
    yield Row("Rerun on a new limit", rerun_ms(page, "foundations.limits.residual_m", limits), "ms", at_most=200)

    sample = [1000 * test.maximum_m for test in tests if test.soil == "II"]
    options = {"known_params": {"loc": 0}, "statistic": "ad", "n_mc_samples": SIMULATIONS, "rng": 0}
    scipy_s = timed(lambda: stats.goodness_of_fit(stats.weibull_min, sample, **options))
    ours_s = seconds(lambda: fit(sample, "weibull").anderson_darling)
    yield Row("A Weibull's Anderson-Darling p-value, speed against scipy", scipy_s / ours_s, "×", at_least=1)
