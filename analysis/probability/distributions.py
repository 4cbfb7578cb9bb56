"""Distributions are specified here by their mean and standard deviation, as engineers state them."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array, Values
from analysis.errors import InputError

_FAR_TAIL = 30.0  # Not much further, the normal probability underflows.
_SCIPY_NAMES = {
    "normal": "norm",
    "lognormal": "lognorm",
    "gumbel": "gumbel_r",
    "weibull": "weibull_min",
    "gamma": "gamma",
    "exponential": "expon",
    "uniform": "uniform",
    "gev": "genextreme",
    "frechet": "invweibull",
}

# The common cases have closed forms, for a location of 0 and a scale of 1. They avoid scipy.stats, which is slow to
# import and whose argument checks take longer than the arithmetic. scipy imports it when it is first used.
_ClosedForms = Mapping[str, Callable[[Array, Mapping[str, Values]], Array]]
_DEVIATIONS: Mapping[str, Callable[[Mapping[str, Values]], Values]] = {
    "normal": lambda _: 1.0,
    "lognormal": lambda parameters: np.sqrt(np.exp(parameters["s"] ** 2) * np.expm1(parameters["s"] ** 2)),
}
_CUMULATIVES: _ClosedForms = {
    "normal": lambda x, _: special.ndtr(x),
    "lognormal": lambda x, parameters: special.ndtr(np.log(np.maximum(x, 0)) / parameters["s"]),
    "gumbel": lambda x, _: np.exp(-np.exp(-x)),
}
_INVERSE_SURVIVALS: _ClosedForms = {
    "normal": lambda p, _: -special.ndtri(p),
    "lognormal": lambda p, parameters: np.exp(-parameters["s"] * special.ndtri(p)),
    "gumbel": lambda p, _: -np.log(-np.log1p(-p)),
    "weibull": lambda p, parameters: (-np.log(p)) ** (1 / parameters["c"]),
    "exponential": lambda p, _: -np.log(p),
}
_SURVIVALS: _ClosedForms = {
    "normal": lambda x, _: special.ndtr(-x),
    "lognormal": lambda x, parameters: special.ndtr(-np.log(np.maximum(x, 0)) / parameters["s"]),
    "weibull": lambda x, parameters: np.exp(-(np.maximum(x, 0) ** parameters["c"])),
    "gamma": lambda x, parameters: np.asarray(special.gammaincc(parameters["a"], np.maximum(x, 0)), dtype=float),
    "exponential": lambda x, _: np.exp(-np.maximum(x, 0)),
}


@dataclass(frozen=True, eq=False)
class Distribution:
    """A distribution is a family with its parameters, which are named and signed as in scipy.stats.

    Array parameters hold many distributions at once. Unlike a frozen scipy distribution, it is cheap to create.
    """

    family: str
    parameters: Mapping[str, Values]

    def _call(self, method: str, *arguments: ArrayLike, **options: Any) -> Array:
        """Call the named method of the scipy family with this distribution's parameters."""
        family = getattr(scipy.stats, _SCIPY_NAMES[self.family])
        values: Array = getattr(family, method)(*arguments, **self.parameters, **options)
        return values

    def _has_closed_form(self, families: Container[str]) -> bool:
        """Return whether this is a valid member of these families. Invalid parameters are left to scipy."""
        parameters = self.parameters
        return self.family in families and all(np.all(parameters[name] > 0) for name in parameters if name != "loc")

    def _probability(self, forms: _ClosedForms, x: ArrayLike) -> Array:
        """Return the probability that this family's closed form gives at `x`."""
        parameters = self.parameters
        reduced = (np.asarray(x, dtype=float) - parameters.get("loc", 0.0)) / parameters.get("scale", 1.0)
        with np.errstate(divide="ignore", over="ignore"):
            return forms[self.family](reduced, parameters)

    def cdf(self, x: ArrayLike) -> Array:
        """Return the probability of a value at or below `x`."""
        if self._has_closed_form(_CUMULATIVES):
            return self._probability(_CUMULATIVES, x)
        return self._call("cdf", x)

    def sf(self, x: ArrayLike) -> Array:
        """Return the probability of a value above `x`, which is the survival function."""
        if self._has_closed_form(_SURVIVALS):
            return self._probability(_SURVIVALS, x)
        return self._call("sf", x)

    def pdf(self, x: ArrayLike) -> Array:
        """Return the probability density at `x`."""
        return self._call("pdf", x)

    def logpdf(self, x: ArrayLike) -> Array:
        """Return the natural logarithm of the probability density at `x`."""
        return self._call("logpdf", x)

    def ppf(self, probability: ArrayLike) -> Array:
        """Return the value that is not exceeded with this probability. This is the inverse of `cdf`."""
        return self._call("ppf", probability)

    def isf(self, probability: ArrayLike) -> Array:
        """Return the value that is exceeded with this probability. This is the inverse of `sf`."""
        probability = np.asarray(probability, dtype=float)
        if self._has_closed_form(_INVERSE_SURVIVALS) and np.all((probability > 0) & (probability < 1)):
            reduced = _INVERSE_SURVIVALS[self.family](probability, self.parameters)
            return self.parameters.get("loc", 0.0) + self.parameters.get("scale", 1.0) * reduced
        return self._call("isf", probability)

    def mean(self) -> Array:
        """Return the mean."""
        return self._call("mean")

    def std(self) -> Array:
        """Return the standard deviation."""
        if self._has_closed_form(_DEVIATIONS):
            _, scale = np.broadcast_arrays(self.parameters.get("loc", 0.0), self.parameters.get("scale", 1.0))
            return scale * _DEVIATIONS[self.family](self.parameters)
        return self._call("std")

    def from_normal(self, z: Array) -> Array:
        """Return the values with the same cumulative probability as the standard normal scores `z`.

        The result is accurate in both tails.
        """
        parameters = self.parameters
        location = parameters.get("loc", 0.0)
        scale = parameters.get("scale", 1.0)
        match self.family:
            case "normal":
                reduced = z
            case "lognormal":
                reduced = np.exp(parameters["s"] * z)
            case "gumbel":
                reduced = -np.log(-special.log_ndtr(np.minimum(z, _FAR_TAIL)))
                if (z > _FAR_TAIL).any():
                    reduced = np.where(z > _FAR_TAIL, -special.log_ndtr(-z), reduced)
            case "weibull" | "exponential":
                reduced = (-special.log_ndtr(-z)) ** (1 / parameters.get("c", 1.0))
            case _:
                return np.where(z < 0, self.ppf(special.ndtr(z)), self.isf(special.ndtr(-z)))
        return location + scale * reduced

    def sample(self, size: int | tuple[int, ...], *, rng: np.random.Generator) -> Array:
        """Draw an array of random values with the shape `size`."""
        if self._has_closed_form({"gumbel"}):
            # scipy also inverts uniform numbers, so the same seed gives the same values.
            reduced = -np.log(-np.log(rng.uniform(size=size)))
            return self.parameters.get("loc", 0.0) + self.parameters.get("scale", 1.0) * reduced
        return self._call("rvs", size=size, random_state=rng)


def _lognormal(mean: Array, sd: Array) -> dict[str, Values]:
    """Return scipy's parameters of the lognormal distribution with this mean and standard deviation."""
    variance_of_log = np.log1p((sd / mean) ** 2)
    return {"s": np.sqrt(variance_of_log), "scale": mean * np.exp(-variance_of_log / 2)}


def _gumbel(mean: Array, sd: Array) -> dict[str, Values]:
    """Return scipy's parameters of the Gumbel distribution with this mean and standard deviation."""
    scale = sd * np.sqrt(6) / np.pi
    return {"loc": mean - np.euler_gamma * scale, "scale": scale}


def _weibull(mean: Array, sd: Array) -> dict[str, Values]:
    """Return scipy's parameters of the Weibull distribution with this mean and standard deviation."""
    # Newton's method for the inverse of the shape, which is close to the coefficient of variation.
    inverse_shape = np.minimum(sd / mean, 3)
    wanted = np.log1p((sd / mean) ** 2)
    for _ in range(10):
        excess = special.gammaln(1 + 2 * inverse_shape) - 2 * special.gammaln(1 + inverse_shape) - wanted
        inverse_shape = inverse_shape - excess / (
            2 * (special.digamma(1 + 2 * inverse_shape) - special.digamma(1 + inverse_shape))
        )
    return {"c": 1 / inverse_shape, "scale": mean / special.gamma(1 + inverse_shape)}


_FROM_MOMENTS: dict[str, Callable[[Array, Array], dict[str, Values]]] = {
    "normal": lambda mean, sd: {"loc": mean, "scale": sd},
    "lognormal": _lognormal,
    "gumbel": _gumbel,
    "weibull": _weibull,
    "gamma": lambda mean, sd: {"a": (mean / sd) ** 2, "scale": sd**2 / mean},
    "exponential": lambda mean, sd: {"loc": mean - sd, "scale": sd},
    "uniform": lambda mean, sd: {"loc": mean - np.sqrt(3) * sd, "scale": np.sqrt(12) * sd},
}


def distribution(family: str, *, mean: ArrayLike, sd: ArrayLike | None = None) -> Distribution:
    """Return the distribution of a family that has the given mean and standard deviation.

    Parameters
    ----------
    family
        One of "normal", "lognormal", "gumbel" (of maxima), "weibull", "gamma", "exponential" and "uniform".
    mean
        The mean of the variable itself, in any unit. An array gives many distributions at once.
    sd
        The standard deviation, in the same unit. Only an exponential may omit it, and then starts at zero.
        With `sd`, an exponential starts at `mean - sd`.

    Returns
    -------
    Distribution
        An object with the methods `cdf`, `sf`, `ppf` and `logpdf`, among others.

    Raises
    ------
    InputError
        If the family is unknown, or cannot have this mean and standard deviation.

    Examples
    --------
    >>> load = distribution("normal", mean=10, sd=2)
    >>> round(float(load.sf(14)), 4)
    0.0228
    """
    if family not in _FROM_MOMENTS:
        raise InputError(f"There is no distribution '{family}'. Choose one of: {', '.join(_FROM_MOMENTS)}.")
    if sd is None and family != "exponential":
        raise InputError(f"A {family} distribution needs a standard deviation. Give it as `sd`.")
    means = np.asarray(mean, dtype=float)
    deviations = np.asarray(mean if sd is None else sd, dtype=float)
    if not np.all(np.isfinite(means) & np.isfinite(deviations) & (deviations > 0)):
        raise InputError(f"A {family} distribution needs a finite mean and a standard deviation above zero.")
    if family in ("lognormal", "weibull", "gamma") and np.any(means <= 0):
        raise InputError(f"A {family} distribution needs a mean above zero, not {means.min():g}.")
    return Distribution(family, _FROM_MOMENTS[family](means, deviations))
