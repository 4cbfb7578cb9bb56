"""This module writes the notes and warnings of the foundations study."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.formatting import count, listing, number, probability, probability_range
from analysis.foundations.inputs import FAMILIES, MODES, FoundationsInputs
from analysis.foundations.risk import SoilRisk
from analysis.foundations.soils import REPLICATES, Soil
from analysis.foundations.system import either
from analysis.foundations.tables import plausible_range
from analysis.notes import Note

_REJECTED_BELOW = 0.01
_MATTERS_FROM_SHARE = 0.1
_LARGE_FACTOR = 3
_FEW_TESTS = 30


def assumptions(inputs: FoundationsInputs, risks: Sequence[SoilRisk]) -> Iterator[Note]:
    """Yield the notes that explain what the result means and what it assumes."""
    yield Note.info(
        "acceptance_test_only",
        "The foundation results are probabilities of failing a pull-out acceptance test. They are not probabilities "
        "of collapse, and they are not per year.",
    )
    yield Note.info(
        "guy_correlation",
        "The displacements of one tower's guy foundations are assumed to have a correlation of "
        f"{inputs.guy_correlation:g}, and different towers are assumed to be independent. These assumptions affect the "
        "risks per tower and for the line, but not the risk per foundation or the number of foundations to rebuild.",
    )
    if inputs.evidence.source == "bins":
        yield Note.info(
            "bin_correlation",
            "Binned counts do not show how a foundation's maximum and residual displacements are related, so a "
            f"correlation of {inputs.evidence.bin_correlation:g} is assumed in every soil.",
        )
    yield Note.info("foundation_interval_method", _interval_method(inputs))
    for risk in risks:
        for mode in risk.soil.modes:
            yield from _fit_notes(risk.soil, mode, inputs.limits.mm(mode))


def _interval_method(inputs: FoundationsInputs) -> str:
    """Return two sentences that say how the confidence intervals were calculated."""
    if inputs.evidence.source != "summaries":
        source = f"The 95 % confidence intervals come from {REPLICATES} random resamples of the pull-out tests."
    else:
        source = (
            f"The 95 % confidence intervals come from {REPLICATES} sets of pull-out tests simulated from the summary "
            "statistics."
        )
    if inputs.band_across_families:
        return f"{source} The intervals also allow for other probability distributions that could fit the tests."
    return f"{source} The intervals assume that the probability distribution in use is the true one."


def _fit_notes(soil: Soil, mode: str, limit_mm: float) -> Iterator[Note]:
    """Yield notes on how one displacement of one soil was fitted."""
    displacement = soil.modes[mode]
    if displacement.family != displacement.automatic:
        yield Note.info(
            "family_chosen",
            f"The {FAMILIES[displacement.family]} distribution was chosen by the user for the {mode} displacement in "
            f"{soil.title}, in place of the {FAMILIES[displacement.automatic]} distribution.",
        )
    fitted = displacement.fits.get(displacement.family)
    if fitted is None:
        return
    if fitted.resolution and (zeros := (fitted.sample < fitted.resolution).sum()):
        yield Note.info(
            "below_resolution",
            f"In {soil.title}, the {mode} displacement was too small for the gauge to measure in "
            f"{count(zeros, 'pull-out test')}. The fit treats each such reading as an unknown value below "
            f"{fitted.resolution:g} mm.",
        )
    if fitted.sample.max() < limit_mm:
        yield Note.info(
            "extrapolated_displacement",
            f"The largest {mode} displacement measured in {soil.title} is {number(fitted.sample.max())} mm, so the "
            f"probability of exceeding the limit of {limit_mm:g} mm is extrapolated from the fitted distribution.",
        )


def doubts(inputs: FoundationsInputs, risks: Sequence[SoilRisk], per_guy: float) -> Iterator[Note]:
    """Yield notes on whether the choice of distributions, or a shortage of tests, could change the answer."""
    for risk in risks:
        for mode in MODES:
            if not _fits_poorly(risk, mode):
                continue
            displacement = risk.soil.modes[mode]
            if plausible_range(displacement, inputs.limits, mode).high >= _MATTERS_FROM_SHARE * risk.per_guy.value:
                yield Note.warning(
                    "poor_fit",
                    f"The {FAMILIES[displacement.family]} distribution fits poorly for the {mode} displacement in "
                    f"{risk.soil.title}, so the foundation rejection risk may be wrong.",
                    "Compare the fitted distributions, and choose one that fits better.",
                )
    if few := [risk.soil.title for risk in risks if risk.soil.tests < _FEW_TESTS]:
        yield Note.warning(
            "few_foundation_tests",
            f"There are fewer than {_FEW_TESTS} pull-out tests in {listing(few)}, so the probability of a large "
            "foundation displacement is very uncertain.",
            "Add more pull-out tests to narrow the confidence interval.",
        )
    if not inputs.band_across_families:
        yield _family_spread_note(inputs, risks, per_guy)


def _family_spread_note(inputs: FoundationsInputs, risks: Sequence[SoilRisk], per_guy: float) -> Note:
    """Return a note with the range of risks that other plausible distributions give, as a warning if it matters."""
    by_soil = []
    for risk in risks:
        ranges = [plausible_range(risk.soil.modes[mode], inputs.limits, mode) for mode in MODES]
        by_soil.append(either(ranges[0], ranges[1], risk.system.within_guy[0, 1]))
    low, high = np.average(by_soil, axis=0, weights=[risk.towers for risk in risks])
    spread = (
        "Other probability distributions that also fit the pull-out tests give a rejection risk of "
        f"{probability_range(low, high)} per foundation."
    )
    remedy = "Let the confidence interval cover all plausible distributions."
    if per_guy <= inputs.target < high:
        return Note.warning(
            "family_spread",
            f"{spread} The risk may therefore exceed the target of {probability(inputs.target)}.",
            remedy,
        )
    if high > _LARGE_FACTOR * per_guy:
        return Note.warning(
            "family_spread",
            f"{spread} The risk may therefore be much higher than the {probability(per_guy)} shown.",
            remedy,
        )
    return Note.info("family_spread", spread)


def _fits_poorly(risk: SoilRisk, mode: str) -> bool:
    """Return whether the distribution in use is implausible, or is rejected by a goodness-of-fit test."""
    displacement = risk.soil.modes[mode]
    if displacement.family not in displacement.plausible:
        return True
    if binned := displacement.binned_fits.get(displacement.family):
        p_value = binned.chi_square.p_value
        return p_value is not None and p_value < _REJECTED_BELOW
    fitted = displacement.fits.get(displacement.family)
    return fitted is not None and (fitted.anderson_darling.p_value or 0) < _REJECTED_BELOW
