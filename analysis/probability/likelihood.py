"""This module maximises many small likelihoods at once, which makes bootstrap refits quick."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from analysis.arrays import Array, Indices

# An objective takes parameters of shape (parameters, rows) and the indices of the samples that they belong to.
# It returns the mean log-likelihood of each of those samples.
Objective = Callable[[Array, Indices], Array]

_DIFFERENCE = 1e-5
_SETTLED = 1e-6
_ITERATIONS = 60
_HALVINGS = 20


def maximise(objective: Objective, start: Array) -> Array:
    """Return the parameters that maximise the objective, with one column per problem as in `start`.

    Damped Newton steps are taken only if they improve the objective. The parameters should be of order one.
    """
    point = start.copy()
    rows = np.arange(start.shape[1])
    with np.errstate(all="ignore"):
        value = objective(point, rows)
        for _ in range(_ITERATIONS):
            step = _newton_step(objective, point[:, rows], rows, value[rows])
            moving = np.abs(step).max(axis=0) > _SETTLED
            rows = rows[moving]
            step = step[:, moving]
            not_improved = rows
            for _ in range(_HALVINGS):
                if not len(not_improved):
                    break
                trial = objective(point[:, not_improved] + step, not_improved)
                better = trial > value[not_improved]
                point[:, not_improved[better]] += step[:, better]
                value[not_improved[better]] = trial[better]
                not_improved = not_improved[~better]
                step = step[:, ~better] / 2
            rows = np.setdiff1d(rows, not_improved)
            if not len(rows):
                break
    return point


def _newton_step(objective: Objective, point: Array, rows: Indices, value: Array) -> Array:
    """Return a Newton step for each problem, using finite differences of the objective.

    The step goes uphill even where the surface is not concave, and changes no parameter by more than 1. It is zero at
    the edge of the distribution's support.
    """
    count = len(point)
    shifts = _DIFFERENCE * np.eye(count)[:, :, None]
    up, down = (np.array([objective(point + sign * shift, rows) - value for shift in shifts]) for sign in (1, -1))
    gradient = ((up - down) / (2 * _DIFFERENCE)).T
    curvature = np.empty((len(rows), count, count))
    curvature[:, range(count), range(count)] = (up + down).T
    for i, j in combinations(range(count), 2):
        curvature[:, i, j] = curvature[:, j, i] = objective(point + shifts[i] + shifts[j], rows) - value - up[i] - up[j]
    outside = ~np.isfinite(curvature).all(axis=(1, 2))
    gradient[outside] = 0
    curvature[outside] = 0
    sizes, axes = np.linalg.eigh(curvature / _DIFFERENCE**2)
    step = np.einsum("rij,rj->ir", axes, np.einsum("rij,ri->rj", axes, gradient) / np.abs(sizes).clip(1e-6))
    shortened: Array = step / np.abs(step).max(axis=0).clip(1)
    return shortened
