"""This module finds the displacement limits that would meet the target rejection risk."""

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
from analysis.results import labelled

_LEAST_MM = 0.1
_MOST_MM = 1000.0


@dataclass(frozen=True, eq=False)
class TargetLimits:
    """These displacement limits would meet the target.

    `together_mm` keeps the two limits in their present ratio. It is None if no limits in range meet the target.
    """

    sentence: str
    together_mm: dict[str, float] | None
    table: pd.DataFrame


def target_limits(result: FoundationsResult) -> TargetLimits:
    """Find the limits that meet the target for the whole line, and for each soil and displacement separately."""
    limits = result.inputs.limits
    target = result.inputs.target

    def mean_risk(factor: float) -> float:
        by_soil = [tower_in(risk.soil, limits, factor=factor).per_guy for risk in result.risks]
        return float(np.average(by_soil, weights=[risk.towers for risk in result.risks]))

    present = [limits.mm(mode) for mode in MODES]
    factor = _solve(mean_risk, target, _LEAST_MM / min(present), _MOST_MM / max(present))
    together = None
    sentence = (
        f"No displacement limits up to {_MOST_MM:g} mm meet the target rejection risk of {probability(target)} per "
        "foundation."
    )
    if factor is not None:
        # Rounded up, so that the limits as shown still meet the target.
        together = {mode: float(np.ceil(10 * factor * limits.mm(mode) - 1e-6) / 10) for mode in MODES}
        sentence = (
            f"Limits of {together['maximum']:g} mm on maximum displacement and {together['residual']:g} mm on "
            f"residual displacement would just meet the target rejection risk of {probability(target)} per "
            "foundation. These limits keep the present ratio between the two."
        )
    rows = [
        {"Soil": risk.soil.name, "Displacement": label, "Present limit (mm)": limits.mm(mode)}
        | _limit_for_one_mode(risk.soil.modes[mode], limits.variation(mode), target)
        for risk in result.risks
        for mode, label in MODES.items()
    ]
    table = labelled(pd.DataFrame(rows), {"95 % band (mm)": "95 % confidence interval (mm)"})
    return TargetLimits(sentence, together, table)


def _limit_for_one_mode(displacement: Displacement, variation: float, target: float) -> dict[str, str]:
    """Return table cells with the limit at which one displacement meets the target, and its confidence interval.

    The displacement is the maximum or the residual one. `variation` is the coefficient of variation of the limit.
    """

    def limit_text(chance: Callable[[float], float]) -> str:
        limit_mm = _solve(chance, target, _LEAST_MM, _MOST_MM)
        return f"over {_MOST_MM:g}" if limit_mm is None else number(limit_mm)

    def confidence_limit_text(share: float) -> str:
        return limit_text(
            lambda mm: float(np.quantile(mode_exceedance(displacement, np.array([mm]), variation)[0, 1:], share))
        )

    return {
        "Limit for the target (mm)": limit_text(lambda mm: exceedance(displacement.distribution, mm, variation).item()),
        "95 % band (mm)": " to ".join(map(confidence_limit_text, BAND)),
    }


def _solve(probability: Callable[[float], float], target: float, low: float, high: float) -> float | None:
    """Return the argument between `low` and `high` at which a decreasing `probability` equals the target.

    Return `low` if the target is already met there, and None if it is not met even at `high`.
    """
    if probability(high) > target:
        return None
    if probability(low) <= target:
        return low

    def excess(log_value: float) -> float:
        return float(np.log(max(probability(np.exp(log_value)), 1e-300) / target))

    return float(np.exp(optimize.brentq(excess, np.log(low), np.log(high), xtol=1e-7)))
