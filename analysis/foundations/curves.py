"""These curves give the probability of exceeding a displacement limit, as a function of that limit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Array
from analysis.foundations.exceedance import exceedance
from analysis.foundations.inputs import FAMILIES
from analysis.foundations.risk import BAND, mode_exceedance
from analysis.foundations.soils import Displacement, Soils
from analysis.results import Curve

_POINTS = 60
_DEEPEST = 1e-5


@dataclass(frozen=True, eq=False)
class ModeCurves:
    """This class holds the exceedance curves of one displacement in every soil.

    Each array in `by_soil` has one row per limit, with the probability followed by its bootstrap replicates.
    """

    mode: str
    limits_mm: Array
    by_soil: Mapping[str, Array]

    def curve(self, weights: Mapping[str, float]) -> Curve:
        """Return the weighted mean curve of the soils named in `weights`, with its 95 % confidence band."""
        return self._with_band(np.average([self.by_soil[name] for name in weights], 0, list(weights.values())))

    @cached_property
    def of_soil(self) -> dict[str, Curve]:
        """The curve of each soil, with its 95 % confidence band."""
        return {name: self._with_band(values) for name, values in self.by_soil.items()}

    def _with_band(self, values: Array) -> Curve:
        low, high = np.quantile(values[:, 1:], BAND, axis=1)
        middle = values[:, 0]
        return Curve(self.limits_mm, middle, *_titles(self.mode), np.minimum(low, middle), np.maximum(high, middle))


def _titles(mode: str) -> tuple[str, str]:
    """Return the titles of the x and y axes, which are also released column names."""
    return f"Limit on {mode} displacement (mm)", "Probability of exceeding it, per foundation"


def reach_mm(soils: Soils, mode: str, limit_mm: float) -> float:
    """Return a round upper end for the displacement axis, beyond the limit.

    A small change of the limit seldom moves this end, so the cached curves are seldom recalculated.
    """
    tail_mm = max(float(soil.modes[mode].distribution.isf(_DEEPEST)) for soil in soils.soils)
    rough = max(1.2 * limit_mm, min(tail_mm, 2.4 * limit_mm))
    ends = 10 ** np.floor(np.log10(rough)) * np.array([1.2, 1.5, 1.8, 2.4, 3, 4.5, 6, 7.5, 9, 12])
    return float(ends[ends >= rough * (1 - 1e-9)][0])


def mode_curves(soils: Soils, mode: str, end_mm: float, variation: float) -> ModeCurves:
    """Calculate every soil's exceedance curve for limits up to `end_mm`.

    `variation` is the coefficient of variation of the limit.
    """
    limits_mm = np.linspace(0, end_mm, _POINTS + 1)[1:].round(9)
    return ModeCurves(
        mode, limits_mm, {soil.name: mode_exceedance(soil.modes[mode], limits_mm, variation) for soil in soils.soils}
    )


def family_curves(displacement: Displacement, curves: ModeCurves, variation: float) -> dict[str, Curve]:
    """Return the exceedance curve of each candidate distribution, keyed by the distribution's label."""
    x = curves.limits_mm
    titles = _titles(curves.mode)
    return {
        FAMILIES[family]: Curve(x, exceedance(candidate, x, variation)[:, 0], *titles)
        for family, candidate in displacement.candidates.items()
    }
