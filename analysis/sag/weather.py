"""The conditions that act on the conductor: temperature, wind and ice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import g

from analysis.arrays import Array
from analysis.conductors.conductor import Construction
from analysis.line.load_cases import LoadCase
from analysis.sag.catenary import Cable

_ICE_KG_M3 = 913.0


@dataclass(frozen=True, eq=False)
class LoadingWeather:
    """The conductor temperature, wind pressure, radial ice thickness and NESC constant of several states.

    Each field broadcasts to the shape (states, spans).
    """

    temperature_c: ArrayLike
    wind_pa: ArrayLike = 0.0
    ice_m: ArrayLike = 0.0
    constant_nm: ArrayLike = 0.0

    @classmethod
    def of_cases(cls, cases: Sequence[LoadCase]) -> Self:
        """Return the conditions of these load cases, with one state per case."""
        rows = [(case.temperature_c, case.wind_pa, case.ice_m, case.constant_nm) for case in cases]
        return cls(*np.array(rows).T[..., None])

    def by_span(self, spans: int) -> tuple[Array, ...]:
        """Return the temperature, wind pressure, ice thickness and constant, each with the shape (states, spans)."""
        return tuple(np.broadcast_arrays(*vars(self).values(), np.zeros((1, spans)))[:-1])

    def cable(self, conductor: Construction, spans: int) -> Cable:
        """Return the conductor under its weight, ice and wind. The NESC constant is added to the resultant load."""
        _, wind_pa, ice_m, constant_nm = self.by_span(spans)
        weight_nm = g * (conductor.mass_kg_m + _ICE_KG_M3 * np.pi * ice_m * (conductor.diameter_m + ice_m))
        wind_nm = wind_pa * (conductor.diameter_m + 2 * ice_m)
        load_factor = 1 + constant_nm / np.hypot(weight_nm, wind_nm)
        return Cable.loaded(load_factor * weight_nm, load_factor * wind_nm, conductor.modulus_pa * conductor.area_m2)
