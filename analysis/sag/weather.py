"""What acts on the conductor: its temperature, wind and ice."""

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
    """Each broadcasts to (states, spans)."""

    temperature_c: ArrayLike
    wind_pa: ArrayLike = 0.0
    ice_m: ArrayLike = 0.0
    constant_nm: ArrayLike = 0.0

    @classmethod
    def of_cases(cls, cases: Sequence[LoadCase]) -> Self:
        rows = [(case.temperature_c, case.wind_pa, case.ice_m, case.constant_nm) for case in cases]
        return cls(*np.array(rows).T[..., None])

    def by_span(self, spans: int) -> tuple[Array, ...]:
        return tuple(np.broadcast_arrays(*vars(self).values(), np.zeros((1, spans)))[:-1])

    def cable(self, conductor: Construction, spans: int) -> Cable:
        _, wind_pa, ice_m, constant_nm = self.by_span(spans)
        weight_nm = g * (conductor.mass_kg_m + _ICE_KG_M3 * np.pi * ice_m * (conductor.diameter_m + ice_m))
        wind_nm = wind_pa * (conductor.diameter_m + 2 * ice_m)
        more = 1 + constant_nm / np.hypot(weight_nm, wind_nm)
        return Cable.loaded(more * weight_nm, more * wind_nm, conductor.modulus_pa * conductor.area_m2)
