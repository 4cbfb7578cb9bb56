"""These estimators fit many samples at once. Each row of an array is one sample.

Where `censored` is True, a value is known only to lie below `limit`. Parameters are named as in scipy.stats.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices, Mask, Values
from analysis.probability.distributions import Distribution, distribution
from analysis.probability.likelihood import maximise

Parameters = dict[str, Values]
# The GEV likelihood is unbounded below a shape of -1, and the mean is infinite above 1.
GEV_SHAPE_LIMIT = 1.0


def by_likelihood(family: str, samples: Array, resolution: float | None = None) -> Distribution:
    """Fit each row by maximum likelihood. Values below `resolution` are treated as left-censored."""
    if resolution is None:
        return Distribution(family, _LIKELIHOOD[family](samples, np.zeros(samples.shape, bool), np.nan))
    censored = samples < resolution
    # Half the resolution stands in for them only to start the search.
    return Distribution(family, _LIKELIHOOD[family](np.where(censored, resolution / 2, samples), censored, resolution))


def by_moments(family: str, samples: Array) -> Distribution:
    """Fit each row by matching its mean and its standard deviation, taken with n - 1 in the denominator."""
    mean = samples.mean(axis=1)
    sd = samples.std(axis=1, ddof=1)
    return distribution(family, mean=mean, sd=None if family == "exponential" else sd)


def by_gringorten(samples: Array) -> Distribution:
    """Fit a Gumbel distribution to each row by least squares, at Gringorten's (1963) plotting positions."""
    reduced = -np.log(-np.log(plotting_positions(samples.shape[1])))
    centred = reduced - reduced.mean()
    scale = np.sort(samples, axis=1) @ centred / (centred @ centred)
    return Distribution("gumbel", {"loc": samples.mean(axis=1) - scale * reduced.mean(), "scale": scale})


def plotting_positions(size: int) -> Array:
    """Return Gringorten's probability of not exceeding each value of a sorted sample of this size."""
    return (np.arange(1, size + 1, dtype=np.float64) - 0.44) / (size + 0.12)


def _standardised(samples: Array) -> tuple[Array, Array, Array]:
    """Return the rows scaled to mean 0 and standard deviation 1, with their means and standard deviations."""
    mean = samples.mean(axis=1)
    sd = samples.std(axis=1)
    return (samples - mean[:, None]) / sd[:, None], mean, sd


def _normal(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood normal parameters. Censored values lie below `limit`."""
    z, mean, sd = _standardised(samples)
    if not censored.any():
        return {"loc": mean, "scale": sd}
    censored_share = censored.mean(axis=1)
    edge = (limit - mean) / sd
    mean_z, mean_z_squared = (np.where(censored, 0, z**power).mean(axis=1) for power in (1, 2))

    def objective(point: Array, rows: Indices) -> Array:
        centre, log_spread = point
        uncensored_share = 1 - censored_share[rows]
        spread = np.exp(log_spread)
        squares = mean_z_squared[rows] - 2 * centre * mean_z[rows] + uncensored_share * centre**2
        below = special.log_ndtr((edge[rows] - centre) / spread)
        return np.asarray(censored_share[rows] * below - uncensored_share * log_spread - squares / (2 * spread**2))

    centre, log_spread = maximise(objective, np.zeros((2, len(z))))
    return {"loc": mean + sd * centre, "scale": sd * np.exp(log_spread)}


def _lognormal(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood lognormal parameters, by fitting a normal to the logarithms."""
    logs = _normal(np.log(samples), censored, np.log(limit))
    return {"s": logs["scale"], "scale": np.exp(logs["loc"])}


def _gumbel(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood Gumbel parameters.

    Here the censored values lie above `limit`, as they do for minus the logarithm of a Weibull variable.
    """
    z, mean, sd = _standardised(samples)
    rate = np.full(len(z), np.pi / np.sqrt(6))
    squares = z**2
    lowest = z.min(axis=1, keepdims=True)
    for _ in range(100):
        weights = np.exp(rate[:, None] * (lowest - z))
        total = weights.sum(axis=1)
        first, second = (np.einsum("ij,ij->i", weights, power) / total for power in (z, squares))
        step = (1 / rate + first) / (1 / rate**2 + second - first**2)
        if np.abs(step / rate).max() < 1e-9:
            break
        rate = np.maximum(rate + step, rate / 2)
    offset = rate * lowest[:, 0] - np.log(total / z.shape[1])
    if censored.any():
        rate, offset = _censored_gumbel(z, censored, (limit - mean) / sd, np.array([np.log(rate), offset]))
    return {"loc": mean + sd * offset / rate, "scale": sd / rate}


def _censored_gumbel(z: Array, censored: Mask, edge: Array, start: Array) -> tuple[Array, Array]:
    """Fit a Gumbel distribution to standardised rows whose censored values lie above `edge`.

    Return the rate (1 / scale) and the offset (location / scale). `start` holds the first log rate and offset to try.
    """
    share = censored.mean(axis=1)
    first = np.where(censored, 0, z).mean(axis=1)
    uncensored = np.where(censored, np.inf, z)

    def objective(point: Array, rows: Indices) -> Array:
        log_rate, offset = point
        rate = np.exp(log_rate)
        density = (1 - share[rows]) * (log_rate + offset) - rate * first[rows]
        density -= np.exp(offset) * np.exp(-rate[:, None] * uncensored[rows]).mean(axis=1)
        return np.asarray(density + special.xlogy(share[rows], -np.expm1(-np.exp(offset - rate * edge[rows]))))

    log_rate, offset = maximise(objective, start)
    return np.exp(log_rate), offset


def _weibull(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood Weibull parameters, by fitting a Gumbel to minus the logarithms."""
    logs = _gumbel(-np.log(samples), censored, -np.log(limit))
    return {"c": 1 / logs["scale"], "scale": np.exp(-logs["loc"])}


def _frechet(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood Fréchet parameters, by fitting a Gumbel to the logarithms."""
    logs = _gumbel(np.log(samples), censored, limit)
    return {"c": 1 / logs["scale"], "scale": np.exp(logs["loc"])}


def _gamma(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood gamma parameters. Censored values lie below `limit`."""
    mean = samples.mean(axis=1)
    ratios = samples / mean[:, None]
    logs = np.log(ratios)
    gap = (ratios - 1 - logs).mean(axis=1)
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):  # Minka's (2002) start and iteration. The start is exact to rounding for a large shape.
        small = shape.clip(max=1e4)
        change = (np.log(small) - special.digamma(small) - gap) / (small - small**2 * special.polygamma(1, small))
        shape = np.where(shape > 1e4, shape, 1 / (1 / small + change))
    if not censored.any():
        return {"a": shape, "scale": mean / shape}
    share = censored.mean(axis=1)
    first, log_first = (np.where(censored, 0, values).mean(axis=1) for values in (ratios, logs))

    def objective(point: Array, rows: Indices) -> Array:
        a = np.exp(point[0])
        rate = np.exp(point[0] - point[1])
        density = (1 - share[rows]) * (a * np.log(rate) - special.gammaln(a)) + a * log_first[rows] - rate * first[rows]
        return np.asarray(density + special.xlogy(share[rows], special.gammainc(a, rate * limit / mean[rows])))

    shape, relative_mean = np.exp(maximise(objective, np.array([np.log(shape), np.zeros_like(shape)])))
    return {"a": shape, "scale": mean * relative_mean / shape}


def _exponential(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood exponential scale. Censored values lie below `limit`."""
    scale = samples.mean(axis=1)
    if censored.any():
        share = censored.mean(axis=1)
        uncensored = np.where(censored, 0, samples).mean(axis=1)
        for _ in range(30):  # Each censored value takes its expected value under the fit so far.
            scale = uncensored + share * scale * (1 - 1 / special.exprel(limit / scale))
    return {"scale": scale}


def _gev(samples: Array, censored: Mask, limit: float) -> Parameters:
    """Return each row's maximum-likelihood parameters of the generalised extreme value (GEV) distribution.

    The search starts from the Gumbel fit, so the result is never worse than that fit and stays near it.
    """
    gumbel = _gumbel(samples, censored, limit)
    z = ((samples.T - gumbel["loc"]) / gumbel["scale"]).T

    def objective(point: Array, rows: Indices) -> Array:
        shift = point[0, :, None]
        log_scale = point[1, :, None]
        shape = GEV_SHAPE_LIMIT * np.tanh(point[2, :, None])
        reduced = (z[rows] - shift) * np.exp(-log_scale)
        reduced = np.where(shape == 0, reduced, np.log1p(shape * reduced) / shape)
        return np.asarray((-log_scale - (1 + shape) * reduced - np.exp(-reduced)).mean(axis=1))

    shift, log_scale, shape = maximise(objective, np.zeros((3, len(z))))
    return {
        "c": -GEV_SHAPE_LIMIT * np.tanh(shape),
        "loc": gumbel["loc"] + gumbel["scale"] * shift,
        "scale": gumbel["scale"] * np.exp(log_scale),
    }


_LIKELIHOOD: dict[str, Callable[[Array, Mask, float], Parameters]] = {
    "normal": _normal,
    "lognormal": _lognormal,
    "weibull": _weibull,
    "gamma": _gamma,
    "exponential": _exponential,
    "gumbel": _gumbel,
    "frechet": _frechet,
    "gev": _gev,
}
