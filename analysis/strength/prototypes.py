"""What prototype tests say: one test's failure load, the distribution of many, and the model that matches them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial
from scipy import optimize, stats

from analysis.arrays import Array
from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note
from analysis.probability.fitting import Fit, fit
from analysis.strength.inputs import PrototypeReading, TestResult, TowerModel
from analysis.strength.simulation import simulate

FEWEST_TESTS, _AMPLE_TESTS = 5, 30
_FAMILIES = ("gamma", "weibull", "lognormal", "exponential", "normal")
_FAR_BEYOND = 1.3


@dataclass(frozen=True, eq=False)
class Parabola:
    """Load in % against displacement in mm. `vertex` is (displacement, load), if there is a peak ahead."""

    displacement_mm: Array
    load_pct: Array
    fitted: Polynomial
    vertex: tuple[float, float] | None
    sentence: str
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class Ranking:
    """Fits to the load in excess of the acceptance level, the best first."""

    excess_pct: Array
    fits: list[Fit]
    table: pd.DataFrame
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class Calibration:
    resistance_mean: float
    sentence: str


def failure_load(readings: tuple[PrototypeReading, ...]) -> Parabola:
    """The vertex of the parabola through the readings (Menezes 1988, eq. 3.2.1)."""
    displacement_mm = np.array([1e3 * reading.displacement_m for reading in readings])
    load_pct = np.array([reading.load_pct for reading in readings])
    if len(set(displacement_mm)) < 3:
        raise MissingFactsError("A parabola needs readings at three or more different displacements.")
    fitted = Polynomial.fit(displacement_mm, load_pct, 2)
    # In the fit's own scaled variable, so that rounding cannot bend a straight line.
    if (
        fitted.coef[2] > -1e-9 * load_pct.max()
        or (peak_mm := float(fitted.deriv().roots()[0])) <= displacement_mm.min()
    ):
        sentence = f"There is no failure load: the readings do not bend to a peak. The tower held {load_pct.max():g} %."
        return Parabola(displacement_mm, load_pct, fitted, None, sentence)
    peak_pct, notes = float(fitted(peak_mm)), []
    if peak_pct > _FAR_BEYOND * load_pct.max():
        notes.append(
            Note.warning("vertex_extrapolated", "The vertex lies far beyond the readings, so it is very uncertain.")
        )
    if peak_pct < load_pct.max():
        notes.append(
            Note.warning(
                "vertex_below_held_load",
                f"The vertex is below the {load_pct.max():g} % that the tower held.",
                "Take that instead.",
            )
        )
    if len(readings) == 3:
        notes.append(
            Note.warning(
                "three_readings", "Any three readings lie on a parabola, so these cannot show whether it fits."
            )
        )
    sentence = f"This prototype would fail at {peak_pct:.1f} % of its design load, at {peak_mm:.0f} mm."
    return Parabola(displacement_mm, load_pct, fitted, (peak_mm, peak_pct), sentence, tuple(notes))


def rank(tests: tuple[TestResult, ...], acceptance: float) -> Ranking:
    excess_pct = _loads_pct(tests, acceptance) - 100 * acceptance
    fits = sorted((fit(excess_pct, family) for family in _FAMILIES), key=lambda each: each.aic)
    table = pd.DataFrame(
        {
            "Distribution": each.label,
            "AIC": each.aic,
            "K-S p": each.kolmogorov_smirnov.p_value,
            "A-D p": each.anderson_darling.p_value,
            **{name.title(): value for name, value in each.parameters.items()},
        }
        for each in fits
    )
    few = Note.warning(
        "few_tower_tests", f"{len(tests)} tests can hardly tell these distributions apart, or pin down a calibration."
    )
    return Ranking(excess_pct, fits, table, (few,) * (len(tests) < _AMPLE_TESTS))


def calibrate(tests: tuple[TestResult, ...], model: TowerModel) -> Calibration:
    """The bars' mean resistance at which simulated prototypes have the tests' mean.

    Tests of accepted prototypes hold little beyond their mean, so one input is fitted and the spread is a check.
    """
    loads_pct, spec = _loads_pct(tests, model.acceptance), model.spec("resistance_mean")

    def prototypes_pct(resistance_mean: float) -> Array:
        return 100 * simulate(model.updated({"resistance_mean": resistance_mean, "simulations": 5000})).prototype_load

    try:
        found = optimize.brentq(
            lambda mean: prototypes_pct(mean).mean() - loads_pct.mean(), spec.low or 0, spec.high or 0, xtol=0.002
        )
    except ValueError:
        raise InputError(
            f"No resistance ratio from {spec.low:g} to {spec.high:g} gives a mean of {loads_pct.mean():.1f} %. "
            "Check the tests, or change the number of bars."
        ) from None
    simulated = prototypes_pct(found)
    return Calibration(
        round(found, 2),
        f"A resistance ratio of {found:.2f} matches the tests' mean of {loads_pct.mean():.1f} %. The deviation is then "
        f"{simulated.std():.1f} against their {loads_pct.std(ddof=1):.1f} "
        f"(K-S p = {stats.ks_2samp(loads_pct, simulated).pvalue:.2f}).",
    )


def _loads_pct(tests: tuple[TestResult, ...], acceptance: float) -> Array:
    if len(tests) < FEWEST_TESTS:
        raise MissingFactsError(f"Fitting needs at least {FEWEST_TESTS} test results, and there are {len(tests)}.")
    for row, test in enumerate(tests, start=1):
        if test.load_pct <= 100 * acceptance:
            raise InputError(
                f"Test results, row {row}: {test.load_pct:g} % is not above the accepted {100 * acceptance:g} %. "
                "Enter that prototype's result after it was reinforced, or lower the acceptance."
            )
    return np.array([test.load_pct for test in tests])
