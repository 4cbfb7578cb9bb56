"""Each soil's two displacements as distributions, from tests or from summary statistics. Displacements are in mm."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import count, listing
from analysis.foundations import copula
from analysis.foundations.inputs import (
    FAMILIES,
    FEWEST_TESTS,
    MM,
    MODES,
    MOST_SOILS,
    Evidence,
    FamilyChoice,
    PullOutTest,
    SoilSummary,
)
from analysis.notes import Note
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
    """One mode of one soil. `replicates` holds the refits of each family of the band, that in use first."""

    family: str
    automatic: str
    candidates: Mapping[str, Distribution]
    plausible: tuple[str, ...]
    replicates: tuple[Distribution, ...]
    fits: Mapping[str, Fit] = field(default_factory=dict)

    @property
    def distribution(self) -> Distribution:
        return self.candidates[self.family]

    @property
    def sample(self) -> Array | None:
        return self.fits[self.family].sample if self.fits else None


@dataclass(frozen=True, eq=False)
class Soil:
    """`pearson` is the correlation of the two displacements, and `correlation` that of their copula."""

    name: str
    tests: int
    modes: Mapping[str, Displacement]
    pearson: float
    correlation: float

    @property
    def title(self) -> str:
        return title(self.name)


@dataclass(frozen=True, eq=False)
class Soils:
    """`draws` is the same for the same evidence, whose resamples then pair up."""

    soils: tuple[Soil, ...]
    notes: tuple[Note, ...]
    draws: str


def title(name: str) -> str:
    """`soil II`, without saying soil twice."""
    return name if plain(name).startswith(("soil", "solo")) else f"soil {name}"


def fit_soils(evidence: Evidence, families: tuple[FamilyChoice, ...], across_families: bool = True) -> Soils:
    chosen: dict[str, dict[str, str]] = {}
    for choice in families:
        chosen.setdefault(plain(choice.soil), {})[choice.mode] = choice.family
    soils, too_few = [], []
    if evidence.source == "tests":
        for key, tests in _by_soil(evidence.tests).items():
            if len(tests) < FEWEST_TESTS:
                too_few.append(f"{title(tests[0].soil)} has {count(len(tests), 'test')}")
            else:
                soils.append(_from_tests(tests, evidence.resolution_m, chosen.get(key, {}), across_families))
    else:
        _check_distinct(evidence.summaries)
        for summary in evidence.summaries:
            if summary.tests < FEWEST_TESTS:
                too_few.append(f"{title(summary.soil)} has {count(summary.tests, 'test')}")
            else:
                soils.append(from_summary(summary, chosen.get(plain(summary.soil), {}), across_families))
    named = listing([*too_few[:MOST_SOILS], *["others"] * (len(too_few) > MOST_SOILS)])
    shortage = f"A soil needs at least {FEWEST_TESTS} tests, but {named}."
    if not soils:
        raise InputError(shortage if too_few else "There are no test results yet. Type or upload them.")
    notes = (Note.warning("soil_left_out", f"{shortage} Such a soil is left out."),) if too_few else ()
    return Soils(tuple(soils), notes, f"{evidence.digest()} {across_families}")


def _by_soil(tests: tuple[PullOutTest, ...]) -> dict[str, list[PullOutTest]]:
    keys = {name: plain(name) for name in {test.soil for test in tests}}
    groups: dict[str, list[PullOutTest]] = {}
    for test in tests:
        groups.setdefault(keys[test.soil], []).append(test)
    if (soils := sum(len(group) >= FEWEST_TESTS for group in groups.values())) > MOST_SOILS:
        raise InputError(f"The tests name {soils} soils, and the limit is {MOST_SOILS}. Join soils that are alike.")
    return dict(sorted(groups.items()))


def _check_distinct(summaries: tuple[SoilSummary, ...]) -> None:
    keys = [plain(summary.soil) for summary in summaries]
    for summary, key in zip(summaries, keys, strict=True):
        if keys.count(key) > 1:
            raise InputError(f"The summary statistics list {title(summary.soil)} twice. Remove or rename one.")


def _seed(name: str) -> int:
    """By name, so that soils are resampled independently and adding one leaves the others' bands alone."""
    return int.from_bytes(plain(name).encode(), "little")


def _from_tests(
    tests: list[PullOutTest], resolution_m: float | None, chosen: Mapping[str, str], across_families: bool
) -> Soil:
    name = tests[0].soil
    # Sorted, so that the order of the rows does not move the band.
    pairs_mm = (MM * np.array(sorted((test.maximum_m, test.residual_m) for test in tests))).round(9).T
    step_mm = MM * resolution_m if resolution_m else _rounding_step(pairs_mm)
    modes = {}
    for mode, sample in zip(MODES, pairs_mm, strict=True):
        seen = sample[sample >= step_mm / 2]
        if len(seen) < _FEWEST_ABOVE_ZERO or seen.std() < _VARIATIONS[0] * seen.mean():
            raise InputError(
                f"The {mode} displacements in {title(name)} are nearly all zero or all alike, so no distribution can "
                f"be fitted. It takes {_FEWEST_ABOVE_ZERO} above zero that differ. Check them, or remove the soil."
            )
        fits = {family: fit(sample, family, resolution=step_mm / 2, step=step_mm) for family in FAMILIES}
        best = min(fits, key=lambda family: fits[family].aic)
        family = chosen.get(mode, best)
        plausible = tuple(family for family, each in fits.items() if each.aic <= fits[best].aic + PLAUSIBLE_AIC)
        # One seed for both modes resamples whole tests.
        refits = tuple(
            fits[each].bootstrap(REPLICATES, seed=_seed(name)) for each in _banded(family, plausible, across_families)
        )
        candidates = {family: each.distribution for family, each in fits.items()}
        if across_families and "lognormal" in plausible:
            refits += (_pivotal_lognormal(candidates["lognormal"], len(sample)),)
        modes[mode] = Displacement(family, best, candidates, plausible, refits, fits)
    return Soil(name, len(tests), modes, copula.pearson(*pairs_mm), copula.from_pairs(*pairs_mm))


def _banded(in_use: str, plausible: tuple[str, ...], across_families: bool) -> list[str]:
    return list(dict.fromkeys([in_use, *plausible * across_families]))


def _pivotal_lognormal(fitted: Distribution, tests: int) -> Distribution:
    """Resamples of a few tests seldom show the heaviest family's spread. Its exact sampling laws do."""
    rng = np.random.default_rng(0)
    spread = fitted.parameters["s"] * np.sqrt(tests / rng.chisquare(tests - 1, REPLICATES))
    median = fitted.parameters["scale"] * np.exp(spread * rng.standard_normal(REPLICATES) / np.sqrt(tests))
    return Distribution("lognormal", {"s": spread, "scale": median})


def _rounding_step(readings_mm: Array) -> float:
    """The coarsest usual step that most readings lie on."""
    moved = readings_mm[readings_mm > 0]
    for step in _USUAL_STEPS_MM:
        if (np.abs(moved / step - np.round(moved / step)) < 1e-6).sum() > 0.75 * len(moved):
            return step
    return _FINEST_STEP_MM


def from_summary(summary: SoilSummary, chosen: Mapping[str, str], across_families: bool = True) -> Soil:
    """The bootstrap draws as many tests as there were, and takes their moments again."""
    if summary.residual_mean_m > summary.maximum_mean_m:
        raise InputError(
            f"In {title(summary.soil)} the mean residual displacement, {MM * summary.residual_mean_m:g} mm, is above "
            f"the mean maximum, {MM * summary.maximum_mean_m:g} mm. Check whether the two are swapped."
        )
    stated = {mode: str(summary.get(f"{mode}_family")) for mode in MODES}
    families, candidates = stated | dict(chosen), {mode: _by_moments(summary, mode) for mode in MODES}
    first, second = (candidates[mode][families[mode]] for mode in MODES)
    correlation = copula.from_pearson(first, second, summary.correlation)
    rng = np.random.default_rng(_seed(summary.soil))
    modes = {}
    for mode, scores in zip(MODES, copula.paired_scores(correlation, (REPLICATES, summary.tests), rng), strict=True):
        family = families[mode]
        drawn = copula.at_scores(copula.quantile_table(candidates[mode][family]), scores)
        plausible = _plausible_by_moments(summary, mode)
        others = _banded(family, plausible, across_families)[1:]
        # A normal draws displacements under zero, which no other family can take.
        refits = fit_many(drawn, family, "moments"), *(fit_many(np.abs(drawn), each, "moments") for each in others)
        modes[mode] = Displacement(family, stated[mode], candidates[mode], plausible, refits)
    return Soil(summary.soil, summary.tests, modes, summary.correlation, correlation)


def _by_moments(summary: SoilSummary, mode: str) -> dict[str, Distribution]:
    mean_mm, sd_mm = MM * summary.get(f"{mode}_mean_m"), MM * summary.get(f"{mode}_sd_m")
    low, high = _VARIATIONS
    if not low <= sd_mm / mean_mm <= high:
        raise InputError(
            f"In {title(summary.soil)} the {mode} displacement has a deviation of {sd_mm:g} mm on a mean of "
            f"{mean_mm:g} mm. The deviation must be {low:g} to {high:g} times the mean."
        )
    return {name: distribution(name, mean=mean_mm, sd=None if name == "exponential" else sd_mm) for name in FAMILIES}


def _plausible_by_moments(summary: SoilSummary, mode: str) -> tuple[str, ...]:
    """Moments rule out only a normal that is often negative, and an exponential whose deviation is not its mean."""
    variation = summary.get(f"{mode}_sd_m") / summary.get(f"{mode}_mean_m")
    ruled_out = {"normal": variation > 0.5, "exponential": abs(variation - 1) > 2 / np.sqrt(summary.tests)}
    return tuple(family for family in FAMILIES if not ruled_out.get(family))
