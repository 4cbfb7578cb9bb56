"""Parameter estimates for many samples at once: each row of an array is one sample."""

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
    """Values under `resolution` count only as being somewhere below it."""
    if resolution is None:
        return Distribution(family, _LIKELIHOOD[family](samples, np.zeros(samples.shape, bool), np.nan))
    hidden = samples < resolution
    # Half the resolution stands in for them only to start the search.
    return Distribution(family, _LIKELIHOOD[family](np.where(hidden, resolution / 2, samples), hidden, resolution))


def by_moments(family: str, samples: Array) -> Distribution:
    """Matches the sample's mean and its standard deviation, taken with n - 1 in the denominator."""
    mean, sd = samples.mean(axis=1), samples.std(axis=1, ddof=1)
    return distribution(family, mean=mean, sd=None if family == "exponential" else sd)


def by_gringorten(samples: Array) -> Distribution:
    """The least-squares line on Gumbel paper, through Gringorten's (1963) plotting positions."""
    reduced = -np.log(-np.log(plotting_positions(samples.shape[1])))
    centred = reduced - reduced.mean()
    scale = np.sort(samples, axis=1) @ centred / (centred @ centred)
    return Distribution("gumbel", {"loc": samples.mean(axis=1) - scale * reduced.mean(), "scale": scale})


def plotting_positions(size: int) -> Array:
    """Gringorten's probability of not exceeding each value of a sorted sample."""
    return (np.arange(1, size + 1, dtype=np.float64) - 0.44) / (size + 0.12)


def _standardised(samples: Array) -> tuple[Array, Array, Array]:
    mean, sd = samples.mean(axis=1), samples.std(axis=1)
    return (samples - mean[:, None]) / sd[:, None], mean, sd


def _normal(samples: Array, hidden: Mask, limit: float) -> Parameters:
    z, mean, sd = _standardised(samples)
    if not hidden.any():
        return {"loc": mean, "scale": sd}
    share, edge = hidden.mean(axis=1), (limit - mean) / sd
    first, second = (np.where(hidden, 0, z**power).mean(axis=1) for power in (1, 2))

    def objective(point: Array, rows: Indices) -> Array:
        centre, log_spread = point
        seen, spread = 1 - share[rows], np.exp(log_spread)
        squares = second[rows] - 2 * centre * first[rows] + seen * centre**2
        below = special.log_ndtr((edge[rows] - centre) / spread)
        return np.asarray(share[rows] * below - seen * log_spread - squares / (2 * spread**2))

    centre, log_spread = maximise(objective, np.zeros((2, len(z))))
    return {"loc": mean + sd * centre, "scale": sd * np.exp(log_spread)}


def _lognormal(samples: Array, hidden: Mask, limit: float) -> Parameters:
    logs = _normal(np.log(samples), hidden, np.log(limit))
    return {"s": logs["scale"], "scale": np.exp(logs["loc"])}


def _gumbel(samples: Array, hidden: Mask, limit: float) -> Parameters:
    """Here the hidden values lie above the limit, as they do for minus the logarithm of a Weibull variable."""
    z, mean, sd = _standardised(samples)
    rate, squares = np.full(len(z), np.pi / np.sqrt(6)), z**2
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
    if hidden.any():
        rate, offset = _censored_gumbel(z, hidden, (limit - mean) / sd, np.array([np.log(rate), offset]))
    return {"loc": mean + sd * offset / rate, "scale": sd / rate}


def _censored_gumbel(z: Array, hidden: Mask, edge: Array, start: Array) -> tuple[Array, Array]:
    share, first = hidden.mean(axis=1), np.where(hidden, 0, z).mean(axis=1)
    seen = np.where(hidden, np.inf, z)

    def objective(point: Array, rows: Indices) -> Array:
        log_rate, offset = point
        rate = np.exp(log_rate)
        density = (1 - share[rows]) * (log_rate + offset) - rate * first[rows]
        density -= np.exp(offset) * np.exp(-rate[:, None] * seen[rows]).mean(axis=1)
        return np.asarray(density + special.xlogy(share[rows], -np.expm1(-np.exp(offset - rate * edge[rows]))))

    log_rate, offset = maximise(objective, start)
    return np.exp(log_rate), offset


def _weibull(samples: Array, hidden: Mask, limit: float) -> Parameters:
    logs = _gumbel(-np.log(samples), hidden, -np.log(limit))
    return {"c": 1 / logs["scale"], "scale": np.exp(-logs["loc"])}


def _frechet(samples: Array, hidden: Mask, limit: float) -> Parameters:
    logs = _gumbel(np.log(samples), hidden, limit)
    return {"c": 1 / logs["scale"], "scale": np.exp(logs["loc"])}


def _gamma(samples: Array, hidden: Mask, limit: float) -> Parameters:
    mean = samples.mean(axis=1)
    ratios = samples / mean[:, None]
    logs = np.log(ratios)
    gap = (ratios - 1 - logs).mean(axis=1)
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):  # Minka's (2002) start and iteration. The start is exact to rounding for a large shape.
        small = shape.clip(max=1e4)
        change = (np.log(small) - special.digamma(small) - gap) / (small - small**2 * special.polygamma(1, small))
        shape = np.where(shape > 1e4, shape, 1 / (1 / small + change))
    if not hidden.any():
        return {"a": shape, "scale": mean / shape}
    share = hidden.mean(axis=1)
    first, log_first = (np.where(hidden, 0, values).mean(axis=1) for values in (ratios, logs))

    def objective(point: Array, rows: Indices) -> Array:
        a, rate = np.exp(point[0]), np.exp(point[0] - point[1])
        density = (1 - share[rows]) * (a * np.log(rate) - special.gammaln(a)) + a * log_first[rows] - rate * first[rows]
        return np.asarray(density + special.xlogy(share[rows], special.gammainc(a, rate * limit / mean[rows])))

    shape, relative_mean = np.exp(maximise(objective, np.array([np.log(shape), np.zeros_like(shape)])))
    return {"a": shape, "scale": mean * relative_mean / shape}


def _exponential(samples: Array, hidden: Mask, limit: float) -> Parameters:
    scale = samples.mean(axis=1)
    if hidden.any():
        share, seen = hidden.mean(axis=1), np.where(hidden, 0, samples).mean(axis=1)
        for _ in range(30):  # Each hidden value takes its expected value under the fit so far.
            scale = seen + share * scale * (1 - 1 / special.exprel(limit / scale))
    return {"scale": scale}


def _gev(samples: Array, hidden: Mask, limit: float) -> Parameters:
    """Climbs from the Gumbel fit, so it is never worse and does not run off to a far optimum."""
    gumbel = _gumbel(samples, hidden, limit)
    z = ((samples.T - gumbel["loc"]) / gumbel["scale"]).T

    def objective(point: Array, rows: Indices) -> Array:
        shift, log_scale, shape = point[0, :, None], point[1, :, None], GEV_SHAPE_LIMIT * np.tanh(point[2, :, None])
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
