"""The works of an option. They are changes to the line, exactly like those of an alternative that is built by hand."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.arrays import Array
from analysis.cost import pricing
from analysis.sag.limits import ClearanceLimits
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.scenario import Scenario
from analysis.studies import sag, wind
from analysis.studies.evaluation import Evaluation
from analysis.uprating import slack
from analysis.uprating.candidates import Candidate

_MOST_RAISINGS = 5
_OVER_LIMIT = 1.001
_SPARE_M = 0.02
_STEP_M = 0.1
_TERMINAL_STEP_A = 50


@dataclass(frozen=True, eq=False)
class OptionDesign:
    """An alternative that is being designed, with the existing line as it was entered."""

    existing: Scenario
    alternative: Alternative = field(default_factory=Alternative)

    @cached_property
    def scenario(self) -> Scenario:
        """The line after the works, as the studies read it."""
        return self.alternative.applied_to(self.existing)

    def choosing(self, changes: Mapping[str, Any]) -> Self:
        """Return the design with these values. One that the line already has is not a change."""
        new = {path: value for path, value in changes.items() if self.scenario.get(path) != value}
        if not new:
            return self
        return replace(self, alternative=self.alternative.edited(self.existing, Edit(new)))

    def adjusting(self, path: str, value: Any) -> Self:
        """Return the design with a value that is calculated from the present one. A typical value stays typical."""
        edit = Edit({path: value}, self.scenario.origin(path))
        return replace(self, alternative=self.alternative.edited(self.existing, edit))


def rewired(start: OptionDesign, candidate: Candidate, design_c: float, current_a: float) -> OptionDesign:
    """Return the line with the candidate's conductors and towers, and with terminal equipment for this current."""
    changes: dict[str, Any] = {"line.bundle": candidate.bundle, "line.max_temperature_c": design_c}
    if candidate.catalogue_name:
        changes["line.conductor_choice.name"] = candidate.catalogue_name
    if candidate.on_new_towers:
        changes[NEW_TOWERS] = True
    if (start.scenario.line.terminal_limit_a or math.inf) < current_a:
        changes["line.terminal_limit_a"] = _TERMINAL_STEP_A * math.ceil(current_a / _TERMINAL_STEP_A)
    return start.choosing(changes)


def collapse_probability(evaluation: Evaluation) -> float:
    """Return the yearly probability that wind brings down a tower, or 0 if the wind study has no result."""
    if not wind.STUDY.applies(evaluation.scenario):
        return 0
    return pricing.collapse_probability(evaluation) or 0


def strong_enough(design: OptionDesign, evaluation: Evaluation) -> OptionDesign:
    """Return new towers with a higher design wind, if they need one to meet the target collapse probability."""
    tried = evaluation.of(design.scenario)
    if collapse_probability(tried) > design.scenario.wind.target and (speed_ms := wind.design_speed_for_target(tried)):
        return design.adjusting("line.tower.design_speed_ms", speed_ms)
    return design


def raisings(design: OptionDesign, evaluation: Evaluation, clearance_c: float) -> Iterator[OptionDesign]:
    """Yield the design after each round of restringing and raising, until every span keeps its clearance.

    A raise changes the tensions a little, so one round may not be enough. Each round only adds works. Existing towers
    that would have to be raised by more than the user allows raise `InputError`.
    """
    scenario = design.scenario
    if not slack.has_sag(scenario):
        return
    towers = scenario.line.section.towers
    raises_m = np.zeros(len(towers))
    for _ in range(_MOST_RAISINGS):
        strung = sag.tensioned(evaluation.of(design.scenario))
        if not strung.is_to_the_limits and strung.shares_of_limits()[1].max() > _OVER_LIMIT:
            design = design.choosing({"line.stringing.given_as": "limits"})
            if not scenario.has_new_towers and not raises_m.any():
                is_checked = sag.clearance_limits(evaluation).is_checked
                slack.require_high_enough(evaluation.of(design.scenario), is_checked, clearance_c)
        shortfalls_m = _shortfalls_m(sag.clearance_limits(evaluation.of(design.scenario)), clearance_c)
        if not shortfalls_m.any():
            yield design
            return
        raises_m = (raises_m + _at_towers_m(shortfalls_m)).round(1)
        if raises_m.max() > scenario.capacity.most_raise_m and not scenario.has_new_towers:
            most_m = scenario.capacity.most_raise_m
            raise slack.raise_refusal(strung, int(shortfalls_m.argmax()), float(raises_m.max()), most_m)
        raised = [
            tower.replace(attachment_m=round(tower.attachment_m + raise_m, 6)) if raise_m else tower
            for tower, raise_m in zip(towers, raises_m.tolist(), strict=True)
        ]
        design = design.adjusting("line.section.towers", tuple(raised))
        if scenario.has_new_towers:
            height_m = round((scenario.line.tower_height_m or 0) + float(raises_m.mean()), 1)
            design = design.adjusting("line.tower_height_m", height_m)
        yield design


def _shortfalls_m(limits: ClearanceLimits, temperature_c: float) -> Array:
    """Return how far each span must rise to keep its clearance up to this temperature, in whole steps."""
    margin_m = PchipInterpolator(limits.grid_c, limits.margin_m)(temperature_c)
    steps = np.ceil((_SPARE_M - margin_m) / _STEP_M).clip(1)
    return np.where(limits.temperature_c < temperature_c, _STEP_M * steps, 0)


def _at_towers_m(spans_m: Array) -> Array:
    """Return the raise of each tower. A span rises by as much as both its ends do."""
    padded_m = np.pad(spans_m, 1)
    raises_m: Array = np.maximum(padded_m[:-1], padded_m[1:])
    return raises_m
