"""This module fits a distribution to a sample, and tests how well it fits."""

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
    """A family has a number of parameters and the methods that can fit it.

    A `positive` family has no values below zero. `allows_resolution` says whether it can be fitted to censored values.
    """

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
    """A fit holds a distribution and the sample that it was fitted to.

    The goodness-of-fit tests are calculated on first use, and allow for the fitted parameters. Values below
    `resolution` were known only to be below it, and all values were rounded to multiples of `step`.
    """

    distribution: Distribution
    sample: Array
    method: str = "mle"
    resolution: float | None = None
    step: float | None = None

    @property
    def family(self) -> str:
        """Return the family's key, such as "gev"."""
        return self.distribution.family

    @property
    def label(self) -> str:
        """Return the family's name for display."""
        return FAMILIES[self.family].label

    @property
    def parameters(self) -> dict[str, float]:
        """Return the location, scale and shape, where the family has them.

        The shape of the generalised extreme value (GEV) distribution is positive when its tail is heavy.
        """
        names = {"loc": "location", "scale": "scale"}
        parameters = {names.get(name, "shape"): float(value) for name, value in self.distribution.parameters.items()}
        if self.family == "gev":
            parameters["shape"] = -parameters["shape"]
        return parameters

    @property
    def converged(self) -> bool:
        """Return False if a generalised extreme value fit has a shape at or near its limit.

        This can happen with a short record, and such a fit must not be used to extrapolate.
        """
        return self.family != "gev" or abs(self.parameters["shape"]) < 0.9 * estimators.GEV_SHAPE_LIMIT

    @cached_property
    def log_likelihood(self) -> float:
        """Return the log-likelihood of the sample, with values below the resolution treated as censored."""
        uncensored = self.sample if self.resolution is None else self.sample[self.sample >= self.resolution]
        total = float(self.distribution.logpdf(uncensored).sum())
        if self.resolution is not None and (censored_count := len(self.sample) - len(uncensored)):
            total += censored_count * float(np.log(self.distribution.cdf(self.resolution).clip(1e-300)))
        return total

    @property
    def aic(self) -> float:
        """Return the Akaike information criterion (AIC), which is lower for a better fit.

        It can be compared only between fits to the same sample at the same resolution.
        """
        return 2 * FAMILIES[self.family].parameters - 2 * self.log_likelihood

    @cached_property
    def chi_square(self) -> Goodness:
        """Return Pearson's chi-square test of the fit."""
        counts = goodness.binned_counts(self.sample, self.distribution, self.resolution, self.step)
        return goodness.chi_square(*counts, fitted=FAMILIES[self.family].parameters)

    @property
    def kolmogorov_smirnov(self) -> Goodness:
        """Return the Kolmogorov-Smirnov test of the fit, with a simulated p-value."""
        return self._simulated_tests[0]

    @property
    def anderson_darling(self) -> Goodness:
        """Return the Anderson-Darling test of the fit, with a simulated p-value."""
        return self._simulated_tests[1]

    def bootstrap(self, replicates: int = 1000, *, seed: int = 0, parametric: bool = False) -> Distribution:
        """Fit the family again to resamples of the sample or, if `parametric`, to samples drawn from the fit.

        The result has one value of each parameter per replicate, as in `fit_many`.
        """
        rng = np.random.default_rng(seed)
        size = (replicates, len(self.sample))
        samples = self.distribution.sample(size, rng=rng) if parametric else rng.choice(self.sample, size)
        # A resample of one repeated value has no fit; the sample itself takes its place.
        samples[~has_spread(samples, self.resolution)] = self.sample
        return fit_many(samples, self.family, self.method, resolution=self.resolution)

    @cached_property
    def _simulated_tests(self) -> tuple[Goodness, Goodness]:
        """Return the Kolmogorov-Smirnov and Anderson-Darling tests.

        The p-values come from samples that are drawn from the fit and fitted again, as the real sample was
        (Lilliefors).
        """
        rng = np.random.default_rng(0)
        size = len(self.sample)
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
        kolmogorov_smirnov, anderson_darling = (
            Goodness(float(statistic), float(p_value))
            for statistic, p_value in zip(observed[:, 0], p_values, strict=True)
        )
        return kolmogorov_smirnov, anderson_darling


def fit(
    sample: ArrayLike, family: str, method: str = "mle", *, resolution: float | None = None, step: float | None = None
) -> Fit:
    """Fit a distribution to a sample.

    Parameters
    ----------
    sample
        The observed values, which must be finite and must outnumber the family's parameters.
    family
        One of "normal", "lognormal", "weibull", "gamma", "exponential", "gumbel", "frechet" and "gev" (generalised
        extreme value). All but the normal, Gumbel and GEV start at zero.
    method
        "mle" is maximum likelihood. "moments" suits every family except "frechet" and "gev". "gringorten" is a
        least-squares fit on probability paper, for "gumbel" only.
    resolution
        The likelihood treats smaller values as known only to be below this one. If it is omitted and zeros would
        break the likelihood, the smallest value above zero is used. The three extreme value families take none.
    step
        The step to which the values were rounded. Give it for coarsely rounded values, or their ties will count
        against every family in the goodness-of-fit tests.

    Returns
    -------
    Fit
        The fitted `distribution`, with its `parameters`, `aic` and goodness-of-fit tests.

    Raises
    ------
    InputError
        If the family or method is unknown, or the sample cannot be fitted by them.

    Examples
    --------
    >>> fitted = fit([26.0, 28.0, 30.0], "normal", method="moments")
    >>> fitted.parameters
    {'location': 28.0, 'scale': 2.0}
    """
    values = np.array(sample, dtype=float).ravel()
    _check_method(family, method, resolution)
    traits = FAMILIES[family]
    if not np.isfinite(values).all():
        raise InputError(
            f"The sample holds {count((~np.isfinite(values)).sum(), 'missing or infinite value')}. Remove such values "
            "before fitting."
        )
    if len(values) <= traits.parameters:
        raise InputError(f"A {traits.label} fit needs at least {traits.parameters + 1} values, not {len(values)}.")
    if traits.positive and (values.min() < 0 or (values.min() == 0 and not traits.allows_resolution)):
        raise InputError(
            f"A {traits.label} distribution cannot hold {values.min():g}, which is the sample's lowest value. Correct "
            "that value, or choose another distribution."
        )
    if resolution is None and traits.positive and family != "exponential" and values.min() == 0 < values.max():
        resolution = float(values[values > 0].min())
    if not has_spread(values[None], resolution)[0]:
        raise InputError(f"A {traits.label} fit needs values that differ, but the sample's values are all alike.")
    many = fit_many(values[None], family, method, resolution=resolution)
    parameters = {name: float(np.ravel(value)[0]) for name, value in many.parameters.items()}
    return Fit(Distribution(family, parameters), values, method, resolution, step)


def fit_many(samples: Array, family: str, method: str = "mle", *, resolution: float | None = None) -> Distribution:
    """Fit each row of `samples`, and return a distribution with one value of each parameter per row.

    Every row must pass `has_spread`. On the result, `.isf(0.02)` has the shape (rows,), and `.sf(x[:, None])` has the
    shape (len(x), rows).
    """
    _check_method(family, method, resolution)
    if method == "gringorten":
        return estimators.by_gringorten(samples)
    if method == "moments":
        return estimators.by_moments(family, samples)
    return estimators.by_likelihood(family, samples, resolution)


def has_spread(samples: Array, resolution: float | None = None) -> Mask:
    """Return True for each row whose values are not all equal. Values below `resolution` count as equal."""
    seen = samples if resolution is None else samples.clip(resolution)
    return np.asarray(np.ptp(seen, axis=1) > 1e-12 * np.abs(seen).max(axis=1))


def _check_method(family: str, method: str, resolution: float | None) -> None:
    """Raise `InputError` unless the family exists and can be fitted by this method at this resolution."""
    if family not in FAMILIES:
        raise InputError(f"There is no family '{family}' to fit. Choose one of: {', '.join(FAMILIES)}.")
    traits = FAMILIES[family]
    if method not in traits.methods:
        raise InputError(
            f"A {traits.label} distribution cannot be fitted by '{method}'. Choose one of: {', '.join(traits.methods)}."
        )
    if resolution is not None and not (traits.allows_resolution and resolution > 0):
        raise InputError(
            f"A {traits.label} fit cannot take a resolution of {resolution:g}. Omit the `resolution` argument."
        )
