"""The life-cycle cost of a whole new line against the design wind of its towers."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import interpolate, optimize

from analysis.arrays import Array
from analysis.cost import assessment
from analysis.cost.assessment import LifeCycleCost
from analysis.cost.pricing import MILLION, Quantities, collapse_probability, quantities_of
from analysis.errors import InputError, MissingFactsError
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.scenario import Scenario
from analysis.studies import wind
from analysis.studies.evaluation import Evaluation

_SPEED = "line.tower.design_speed_ms"
_SHARES_OF_PRESENT = np.arange(12, 37) / 20  # These run from 0.6 to 1.8, and include exactly 1.


@dataclass(frozen=True, eq=False)
class CostCurve:
    """The life-cycle cost of a line on new towers, at each design wind speed.

    `present` is the point of the curve at the present design wind. `best_ms` and `least_total` are None if the cost is
    still falling at either end of the speeds.
    """

    currency: str
    speeds_ms: Array
    costs: list[LifeCycleCost]
    present_ms: float
    present: LifeCycleCost
    best_ms: float | None
    least_total: float | None

    @property
    def sentence(self) -> str:
        """The design wind that costs least, compared with the present design wind."""
        sentences = []
        if self.least_total is None:
            sentences.append(
                f"The life-cycle cost of a new line has no minimum for design winds from {self.speeds_ms[0]:.0f} to "
                f"{self.speeds_ms[-1]:.0f} m/s."
            )
        else:
            sentences.append(
                f"The life-cycle cost of a new line is lowest for a design wind of {self.best_ms:.1f} m/s, at "
                f"{self.currency} {self.least_total / MILLION:.1f} million."
            )
        sentences.append(
            f"A new line with the present design wind of {self.present_ms:.3g} m/s would cost {self.currency} "
            f"{self.present.total / MILLION:.1f} million."
        )
        return " ".join(sentences)


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    """Return the cost of a new line against its design wind. Electrical losses do not vary, and are left out."""
    scenario = evaluation.scenario
    new_line = evaluation.of(evaluation.step(_as_new_line, evaluation.unpriced.scenario))
    if not wind.STUDY.applies(scenario) or collapse_probability(new_line) is None:
        raise MissingFactsError("Complete the Extreme wind study to find the design wind that costs least.")
    quantities_of(new_line)  # This names any fact that the prices need, which the search below would pass over.
    present_ms = scenario.get(_SPEED)
    costs = {
        speed_ms: assessment.run(scenario.cost, line, None, scenario.wind.life_years, expected, lost_mwh=0)
        for speed_ms, (line, expected) in new_line.remembered(_by_design_speed).items()
    }
    speeds_ms = np.array(list(costs))
    best_ms, least_total = _minimum(speeds_ms, [life_cycle.total for life_cycle in costs.values()])
    return CostCurve(
        scenario.cost.currency, speeds_ms, list(costs.values()), present_ms, costs[present_ms], best_ms, least_total
    )


def _as_new_line(scenario: Scenario) -> Scenario:
    """Return the line as if it were built today, on towers that are designed for its load and replace no others.

    The price of a whole line is for such towers, so their risk must not come from the existing towers' design basis,
    service record or reinforcement.
    """
    rebuilt = Alternative({NEW_TOWERS: True}).applied_to(scenario)
    return rebuilt.updated({NEW_TOWERS: False, "rating.current_a": None})


def _minimum(speeds_ms: Array, totals: list[float]) -> tuple[float, float] | tuple[None, None]:
    """Return the design wind that costs least and its cost, or two Nones if the cost is still falling at one end."""
    least = int(np.argmin(totals))
    if least in (0, len(totals) - 1):
        return None, None
    total = interpolate.CubicSpline(speeds_ms, totals)
    bounds = speeds_ms[least - 1], speeds_ms[least + 1]
    minimum = optimize.minimize_scalar(lambda speed_ms: float(total(speed_ms)), bounds=bounds)
    best_ms = round(float(minimum.x), 1)  # Towers are priced in steps of 0.1 m/s.
    if total(best_ms) > totals[least]:  # The rounding has moved the speed past a calculated point.
        return float(speeds_ms[least]), totals[least]
    return best_ms, float(total(best_ms))


def _by_design_speed(new_line: Evaluation) -> dict[float, Quantities]:
    """Return the quantities to price, for towers designed for 0.6 to 1.8 times the present design wind."""
    by_speed = {}
    for speed_ms in (new_line.scenario.get(_SPEED) * _SHARES_OF_PRESENT).tolist():
        with suppress(InputError):  # A speed outside the input's range is skipped.
            by_speed[speed_ms] = quantities_of(new_line.of(new_line.scenario.updated({_SPEED: speed_ms})))
    return by_speed
