"""The elastic catenary under a uniform load (Irvine, Cable Structures, 1981), for many spans at once.

Vectors have their components last: along the line, downwind and up.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from analysis.arrays import Array, Indices

_ELASTIC_PASSES = 8  # Each pass reduces the error by a factor of about the strain.


def dot(first: Array, second: Array) -> Array:
    """Return the dot products of two arrays of vectors."""
    product: Array = np.einsum("...i,...i->...", first, second)
    return product


def size(vector: Array) -> Array:
    """Return the magnitude of each vector."""
    return np.sqrt(dot(vector, vector))


def outer(first: Array, second: Array) -> Array:
    """Return the outer products of two arrays of vectors."""
    return first[..., :, None] * second[..., None, :]


@dataclass(frozen=True, eq=False)
class Cable:
    """A conductor under a uniform load, with its axial stiffness EA.

    `load_nm` is the magnitude of weight and wind together, and `up` is the unit vector opposite to that load.
    """

    load_nm: Array
    up: Array
    stiffness_n: Array

    @classmethod
    def loaded(cls, weight_nm: Array, wind_nm: Array, stiffness_n: float) -> Self:
        """Return a cable under a vertical weight and a horizontal wind load across the line, both in N/m."""
        load_nm = np.hypot(weight_nm, wind_nm)
        up = np.stack([0 * load_nm, -wind_nm / load_nm, weight_nm / load_nm], axis=-1)
        return cls(load_nm, up, np.full_like(load_nm, stiffness_n))

    def split(self, vector: Array) -> tuple[Array, Array]:
        """Return the vector's part at right angles to the load, and its component opposite to the load."""
        rise = dot(vector, self.up)
        return vector - rise[..., None] * self.up, rise

    def hung(self, chord_m: Array, tension_n: Array) -> "Catenary":
        """Return the catenary that spans this chord with this horizontal tension along the line."""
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
        """The pull on the first support: its part at right angles to the load, that part's size, and the rest."""
        level_n, lift_n = self.cable.split(self.pull_n)
        return level_n, size(level_n), lift_n

    @cached_property
    def end_pull_n(self) -> Array:
        """The tension at the second support, pointing onward."""
        return self.pull_n + (self.cable.load_nm * self.length_m)[..., None] * self.cable.up

    @property
    def horizontal_tension_n(self) -> Array:
        """The horizontal component of the tension, along the line."""
        return self.pull_n[..., 0]

    @property
    def greatest_tension_n(self) -> Array:
        """The tension at the more heavily loaded end of each span."""
        return np.maximum(size(self.pull_n), size(self.end_pull_n))

    @property
    def mean_tension_n(self) -> Array:
        """The tension averaged over the length of the conductor in each span."""
        (_, level_n, first_n) = self._start
        load_n = self.cable.load_nm * self.length_m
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
        """Return the catenaries of these spans, in every state."""
        return self._part((slice(None), spans))

    def of_states(self, start: int, stop: int) -> "Catenary":
        """Return the catenaries of every span, in the states from `start` up to but not including `stop`."""
        return self._part((slice(start, stop),))

    def _part(self, index: tuple[slice | Indices, ...]) -> "Catenary":
        cable = Cable(self.cable.load_nm[index], self.cable.up[index], self.cable.stiffness_n[index])
        return Catenary(cable, self.length_m[index], self.pull_n[index])

    def stretch_m(self, along_m: Array) -> Array:
        """Return the elastic extension, as a vector, of the first `along_m` metres of conductor."""
        mean_n = self.pull_n + (self.cable.load_nm * along_m / 2)[..., None] * self.cable.up
        return mean_n * (along_m / self.cable.stiffness_n)[..., None]

    def offset_m(self, along_m: Array) -> Array:
        """Return the position, relative to the first support, of the point `along_m` metres along the conductor."""
        (direction_n, level_n, first_n) = self._start
        load_nm = self.cable.load_nm
        last_n = first_n + load_nm * along_m
        run = (np.arcsinh(last_n / level_n) - np.arcsinh(first_n / level_n)) / load_nm
        rise_m = (np.hypot(level_n, last_n) - np.hypot(level_n, first_n)) / load_nm
        offset_m: Array = direction_n * run[..., None] + self.cable.up * rise_m[..., None] + self.stretch_m(along_m)
        return offset_m

    def along_at_distance(self, distance_m: Array) -> Array:
        """Return the unstressed length to the point at this horizontal distance from the first support.

        The elastic catenary has no closed form for it, so three steps of Newton's method are taken.
        """
        (_, level_n, lift_n) = self._start
        load_nm = self.cable.load_nm
        stiffness_n = self.cable.stiffness_n
        start = np.arcsinh(lift_n / level_n)
        angle = unstretched = start + load_nm * distance_m / self.horizontal_tension_n
        for _ in range(3):
            excess = angle - unstretched + (level_n * np.sinh(angle) - lift_n) / stiffness_n
            angle = angle - excess / (1 + level_n * np.cosh(angle) / stiffness_n)
        along_m: Array = (level_n * np.sinh(angle) - lift_n) / load_nm
        return along_m

    def along_at_slope(self, slope: Array) -> Array:
        """Return the unstressed length to the point where the profile has this slope, or to the nearer end."""
        weight_nm = self.cable.load_nm * self.cable.up[..., 2]
        return ((slope * self.horizontal_tension_n - self.pull_n[..., 2]) / weight_nm).clip(0, self.length_m)

    def energy_j(self) -> Array:
        """Return each span's complementary energy, which is convex in the pull and whose gradient is the chord."""
        (_, level_n, first_n) = self._start
        load_nm = self.cable.load_nm
        lift_n = np.stack([first_n, first_n + load_nm * self.length_m])
        hanging = (lift_n * np.hypot(level_n, lift_n) + level_n**2 * np.arcsinh(lift_n / level_n)) / 2
        first, last = hanging + (level_n**2 * lift_n + lift_n**3 / 3) / (2 * self.cable.stiffness_n)
        energy_j: Array = (last - first) / load_nm
        return energy_j

    def flexibility_mn(self) -> Array:
        """Return the derivative of the chord with respect to the pull, as a symmetric 3 × 3 matrix per span."""
        (direction_n, level_n, first_n) = self._start
        load_nm = self.cable.load_nm
        up = self.cable.up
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
