"""Distributions stated by mean and standard deviation, as engineers state them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from analysis.arrays import Array, Values
from analysis.errors import InputError

_FAR_TAIL = 30.0  # Not much further, the normal probability underflows.
_SCIPY_FAMILIES: dict[str, Any] = {
    "normal": stats.norm,
    "lognormal": stats.lognorm,
    "gumbel": stats.gumbel_r,
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "exponential": stats.expon,
    "uniform": stats.uniform,
    "gev": stats.genextreme,
    "frechet": stats.invweibull,
}
_SURVIVALS: dict[str, Callable[[Array, Mapping[str, Values]], Array]] = {
    "normal": lambda x, _: special.ndtr(-x),
    "lognormal": lambda x, given: special.ndtr(-np.log(np.maximum(x, 0)) / given["s"]),
    "weibull": lambda x, given: np.exp(-(np.maximum(x, 0) ** given["c"])),
    "gamma": lambda x, given: np.asarray(special.gammaincc(given["a"], np.maximum(x, 0)), dtype=float),
    "exponential": lambda x, _: np.exp(-np.maximum(x, 0)),
}


@dataclass(frozen=True, eq=False)
class Distribution:
    """A family with its parameters, named and signed as in scipy.stats. Array parameters hold many at once.

    Unlike a frozen scipy distribution, it costs nothing to make.
    """

    family: str
    parameters: Mapping[str, Values]

    def _call(self, method: str, *arguments: ArrayLike, **options: Any) -> Array:
        values: Array = getattr(_SCIPY_FAMILIES[self.family], method)(*arguments, **self.parameters, **options)
        return values

    def cdf(self, x: ArrayLike) -> Array:
        return self._call("cdf", x)

    def sf(self, x: ArrayLike) -> Array:
        """In closed form where that is plain: scipy's checks take longer than the arithmetic."""
        given = self.parameters
        if self.family not in _SURVIVALS or not all(np.all(given[name] > 0) for name in given if name != "loc"):
            return self._call("sf", x)
        reduced = (np.asarray(x, dtype=float) - given.get("loc", 0.0)) / given.get("scale", 1.0)
        with np.errstate(divide="ignore"):
            return _SURVIVALS[self.family](reduced, given)

    def pdf(self, x: ArrayLike) -> Array:
        return self._call("pdf", x)

    def logpdf(self, x: ArrayLike) -> Array:
        return self._call("logpdf", x)

    def ppf(self, probability: ArrayLike) -> Array:
        return self._call("ppf", probability)

    def isf(self, probability: ArrayLike) -> Array:
        return self._call("isf", probability)

    def mean(self) -> Array:
        return self._call("mean")

    def std(self) -> Array:
        return self._call("std")

    def from_normal(self, z: Array) -> Array:
        """The values that are as likely to be exceeded as these standard normal ones, accurately in both tails."""
        given = self.parameters
        location, scale = given.get("loc", 0.0), given.get("scale", 1.0)
        match self.family:
            case "normal":
                reduced = z
            case "lognormal":
                reduced = np.exp(given["s"] * z)
            case "gumbel":
                reduced = -np.log(-special.log_ndtr(np.minimum(z, _FAR_TAIL)))
                if (z > _FAR_TAIL).any():
                    reduced = np.where(z > _FAR_TAIL, -special.log_ndtr(-z), reduced)
            case "weibull" | "exponential":
                reduced = (-special.log_ndtr(-z)) ** (1 / given.get("c", 1.0))
            case _:
                return np.where(z < 0, self.ppf(special.ndtr(z)), self.isf(special.ndtr(-z)))
        return location + scale * reduced

    def sample(self, size: int | tuple[int, ...], *, rng: np.random.Generator) -> Array:
        return self._call("rvs", size=size, random_state=rng)


def _lognormal(mean: Array, sd: Array) -> dict[str, Values]:
    variance_of_log = np.log1p((sd / mean) ** 2)
    return {"s": np.sqrt(variance_of_log), "scale": mean * np.exp(-variance_of_log / 2)}


def _gumbel(mean: Array, sd: Array) -> dict[str, Values]:
    scale = sd * np.sqrt(6) / np.pi
    return {"loc": mean - np.euler_gamma * scale, "scale": scale}


def _weibull(mean: Array, sd: Array) -> dict[str, Values]:
    # Newton's method for the inverse of the shape, which is close to the variation.
    inverse, wanted = np.minimum(sd / mean, 3), np.log1p((sd / mean) ** 2)
    for _ in range(10):
        excess = special.gammaln(1 + 2 * inverse) - 2 * special.gammaln(1 + inverse) - wanted
        inverse = inverse - excess / (2 * (special.digamma(1 + 2 * inverse) - special.digamma(1 + inverse)))
    return {"c": 1 / inverse, "scale": mean / special.gamma(1 + inverse)}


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
    """The distribution with this mean and standard deviation. An exponential with no `sd` starts at zero."""
    if family not in _FROM_MOMENTS:
        raise InputError(f"There is no distribution '{family}'. Choose one of: {', '.join(_FROM_MOMENTS)}.")
    if sd is None and family != "exponential":
        raise InputError(f"A {family} distribution needs a standard deviation.")
    means, deviations = np.asarray(mean, dtype=float), np.asarray(mean if sd is None else sd, dtype=float)
    if not np.all(np.isfinite(means) & np.isfinite(deviations) & (deviations > 0)):
        raise InputError(f"A {family} distribution needs a finite mean and a standard deviation above zero.")
    if family in ("lognormal", "weibull", "gamma") and np.any(means <= 0):
        raise InputError(f"A {family} distribution needs a mean above zero, not {means.min():g}.")
    return Distribution(family, _FROM_MOMENTS[family](means, deviations))
