"""The life-cycle cost of a whole new line against the design wind of its towers."""

from contextlib import suppress
from dataclasses import dataclass, replace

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
    """The life-cycle cost of a line on new towers, at each design wind speed.

    `best_ms` and `least_total` are None if the cost is still falling at either end of the speeds. `present_has_stood`
    says whether the present towers have years in service.
    """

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
        """The design wind that costs least, compared with the present design wind."""
        present = f"{self.currency} {self.present.total / MILLION:.1f} million"
        sentences = []
        if self.least_total is None:
            sentences.append(
                f"The life-cycle cost has no minimum for design winds from {self.speeds_ms[0]:.0f} to "
                f"{self.speeds_ms[-1]:.0f} m/s."
            )
        else:
            sentences.append(
                f"The life-cycle cost is lowest for a design wind of {self.best_ms:.1f} m/s, at {self.currency} "
                f"{self.least_total / MILLION:.1f} million."
            )
        sentences.append(f"With the present design wind of {self.present_ms:g} m/s, the cost is {present}.")
        if self.present_has_stood:
            sentences.append("The curve is for new towers, with no credit for years in service.")
        return " ".join(sentences)


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    """Return the cost of a whole line against its design wind. Electrical losses do not vary, and are left out."""
    whole = evaluation.of(evaluation.scenario.updated({"has_new_towers": False, "rating.current_a": None}))
    scenario = whole.scenario
    present = replace(cost(whole), losses=0)
    if not wind.STUDY.applies(scenario) or collapse_probability(whole) is None:
        raise MissingFactsError("Complete the Extreme wind study to find the design wind that costs least.")
    present_ms = scenario.get(_SPEED)
    costs = {
        speed_ms: assessment.run(scenario.cost, line, None, scenario.wind.life_years, expected, lost_mwh=0)
        for speed_ms, (line, expected) in whole.unpriced.remembered(_by_design_speed).items()
    }
    speeds_ms = np.array(list(costs))
    totals = [life_cycle.total for life_cycle in costs.values()]
    least = int(np.argmin(totals))
    best_ms = None
    least_total = None
    if 0 < least < len(costs) - 1:
        bounds = speeds_ms[least - 1], speeds_ms[least + 1]
        total = interpolate.CubicSpline(speeds_ms, totals)
        minimum = optimize.minimize_scalar(lambda speed_ms: float(total(speed_ms)), bounds=bounds)
        best_ms = round(float(minimum.x), 1)  # Towers are priced in steps of 0.1 m/s.
        least_total = float(total(best_ms))
    currency = evaluation.scenario.cost.currency
    has_stood = evaluation.scenario.get(_YEARS) > 0
    return CostCurve(currency, speeds_ms, list(costs.values()), present_ms, present, best_ms, least_total, has_stood)


def _by_design_speed(evaluation: Evaluation) -> dict[float, Quantities]:
    """Return the quantities to price, for new towers designed for 0.6 to 1.8 times the present design wind."""
    by_speed = {}
    for speed_ms in evaluation.scenario.get(_SPEED) * np.linspace(0.6, 1.8, 25):
        with suppress(InputError):  # A speed outside the input's range is skipped.
            designed = evaluation.scenario.updated({_SPEED: float(speed_ms), _YEARS: 0})
            by_speed[speed_ms] = quantities_of(evaluation.of(designed))
    return by_speed
