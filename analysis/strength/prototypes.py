"""This module analyses prototype tests: it estimates failure loads, fits distributions and calibrates the model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from numpy.polynomial import Polynomial
from scipy import optimize

from analysis.arrays import Array
from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note
from analysis.probability.fitting import Fit, fit
from analysis.results import labelled
from analysis.strength.inputs import PrototypeReading, TestResult, TowerModel
from analysis.strength.simulation import simulate

FEWEST_TESTS = 5
_AMPLE_TESTS = 30
_FAMILIES = ("gamma", "weibull", "lognormal", "exponential", "normal")
_FAR_BEYOND = 1.3


@dataclass(frozen=True, eq=False)
class Parabola:
    """A parabola fitted to load in % against displacement in mm.

    `vertex` is the (displacement, load) of the estimated failure, or None if the curve has no peak ahead.
    """

    displacement_mm: Array
    load_pct: Array
    fitted: Polynomial
    vertex: tuple[float, float] | None
    sentence: str
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class Ranking:
    """Distributions fitted to the failure load in excess of the acceptance load, with the best fit first."""

    excess_pct: Array
    fits: list[Fit]
    table: pd.DataFrame
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class Calibration:
    """The mean resistance ratio that reproduces the tests, and a sentence that describes the match."""

    resistance_mean: float
    sentence: str


def failure_load(readings: tuple[PrototypeReading, ...]) -> Parabola:
    """Estimate a prototype's failure load as the vertex of a fitted parabola (Menezes 1988, eq. 3.2.1)."""
    displacement_mm = np.array([1e3 * reading.displacement_m for reading in readings])
    load_pct = np.array([reading.load_pct for reading in readings])
    if len(set(displacement_mm)) < 3:
        raise MissingFactsError(
            "To estimate the failure load, enter prototype readings at three or more different displacements."
        )
    fitted = Polynomial.fit(displacement_mm, load_pct, 2)
    # In the fit's own scaled variable, so that rounding cannot bend a straight line.
    if (
        fitted.coef[2] > -1e-9 * load_pct.max()
        or (peak_mm := float(fitted.deriv().roots()[0])) <= displacement_mm.min()
    ):
        sentence = (
            "The readings give no failure load, because the load-displacement curve does not bend "
            f"towards a peak. The tower held {load_pct.max():g} % of its design load."
        )
        return Parabola(displacement_mm, load_pct, fitted, None, sentence)
    peak_pct = float(fitted(peak_mm))
    notes = []
    if peak_pct > _FAR_BEYOND * load_pct.max():
        notes.append(
            Note.warning(
                "vertex_extrapolated",
                "The estimated failure load is far above the highest test load, so it is very uncertain.",
            )
        )
    if peak_pct < load_pct.max():
        notes.append(
            Note.warning(
                "vertex_below_held_load",
                f"The estimated failure load is below the {load_pct.max():g} % of the design load that the "
                "tower held in the test, so the estimate is too low.",
                "Use the highest load that the tower held as its failure load.",
            )
        )
    if len(readings) == 3:
        finding = "A parabola fits any three readings exactly, so the estimated failure load cannot be verified."
        notes.append(Note.warning("three_readings", finding, "Enter more readings from the prototype test."))
    sentence = (
        f"This prototype would fail at {peak_pct:.1f} % of its design load, at a displacement of {peak_mm:.0f} mm."
    )
    return Parabola(displacement_mm, load_pct, fitted, (peak_mm, peak_pct), sentence, tuple(notes))


def rank(tests: tuple[TestResult, ...], acceptance: float) -> Ranking:
    """Fit several distributions to the tests' failure loads above `acceptance`, and rank them by AIC."""
    excess_pct = _loads_pct(tests, acceptance) - 100 * acceptance
    fits = sorted((fit(excess_pct, family) for family in _FAMILIES), key=lambda fitted: fitted.aic)
    table = pd.DataFrame(
        {
            "Distribution": fitted.label,
            "AIC": fitted.aic,
            "K-S p": fitted.kolmogorov_smirnov.p_value,
            "A-D p": fitted.anderson_darling.p_value,
            **{name.title(): value for name, value in fitted.parameters.items()},
        }
        for fitted in fits
    )
    notes = []
    if len(tests) < _AMPLE_TESTS:
        finding = f"With only {len(tests)} tower tests, the choice of distribution and the calibration are uncertain."
        notes.append(Note.warning("few_tower_tests", finding, f"Enter {_AMPLE_TESTS} or more test results if you can."))
    labels = {"K-S p": "Kolmogorov-Smirnov p", "A-D p": "Anderson-Darling p"}
    return Ranking(excess_pct, fits, labelled(table, labels), tuple(notes))


def calibrate(tests: tuple[TestResult, ...], model: TowerModel) -> Calibration:
    """Find the members' mean resistance ratio at which simulated prototypes have the tests' mean failure load.

    Tests of accepted prototypes give little information beyond their mean, so only one input is fitted, and the
    standard deviation serves as a check.
    """
    loads_pct = _loads_pct(tests, model.acceptance)
    spec = model.spec("resistance_mean")

    def prototypes_pct(resistance_mean: float) -> Array:
        return 100 * simulate(model.updated({"resistance_mean": resistance_mean, "simulations": 5000})).prototype_load

    try:
        ratio = optimize.brentq(
            lambda mean: prototypes_pct(mean).mean() - loads_pct.mean(), spec.low or 0, spec.high or 0, xtol=0.002
        )
    except ValueError:
        raise InputError(
            f"No resistance ratio from {spec.low:g} to {spec.high:g} reproduces the tests' mean failure "
            f"load of {loads_pct.mean():.1f} %. Check the test results, or change the number of critical "
            "members."
        ) from None
    simulated = prototypes_pct(ratio)
    return Calibration(
        round(ratio, 2),
        f"A ratio of real to nominal resistance of {ratio:.2f} reproduces the tests' mean failure "
        f"load of {loads_pct.mean():.1f} %. The standard deviation is then {simulated.std():.1f} % in "
        f"the model and {loads_pct.std(ddof=1):.1f} % in the tests (Kolmogorov-Smirnov p = "
        f"{scipy.stats.ks_2samp(loads_pct, simulated).pvalue:.2f}).",
    )


def _loads_pct(tests: tuple[TestResult, ...], acceptance: float) -> Array:
    """Return the tests' failure loads, after checking that there are enough and that all exceed the acceptance load."""
    if len(tests) < FEWEST_TESTS:
        raise MissingFactsError(
            f"Fitting a distribution needs at least {FEWEST_TESTS} test results, and the table has "
            f"{len(tests)}. Enter more tower test results."
        )
    for row, test in enumerate(tests, start=1):
        if test.load_pct <= 100 * acceptance:
            raise InputError(
                f"Test results, row {row}: {test.load_pct:g} % is not above the prototype acceptance load of "
                f"{100 * acceptance:g} %. Enter that prototype's failure load after it was reinforced, or "
                "lower the acceptance load."
            )
    return np.array([test.load_pct for test in tests])
