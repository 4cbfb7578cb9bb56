"""The elastic catenary under a uniform load (Irvine, Cable Structures, 1981), for many spans at once.

Vectors have their components last: along the line, downwind and up.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from analysis.arrays import Array, Indices

_ELASTIC_PASSES = 8  # Each gains a factor of the strain.


def dot(first: Array, second: Array) -> Array:
    product: Array = np.einsum("...i,...i->...", first, second)
    return product


def size(vector: Array) -> Array:
    return np.sqrt(dot(vector, vector))


def outer(first: Array, second: Array) -> Array:
    return first[..., :, None] * second[..., None, :]


@dataclass(frozen=True, eq=False)
class Cable:
    """`load_nm` is the size of weight and wind together, and `up` the unit vector against them."""

    load_nm: Array
    up: Array
    stiffness_n: Array

    @classmethod
    def loaded(cls, weight_nm: Array, wind_nm: Array, stiffness_n: float) -> Self:
        load_nm = np.hypot(weight_nm, wind_nm)
        up = np.stack([0 * load_nm, -wind_nm / load_nm, weight_nm / load_nm], axis=-1)
        return cls(load_nm, up, np.full_like(load_nm, stiffness_n))

    def split(self, vector: Array) -> tuple[Array, Array]:
        """The vector's part at right angles to the load, and its component against the load."""
        rise = dot(vector, self.up)
        return vector - rise[..., None] * self.up, rise

    def hung(self, chord_m: Array, tension_n: Array) -> "Catenary":
        """The catenary across this chord that has this tension along the line."""
        unstretched_m = chord_m
        for _ in range(_ELASTIC_PASSES):
            run_m, rise_m = self.split(unstretched_m)
            level_n = run_m * (tension_n / run_m[..., 0])[..., None]
            parameter_m = size(level_n) / self.load_nm
            half = self.load_nm * run_m[..., 0] / (2 * tension_n)
            level_length_m = 2 * parameter_m * np.sinh(half)
            lift_n = parameter_m * self.load_nm * np.sinh(np.arcsinh(rise_m / level_length_m) - half)
            catenary = Catenary(self, np.hypot(level_length_m, rise_m), level_n + lift_n[..., None] * self.up)
            unstretched_m = chord_m - catenary.stretch_m(catenary.length_m)
        return catenary


@dataclass(frozen=True, eq=False)
class Catenary:
    """A cable of this unstressed length, which pulls on its first support with `pull_n`.

    A place on it is given by `along_m`, the unstressed length from that support.
    """

    cable: Cable
    length_m: Array
    pull_n: Array

    @cached_property
    def _start(self) -> tuple[Array, Array, Array]:
        """The tension at right angles to the load, its size, and the tension against the load."""
        level_n, lift_n = self.cable.split(self.pull_n)
        return level_n, size(level_n), lift_n

    @cached_property
    def end_pull_n(self) -> Array:
        """The tension at the second support, pointing onward."""
        return self.pull_n + (self.cable.load_nm * self.length_m)[..., None] * self.cable.up

    @property
    def horizontal_tension_n(self) -> Array:
        return self.pull_n[..., 0]

    @property
    def greatest_tension_n(self) -> Array:
        return np.maximum(size(self.pull_n), size(self.end_pull_n))

    @property
    def mean_tension_n(self) -> Array:
        """Along the cable."""
        (_, level_n, first_n), load_n = self._start, self.cable.load_nm * self.length_m
        first, last = (
            n * np.hypot(level_n, n) + level_n**2 * np.arcsinh(n / level_n) for n in (first_n, first_n + load_n)
        )
        mean_n: Array = (last - first) / (2 * load_n)
        return mean_n

    @property
    def sag_m(self) -> Array:
        """The greatest distance from the chord in the direction of the load, so vertical in still air."""
        _, level_n, lift_n = self._start
        run_m, rise_m = self.cable.split(self.offset_m(self.length_m))
        slope = rise_m / size(run_m)
        run_m, rise_m = self.cable.split(self.offset_m((slope * level_n - lift_n) / self.cable.load_nm))
        sag_m: Array = slope * size(run_m) - rise_m
        return sag_m

    def of_spans(self, spans: Indices) -> "Catenary":
        return self._part((slice(None), spans))

    def of_states(self, start: int, stop: int) -> "Catenary":
        return self._part((slice(start, stop),))

    def _part(self, index: tuple[slice | Indices, ...]) -> "Catenary":
        cable = Cable(self.cable.load_nm[index], self.cable.up[index], self.cable.stiffness_n[index])
        return Catenary(cable, self.length_m[index], self.pull_n[index])

    def stretch_m(self, along_m: Array) -> Array:
        mean_n = self.pull_n + (self.cable.load_nm * along_m / 2)[..., None] * self.cable.up
        return mean_n * (along_m / self.cable.stiffness_n)[..., None]

    def offset_m(self, along_m: Array) -> Array:
        """Where that place is, from the first support."""
        (direction_n, level_n, first_n), load_nm = self._start, self.cable.load_nm
        last_n = first_n + load_nm * along_m
        run = (np.arcsinh(last_n / level_n) - np.arcsinh(first_n / level_n)) / load_nm
        rise_m = (np.hypot(level_n, last_n) - np.hypot(level_n, first_n)) / load_nm
        offset_m: Array = direction_n * run[..., None] + self.cable.up * rise_m[..., None] + self.stretch_m(along_m)
        return offset_m

    def along_at_distance(self, distance_m: Array) -> Array:
        """The place that lies this far along the line from the first support, by Newton's method."""
        (_, level_n, lift_n), load_nm, stiffness_n = self._start, self.cable.load_nm, self.cable.stiffness_n
        start = np.arcsinh(lift_n / level_n)
        angle = unstretched = start + load_nm * distance_m / self.horizontal_tension_n
        for _ in range(3):
            excess = angle - unstretched + (level_n * np.sinh(angle) - lift_n) / stiffness_n
            angle = angle - excess / (1 + level_n * np.cosh(angle) / stiffness_n)
        along_m: Array = (level_n * np.sinh(angle) - lift_n) / load_nm
        return along_m

    def along_at_slope(self, slope: Array) -> Array:
        """The place where the profile has this slope, or the nearer end."""
        weight_nm = self.cable.load_nm * self.cable.up[..., 2]
        return ((slope * self.horizontal_tension_n - self.pull_n[..., 2]) / weight_nm).clip(0, self.length_m)

    def energy_j(self) -> Array:
        """The complementary energy. It is convex in the pull, and its gradient is the chord."""
        (_, level_n, first_n), load_nm = self._start, self.cable.load_nm
        lift_n = np.stack([first_n, first_n + load_nm * self.length_m])
        hanging = (lift_n * np.hypot(level_n, lift_n) + level_n**2 * np.arcsinh(lift_n / level_n)) / 2
        first, last = hanging + (level_n**2 * lift_n + lift_n**3 / 3) / (2 * self.cable.stiffness_n)
        energy_j: Array = (last - first) / load_nm
        return energy_j

    def flexibility_mn(self) -> Array:
        """The chord's derivative by the pull, a symmetric 3 × 3 matrix for each span."""
        (direction_n, level_n, first_n), load_nm, up = self._start, self.cable.load_nm, self.cable.up
        lift_n = np.stack([first_n, first_n + load_nm * self.length_m])
        tension_n = np.hypot(level_n, lift_n)
        whole, level, mixed = (
            ((last - first) / load_nm)[..., None, None]
            for first, last in (np.arcsinh(lift_n / level_n), lift_n / tension_n, level_n / tension_n)
        )
        run = direction_n / level_n[..., None]
        flexibility_mn: Array = (
            (whole + (self.length_m / self.cable.stiffness_n)[..., None, None]) * np.eye(3)
            - level * outer(run, run)
            + mixed * (outer(run, up) + outer(up, run))
            - (whole - level) * outer(up, up)
        )
        return flexibility_mn
