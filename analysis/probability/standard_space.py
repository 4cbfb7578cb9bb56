"""Nataf's transformation expresses a limit state as a function of independent standard normal variables."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize
from scipy.optimize import elementwise

from analysis.arrays import Array
from analysis.errors import InputError

LimitState = Callable[..., ArrayLike]
_STEP = 1e-5
_ENDS = -0.999999, 0.999999
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(32)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


class RandomVariable(Protocol):
    """A random variable is anything that can map standard normal scores to its own values."""

    def from_normal(self, z: Array) -> Array:
        """Return the values with the same cumulative probability as the standard normal scores `z`."""


@dataclass(frozen=True, eq=False)
class StandardSpace:
    """This class evaluates a limit state in standard normal space, for many problems of a common `shape`.

    A point `u` has the shape (variables, ..., *shape). `cholesky` is None if the variables are independent.
    """

    limit_state: LimitState
    variables: Mapping[str, RandomVariable]
    shape: tuple[int, ...]
    cholesky: Array | None

    @classmethod
    def of(
        cls, limit_state: LimitState, variables: Mapping[str, RandomVariable], correlation: ArrayLike | None
    ) -> Self:
        """Build the space. `correlation` is the Pearson matrix of the variables themselves, in their order."""
        if not variables:
            raise InputError("A limit state needs at least one random variable.")
        medians = {name: variable.from_normal(np.zeros(())) for name, variable in variables.items()}
        with np.errstate(all="ignore"):
            shape = np.broadcast_shapes(np.shape(limit_state(**medians)), *map(np.shape, medians.values()))
        return cls(
            limit_state, variables, shape, None if correlation is None else _cholesky(variables, correlation, shape)
        )

    def physical(self, u: Array) -> dict[str, Array]:
        """Return each variable's value, in its own unit, at the standard normal point `u`."""
        z = self._correlated(u)
        return {name: variable.from_normal(z[index]) for index, (name, variable) in enumerate(self.variables.items())}

    def value(self, u: Array) -> Array:
        """Return the limit state's value at the standard normal point `u`."""
        return self._evaluate(self.physical(u), u.shape[1:])

    def gradient(self, u: Array) -> Array:
        """Return the limit state's gradient with respect to `u`, by central differences.

        Each correlated normal is moved in turn, so that only its own variable has to be transformed again.
        """
        z = self._correlated(u)
        count = len(self.variables)
        offsets = np.array([0, _STEP, -_STEP]).reshape(3, *[1] * (u.ndim - 1))
        stacked = {}
        for index, (name, variable) in enumerate(self.variables.items()):
            which = np.zeros(2 * count, dtype=np.intp)
            which[[index, count + index]] = 1, 2
            stacked[name] = variable.from_normal(z[index] + offsets)[which]
        values = self._evaluate(stacked, (2 * count, *u.shape[1:]))
        along_z = (values[:count] - values[count:]) / (2 * _STEP)
        if self.cholesky is None:
            return along_z
        return np.asarray(np.einsum("...ji,j...->i...", self.cholesky, along_z))

    def _correlated(self, u: Array) -> Array:
        """Transform independent standard normal scores into correlated ones."""
        if self.cholesky is None:
            return u
        return np.asarray(np.einsum("...ij,j...->i...", self.cholesky, u))

    def _evaluate(self, values: Mapping[str, Array], shape: tuple[int, ...]) -> Array:
        """Call the limit state with these values of the variables, and broadcast its result to `shape`."""
        margins = np.asarray(self.limit_state(**values), dtype=float)
        return margins if margins.shape == shape else np.broadcast_to(margins, shape)


def _cholesky(variables: Mapping[str, RandomVariable], correlation: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Check a Pearson correlation matrix, and return the Cholesky factor of its equivalent in normal space."""
    pearson = np.asarray(correlation, dtype=float)
    names = list(variables)
    if (
        pearson.shape != (len(names),) * 2
        or not np.allclose(pearson, pearson.T)
        or not np.allclose(np.diag(pearson), 1)
    ):
        raise InputError(
            f"The correlation must be a symmetric {len(names)} × {len(names)} matrix with 1 on its diagonal."
        )
    normal = np.broadcast_to(np.eye(len(names)), (*shape, len(names), len(names))).copy()
    for i, j in combinations(range(len(names)), 2):
        if pearson[i, j]:
            equivalent = normal_correlation(variables[names[i]], variables[names[j]], pearson[i, j], shape)
            if np.isnan(equivalent).any():
                raise InputError(
                    f"The distributions of {names[i]} and {names[j]} cannot have a correlation of {pearson[i, j]:g}. "
                    "Use a correlation closer to zero."
                )
            normal[..., i, j] = normal[..., j, i] = equivalent
    try:
        return np.linalg.cholesky(normal).astype(float)
    except np.linalg.LinAlgError:
        raise InputError(
            "The correlations between the random variables contradict each other, because their matrix is not "
            "positive definite. Check the correlation matrix."
        ) from None


def normal_correlation(
    first: RandomVariable, second: RandomVariable, pearson: float, shape: tuple[int, ...] = ()
) -> Array:
    """Return the correlation of two underlying normals that gives the variables this Pearson correlation.

    The result is NaN if no correlation can do so. The method is that of Liu and Der Kiureghian (1986).
    """
    nodes = np.broadcast_to(_NODES.reshape(-1, *[1] * len(shape)), (len(_NODES), *shape))

    def mean(values: Array) -> Array:
        return np.asarray(np.tensordot(_WEIGHTS, values, 1))

    x, y = (values - mean(values) for values in (first.from_normal(nodes), second.from_normal(nodes)))
    deviations = np.sqrt(mean(x**2) * mean(y**2))

    def excess(trial: Array, problems: Array) -> Array:
        rho = np.zeros(shape)
        rho.flat[problems.astype(np.intp)] = trial
        y_given_x = mean(second.from_normal(np.sqrt(1 - rho**2) * nodes[:, None] + rho * nodes))
        return np.asarray(np.ravel(mean(x * y_given_x) / deviations - pearson)[problems.astype(np.intp)])

    problems = np.arange(np.prod(shape, dtype=int))
    if not shape:  # For one problem, the vectorised solver costs many times the work.
        with suppress(ValueError):
            return np.asarray(optimize.brentq(lambda rho: excess(rho, problems).item(), *_ENDS, xtol=1e-10))
    root = elementwise.find_root(excess, _ENDS, args=(problems,), tolerances={"xatol": 1e-10})
    return np.where(root.success, root.x, np.nan).reshape(shape)
