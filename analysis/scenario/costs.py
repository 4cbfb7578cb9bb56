"""Life-cycle cost rests on what is built, and on the wind, surge and foundation studies."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import interpolate, optimize

from analysis import formatting
from analysis.arrays import Array
from analysis.cost import assessment, works
from analysis.cost.assessment import Hazards, LifeCycleCost
from analysis.errors import InputError, MissingFactsError
from analysis.results import Caution
from analysis.scenario import late_facts, overview, quantities
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import foundations, surge, wind
from analysis.scenario.study import require

_SPEED = "line.tower.design_speed_ms"
_YEARS = "line.tower.years_in_service"
_WORKED_ON = ("section", "steel")
MILLION = 1e6
Quantities = tuple[works.Works, Hazards, float]  # What is built, what goes wrong, and a year's losses in MWh.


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


def cost(evaluation: Evaluation, existing: Scenario | None = None) -> LifeCycleCost:
    """Of changing the `existing` line into this one, or of the whole line."""
    line, expected, lost_mwh = evaluation.unpriced.remembered(_quantities)
    scenario, before = evaluation.scenario, _standing(evaluation, existing)
    return assessment.run(scenario.cost, line, before, scenario.wind.life_years, expected, lost_mwh)


def _quantities(evaluation: Evaluation) -> Quantities:
    return quantities.works_of(evaluation.scenario), hazards(evaluation), quantities.lost_mwh(evaluation)


def _standing(evaluation: Evaluation, existing: Scenario | None) -> works.Works | None:
    """A survey that came later describes what stands, and builds nothing."""
    if existing is None:
        return None
    surveyed, tower = late_facts.completed(evaluation.scenario, existing), evaluation.scenario.line.tower
    is_same_steel = tower.strength.source == "steel" and not tower.is_resized
    if is_same_steel and tower.design_speed_ms == existing.line.tower.design_speed_ms:
        # Another basis for its design wind only corrects the record.
        surveyed = surveyed.updated({"line.tower.design_basis": tower.design_basis})
    return evaluation.step(quantities.works_of, evaluation.of(surveyed).unpriced.scenario)


def basis(scenario: Scenario, existing: Scenario | None) -> str:
    """What the price is of."""
    what = "as it stands" if scenario == existing else "as a change"
    if existing is None:
        what = "as a whole line" + ", then new towers" * scenario.has_new_towers
    return f"{what}, at {scenario.rating.current_a:g} A" if scenario.rating.current_a else what


def hazards(evaluation: Evaluation) -> Hazards:
    found = evaluation.unpriced.remembered(_hazards)
    return Hazards(*(found.get(study.title) or 0 for study in (wind.STUDY, surge.STUDY, foundations.STUDY)))


def omissions(evaluation: Evaluation, existing: Scenario | None) -> list[str]:
    """What its cost does not hold, in sentences."""
    scenario = evaluation.scenario
    failures = [title for title, value in evaluation.unpriced.remembered(_hazards).items() if value is None]
    lacking = formatting.listing([*failures, *["electrical losses"] * (scenario.rating.current_a is None)])
    line, before = evaluation.unpriced.remembered(_quantities)[0], _standing(evaluation, existing)
    unpriced = formatting.listing(works.unpriced(before, line) if before else ())
    late = formatting.listing(late_facts.unknown_to(existing, scenario, _WORKED_ON) if existing else ())
    return [
        *[f"The baseline lacks the {late}, so work on it is not priced. Give the baseline what stands."] * bool(late),
        *[f"No price is set for {unpriced}: add yours to the total."] * bool(unpriced),
        *[f"The cost leaves out {lacking}, for want of a result."] * bool(lacking),
    ]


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


def cost_table(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """In millions, each as a change to the first, and with the targets that it misses: the cheapest may not serve."""
    rows: list[dict[str, object]] = []
    for name, evaluation in evaluations.items():
        row: dict[str, object] = {"Scenario": name, "In": f"{evaluation.scenario.cost.currency} million"}
        with suppress(InputError):  # `remarks` says why.
            found = cost(evaluation, _existing(evaluations))
            row |= {part: value / MILLION for part, value in (found.parts() | {"Total": found.total}).items()}
        rows.append(row | {"Targets missed": _targets_missed(evaluation)})
    return pd.DataFrame(rows)


def _targets_missed(evaluation: Evaluation) -> str:
    found = evaluation.unpriced.remembered(overview.outcomes)
    missed = [each.study.title + " (indicative)" * each.is_indicative for each in found if each.standing == "Not met"]
    is_open = any(each.verdict == "Not judged" for each in found)
    return ", ".join(missed) or "none" + ", but not all are judged" * is_open


def remarks(evaluations: Mapping[str, Evaluation]) -> list[str]:
    """What each is priced as, and what its cost does not hold. One that holds for several is said once."""
    existing, said_of = _existing(evaluations), dict[str, list[str]]()
    for name, evaluation in evaluations.items():
        try:
            cost(evaluation, existing)
            said = [f"Priced {basis(evaluation.scenario, existing)}.", *map(Caution, omissions(evaluation, existing))]
        except InputError as error:
            said = [Caution(f"Not costed. {error}")]
        for remark in said:
            said_of.setdefault(remark, []).append(name)
    return [
        remark if len(names) == len(evaluations) else type(remark)(f"{formatting.listing(names)}: {remark}")
        for remark, names in said_of.items()
    ]


def _existing(evaluations: Mapping[str, Evaluation]) -> Scenario | None:
    return next(iter(evaluations.values())).scenario if len(evaluations) > 1 else None


def works_table(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """The parts of each change's initial cost, in millions."""
    (_, existing), *others = evaluations.items()
    rows = []
    for name, evaluation in others:
        with suppress(InputError):  # `remarks` says why.
            parts = cost(evaluation, existing.scenario).works
            rows.append({"Scenario": name, **{part: price / MILLION for part, price in parts.items()}})
    return pd.DataFrame(rows)


def against_design_speed(evaluation: Evaluation) -> CostCurve:
    """Of a whole line, without the electrical losses, which the design wind does not move."""
    whole = evaluation.of(evaluation.scenario.updated({"has_new_towers": False, "rating.current_a": None}))
    scenario, present = whole.scenario, cost(whole)
    if whole.unpriced.remembered(_hazards).get(wind.STUDY.title) is None:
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
            found[speed_ms] = _quantities(evaluation.of(designed))
    return found
