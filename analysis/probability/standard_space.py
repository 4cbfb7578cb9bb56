"""A limit state as a function of independent standard normal variables, by Nataf's transformation."""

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
    def from_normal(self, z: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class StandardSpace:
    """Many problems at once, of a common `shape`. A point has the shape (variables, ..., *shape)."""

    limit_state: LimitState
    variables: Mapping[str, RandomVariable]
    shape: tuple[int, ...]
    cholesky: Array | None

    @classmethod
    def of(
        cls, limit_state: LimitState, variables: Mapping[str, RandomVariable], correlation: ArrayLike | None
    ) -> Self:
        """`correlation` is Pearson's, between the variables themselves and in their order."""
        if not variables:
            raise InputError("A limit state needs at least one random variable.")
        medians = {name: variable.from_normal(np.zeros(())) for name, variable in variables.items()}
        with np.errstate(all="ignore"):
            shape = np.broadcast_shapes(np.shape(limit_state(**medians)), *map(np.shape, medians.values()))
        return cls(
            limit_state, variables, shape, None if correlation is None else _cholesky(variables, correlation, shape)
        )

    def physical(self, u: Array) -> dict[str, Array]:
        z = self._correlated(u)
        return {name: variable.from_normal(z[index]) for index, (name, variable) in enumerate(self.variables.items())}

    def value(self, u: Array) -> Array:
        return self._evaluate(self.physical(u), u.shape[1:])

    def gradient(self, u: Array) -> Array:
        """By central differences, moving each correlated normal in turn so that only its own variable is remade."""
        z, count = self._correlated(u), len(self.variables)
        offsets = np.array([0, _STEP, -_STEP]).reshape(3, *[1] * (u.ndim - 1))
        stacked = {}
        for index, (name, variable) in enumerate(self.variables.items()):
            which = np.zeros(2 * count, dtype=np.intp)
            which[[index, count + index]] = 1, 2
            stacked[name] = variable.from_normal(z[index] + offsets)[which]
        values = self._evaluate(stacked, (2 * count, *u.shape[1:]))
        along_z = (values[:count] - values[count:]) / (2 * _STEP)
        return along_z if self.cholesky is None else np.asarray(np.einsum("...ji,j...->i...", self.cholesky, along_z))

    def _correlated(self, u: Array) -> Array:
        return u if self.cholesky is None else np.asarray(np.einsum("...ij,j...->i...", self.cholesky, u))

    def _evaluate(self, values: Mapping[str, Array], shape: tuple[int, ...]) -> Array:
        found = np.asarray(self.limit_state(**values), dtype=float)
        return found if found.shape == shape else np.broadcast_to(found, shape)


def _cholesky(variables: Mapping[str, RandomVariable], correlation: ArrayLike, shape: tuple[int, ...]) -> Array:
    pearson, names = np.asarray(correlation, dtype=float), list(variables)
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
            found = normal_correlation(variables[names[i]], variables[names[j]], pearson[i, j], shape)
            if np.isnan(found).any():
                raise InputError(
                    f"The distributions of {names[i]} and {names[j]} cannot have a correlation of {pearson[i, j]:g}."
                )
            normal[..., i, j] = normal[..., j, i] = found
    try:
        return np.linalg.cholesky(normal).astype(float)
    except np.linalg.LinAlgError:
        raise InputError("These correlations contradict each other: their matrix is not positive definite.") from None


def normal_correlation(
    first: RandomVariable, second: RandomVariable, pearson: float, shape: tuple[int, ...] = ()
) -> Array:
    """Between the normals behind two variables that have this correlation (Liu and Der Kiureghian 1986), or NaN."""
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
