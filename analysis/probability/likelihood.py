"""Maximises many small likelihoods at once, which is what makes bootstrap refits quick."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from analysis.arrays import Array, Indices

# Takes parameters (count, len(rows)) and the rows they belong to; returns a log-likelihood per observation.
Objective = Callable[[Array, Indices], Array]

_DIFFERENCE = 1e-5
_SETTLED = 1e-6
_ITERATIONS = 60
_HALVINGS = 20


def maximise(objective: Objective, start: Array) -> Array:
    """Damped Newton steps from each column of `start`, never to a worse value. Parameters should be of order one."""
    point, rows = start.copy(), np.arange(start.shape[1])
    with np.errstate(all="ignore"):
        value = objective(point, rows)
        for _ in range(_ITERATIONS):
            step = _newton_step(objective, point[:, rows], rows, value[rows])
            moving = np.abs(step).max(axis=0) > _SETTLED
            rows, step = rows[moving], step[:, moving]
            stuck = rows
            for _ in range(_HALVINGS):
                if not len(stuck):
                    break
                trial = objective(point[:, stuck] + step, stuck)
                better = trial > value[stuck]
                point[:, stuck[better]] += step[:, better]
                value[stuck[better]] = trial[better]
                stuck, step = stuck[~better], step[:, ~better] / 2
            rows = np.setdiff1d(rows, stuck)
            if not len(rows):
                break
    return point


def _newton_step(objective: Objective, point: Array, rows: Indices, value: Array) -> Array:
    """Uphill even where the surface is not concave, and at most one unit long. Zero at the edge of the support."""
    count = len(point)
    shifts = _DIFFERENCE * np.eye(count)[:, :, None]
    up, down = (np.array([objective(point + sign * shift, rows) - value for shift in shifts]) for sign in (1, -1))
    gradient = ((up - down) / (2 * _DIFFERENCE)).T
    curvature = np.empty((len(rows), count, count))
    curvature[:, range(count), range(count)] = (up + down).T
    for i, j in combinations(range(count), 2):
        curvature[:, i, j] = curvature[:, j, i] = objective(point + shifts[i] + shifts[j], rows) - value - up[i] - up[j]
    outside = ~np.isfinite(curvature).all(axis=(1, 2))
    gradient[outside], curvature[outside] = 0, 0
    sizes, axes = np.linalg.eigh(curvature / _DIFFERENCE**2)
    step = np.einsum("rij,rj->ir", axes, np.einsum("rij,ri->rj", axes, gradient) / np.abs(sizes).clip(1e-6))
    shortened: Array = step / np.abs(step).max(axis=0).clip(1)
    return shortened
