"""The life-cycle cost of a whole new line against the design wind of its towers."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import interpolate, optimize

from analysis.arrays import Array
from analysis.cost import assessment
from analysis.cost.assessment import LifeCycleCost
from analysis.cost.pricing import MILLION, Quantities, collapse_probability, cost, quantities_of
from analysis.errors import InputError, MissingFactsError
from analysis.studies import wind
from analysis.studies.evaluation import Evaluation

_SPEED = "line.tower.design_speed_ms"
_YEARS = "line.tower.years_in_service"


@dataclass(frozen=True, eq=False)
class CostCurve:
    """`best_ms` is None when the cost is still falling at an end of the speeds tried. The costs are of new towers."""

    currency: str
    speeds_ms: Array
    costs: list[LifeCycleCost]
    present_ms: float
    present: LifeCycleCost
    best_ms: float | None
    least_total: float | None
    present_has_stood: bool

    @property
    def sentence(self) -> str:
        now = f"{self.currency} {self.present.total / MILLION:.1f} million at the present {self.present_ms:g} m/s"
        subject = "The cost with new towers" if self.present_has_stood else "The cost"
        if self.least_total is None:
            return (
                f"{subject} has no minimum from {self.speeds_ms[0]:.0f} to {self.speeds_ms[-1]:.0f} m/s. It is {now}."
            )
        least = f"{self.currency} {self.least_total / MILLION:.1f} million"
        return f"{subject} is least at {self.best_ms:.1f} m/s: {least}, against {now}."


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    """Of a whole line, without the electrical losses, which the design wind does not move."""
    whole = evaluation.of(evaluation.scenario.updated({"has_new_towers": False, "rating.current_a": None}))
    scenario, present = whole.scenario, cost(whole)
    if not wind.STUDY.applies(scenario) or collapse_probability(whole) is None:
        raise MissingFactsError("The best design wind needs a result from Extreme wind.")
    present_ms = scenario.get(_SPEED)
    costs = {
        speed_ms: assessment.run(scenario.cost, line, None, scenario.wind.life_years, expected, lost_mwh)
        for speed_ms, (line, expected, lost_mwh) in whole.unpriced.remembered(_by_design_speed).items()
    }
    speeds_ms, least = np.array(list(costs)), int(np.argmin([each.total for each in costs.values()]))
    best_ms = least_total = None
    if 0 < least < len(costs) - 1:
        bounds = speeds_ms[least - 1], speeds_ms[least + 1]
        total = interpolate.CubicSpline(speeds_ms, [each.total for each in costs.values()])
        found = optimize.minimize_scalar(lambda speed_ms: float(total(speed_ms)), bounds=bounds)
        best_ms = round(float(found.x), 1)  # Towers are priced by the tenth.
        least_total = float(total(best_ms))
    currency, has_stood = evaluation.scenario.cost.currency, evaluation.scenario.get(_YEARS) > 0
    return CostCurve(currency, speeds_ms, list(costs.values()), present_ms, present, best_ms, least_total, has_stood)


def _by_design_speed(evaluation: Evaluation) -> dict[float, Quantities]:
    found = {}
    for speed_ms in evaluation.scenario.get(_SPEED) * np.linspace(0.6, 1.8, 25):
        with suppress(InputError):  # Beyond the input's range.
            designed = evaluation.scenario.updated({_SPEED: float(speed_ms), _YEARS: 0})
            found[speed_ms] = quantities_of(evaluation.of(designed))
    return found
