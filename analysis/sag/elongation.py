"""Aluminium and steel share one strain, and each metal's curve gives its stress (the graphic method).

Arrays run over metals first, then over states and spans. Forces are those of one conductor.
"""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from analysis.arrays import Array, Mask
from analysis.conductors.conductor import Construction
from analysis.conductors.curves import CHART_C, FITTED_TO, StressStrainCurve
from analysis.conductors.families import STEEL_EXPANSION_PER_K, STEEL_MODULUS_PA

Stage = Literal["initial", "creep", "load", "final"]
_EXPANSIONS_PER_K = (
    np.array([0.00128, 0.00064]) * 1.8 / 100
)  # From the stress-strain charts, in % per degree Fahrenheit.


@dataclass(frozen=True, eq=False)
class Metals:
    """Aluminium, then any core. `initial_n` and `creep_n` are polynomials in strain, by power and then by metal.

    Linear metals have no creep curve, but a stated permanent strain, `crept`.
    """

    initial_n: Array
    creep_n: Array
    stiffness_n: Array
    expansion_per_k: Array
    unstrained_c: Array
    crept: Array | None = None

    @classmethod
    def of_curves(cls, curves: tuple[StressStrainCurve, ...], area_m2: float) -> Self:
        """Return the metals of a conductor from its curves, which are listed as initial and creep for each metal."""
        initial, creep = (area_m2 * np.array([curve.coefficients_pa for curve in curves[n::2]]).T for n in (0, 1))
        moduli_pa, tested_c = np.array([(curve.modulus_pa, curve.temperature_c) for curve in curves[::2]]).T
        properties = initial, creep, area_m2 * moduli_pa, _EXPANSIONS_PER_K[: len(moduli_pa)], tested_c
        return cls(*map(_by_metal, properties))

    @classmethod
    def linear(cls, conductor: Construction, creep_k: float) -> Self:
        """Return linear aluminium and steel that together have the conductor's modulus, expansion and creep.

        All the creep, given as an equivalent temperature rise, is assigned to the aluminium.
        """
        whole_n = conductor.modulus_pa * conductor.area_m2
        steel_n = min(STEEL_MODULUS_PA * conductor.steel_area_m2, 0.9 * whole_n)
        stiffness_n = np.array([whole_n - steel_n, steel_n])
        aluminium_per_k = (whole_n * conductor.expansion_per_k - steel_n * STEEL_EXPANSION_PER_K) / stiffness_n[0]
        straight_n = np.outer([0, 1, 0, 0, 0], stiffness_n)
        crept = [conductor.expansion_per_k * creep_k * whole_n / stiffness_n[0], 0]
        properties = straight_n, straight_n, stiffness_n, [aluminium_per_k, STEEL_EXPANSION_PER_K], [CHART_C] * 2, crept
        return cls(*(_by_metal(np.array(values)) for values in properties))

    def law(self, temperature_c: Array, permanent: Array | None = None, creeping: Mask | None = None) -> "Law":
        """Return the tension-strain law at these temperatures. States that are `creeping` follow the creep curves."""
        curves_n = self.initial_n if creeping is None else np.where(creeping[:, None], self.creep_n, self.initial_n)
        return Law(curves_n, self.stiffness_n, self.expansion_per_k * (temperature_c - self.unstrained_c), permanent)


def _by_metal(values: Array) -> Array:
    """Add the axes for states and spans, so that values per metal broadcast against them."""
    return values[..., None, None]


@dataclass(frozen=True, eq=False)
class Law:
    """The conductor's tension as a function of its strain, at given temperatures.

    `permanent` holds each metal's permanent strain for one or more load histories. The history that gives the lowest
    tension is used.
    """

    curves_n: Array
    stiffness_n: Array
    thermal: Array
    permanent: Array | None

    def forces_n(self, strain: Array) -> tuple[Array, Array]:
        """Return each metal's force at this strain, which is negative if the metal is slack, and its derivative."""
        mechanical = strain - self.thermal
        fitted = mechanical.clip(0, FITTED_TO)
        a0, a1, a2, a3, a4 = self.curves_n
        slope_n = a1 + fitted * (2 * a2 + fitted * (3 * a3 + fitted * 4 * a4))
        force_n = a0 + fitted * (a1 + fitted * (a2 + fitted * (a3 + fitted * a4))) + slope_n * (mechanical - fitted)
        if self.permanent is None:
            return force_n, slope_n
        first, *others = (np.minimum(force_n, self.stiffness_n * (mechanical - history)) for history in self.permanent)
        for other in others:
            first = np.where(_carried_n(other) < _carried_n(first), other, first)
        return first, np.where(first < force_n, self.stiffness_n, slope_n)

    def tension_n(self, strain: Array) -> tuple[Array, Array]:
        """Return the conductor's tension at this strain, and its derivative with respect to strain.

        If every metal is slack, the least slack one continues below zero, which leads an iteration back to tension.
        """
        force_n, slope_n = self.forces_n(strain)
        carries = force_n >= force_n.max(axis=0).clip(max=0)
        return (force_n * carries).sum(axis=0), (slope_n * carries).sum(axis=0)

    def strain_at(self, tension_n: Array) -> Array:
        """Return the strain at which the conductor has this tension, by Newton's method."""
        strain: Array = self.thermal.max(axis=0) + tension_n / self.stiffness_n.sum()
        for attempt in range(500):
            trial_n, slope_n = self.tension_n(strain)
            if np.abs(trial_n / tension_n - 1).max() < 1e-10:
                break
            strain = strain + (tension_n - trial_n) / self.safe_slope_n(slope_n, attempt)
        return strain

    def safe_slope_n(self, slope_n: Array, attempt: int) -> Array:
        """Return the slope for a Newton step: the tangent at first, and at least the full stiffness from step ten.

        Newton's method can cycle around a kink in the curve. With a steeper slope it is slower, but cannot cycle.
        """
        return slope_n if attempt < 10 else np.maximum(slope_n, self.stiffness_n.sum())

    def permanent_after(self, strain: Array) -> Array:
        """Return each metal's permanent strain after it reaches this strain and unloads along its final modulus."""
        permanent: Array = strain - self.thermal - self.forces_n(strain)[0] / self.stiffness_n
        return permanent


def _carried_n(force_n: Array) -> Array:
    """Return the sum of the metals' positive forces or, if all metals are slack, the least negative force."""
    carried_n: Array = force_n.clip(0).sum(axis=0) + force_n.max(axis=0).clip(max=0)
    return carried_n
