"""What a scenario breaks and mends against the baseline. Scenarios are never ranked by counting targets."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis import formatting
from analysis.results import StudyResult
from analysis.scenario import comparison, towers
from analysis.scenario.overview import Outcome, titles
from analysis.scenario.scenario import Scenario

Outcomes = Sequence[Outcome[StudyResult]]
_NAMED = 3
_OF_THE_TYPICAL_TOWER = {"line.span_m", "line.tower_height_m"}


@dataclass(frozen=True)
class Consequences:
    """Phrases that follow the scenario's name: `harms` come first, and `open_points` are what is not settled."""

    name: str
    harms: tuple[str, ...]
    gains: tuple[str, ...]
    open_points: tuple[str, ...]


def of(name: str, scenario: Scenario, outcomes: Outcomes, baseline: Scenario, before: Outcomes) -> Consequences:
    was = {each.study.key: each for each in before}
    groups: dict[str, list[Outcome[StudyResult]]] = {}
    for each in outcomes:
        groups.setdefault(_fate(each, was.get(each.study.key)), []).append(each)

    def phrases(*fates: str) -> list[str]:
        return [fate.format(titles(groups[fate])) for fate in fates if fate in groups]

    load = towers.load_ratio(scenario)
    overload = [f"loads the towers to {formatting.number(100 * load)} % of what they were built for"]
    is_overloaded = round(load, 3) > max(1, round(towers.load_ratio(baseline), 3))
    dropped = [each for each in before if each.study.key not in {kept.study.key for kept in outcomes}]
    return Consequences(
        name,
        (*phrases(_BREAKS, _STOPS, _WORSENS, _MAY_BREAK), *overload * is_overloaded),
        tuple(phrases(_MENDS)),
        (*phrases(_STILL, _UNJUDGED), *[f"switches off {titles(dropped)}"] * bool(dropped)),
    )


_BREAKS, _STOPS, _MENDS = "breaks {}", "makes {} impossible to work out", "mends {}"
_WORSENS, _MAY_BREAK = "worsens {}, already not met", "would break {}, on indicative figures"
_STILL, _UNJUDGED = "still misses {}", "leaves {} not judged"


def _fate(now: Outcome[StudyResult], before: Outcome[StudyResult] | None) -> str:
    was = before.standing if before else "Not judged"
    if now.result is None:
        return _STOPS if before and before.result and not now.lacks_facts else _UNJUDGED
    if now.standing == "Not met" and was != "Not met":
        return _MAY_BREAK if now.is_indicative else _BREAKS
    if now.verdict == "Not judged":
        return _UNJUDGED
    if now.verdict != "Not met":
        return _MENDS if was == "Not met" else ""
    new, old = now.judged, before.judged if before else None
    is_worse = new and old and comparison.change_text(new, old).startswith("+")
    return _WORSENS if is_worse else _STILL


def sentence(found: Sequence[Consequences], baseline: str) -> str:
    if not found:
        return f"There is nothing to set beside {baseline} yet."
    harmful = [f"{each.name} {each.harms[0]}." for each in found if each.harms]
    helpful = [f"{each.name} {each.gains[0]}." for each in found if each.gains and not each.harms]
    if harmful:
        return " ".join([*harmful, *helpful][:_NAMED])
    return (
        " ".join(["Nothing that is judged breaks.", *helpful[:_NAMED]])
        if helpful
        else "Nothing that is judged breaks, and nothing is mended."
    )


def why_unmoved(now: Outcome[StudyResult], before: Outcome[StudyResult]) -> str:
    differences = comparison.differing_inputs([before.scenario, now.scenario])
    if not differences or now.judged is None or before.judged is None:
        return ""
    if now.judged.estimate.value != before.judged.estimate.value:
        return "It moves by less than the digits shown, or is negligible in both."
    if now.judged.estimate.value in (0, 1):
        return "It is at the end of its range in both."
    if now.study.key == "sag" and any(each.path in _OF_THE_TYPICAL_TOWER for each in differences):
        return "It reads the surveyed section, and not the typical span or height."
    labels = list(dict.fromkeys(each.label.lower() for each in differences))
    changed = (
        f"the {formatting.listing(labels).replace(' and ', ' or ')}" if len(labels) <= _NAMED else "what was changed"
    )
    return f"It does not depend on {changed}."
