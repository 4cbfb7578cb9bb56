"""The limits that would meet the target."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize

from analysis.formatting import number, probability
from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.exceedance import exceedance
from analysis.foundations.inputs import MODES
from analysis.foundations.risk import BAND, mode_exceedance, tower_in
from analysis.foundations.soils import Displacement

_LEAST_MM, _MOST_MM = 0.1, 1000.0


@dataclass(frozen=True, eq=False)
class TargetLimits:
    """`together_mm` keeps the two limits in their present ratio. It is None if no limits in range would do."""

    sentence: str
    together_mm: dict[str, float] | None
    table: pd.DataFrame


def target_limits(result: FoundationsResult) -> TargetLimits:
    limits, target = result.inputs.limits, result.inputs.target

    def over_the_line(factor: float) -> float:
        each = [tower_in(risk.soil, limits, factor=factor).per_guy for risk in result.risks]
        return float(np.average(each, weights=[risk.towers for risk in result.risks]))

    present = [limits.mm(mode) for mode in MODES]
    factor = _solve(over_the_line, target, _LEAST_MM / min(present), _MOST_MM / max(present))
    together, sentence = None, f"No limits up to {_MOST_MM:g} mm meet the target of {probability(target)}."
    if factor is not None:
        # Rounded up, so that the limits as shown still meet the target.
        together = {mode: float(np.ceil(10 * factor * limits.mm(mode) - 1e-6) / 10) for mode in MODES}
        sentence = (
            f"Limits of {together['maximum']:g} mm maximum and {together['residual']:g} mm residual, in their present "
            f"ratio, keep the line's foundations to the target of {probability(target)}."
        )
    rows = [
        {"Soil": risk.soil.name, "Displacement": label, "Present limit (mm)": limits.mm(mode)}
        | _alone(risk.soil.modes[mode], limits.variation(mode), target)
        for risk in result.risks
        for mode, label in MODES.items()
    ]
    return TargetLimits(sentence, together, pd.DataFrame(rows))


def _alone(displacement: Displacement, variation: float, target: float) -> dict[str, str]:
    """Where the exceedance curve, and each edge of its band, meets the target."""

    def text(chance: Callable[[float], float]) -> str:
        limit_mm = _solve(chance, target, _LEAST_MM, _MOST_MM)
        return f"over {_MOST_MM:g}" if limit_mm is None else number(limit_mm)

    def edge(share: float) -> str:
        return text(
            lambda mm: float(np.quantile(mode_exceedance(displacement, np.array([mm]), variation)[0, 1:], share))
        )

    return {
        "Limit for the target (mm)": text(lambda mm: exceedance(displacement.distribution, mm, variation).item()),
        "95 % band (mm)": " to ".join(map(edge, BAND)),
    }


def _solve(probability: Callable[[float], float], target: float, low: float, high: float) -> float | None:
    """Where a falling probability meets the target: `low` if it already does there, and None if it never does."""
    if probability(high) > target:
        return None
    if probability(low) <= target:
        return low

    def excess(log_value: float) -> float:
        return float(np.log(max(probability(np.exp(log_value)), 1e-300) / target))

    return float(np.exp(optimize.brentq(excess, np.log(low), np.log(high), xtol=1e-7)))
