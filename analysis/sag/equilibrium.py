"""The equilibrium of spans that hang from swinging strings, for many states at once.

The unknowns are the spans' pulls. A string points along the force on its clamp, and each catenary must reach from clamp
to clamp. That is the minimum of a convex energy, so there is one equilibrium, and damped Newton steps lead to it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import solveh_banded

from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.sag.catenary import Catenary, dot, outer, size

_UP = np.array([0.0, 0.0, 1.0])
_TOLERANCE_M = 1e-8
_MAX_STEPS = 100
_MAX_HALVINGS = 40
_SLACK_N = 1.0  # Rounds off the energy's corner at no load, where a lifted string goes slack.


@dataclass(frozen=True, eq=False)
class Supports:
    """The attachment point of each tower with its string vertical. A string of zero length is a fixed point."""

    clamps_m: Array
    string_length_m: Array
    string_weight_n: Array

    @property
    def stretch_of_span(self) -> Indices:
        """The index of each span's tension section, which runs from one fixed attachment point to the next."""
        return np.cumsum(self.string_length_m[:-1] == 0) - 1


@dataclass(frozen=True, eq=False)
class Shape:
    """The catenaries of a section on their supports, which need not yet be in equilibrium.

    Arrays run over states, and then over spans or towers. A span that is not `intact` carries nothing.
    """

    supports: Supports
    spans: Catenary
    intact: Mask

    @cached_property
    def conductor_load_n(self) -> Array:
        """The force that the two adjacent spans exert on each attachment point."""
        states, spans = self.spans.length_m.shape
        load_n = np.zeros((states, spans + 1, 3))
        load_n[:, :-1] += self.spans.pull_n * self.intact[:, None]
        load_n[:, 1:] -= self.spans.end_pull_n * self.intact[:, None]
        return load_n

    @cached_property
    def string_load_n(self) -> Array:
        """The conductor's load plus half the string's weight, since a rigid string's weight acts at its middle."""
        load_n: Array = self.conductor_load_n - self.supports.string_weight_n[:, None] / 2 * _UP
        return load_n

    @cached_property
    def string_tension_n(self) -> Array:
        """The magnitude of each string's load, smoothed so that it is never zero."""
        return np.hypot(size(self.string_load_n), _SLACK_N)

    @cached_property
    def string_direction(self) -> Array:
        """The unit vector along each string, from the cross-arm to the conductor."""
        return self.string_load_n / self.string_tension_n[..., None]

    @cached_property
    def clamps_m(self) -> Array:
        """The position of each attachment point after its string has swung."""
        moved_m: Array = self.supports.string_length_m[:, None] * (self.string_direction + _UP)
        return self.supports.clamps_m + moved_m

    @cached_property
    def gap_m(self) -> Array:
        """The vector by which each catenary misses its second attachment point, which is zero in equilibrium."""
        gap_m = self.spans.offset_m(self.spans.length_m) - np.diff(self.clamps_m, axis=1)
        return np.where(self.intact[:, None], gap_m, 0.0)

    @cached_property
    def energy_j(self) -> Array:
        """The complementary energy of each state, which is lowest in equilibrium."""
        pivots_m = self.supports.clamps_m + self.supports.string_length_m[:, None] * _UP
        of_spans = self.spans.energy_j() - dot(self.spans.pull_n, np.diff(pivots_m, axis=0))
        energy_j: Array = of_spans @ self.intact + self.string_tension_n @ self.supports.string_length_m
        return energy_j


def settle(shape: Shape, tolerance_m: float = _TOLERANCE_M) -> Shape:
    """Return the equilibrium of the spans, starting from any estimate of their pulls."""
    # Carrying the strings' directions as unknowns of their own keeps the steps long where a string goes slack.
    heading = shape.string_direction
    for _ in range(_MAX_STEPS):
        if np.abs(shape.gap_m).max() < tolerance_m:
            return shape
        turning = (np.eye(3) - outer(heading, shape.string_direction)) / shape.string_tension_n[..., None, None]
        moved = _descend(shape, _newton_step(shape, turning))
        heading = shape.string_direction + dot(turning, (moved.string_load_n - shape.string_load_n)[..., None, :])
        heading /= size(heading).clip(1)[..., None]
        shape = moved
    span = int(np.abs(shape.gap_m).max(axis=(0, 2)).argmax()) + 1
    raise InputError(
        f"Towers, rows {span} and {span + 1}: no equilibrium was found for the span between these towers. "
        "Check the attachment heights and string lengths of both towers, and the everyday tension."
    )


def _newton_step(shape: Shape, turning: Array) -> Array:
    """Return the Newton correction to each span's pull. `turning` is each string's rotation per unit load.

    Each span is coupled only to its neighbours, so all states form one banded system.
    """
    strings = (turning + turning.swapaxes(-1, -2)) * (shape.supports.string_length_m / 2)[:, None, None]
    diagonal = shape.spans.flexibility_mn() + strings[:, :-1] + strings[:, 1:]
    with_next = -strings[:, 1:] * (shape.intact & np.append(shape.intact[1:], False))[:, None, None]
    columns = np.concatenate([diagonal, with_next, np.zeros_like(diagonal)], axis=-2).reshape(-1, 9, 3)
    lower_bands = np.stack([columns[:, axis : axis + 6, axis] for axis in range(3)], axis=1).reshape(-1, 6).T
    step_n: Array = solveh_banded(lower_bands[: shape.gap_m.size], -shape.gap_m.ravel(), lower=True, check_finite=False)
    return step_n.reshape(shape.gap_m.shape)


def _descend(shape: Shape, step_n: Array) -> Shape:
    """Return the shape after a step in the pulls, halving each state's step until its energy falls."""
    slope_j = dot(shape.gap_m, step_n).sum(axis=1)
    tension_n = shape.spans.greatest_tension_n
    rounding_j = 1e-13 * (tension_n * (shape.spans.length_m + tension_n / shape.spans.cable.load_nm)).sum(axis=1)
    rounding_j += 1e-13 * np.abs(shape.energy_j)
    share = np.ones(len(step_n))
    for _ in range(_MAX_HALVINGS):
        trial = replace(shape, spans=replace(shape.spans, pull_n=shape.spans.pull_n + share[:, None, None] * step_n))
        falls = trial.energy_j <= shape.energy_j + 0.1 * share * slope_j + rounding_j
        if falls.all():
            break
        share[~falls] /= 2
    return trial
