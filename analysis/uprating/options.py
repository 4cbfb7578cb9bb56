"""One way to carry more: the scenario that it is, and how that stands in every judged study."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.conductors import Conductor
from analysis.conductors.families import ANNEALING_C
from analysis.cost import pricing
from analysis.cost.assessment import LifeCycleCost
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.line.section import HOTTEST_C
from analysis.results import StudyResult
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.existing import resolved
from analysis.scenario.scenario import Scenario
from analysis.studies import capacity, members, outcomes, rating, sag, wind
from analysis.studies.evaluation import Evaluation
from analysis.uprating import screening

Verdict = Literal["Passes", "Clearance unchecked", "Misses a target", "Fails", "Not run"]
Outcomes = Sequence[outcomes.Outcome[StudyResult]]
_RAISINGS = 5
_ALIKE = 1.001


@dataclass(frozen=True, eq=False)
class OptionDesign:
    """An alternative that is being designed, with the existing line as it was entered."""

    existing: Scenario
    alternative: Alternative = field(default_factory=Alternative)

    @cached_property
    def scenario(self) -> Scenario:
        """The line after the works, as the studies read it."""
        return self.alternative.applied_to(self.existing)

    @cached_property
    def existing_scenario(self) -> Scenario:
        """The existing line as the studies read it."""
        return resolved(self.existing)

    def choosing(self, changes: Mapping[str, Any]) -> "OptionDesign":
        """Return the design with these values. One that the line already has is not a change."""
        new = {path: value for path, value in changes.items() if self.scenario.get(path) != value}
        return replace(self, alternative=self.alternative.edited(self.existing, Edit(new)))

    def adjusting(self, path: str, value: Any) -> "OptionDesign":
        """Return the design with a value that is calculated from the present one. A typical value stays typical."""
        edit = Edit({path: value}, self.scenario.origin(path))
        return replace(self, alternative=self.alternative.edited(self.existing, edit))


@dataclass(frozen=True, eq=False)
class Option:
    """`catalogue_name` is None for the line's own conductor. Until it `is_run`, its figures are estimates.

    One that "Misses a target" misses only what the line misses today, and by no more.
    """

    catalogue_name: str | None
    conductor: Conductor
    bundle: int
    on_new_towers: bool
    is_rewired: bool
    temperature_c: float
    capacity_mva: float
    cost: LifeCycleCost
    verdict: Verdict = "Not run"
    reason: str = ""
    is_run: bool = False
    design: OptionDesign | None = None
    raised: pd.DataFrame = field(default_factory=pd.DataFrame)
    works: tuple[str, ...] = ()

    @property
    def scenario(self) -> Scenario | None:
        """The line after the works, once the option has been designed."""
        return self.design.scenario if self.design else None

    @property
    def name(self) -> str:
        wires = f"{self.bundle} × " * (self.bundle > 1) + self.conductor.name
        return f"{wires} at {self.temperature_c:g} °C" + " on new towers" * self.on_new_towers

    @property
    def is_offered(self) -> bool:
        return self.verdict not in ("Fails", "Not run")

    def failing(self, reason: str) -> "Option":
        return replace(self, verdict="Fails", reason=reason)


def designed(option: Option, evaluation: Evaluation, start: OptionDesign, current_a: float) -> Option:
    """As a scenario at this current: as hot as it must be, strung within its limits, and raised where it hangs low."""
    present = evaluation.scenario
    wires: dict[str, Any] = {"line.bundle": option.bundle, "rating.current_a": current_a}
    wires |= {"line.conductor_choice.name": option.catalogue_name} if option.catalogue_name else {}
    design = start.choosing(wires)
    phase, risks = design.scenario.line.subset("conductor_choice", "bundle"), (present.rating.risk, present.sag.risk)
    needed_c, low_c = evaluation.step(screening.temperatures_c, phase, rating.selection(evaluation), current_a, *risks)
    highest_c = option.conductor.highest_c
    if needed_c > highest_c:
        return option.failing(
            f"The conductor would reach {needed_c:.0f} °C, above its maximum continuous temperature of {highest_c:g} "
            "°C."
        )
    design_c = min(max(present.line.max_temperature_c or USUAL_TEMPERATURE_C, math.ceil(needed_c)), highest_c)
    changes, works = {"line.max_temperature_c": design_c}, list[str]()
    if (present.line.terminal_limit_a or math.inf) < current_a:
        changes["line.terminal_limit_a"] = terminal_a = 50 * math.ceil(current_a / 50)
        works.append(f"terminal equipment for {terminal_a} A")
    design = design.choosing(changes)
    if option.on_new_towers:
        design = design.choosing({NEW_TOWERS: True})
    option = replace(option, temperature_c=design_c, works=tuple(works), design=design)
    if capacity.clearance(evaluation)[0] is None:
        return option
    return _hung(option, evaluation, min(max(design_c, low_c), HOTTEST_C))


def judged(option: Option, evaluation: Evaluation, today: Outcomes) -> Option:
    """Through every study that is judged. New towers are designed for a higher wind, if the target asks for it."""
    assert option.design is not None
    design = option.design
    tried = evaluation.of(design.scenario)
    if option.on_new_towers and _is_too_weak(tried) and (speed_ms := wind.design_speed_for_target(tried)):
        design = design.adjusting("line.tower.design_speed_ms", speed_ms)
        tried = tried.of(design.scenario)
        option = replace(option, works=(*option.works, f"a design wind of {speed_ms:g} m/s"))
    found, was = outcomes.of_all_studies(tried), {each.study.key: each for each in today}
    option = replace(option, design=design, is_run=True, cost=pricing.cost(tried, design.existing_scenario))
    result = capacity.STUDY.evaluate(tried)
    option = replace(option, capacity_mva=result.limits.mva(result.capacity.current_a.value))
    missed = [each for each in found if each.expected_status == "fail" or (each.failure and not each.lacks_facts)]
    if broken := [each for each in missed if not _is_as_today(each, was[each.study.key])]:
        return option.failing(f"{broken[0].study.title}: {broken[0].reason}")
    caveats = _caveats(option, found)
    if missed:
        still = f"This option fails {outcomes.titles(missed)}, as the line already does."
        return replace(option, verdict="Misses a target", reason=" ".join([still, *caveats]))
    return replace(option, verdict="Clearance unchecked" if result.doubt else "Passes", reason=" ".join(caveats))


def _hung(option: Option, evaluation: Evaluation, hottest_c: float) -> Option:
    assert option.design is not None
    design, works, present = option.design, list(option.works), evaluation.scenario
    towers, most_m = present.line.section.towers, present.capacity.most_raise_m
    rises_m, spans_m = np.zeros(len(towers)), np.zeros(len(towers) - 1)
    for _ in range(_RAISINGS):
        strung = sag.tensioned(evaluation.of(design.scenario))
        if not strung.is_to_the_limits and strung.shares_of_limits()[1].max() > _ALIKE:
            design = design.choosing({"line.stringing.given_as": "limits"})
            works.append("restringing to the tension limits")
        short_m = screening.shortfalls_m(sag.clearance_limits(evaluation.of(design.scenario)), hottest_c)
        if not short_m.any():
            break
        rises_m, spans_m = (rises_m + screening.at_towers_m(short_m)).round(1), (spans_m + short_m).round(1)
        if rises_m.max() > most_m and not option.on_new_towers:
            span = strung.stringing.terrain.span_name(int(spans_m.argmax()))
            return option.failing(
                f"To keep the required ground clearance up to {hottest_c:.0f} °C, {span} must be raised by "
                f"{rises_m.max():g} m, which exceeds the {most_m:g} m allowed on existing towers."
            )
        clamps = (round(tower.attachment_m + rise_m, 6) for tower, rise_m in zip(towers, rises_m.tolist(), strict=True))
        raised = tuple(tower.replace(attachment_m=clamp_m) for tower, clamp_m in zip(towers, clamps, strict=True))
        design = design.adjusting("line.section.towers", raised)
    if not rises_m.any():
        return replace(option, design=design, works=tuple(works))
    if option.on_new_towers:
        height_m = round((design.scenario.line.tower_height_m or 0) + float(rises_m.mean()), 1)
        design = design.adjusting("line.tower_height_m", height_m)
    low = np.flatnonzero(spans_m)
    names = [strung.stringing.terrain.span_name(span).removeprefix("span ") for span in low.tolist()]
    ends = {"First tower up (m)": rises_m[low], "Second tower up (m)": rises_m[low + 1]}
    table = pd.DataFrame({"Span": names, "Must rise (m)": spans_m[low], **ends})
    table.attrs["decimals"] = dict.fromkeys(table.columns[1:], 1)
    works.insert(0, f"{formatting.count(len(low), 'span')} raised by up to {rises_m.max():g} m")
    return replace(option, design=design, works=tuple(works), raised=table)


def _is_too_weak(evaluation: Evaluation) -> bool:
    return (
        wind.STUDY.applies(evaluation.scenario) and outcomes.of_study(wind.STUDY, evaluation).expected_status == "fail"
    )


def _is_as_today(now: outcomes.Outcome[StudyResult], today: outcomes.Outcome[StudyResult]) -> bool:
    if now.study.reads(now.scenario).can_change_result("rating.current_a") or not (
        now.target_figure and today.target_figure
    ):
        return bool(now.failure) and now.failure == today.failure
    return (
        today.expected_status == "fail"
        and now.target_figure.estimate.value <= _ALIKE * today.target_figure.estimate.value
    )


def _caveats(option: Option, found: Outcomes) -> list[str]:
    caveats = []
    unsure = [each for each in found if each.is_preliminary and each.study not in (capacity.STUDY, sag.STUDY)]
    if option.scenario and option.scenario.line.tower.is_resized and any(e.study is members.STUDY for e in unsure):
        caveats.append(
            "The Tower members result is preliminary, because the member data was entered for another "
            "tower design and has been resized."
        )
        unsure = [each for each in unsure if each.study is not members.STUDY]
    if unsure:
        caveats.append(f"These results are preliminary: {outcomes.titles(unsure)}.")
    if option.temperature_c > ANNEALING_C and not option.conductor.metals.is_annealed:
        caveats.append(f"The conductor's aluminium anneals (loses strength) above {ANNEALING_C:g} °C.")
    return caveats
