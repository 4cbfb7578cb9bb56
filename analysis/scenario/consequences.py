"""What a scenario breaks and mends against the baseline. Scenarios are never ranked by counting targets."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis import formatting
from analysis.inputs import touches
from analysis.results import StudyResult
from analysis.scenario import comparison, towers
from analysis.scenario.overview import Outcome, titles
from analysis.scenario.scenario import Scenario

Outcomes = Sequence[Outcome[StudyResult]]
_NAMED = 3
_OF_THE_TYPICAL_TOWER = {"line.span_m", "line.tower_height_m"}
_OF_THE_SAG = (
    "line.conductor_choice.name",
    "line.max_temperature_c",
    "line.voltage_kv",
    "line.stringing",
    "rating.current_a",
)
_BREAKS, _STOPS, _MENDS = "breaks {}", "makes {} impossible to work out", "mends {}"
_WORSENS, _MAY_BREAK = "worsens {}, already not met", "would break {}, on indicative figures"
_STILL, _UNJUDGED, _RELAXES = "still misses {}", "leaves {} not judged", "meets {} only by an easier target"
_MAY_MISS = "would still miss {}, on indicative figures"


@dataclass(frozen=True)
class Consequences:
    """Phrases that follow the scenario's name: `harms` come first, and `open_points` are what is not settled.

    `unsure` are the titles of the studies that it misses on indicative figures.
    """

    name: str
    harms: tuple[str, ...]
    gains: tuple[str, ...]
    open_points: tuple[str, ...]
    doubt: str
    unsure: tuple[str, ...]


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
        (*phrases(_BREAKS, _STOPS, _WORSENS, _MAY_BREAK, _RELAXES), *overload * is_overloaded),
        tuple(phrases(_MENDS)),
        (*phrases(_STILL, _MAY_MISS, _UNJUDGED), *[f"switches off {titles(dropped)}"] * bool(dropped)),
        _unchecked_clearance(scenario, baseline, outcomes),
        tuple(each.study.title for each in outcomes if each.is_indicative and each.standing == "Not met"),
    )


def _fate(now: Outcome[StudyResult], before: Outcome[StudyResult] | None) -> str:
    was = before.standing if before else "Not judged"
    if now.result is None:
        return _STOPS if before and before.result and not now.lacks_facts else _UNJUDGED
    if now.standing == "Not met" and was != "Not met":
        return _MAY_BREAK if now.is_indicative else _BREAKS
    if now.standing == "Not met" and before and _is_worse(now, before):
        return _WORSENS
    if now.verdict == "Not judged":
        return _MAY_MISS if now.standing == "Not met" else _UNJUDGED
    if now.verdict == "Not met":
        return _STILL
    if before and before.target is not None and now.judged and now.judged.estimate.value > before.target:
        return _RELAXES
    return _MENDS if was == "Not met" else ""


def _is_worse(now: Outcome[StudyResult], before: Outcome[StudyResult]) -> bool:
    """By the first figure that moves: a risk of 100 % cannot grow, but the clearance behind it can still fall."""
    for figure in filter(None, (now.judged, *now.figures)):
        old = comparison.matching(figure, before.figures)
        if old and figure.better != "neither" and (change := comparison.change_text(figure, old)):
            return change.startswith("+") == (figure.better == "lower")
    return False


def _unchecked_clearance(scenario: Scenario, baseline: Scenario, outcomes: Outcomes) -> str:
    """Where the conductor may hang lower and no verdict would show it."""
    changed = {each.path for each in comparison.differing_inputs([baseline, scenario])}
    is_judged = any(each.study.key == "sag" and each.verdict != "Not judged" for each in outcomes)
    if not is_judged and any(touches(changed, path) for path in (*_OF_THE_TYPICAL_TOWER, *_OF_THE_SAG)):
        return "changes how the conductor hangs, and its clearance is not judged"
    if changed & _OF_THE_TYPICAL_TOWER and not touches(changed, "line.section"):
        return "changes the span or height but not the section, so its clearance is not checked"
    return ""


def sentence(found: Sequence[Consequences], baseline: str) -> str:
    if not found:
        return f"There is nothing to set beside {baseline} yet."
    harmful = [f"{each.name} {', and '.join(each.harms[:2])}." for each in found if each.harms]
    sound = [each for each in found if not (each.harms or each.doubt or each.unsure)]
    helpful = [f"{each.name} {each.gains[0]}." for each in sound if each.gains]
    doubtful = [each.name for each in found if each.doubt and not (each.harms or each.unsure)]
    unchecked = [f"The clearance of {formatting.listing(doubtful)} is not checked."] * bool(doubtful)
    first, unsure = (harmful or ["Nothing that is judged breaks."])[:_NAMED], _unsure(found)
    return " ".join([*first, *unsure, *(*unchecked, *helpful)[: max(_NAMED - len(first) - len(unsure), 0)]])


def _unsure(found: Sequence[Consequences]) -> list[str]:
    """What a scenario's first harms do not already say."""
    missed_by: dict[str, list[str]] = {}
    for each in found:
        if unsaid := [title for title in each.unsure if not any(title in harm for harm in each.harms[:2])]:
            missed_by.setdefault(formatting.listing(unsaid), []).append(each.name)
    return [
        f"On indicative figures, {formatting.listing(names)} would miss {missed}."
        for missed, names in missed_by.items()
    ]


def why_unmoved(now: Outcome[StudyResult], before: Outcome[StudyResult]) -> str:
    differences = comparison.differing_inputs([before.scenario, now.scenario])
    if not differences or now.judged is None or before.judged is None:
        return ""
    if now.study.key in ("wind", "members") and touches([each.path for each in differences], "line.tower.built_for"):
        return "The towers are redesigned for their new load."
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
