"""This module fits distributions to each soil's two displacements, from tests, statistics or binned counts.

All displacements are in mm.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.foundations import copula
from analysis.foundations.histograms import histogram_of
from analysis.foundations.inputs import (
    FAMILIES,
    FEWEST_TESTS,
    MM,
    MODES,
    MOST_SOILS,
    BinnedCount,
    Evidence,
    FamilyChoice,
    PullOutTest,
    SoilSummary,
)
from analysis.notes import Note
from analysis.probability.binned import BinnedFit, fit_binned
from analysis.probability.distributions import Distribution, distribution
from analysis.probability.fitting import Fit, fit, fit_many
from analysis.tables.text import plain

REPLICATES = 500
# Beyond this gap in AIC a family has essentially no support (Burnham and Anderson 2002).
PLAUSIBLE_AIC = 10.0
_FEWEST_ABOVE_ZERO = 5
_USUAL_STEPS_MM = (1.0, 0.5, 0.1, 0.05)
_FINEST_STEP_MM = 0.01
_VARIATIONS = 0.02, 3.0


@dataclass(frozen=True, eq=False)
class Displacement:
    """This class holds the candidate distributions of one displacement in one soil.

    `family` names the distribution in use, and `automatic` the one that applies if the user chooses none. `replicates`
    holds the bootstrap refits of each family that the confidence interval covers, with the family in use first.
    `fits` is filled only for individual tests, and `binned_fits` only for binned counts.
    """

    family: str
    automatic: str
    candidates: Mapping[str, Distribution]
    plausible: tuple[str, ...]
    replicates: tuple[Distribution, ...]
    fits: Mapping[str, Fit] = field(default_factory=dict)
    binned_fits: Mapping[str, BinnedFit] = field(default_factory=dict)

    @property
    def distribution(self) -> Distribution:
        """Return the distribution in use."""
        return self.candidates[self.family]

    @property
    def sample(self) -> Array | None:
        """Return the measured displacements, or None if the individual tests are not known."""
        return self.fits[self.family].sample if self.fits else None


@dataclass(frozen=True, eq=False)
class Soil:
    """A fitted soil has a distribution for each of its two displacements.

    `pearson` is Pearson's correlation between the displacements, and `correlation` is that of their Gaussian copula.
    """

    name: str
    tests: int
    modes: Mapping[str, Displacement]
    pearson: float
    correlation: float

    @property
    def title(self) -> str:
        """Return the soil's name for use in a sentence, such as "soil II"."""
        return title(self.name)


@dataclass(frozen=True, eq=False)
class Soils:
    """This class holds all the fitted soils.

    `draws` identifies the bootstrap resamples. Results with the same `draws` can be compared replicate by replicate.
    """

    soils: tuple[Soil, ...]
    notes: tuple[Note, ...]
    draws: str


def title(name: str) -> str:
    """Return a soil's name for use in a sentence, with "soil" in front unless the name already starts with it."""
    if plain(name).startswith(("soil", "solo")):
        return name
    return f"soil {name}"


def fit_soils(evidence: Evidence, families: tuple[FamilyChoice, ...], across_families: bool = True) -> Soils:
    """Fit every soil that has enough pull-out tests, and warn about the others.

    `families` overrides the automatic choice of distribution. With `across_families`, confidence intervals cover every
    plausible distribution.
    """
    chosen: dict[str, dict[str, str]] = {}
    for choice in families:
        chosen.setdefault(plain(choice.soil), {})[choice.mode] = choice.family
    soils = []
    too_few = []
    notes = []
    if evidence.source == "tests":
        for key, tests in _by_soil(evidence.tests).items():
            if len(tests) < FEWEST_TESTS:
                too_few.append((tests[0].soil, len(tests)))
            else:
                soils.append(_from_tests(tests, evidence.resolution_m, chosen.get(key, {}), across_families))
    elif evidence.source == "bins":
        for key, rows in _bins_by_soil(evidence.bins).items():
            totals = [sum(row.tests for row in rows if row.mode == mode) for mode in MODES]
            if max(totals) < FEWEST_TESTS:
                too_few.append((rows[0].soil, max(totals)))
                continue
            soils.append(_from_bins(rows, evidence.bin_correlation, chosen.get(key, {}), across_families))
            if totals[0] != totals[1]:
                notes.append(_unequal_totals_note(rows[0].soil, *totals))
    else:
        _check_distinct(evidence.summaries)
        for summary in evidence.summaries:
            if summary.tests < FEWEST_TESTS:
                too_few.append((summary.soil, summary.tests))
            else:
                soils.append(from_summary(summary, chosen.get(plain(summary.soil), {}), across_families))
    if too_few:
        shortage = _describe_shortage(too_few)
        remedy = "Add pull-out tests, or give similar soils the same name to combine their tests."
        if not soils:
            raise InputError(f"{shortage} {remedy}")
        notes.append(
            Note.warning("soil_left_out", f"{shortage} Soils with too few tests are left out of the results.", remedy)
        )
    if not soils:
        raise InputError("There are no pull-out test results yet. Type or upload the tests or their statistics.")
    return Soils(tuple(soils), tuple(notes), f"{evidence.digest()} {across_families}")


def _describe_shortage(too_few: list[tuple[str, int]]) -> str:
    """Return the message for soils with too few tests, given each soil's name and number of tests."""
    counts = listing(f"{title(name)} has {count(tests, 'test')}" for name, tests in too_few[:MOST_SOILS])
    message = f"Each soil needs at least {FEWEST_TESTS} pull-out tests, but {counts}."
    if len(too_few) > MOST_SOILS:
        message += f" In all, {len(too_few)} soils have too few tests."
    return message


def _by_soil(tests: tuple[PullOutTest, ...]) -> dict[str, list[PullOutTest]]:
    """Group the tests by normalised soil name, and refuse more soils than the study accepts."""
    keys = {name: plain(name) for name in {test.soil for test in tests}}
    groups: dict[str, list[PullOutTest]] = {}
    for test in tests:
        groups.setdefault(keys[test.soil], []).append(test)
    if (soils := sum(len(group) >= FEWEST_TESTS for group in groups.values())) > MOST_SOILS:
        raise InputError(
            f"The pull-out tests are from {soils} soils, but the study accepts at most {MOST_SOILS}. Give similar "
            "soils the same name to combine them."
        )
    return dict(sorted(groups.items()))


def _bins_by_soil(bins: tuple[BinnedCount, ...]) -> dict[str, list[BinnedCount]]:
    """Group the binned counts by normalised soil name, and refuse more soils than the study accepts."""
    groups: dict[str, list[BinnedCount]] = {}
    for row in bins:
        groups.setdefault(plain(row.soil), []).append(row)
    if len(groups) > MOST_SOILS:
        raise InputError(
            f"The binned counts are from {len(groups)} soils, but the study accepts at most {MOST_SOILS}. Add up the "
            "counts of similar soils."
        )
    return dict(sorted(groups.items()))


def _unequal_totals_note(name: str, maximum_tests: int, residual_tests: int) -> Note:
    """Return the warning for a soil whose two histograms count different numbers of tests."""
    return Note.warning(
        "unequal_bin_totals",
        f"The binned counts of {title(name)} add up to {count(maximum_tests, 'test')} for the maximum displacement, "
        f"but {count(residual_tests, 'test')} for the residual displacement. Every pull-out test gives both "
        "displacements, so a count may be missing or wrong.",
        "Check the binned counts of this soil.",
    )


def _check_distinct(summaries: tuple[SoilSummary, ...]) -> None:
    """Raise `InputError` if the summary statistics list a soil twice."""
    keys = [plain(summary.soil) for summary in summaries]
    for summary, key in zip(summaries, keys, strict=True):
        if keys.count(key) > 1:
            raise InputError(
                f"The summary statistics list {title(summary.soil)} twice. Remove or rename one of the rows."
            )


def _seed(name: str) -> int:
    """Return a random seed from a soil's name, so that adding a soil does not change the resamples of the others."""
    return int.from_bytes(plain(name).encode(), "little")


def _from_tests(
    tests: list[PullOutTest], resolution_m: float | None, chosen: Mapping[str, str], across_families: bool
) -> Soil:
    """Fit every family to one soil's tests, and bootstrap the fits.

    Each displacement uses the family in `chosen`, or else the one with the lowest Akaike information criterion.
    """
    name = tests[0].soil
    # Sorted, so that the order of the rows does not move the confidence interval.
    pairs_mm = (MM * np.array(sorted((test.maximum_m, test.residual_m) for test in tests))).round(9).T
    step_mm = MM * resolution_m if resolution_m else _rounding_step(pairs_mm)
    modes = {}
    for mode, sample in zip(MODES, pairs_mm, strict=True):
        above_zero = sample[sample >= step_mm / 2]
        if len(above_zero) < _FEWEST_ABOVE_ZERO or above_zero.std() < _VARIATIONS[0] * above_zero.mean():
            raise InputError(
                f"The {mode} displacements in {title(name)} are nearly all zero or all alike, so no distribution can "
                f"be fitted. A fit needs at least {_FEWEST_ABOVE_ZERO} values above zero, with some scatter. Check "
                "the pull-out tests of this soil, or remove them."
            )
        fits = {family: fit(sample, family, resolution=step_mm / 2, step=step_mm) for family in FAMILIES}
        modes[mode] = replace(_by_likelihood(fits, len(sample), name, chosen.get(mode), across_families), fits=fits)
    return Soil(name, len(tests), modes, copula.pearson(*pairs_mm), copula.from_pairs(*pairs_mm))


def _from_bins(rows: list[BinnedCount], pearson: float, chosen: Mapping[str, str], across_families: bool) -> Soil:
    """Fit every family to one soil's binned counts, and bootstrap the fits. The choice of family is as for tests."""
    name = rows[0].soil
    histograms = {mode: histogram_of(rows, mode, title(name)) for mode in MODES}
    modes = {}
    for mode, histogram in histograms.items():
        fits = {family: fit_binned(histogram, family) for family in FAMILIES}
        displacement = _by_likelihood(fits, histogram.total, name, chosen.get(mode), across_families)
        modes[mode] = replace(displacement, binned_fits=fits)
    if modes["residual"].distribution.ppf(0.5) > modes["maximum"].distribution.ppf(0.5):
        raise InputError(
            f"In the binned counts of {title(name)}, the residual displacements are larger than the maximum "
            "displacements. Check whether the two histograms are swapped."
        )
    correlation = copula.from_pearson(modes["maximum"].distribution, modes["residual"].distribution, pearson)
    return Soil(name, min(histogram.total for histogram in histograms.values()), modes, pearson, correlation)


def _by_likelihood(
    fits: Mapping[str, Fit | BinnedFit], tests: int, soil_name: str, chosen: str | None, across_families: bool
) -> Displacement:
    """Rank the fits by their Akaike information criterion, and bootstrap those that the confidence interval covers."""
    best = min(fits, key=lambda family: fits[family].aic)
    in_use = chosen or best
    plausible = tuple(family for family, fitted in fits.items() if fitted.aic <= fits[best].aic + PLAUSIBLE_AIC)
    # With individual tests, one seed for both displacements resamples whole tests.
    refits = tuple(
        fits[covered].bootstrap(REPLICATES, seed=_seed(soil_name))
        for covered in _families_in_interval(in_use, plausible, across_families)
    )
    candidates = {family: fitted.distribution for family, fitted in fits.items()}
    if across_families and "lognormal" in plausible:
        refits += (_pivotal_lognormal(candidates["lognormal"], tests),)
    return Displacement(in_use, best, candidates, plausible, refits)


def _families_in_interval(in_use: str, plausible: tuple[str, ...], across_families: bool) -> list[str]:
    """Return the families that the confidence interval covers, with the family in use first."""
    if not across_families:
        return [in_use]
    return list(dict.fromkeys([in_use, *plausible]))


def _pivotal_lognormal(fitted: Distribution, tests: int) -> Distribution:
    """Draw replicates of a lognormal fit from the exact sampling distributions of its parameters.

    Resamples of a few tests understate the uncertainty of the lognormal, which has the heaviest tail.
    """
    rng = np.random.default_rng(0)
    spread = fitted.parameters["s"] * np.sqrt(tests / rng.chisquare(tests - 1, REPLICATES))
    median = fitted.parameters["scale"] * np.exp(spread * rng.standard_normal(REPLICATES) / np.sqrt(tests))
    return Distribution("lognormal", {"s": spread, "scale": median})


def _rounding_step(readings_mm: Array) -> float:
    """Return the gauge resolution in mm: the coarsest usual step of which most readings are multiples."""
    moved = readings_mm[readings_mm > 0]
    for step in _USUAL_STEPS_MM:
        if (np.abs(moved / step - np.round(moved / step)) < 1e-6).sum() > 0.75 * len(moved):
            return step
    return _FINEST_STEP_MM


def from_summary(summary: SoilSummary, chosen: Mapping[str, str], across_families: bool = True) -> Soil:
    """Build a soil from its summary statistics, using any families in `chosen` in place of the stated ones.

    Each bootstrap replicate draws as many tests as the soil had, and fits them again by their moments.
    """
    if summary.residual_mean_m > summary.maximum_mean_m:
        raise InputError(
            f"In {title(summary.soil)} the mean residual displacement, {MM * summary.residual_mean_m:g} mm, is above "
            f"the mean maximum displacement, {MM * summary.maximum_mean_m:g} mm. Check whether the two values are "
            "swapped."
        )
    stated = {mode: str(summary.get(f"{mode}_family")) for mode in MODES}
    families = stated | dict(chosen)
    candidates = {mode: _by_moments(summary, mode) for mode in MODES}
    first, second = (candidates[mode][families[mode]] for mode in MODES)
    correlation = copula.from_pearson(first, second, summary.correlation)
    rng = np.random.default_rng(_seed(summary.soil))
    modes = {}
    for mode, scores in zip(MODES, copula.paired_scores(correlation, (REPLICATES, summary.tests), rng), strict=True):
        family = families[mode]
        drawn = copula.at_scores(copula.quantile_table(candidates[mode][family]), scores)
        plausible = _plausible_by_moments(summary, mode)
        others = _families_in_interval(family, plausible, across_families)[1:]
        # A normal draws displacements under zero, which no other family can take.
        refits = fit_many(drawn, family, "moments"), *(fit_many(np.abs(drawn), other, "moments") for other in others)
        modes[mode] = Displacement(family, stated[mode], candidates[mode], plausible, refits)
    return Soil(summary.soil, summary.tests, modes, summary.correlation, correlation)


def _by_moments(summary: SoilSummary, mode: str) -> dict[str, Distribution]:
    """Return a distribution of each family with the stated mean and standard deviation, in mm."""
    mean_mm = MM * summary.get(f"{mode}_mean_m")
    sd_mm = MM * summary.get(f"{mode}_sd_m")
    low, high = _VARIATIONS
    if not low <= sd_mm / mean_mm <= high:
        raise InputError(
            f"In {title(summary.soil)} the {mode} displacement has a standard deviation of {sd_mm:g} mm and a mean of "
            f"{mean_mm:g} mm. The standard deviation must be {low:g} to {high:g} times the mean. Check both values in "
            "the summary statistics."
        )
    return {name: distribution(name, mean=mean_mm, sd=None if name == "exponential" else sd_mm) for name in FAMILIES}


def _plausible_by_moments(summary: SoilSummary, mode: str) -> tuple[str, ...]:
    """Return the families that are consistent with the stated mean and standard deviation.

    The normal is ruled out if it would often be negative, and the exponential if the standard deviation is far from the
    mean.
    """
    variation = summary.get(f"{mode}_sd_m") / summary.get(f"{mode}_mean_m")
    ruled_out = {"normal": variation > 0.5, "exponential": abs(variation - 1) > 2 / np.sqrt(summary.tests)}
    return tuple(family for family in FAMILIES if not ruled_out.get(family))
