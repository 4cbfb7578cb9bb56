"""Every study's answer for one scenario, judged against its target."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Literal

from analysis import formatting
from analysis.errors import InputError, MissingFactsError
from analysis.progress import Progress, ignored
from analysis.results import Breach, Caution, FarWeather, Indicative, KeyFigure, StudyResult
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.provenance import Origin
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import judged_studies, wind
from analysis.scenario.study import Result_co, Study

Verdict = Literal["Met", "Met, but not across its band", "Not met", "Not judged"]


@dataclass(frozen=True, eq=False)
class Outcome(Generic[Result_co]):
    """A study's result, or in `failure` why it has none. That is bad input, unless it only `lacks_facts`."""

    study: Study[Result_co]
    scenario: Scenario
    result: Result_co | None = None
    notes: tuple[str, ...] = ()
    failure: str = ""
    lacks_facts: bool = False

    @property
    def figures(self) -> tuple[KeyFigure, ...]:
        return self.result.summary.figures if self.result else ()

    @property
    def headline(self) -> KeyFigure | None:
        return self.result.summary.figure(self.study.headline) if self.result else None

    @property
    def judged(self) -> KeyFigure | None:
        """The figure that the target is for. A study may have to leave it out, as sag does without wind."""
        criterion = self.study.criterion
        return self.result.summary.figure(criterion.figure) if self.result and criterion else None

    @property
    def target(self) -> float | None:
        criterion = self.study.criterion
        return criterion.scale * float(self.scenario.get(criterion.target)) if criterion else None

    @property
    def borrowed(self) -> dict[Origin, list[str]]:
        return self.study.borrowed(self.scenario) if self.result else {}

    @property
    def assumptions(self) -> list[str]:
        is_far = any(isinstance(note, FarWeather) for note in self.notes)
        return [*self.study.assumed(self.scenario), *["the weather of a station over 100 km away"] * is_far]

    @property
    def assumed(self) -> str:
        return formatting.listing(self.assumptions) if self.result else ""

    @property
    def cautions(self) -> list[str]:
        return [note for note in self.notes if isinstance(note, Caution)]

    @property
    def breaches(self) -> list[str]:
        return [note for note in self.notes if isinstance(note, Breach)]

    @property
    def is_indicative(self) -> bool:
        return any(isinstance(note, Indicative) for note in self.notes)

    @property
    def standing(self) -> Verdict:
        """What the verdict would be, were the result not indicative."""
        if self.breaches:
            return "Not met"
        if self.judged is None or self.target is None:
            return "Not judged"
        estimate = self.judged.estimate
        if estimate.value > self.target:
            return "Not met"
        return "Met, but not across its band" if (estimate.high or 0) > self.target else "Met"

    @property
    def verdict(self) -> Verdict:
        return "Not judged" if self.is_indicative else self.standing

    @property
    def reason(self) -> str:
        """For the verdict, in a sentence."""
        figure, target = self.judged, self.target
        if doubts := [note for note in self.notes if isinstance(note, Indicative)]:
            return doubts[0]
        if figure is None or target is None:
            return self.failure or next(iter((*self.breaches, *self.cautions)), "")
        if self.breaches and figure.estimate.value <= target:
            return self.breaches[0]
        return f"{f'{figure.text} {figure.detail}'.strip()}, against a target of {figure.format(target)}."


def outcome(study: Study[Result_co], evaluation: Evaluation) -> Outcome[Result_co]:
    scenario = evaluation.scenario
    try:
        result = study.evaluate(evaluation)
        notes = [*study.remarks(evaluation), *result.notes]
    except InputError as error:
        return Outcome(study, scenario, failure=str(error), lacks_facts=isinstance(error, MissingFactsError))
    except Exception:
        # A fault of ours in one study must not take the others with it.
        logging.getLogger(__name__).exception("The %s study failed", study.key)
        return Outcome(study, scenario, failure="This study failed unexpectedly. The server's log has the cause.")
    scenario = wind.as_used(evaluation) if "wind.climate.source" in study.facts(scenario) else scenario
    doubts = [
        Indicative(f"It rests on {origin} values for the {formatting.listing(names)}. Enter yours, or accept these.")
        for origin, names in study.borrowed(scenario).items()
        if origin != "example"
    ]
    return Outcome(study, scenario, result, (*doubts, *notes))


def outcomes(evaluation: Evaluation, progress: Progress = ignored) -> list[Outcome[StudyResult]]:
    studies, found = judged_studies(evaluation.scenario), []
    for study in studies:
        found.append(outcome(study, evaluation))
        progress(len(found) / len(studies))
    return found


def titles(found: Sequence[Outcome[StudyResult]]) -> str:
    return formatting.listing(each.study.title for each in found)


def sentence(found: Sequence[Outcome[StudyResult]]) -> str:
    """What is missed comes first. The studies' units differ, so they are neither counted nor ranked."""
    missed = [each for each in found if each.verdict == "Not met"]
    met = [each for each in found if each.verdict.startswith("Met")]
    unjudged = len(found) - len(missed) - len(met)
    rest = f" {unjudged} {'study is' if unjudged == 1 else 'studies are'} not judged." * bool(unjudged)
    if assumed := dict.fromkeys(what for each in (*missed, *met) for what in each.assumptions):
        rest = f" This assumes {formatting.listing(assumed)}.{rest}"
    if len(missed) == 1:
        return f"{titles(missed)} is not met: {missed[0].reason}{rest}"
    if missed:
        return f"{titles(missed)} are not met.{rest}"
    if not met:
        return "Nothing can be judged yet."
    near = [each for each in met if each.verdict != "Met"]
    doubt = f", but not across the band of {titles(near)}" * bool(near)
    subject = f"{titles(met)} is met" if len(met) == 1 else f"Every {'judged ' * bool(unjudged)}study is met"
    return f"{subject}{doubt}.{rest}"


def outages_per_year(found: Sequence[Outcome[StudyResult]]) -> float | None:
    """Collapses in wind and switching flashovers together: the only two results that share a unit."""
    judged = {each.study.key: each.judged for each in found}
    wind, surge = judged.get("wind"), judged.get("surge")
    if wind is None or surge is None or wind.estimate.value >= 1:
        return None
    return surge.estimate.value - math.log1p(-wind.estimate.value)
