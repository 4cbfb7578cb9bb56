"""Fits a family to a sample, and says how well it fits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Array, Mask
from analysis.errors import InputError
from analysis.formatting import count
from analysis.probability import estimators, goodness
from analysis.probability.distributions import Distribution
from analysis.probability.goodness import Goodness


@dataclass(frozen=True)
class DistributionFamily:
    label: str
    parameters: int
    methods: tuple[str, ...] = ("mle", "moments")
    positive: bool = False
    allows_resolution: bool = True


FAMILIES = {
    "normal": DistributionFamily("Normal", 2),
    "lognormal": DistributionFamily("Lognormal", 2, positive=True),
    "weibull": DistributionFamily("Weibull", 2, positive=True),
    "gamma": DistributionFamily("Gamma", 2, positive=True),
    "exponential": DistributionFamily("Exponential", 1, positive=True),
    "gumbel": DistributionFamily("Gumbel", 2, ("mle", "moments", "gringorten"), allows_resolution=False),
    "frechet": DistributionFamily("Fréchet", 2, ("mle",), positive=True, allows_resolution=False),
    "gev": DistributionFamily("GEV", 3, ("mle",), allows_resolution=False),
}
SIMULATIONS = 499
_VALUES_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted distribution. Its tests are worked out when first asked for, and allow for the fitted parameters.

    Values under `resolution` were known only to be below it, and all were rounded to multiples of `step`.
    """

    distribution: Distribution
    sample: Array
    method: str = "mle"
    resolution: float | None = None
    step: float | None = None

    @property
    def family(self) -> str:
        return self.distribution.family

    @property
    def label(self) -> str:
        return FAMILIES[self.family].label

    @property
    def parameters(self) -> dict[str, float]:
        """Location, scale and shape, as the family has them. The GEV's shape is positive when its tail is heavy."""
        names = {"loc": "location", "scale": "scale"}
        found = {names.get(name, "shape"): float(value) for name, value in self.distribution.parameters.items()}
        return found | {"shape": -found["shape"]} if self.family == "gev" else found

    @property
    def converged(self) -> bool:
        """False for a GEV whose shape ran to a limit, as it can on a short record: do not extrapolate with it."""
        return self.family != "gev" or abs(self.parameters["shape"]) < 0.9 * estimators.GEV_SHAPE_LIMIT

    @cached_property
    def log_likelihood(self) -> float:
        seen = self.sample if self.resolution is None else self.sample[self.sample >= self.resolution]
        total = float(self.distribution.logpdf(seen).sum())
        if self.resolution is not None and (hidden := len(self.sample) - len(seen)):
            total += hidden * float(np.log(self.distribution.cdf(self.resolution).clip(1e-300)))
        return total

    @property
    def aic(self) -> float:
        """Akaike's criterion: the lower, the better. Comparable between fits to one sample at one resolution."""
        return 2 * FAMILIES[self.family].parameters - 2 * self.log_likelihood

    @cached_property
    def chi_square(self) -> Goodness:
        counts = goodness.binned_counts(self.sample, self.distribution, self.resolution, self.step)
        return goodness.chi_square(*counts, fitted=FAMILIES[self.family].parameters)

    @property
    def kolmogorov_smirnov(self) -> Goodness:
        return self._simulated_tests[0]

    @property
    def anderson_darling(self) -> Goodness:
        return self._simulated_tests[1]

    def bootstrap(self, replicates: int = 1000, *, seed: int = 0, parametric: bool = False) -> Distribution:
        """Refits to resamples, or to draws from the fit. See `fit_many` for the shape of the result."""
        rng, size = np.random.default_rng(seed), (replicates, len(self.sample))
        samples = self.distribution.sample(size, rng=rng) if parametric else rng.choice(self.sample, size)
        # A resample of one repeated value has no fit; the sample itself takes its place.
        samples[~has_spread(samples, self.resolution)] = self.sample
        return fit_many(samples, self.family, self.method, resolution=self.resolution)

    @cached_property
    def _simulated_tests(self) -> tuple[Goodness, Goodness]:
        """Samples drawn from the fit are each refitted, as the real one was (Lilliefors's idea)."""
        rng, size = np.random.default_rng(0), len(self.sample)
        observed = np.array(goodness.distances(self.sample[None], self.distribution, self.resolution))
        simulated = []
        for batch in np.array_split(range(SIMULATIONS), min(1 + SIMULATIONS * size // _VALUES_AT_ONCE, SIMULATIONS)):
            samples = self.distribution.sample((len(batch), size), rng=rng)
            if self.step:
                samples = self.step * np.round(samples / self.step)
            if FAMILIES[self.family].positive:
                samples = samples.clip(1e-300)
            samples[~has_spread(samples, self.resolution)] = self.sample
            refitted = fit_many(samples, self.family, self.method, resolution=self.resolution)
            simulated.append(np.array(goodness.distances(samples, refitted, self.resolution)))
        p_values = (1 + (np.hstack(simulated) >= observed).sum(axis=1)) / (1 + SIMULATIONS)
        first, second = (Goodness(float(s), float(p)) for s, p in zip(observed[:, 0], p_values, strict=True))
        return first, second


def fit(
    sample: ArrayLike, family: str, method: str = "mle", *, resolution: float | None = None, step: float | None = None
) -> Fit:
    """Fit one of `FAMILIES` by "mle" or "moments", or a Gumbel by "gringorten". Positive families start at zero.

    The likelihood takes values under `resolution` as known only to be below it. If zeros would break the
    likelihood and no resolution is given, the least value above zero is taken as the resolution.
    Give the `step` of coarsely rounded values, or the tests will hold their ties against every family.
    """
    values = np.array(sample, dtype=float).ravel()
    _check_method(family, method, resolution)
    traits = FAMILIES[family]
    if not np.isfinite(values).all():
        raise InputError(f"The sample holds {count((~np.isfinite(values)).sum(), 'missing or infinite value')}.")
    if len(values) <= traits.parameters:
        raise InputError(f"A {traits.label} fit needs at least {traits.parameters + 1} values, not {len(values)}.")
    if traits.positive and (values.min() < 0 or (values.min() == 0 and not traits.allows_resolution)):
        raise InputError(f"A {traits.label} distribution cannot hold {values.min():g}. Choose another family.")
    if resolution is None and traits.positive and family != "exponential" and values.min() == 0 < values.max():
        resolution = float(values[values > 0].min())
    if not has_spread(values[None], resolution)[0]:
        raise InputError(f"A {traits.label} fit needs values that differ, but these are all alike.")
    many = fit_many(values[None], family, method, resolution=resolution)
    parameters = {name: float(np.ravel(value)[0]) for name, value in many.parameters.items()}
    return Fit(Distribution(family, parameters), values, method, resolution, step)


def fit_many(samples: Array, family: str, method: str = "mle", *, resolution: float | None = None) -> Distribution:
    """Fit every row, each of which must pass `has_spread`. The result has one value of each parameter per row.

    So `.isf(0.02)` has the shape (rows,), and `.sf(x[:, None])` has the shape (len(x), rows).
    """
    _check_method(family, method, resolution)
    if method == "gringorten":
        return estimators.by_gringorten(samples)
    if method == "moments":
        return estimators.by_moments(family, samples)
    return estimators.by_likelihood(family, samples, resolution)


def has_spread(samples: Array, resolution: float | None = None) -> Mask:
    """Which rows hold values that can be told apart."""
    seen = samples if resolution is None else samples.clip(resolution)
    return np.asarray(np.ptp(seen, axis=1) > 1e-12 * np.abs(seen).max(axis=1))


def _check_method(family: str, method: str, resolution: float | None) -> None:
    if family not in FAMILIES:
        raise InputError(f"There is no family '{family}' to fit. Choose one of: {', '.join(FAMILIES)}.")
    traits = FAMILIES[family]
    if method not in traits.methods:
        raise InputError(f"A {traits.label} cannot be fitted by '{method}'. Choose: {', '.join(traits.methods)}.")
    if resolution is not None and not (traits.allows_resolution and resolution > 0):
        raise InputError(f"A {traits.label} fit cannot take a resolution of {resolution:g}. Leave it out.")
