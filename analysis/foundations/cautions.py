"""What a reader of the result should know."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.formatting import count, listing, number, probability, probability_range
from analysis.foundations.inputs import FAMILIES, MODES, FoundationsInputs
from analysis.foundations.risk import SoilRisk
from analysis.foundations.soils import REPLICATES
from analysis.foundations.system import either
from analysis.foundations.tables import plausible_range
from analysis.notes import Note

_REJECTED_BELOW = 0.01
_MATTERS_FROM_SHARE = 0.1
_LARGE_FACTOR = 3
_FEW_TESTS = 30


def assumptions(inputs: FoundationsInputs, risks: Sequence[SoilRisk]) -> Iterator[Note]:
    yield Note.info(
        "acceptance_test_only",
        "These are the chances of failing an acceptance test. They are not of collapse, and not per year.",
    )
    yield (
        Note.info(
            "guy_correlation",
            f"One tower's guys are assumed to have a correlation of {inputs.guy_correlation:g}, and towers to be "
            "independent. Neither affects the probability per foundation or the number to redo.",
        )
    )
    drawn = "resamples of the tests" if inputs.evidence.source == "tests" else "samples drawn from the statistics"
    if inputs.band_across_families:
        yield Note.info(
            "foundation_interval_method",
            f"Bands come from {REPLICATES} {drawn}, and span the families that the tests cannot tell apart.",
        )
    else:
        yield Note.info(
            "foundation_interval_method",
            f"Bands come from {REPLICATES} {drawn}, and take the family in use to be the right one.",
        )
    for risk in risks:
        for mode, displacement in risk.soil.modes.items():
            if displacement.family != displacement.automatic:
                yield (
                    Note.info(
                        "family_chosen",
                        f"The {mode} displacement in {risk.soil.title} is {FAMILIES[displacement.family]} by choice, "
                        f"in "
                        f"place of {FAMILIES[displacement.automatic]}.",
                    )
                )
            if fitted := displacement.fits.get(displacement.family):
                if fitted.resolution and (zeros := (fitted.sample < fitted.resolution).sum()):
                    yield (
                        Note.info(
                            "below_resolution",
                            f"In {risk.soil.title}, the fit takes {count(zeros, f'{mode} displacement')} as somewhere "
                            f"below {fitted.resolution:g} mm.",
                        )
                    )
                if fitted.sample.max() < inputs.limits.mm(mode):
                    yield (
                        Note.info(
                            "extrapolated_displacement",
                            f"The largest {mode} displacement in {risk.soil.title} is {number(fitted.sample.max())} "
                            f"mm, "
                            "so its probability at the limit is extrapolated.",
                        )
                    )


def doubts(inputs: FoundationsInputs, risks: Sequence[SoilRisk], per_guy: float) -> Iterator[Note]:
    """Whether the choice of families, or a shortage of tests, could change the answer."""
    poor = [
        f"the {mode} displacement in {risk.soil.title}"
        for risk in risks
        for mode in MODES
        if _fits_poorly(risk, mode)
        and plausible_range(risk.soil.modes[mode], inputs.limits, mode).high >= _MATTERS_FROM_SHARE * risk.per_guy.value
    ]
    if poor:
        yield Note.warning(
            "poor_fit", f"The family in use fits poorly for {listing(poor)}.", "Compare the fitted distributions."
        )
    if few := [risk.soil.title for risk in risks if risk.soil.tests < _FEW_TESTS]:
        yield Note.warning(
            "few_foundation_tests",
            f"With under {_FEW_TESTS} tests in {listing(few)}, the tail is poorly known.",
            "More would narrow the band.",
        )
    if inputs.band_across_families:
        return
    by_soil = []
    for risk in risks:
        ranges = [plausible_range(risk.soil.modes[mode], inputs.limits, mode) for mode in MODES]
        by_soil.append(either(ranges[0], ranges[1], risk.system.within_guy[0, 1]))
    low, high = np.average(by_soil, axis=0, weights=[risk.towers for risk in risks])
    spread = f"Other plausible families give {probability_range(low, high)} per foundation"
    if per_guy <= inputs.target < high:
        yield Note.warning("family_spread", f"{spread}, so the target of {probability(inputs.target)} may not be met.")
    elif high > _LARGE_FACTOR * per_guy:
        yield Note.warning("family_spread", f"{spread}.")
    else:
        yield Note.info("family_spread", f"{spread}.")


def _fits_poorly(risk: SoilRisk, mode: str) -> bool:
    displacement = risk.soil.modes[mode]
    if displacement.family not in displacement.plausible:
        return True
    fitted = displacement.fits.get(displacement.family)
    return fitted is not None and (fitted.anderson_darling.p_value or 0) < _REJECTED_BELOW
