"""Life-cycle cost rests on what is built, and on the wind, surge and foundation studies."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize

from analysis import formatting
from analysis.arrays import Array
from analysis.cost.life_cycle import Hazards, LifeCycleCost, Works, life_cycle_cost
from analysis.errors import InputError, MissingFactsError, stated
from analysis.line.duty import height_factor
from analysis.line.head import Head
from analysis.line.tower import Strength
from analysis.scenario import overview, towers
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import foundations, surge, wind
from analysis.scenario.study import require
from analysis.surge.geometry import Suspension

_SPEED = "line.tower.design_speed_ms"
_YEARS = "line.tower.years_in_service"
_FACTS = ("line.voltage_kv", "line.conductor_choice.name", "line.towers", *towers.DESIGN_FACTS)
_PHASES = 3
_PRICED_HEIGHT_M, _PRICED_WIRES_M2 = 30, 40
MILLION = 1e6


@dataclass(frozen=True, eq=False)
class CostCurve:
    """`best_ms` is None when the cost is still falling at an end of the speeds tried. The costs are of new towers."""

    currency: str
    speeds_ms: Array
    costs: list[LifeCycleCost]
    present_ms: float
    present: LifeCycleCost
    best_ms: float | None
    best: LifeCycleCost | None
    present_has_stood: bool

    @property
    def sentence(self) -> str:
        now = f"{self.currency} {self.present.total / MILLION:.1f} million at the present {self.present_ms:g} m/s"
        subject = "The cost with new towers" if self.present_has_stood else "The cost"
        if self.best is None:
            return (
                f"{subject} has no minimum from {self.speeds_ms[0]:.0f} to {self.speeds_ms[-1]:.0f} m/s. It is {now}."
            )
        least = f"{self.currency} {self.best.total / MILLION:.1f} million"
        return f"{subject} is least at {self.best_ms:.1f} m/s: {least}, against {now}."


def cost(evaluation: Evaluation) -> LifeCycleCost:
    """A study with no result adds no loss; `left_out` names those."""
    scenario = evaluation.scenario
    require(scenario, _FACTS)
    found = _hazards(evaluation)
    hazards = Hazards(*(found.get(study.title) or 0 for study in (wind.STUDY, surge.STUDY, foundations.STUDY)))
    return life_cycle_cost(scenario.cost, _works(evaluation), scenario.wind.life_years, hazards)


def left_out(evaluation: Evaluation) -> str:
    return formatting.listing(title for title, value in _hazards(evaluation).items() if value is None)


def _hazards(evaluation: Evaluation) -> dict[str, float | None]:
    figures = {"surge": surge.STUDY.headline, "foundations": "Foundations to redo"}
    found = {wind.STUDY.title: _collapse_probability(evaluation)} if wind.STUDY.applies(evaluation.scenario) else {}
    for study in (surge.STUDY, foundations.STUDY):
        if study.applies(evaluation.scenario):
            result = overview.outcome(study, evaluation).result
            figure = result.summary.figure(figures[study.key]) if result else None
            found[study.title] = figure.estimate.value if figure else None
    return found


def _collapse_probability(evaluation: Evaluation) -> float | None:
    """Without the study's band and tables, which a search over design winds would work out for nothing."""
    try:
        require(evaluation.scenario, wind.STUDY.needs(evaluation.scenario))
        return wind.design(evaluation).probability()
    except InputError:
        return None


def _works(evaluation: Evaluation) -> Works:
    line = evaluation.scenario.line
    facts = line.only("voltage_kv", "circuits", "conductor_choice", "bundle", "max_temperature_c", "towers", "span_m")
    speed_ms, priced_ms = stated(line.tower.design_speed_ms, "the design wind"), _as_priced_tower_ms(evaluation)
    legs, phases = line.legs, _PHASES * facts.circuits
    length_m = sum(leg.length_m for leg in legs)
    wire, wire_m = facts.conductor, length_m * phases * facts.bundle
    discs, gap_m = _insulation(line.tower.head)
    return Works(
        tuple((leg.towers, priced_ms * (leg.design_speed_ms or speed_ms) / speed_ms) for leg in legs),
        length_m,
        aluminium_kg=wire_m * (wire.mass_kg_m - wire.steel_mass_kg_m),
        steel_kg=wire_m * wire.steel_mass_kg_m,
        discs=facts.towers * phases * discs,
        air_gaps_m=facts.towers * phases * gap_m,
        clamp_heights_m=sum(tower.attachment_m for tower in line.section.towers),
        design_temperature_c=facts.max_temperature_c,
        terminals_kv=facts.circuits * facts.voltage_kv,
    )


def _as_priced_tower_ms(evaluation: Evaluation) -> float:
    """The design wind at which the priced tower would resist the same moment as the line's towers as built."""
    scenario, tower = evaluation.scenario, evaluation.scenario.line.tower
    built, share = tower.built_for, scenario.wind.storms.conductor_share
    ratios = [towers.failure_speed(evaluation, built).mean_ratio]
    if tower.steel.is_stated and tower.strength.source != "steel":
        with suppress(InputError):  # Heavier steel has its price, even while Extreme wind does not read it.
            ratios.append(towers.steel_failure_speed(evaluation, built).mean_ratio)
    wires = _PHASES * (built.circuits or 1) * (built.bundle or 1)
    wires_m2 = wires * built.conductor.construction.diameter_m * stated(built.span_m, "the typical span")
    taller = height_factor(stated(built.height_m, "the tower height") / _PRICED_HEIGHT_M)
    moment = (1 - share + share * wires_m2 / _PRICED_WIRES_M2) * taller
    return towers.design_wind_ms(scenario) * float(np.mean(ratios) / Strength().mean_ratio * np.sqrt(moment))


def _insulation(head: Head) -> tuple[float, float]:
    """The discs of a phase and its mean air gap, on average. Of a head that is not described, what is known."""
    try:
        phases = [Suspension.of(name, head) for name in head.phases]
    except InputError:
        return head.discs or 0, 0
    discs = [((head.discs or 0) + each.phase.extra_discs) * (1 if each.swings else 2) for each in phases]
    return float(np.mean(discs)), float(np.mean([each.still_gaps_m.mean() for each in phases]))


def cost_table(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """In millions. A scenario whose studies cannot run has the reason in place of its costs."""
    rows: list[dict[str, object]] = []
    for name, evaluation in evaluations.items():
        row: dict[str, object] = {"Scenario": name, "In": f"{evaluation.scenario.cost.currency} million"}
        try:
            found = cost(evaluation)
            row |= {part: value / MILLION for part, value in (found.parts() | {"Total": found.total}).items()}
            rows.append(row | ({"Without the losses of": lacking} if (lacking := left_out(evaluation)) else {}))
        except InputError as error:
            rows.append(row | {"Not costed": str(error)})
    return pd.DataFrame(rows)


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    def at(speed_ms: float) -> LifeCycleCost:
        return cost(evaluation.of(evaluation.scenario.updated({_SPEED: float(speed_ms), _YEARS: 0})))

    present, costs = cost(evaluation), {}
    if _hazards(evaluation).get(wind.STUDY.title) is None:
        raise MissingFactsError("The best design wind needs a result from Extreme wind.")
    present_ms = evaluation.scenario.get(_SPEED)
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
    currency, has_stood = evaluation.scenario.cost.currency, evaluation.scenario.get(_YEARS) > 0
    return CostCurve(currency, speeds_ms, list(costs.values()), present_ms, present, best_ms, best, has_stood)
