"""Life-cycle cost rests on the wind, surge and foundation studies."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize

from analysis.arrays import Array
from analysis.cost.life_cycle import Hazards, LifeCycleCost, life_cycle_cost
from analysis.errors import InputError
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import foundations, surge, wind

_SPEED = "wind.design_speed_ms"
MILLION = 1e6


@dataclass(frozen=True, eq=False)
class CostCurve:
    """`best_ms` is None when the cost is still falling at an end of the speeds tried."""

    currency: str
    speeds_ms: Array
    costs: list[LifeCycleCost]
    present_ms: float
    present: LifeCycleCost
    best_ms: float | None
    best: LifeCycleCost | None

    @property
    def sentence(self) -> str:
        now = f"{self.currency} {self.present.total / MILLION:.1f} million at the present {self.present_ms:g} m/s"
        if self.best is None:
            return f"The cost has no minimum from {self.speeds_ms[0]:.0f} to {self.speeds_ms[-1]:.0f} m/s. It is {now}."
        least = f"{self.currency} {self.best.total / MILLION:.1f} million"
        return f"The cost is least at {self.best_ms:.1f} m/s: {least}, against {now}."


def cost(evaluation: Evaluation) -> LifeCycleCost:
    scenario = evaluation.scenario
    hazards = Hazards(
        wind.STUDY.evaluate(evaluation).summary.headline.estimate.value,
        surge.STUDY.evaluate(evaluation).summary.headline.estimate.value,
        foundations.STUDY.evaluate(evaluation).to_redo.value,
    )
    return life_cycle_cost(
        scenario.cost, scenario.line, scenario.wind.design_speed_ms, scenario.wind.life_years, hazards
    )


def cost_table(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """In millions. A scenario whose studies cannot run has the reason in place of its costs."""
    rows: list[dict[str, object]] = []
    for name, evaluation in evaluations.items():
        row: dict[str, object] = {"Scenario": name, "In": f"{evaluation.scenario.cost.currency} million"}
        try:
            found = cost(evaluation)
            rows.append(
                row | {part: value / MILLION for part, value in (found.parts() | {"Total": found.total}).items()}
            )
        except InputError as error:
            rows.append(row | {"Not costed": str(error)})
    return pd.DataFrame(rows)


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    def at(speed_ms: float) -> LifeCycleCost:
        return cost(evaluation.of(evaluation.scenario.updated({_SPEED: float(speed_ms)})))

    present_ms, present, costs = evaluation.scenario.wind.design_speed_ms, cost(evaluation), {}
    for speed_ms in present_ms * np.linspace(0.6, 1.8, 25):
        with suppress(InputError):  # Beyond the input's range.
            costs[speed_ms] = at(speed_ms)
    speeds_ms, least = np.array(list(costs)), int(np.argmin([each.total for each in costs.values()]))
    best_ms = None
    if 0 < least < len(costs) - 1:
        bounds = speeds_ms[least - 1], speeds_ms[least + 1]
        best_ms = float(
            optimize.minimize_scalar(lambda speed: at(speed).total, bounds=bounds, options={"xatol": 0.03}).x
        )
    best = None if best_ms is None else at(best_ms)
    return CostCurve(
        evaluation.scenario.cost.currency, speeds_ms, list(costs.values()), present_ms, present, best_ms, best
    )
