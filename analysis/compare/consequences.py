"""Which checks an alternative now passes or fails. Alternatives are never ranked by counting their checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from analysis import formatting
from analysis.capacity.assessment import LOADING
from analysis.checks import Check
from analysis.compare import changes, differences
from analysis.notes import Note
from analysis.results import StudyResult
from analysis.scenario.scenario import Scenario
from analysis.studies import all_studies, capacity, conclusion, members, towers
from analysis.studies.outcomes import Outcome

Outcomes = Sequence[Outcome[StudyResult]]
Effect = Literal[
    "now_fails",
    "cannot_be_calculated",
    "fails_by_more",
    "would_fail",
    "passes_by_relaxed_limit",
    "now_passes",
    "no_longer_fails",
    "now_marginal",
    "still_fails",
    "would_still_fail",
    "not_checked",
    "unchanged",
]
_HARMS: dict[Effect, str] = {
    "now_fails": "These checks now fail: {}.",
    "cannot_be_calculated": "These checks can no longer be calculated: {}.",
    "fails_by_more": "These checks fail by more than on the existing line: {}.",
    "would_fail": "These checks would fail on preliminary values: {}.",
    "passes_by_relaxed_limit": "These checks pass only because their limits were relaxed: {}.",
}
_GAINS: dict[Effect, str] = {
    "now_passes": "These checks now pass: {}.",
    "no_longer_fails": "These checks no longer fail, but they are marginal: {}.",
}
_OPEN_POINTS: dict[Effect, str] = {
    "now_marginal": "These checks pass on the existing line, and are now marginal: {}.",
    "still_fails": "These checks still fail: {}.",
    "would_still_fail": "These checks would still fail on preliminary values: {}.",
    "not_checked": "These checks were not made: {}.",
}
_MOST_NAMED = 3
_SAME_VALUE = 1e-3  # Two values of a check that differ by less than this share count as equal.


@dataclass(frozen=True)
class Consequences:
    """What one alternative does to the checks of the existing line.

    `effects` holds the alternative's checks by what has happened to them. `tower_load` is the wind load on the towers
    as a share of their design load, if the alternative takes it above both the design load and the existing load and
    no check of the members settles whether they can carry it.
    """

    name: str
    effects: dict[Effect, list[Check]]
    tower_load: float | None
    switched_off: str

    @property
    def harms(self) -> list[str]:
        """Sentences on what has become worse."""
        return [*self._sentences(_HARMS), *(note.finding for note in self.tower_warnings)]

    @property
    def tower_warnings(self) -> list[Note]:
        """A warning if the towers carry extra load that no check covers."""
        if not self.tower_load:
            return []
        finding = (
            f"The wind load on the most loaded tower is {100 * self.tower_load:.1f} % of its design load, and its "
            "members were not checked for it."
        )
        return [
            Note.warning("tower_load_not_checked", finding, "Have the towers checked before you approve the works.")
        ]

    @property
    def gains(self) -> list[str]:
        """Sentences on what has become better."""
        return self._sentences(_GAINS)

    @property
    def open_points(self) -> list[str]:
        """Sentences on what the alternative does not settle."""
        sentences = self._sentences(_OPEN_POINTS)
        if self.switched_off:
            sentences.append(f"These studies are switched off: {self.switched_off}.")
        return sentences

    def labels(self, *effects: Effect) -> str:
        """Return the labels of the checks with these effects, as a list in words."""
        return conclusion.labels([check for effect in effects for check in self.effects.get(effect, ())])

    def _sentences(self, templates: dict[Effect, str]) -> list[str]:
        """Return a filled-in template for each of these effects that the alternative has."""
        return [text.format(self.labels(effect)) for effect, text in templates.items() if effect in self.effects]


def of(name: str, scenario: Scenario, outcomes: Outcomes, existing: Scenario, before: Outcomes) -> Consequences:
    """Compare an alternative's checks with those of the existing line."""
    before_by_study = {outcome.study.key: outcome for outcome in before}
    effects: dict[Effect, list[Check]] = {}
    for outcome in outcomes:
        for check in outcome.checks:
            effects.setdefault(_effect(check, outcome, before_by_study.get(outcome.study.key)), []).append(check)
    load = towers.greatest_load_ratio(scenario)
    is_overloaded = round(load, 3) > max(1, round(towers.greatest_load_ratio(existing), 3))
    if any(outcome.study is members.STUDY and outcome.status != "not_checked" for outcome in outcomes):
        is_overloaded = False
    switched_off = formatting.listing(study.title for study in all_studies() if study.key in scenario.switched_off)
    return Consequences(name, effects, load if is_overloaded else None, switched_off)


def sentence(alternatives: Sequence[Consequences]) -> str:
    """Return the main consequence of each alternative, with the harmful alternatives first."""
    if not alternatives:
        return "There is no alternative to compare with the existing line yet."
    ordered = sorted(alternatives, key=lambda consequences: not consequences.harms)
    sentences = [_main_consequence(consequences) for consequences in ordered[:_MOST_NAMED]]
    for consequences in alternatives:
        if doubtful := consequences.labels("would_still_fail"):
            sentences.append(f"On preliminary values, {consequences.name} would still fail these checks: {doubtful}.")
    not_checked = [check for consequences in alternatives for check in consequences.effects.get("not_checked", ())]
    if (count := len({check.key for check in not_checked})) > _MOST_NAMED:
        sentences.append(f"{count} checks were not made for one or more alternatives.")
    elif not_checked:
        sentences.append(f"Not checked: {conclusion.labels(not_checked)}.")
    return " ".join(sentences)


def required_rating_sentence(outcomes_by_alternative: Mapping[str, Outcomes]) -> str:
    """Return which alternatives reach the required rating, or an empty string if that is not checked for any."""
    reaching = []
    marginal = []
    is_preliminary = False
    needed_mva = None
    for name, outcomes in outcomes_by_alternative.items():
        for outcome in outcomes:
            check = outcome.check(LOADING) if outcome.study is capacity.STUDY else None
            if check is None or check.expected_status == "not_checked":
                continue
            needed_mva = outcome.scenario.capacity.needed_mva
            if check.expected_status != "fail":
                reaching.append(name)
                if check.expected_status == "marginal":
                    marginal.append(name)
                is_preliminary = is_preliminary or check.preliminary_status is not None
    if needed_mva is None:
        return ""
    if not reaching:
        return f"No alternative reaches the required {needed_mva:g} MVA."
    names = formatting.listing(reaching)
    text = f"The required {needed_mva:g} MVA is reached by {names}."
    if is_preliminary:
        text = f"On preliminary values, the required {needed_mva:g} MVA is reached by {names}."
    if marginal:
        text += f" It is reached only marginally by {formatting.listing(marginal)}."
    return text


def why_unchanged(now: Outcome[StudyResult], before: Outcome[StudyResult]) -> str:
    """Explain why an alternative leaves the figure of a study's main check as it was."""
    changed = differences.differing_inputs([before.scenario, now.scenario])
    if not changed or now.target_figure is None or before.target_figure is None:
        return ""
    reads = now.study.reads(now.scenario) + now.study.reads(before.scenario)
    if not any(reads.can_change_result(difference.path) for difference in changed):
        return "This study reads none of the inputs that were changed."
    if now.scenario.line.tower.is_resized and reads.can_change_result("line.tower.built_for.bundle"):
        return "The new towers are designed for their new load, so they are as fully used as the existing towers."
    value = now.target_figure.estimate.value
    if value != before.target_figure.estimate.value:
        return "The change is smaller than the digits shown, or the result is negligible in both cases."
    if now.target_figure.is_probability and value in (0, 1):
        return "The result is at the end of its range in both cases."
    return "This study reads the inputs that were changed, but this figure stays the same."


def _main_consequence(alternative: Consequences) -> str:
    """Return a sentence on the most serious thing that an alternative does to the checks."""
    sentences = []
    if failed := alternative.labels("now_fails"):
        sentences.append(f"{alternative.name} makes these checks fail: {failed}.")
    if worse := alternative.labels("fails_by_more"):
        sentences.append(f"{alternative.name} worsens these checks, which the existing line already fails: {worse}.")
    if likely := alternative.labels("would_fail"):
        sentences.append(f"On preliminary values, {alternative.name} would fail these checks: {likely}.")
    if sentences:
        return " ".join(sentences)
    if alternative.harms:
        return f"One point needs attention on {alternative.name}. {alternative.harms[0]}"
    if passed := alternative.labels("now_passes"):
        sentences.append(f"{alternative.name} now passes these checks: {passed}.")
    if marginal := alternative.labels("no_longer_fails"):
        sentences.append(f"{alternative.name} improves these checks from Fail to Marginal: {marginal}.")
    if not sentences:
        sentences.append(f"{alternative.name} fails no check that the existing line passes.")
    if weakened := alternative.labels("now_marginal"):
        sentences.append(f"{alternative.name} lowers these checks from Pass to Marginal: {weakened}.")
    return " ".join(sentences)


def _effect(check: Check, now: Outcome[StudyResult], before: Outcome[StudyResult] | None) -> Effect:
    """Classify what has happened to a check, from its study's outcomes on the alternative and the existing line."""
    if now.result is None and check.status == "not_checked":
        if before and before.result and not now.lacks_facts:
            return "cannot_be_calculated"
        return "not_checked"
    earlier = before.check(check.key) if before else None
    if before is None or earlier is None or earlier.expected_status != "fail":
        if check.expected_status == "fail":
            return "would_fail" if check.preliminary_status else "now_fails"
        if check.status == "marginal" and earlier and earlier.status == "pass":
            return "now_marginal"
        return "not_checked" if check.status == "not_checked" else "unchanged"
    if check.expected_status == "fail":
        if _is_worse(check, earlier, now, before):
            return "fails_by_more"
        return "would_still_fail" if check.preliminary_status else "still_fails"
    if check.status == "not_checked":
        return "not_checked"
    if _is_main(check, now) and check.value is not None and earlier.limit is not None and check.value > earlier.limit:
        return "passes_by_relaxed_limit"
    if check.status == "marginal":
        return "no_longer_fails"
    return "now_passes"


def _is_main(check: Check, outcome: Outcome[StudyResult]) -> bool:
    """Return whether this is the check of the study's figure against its target."""
    return outcome.study.target is not None and check.key == outcome.study.target.key


def _is_worse(check: Check, earlier: Check, now: Outcome[StudyResult], before: Outcome[StudyResult]) -> bool:
    """Return whether a check that failed before now fails by more."""
    if not _is_main(check, now):
        return _shortfall(check) > (1 + _SAME_VALUE) * _shortfall(earlier)
    if now.target_figure is None or before.target_figure is None:
        return False
    return changes.direction(now.target_figure, before.target_figure) == "worse"


def _shortfall(failed: Check) -> float:
    """Return how far a failed check's value is from its limit, or 0 if either is unknown."""
    if failed.value is None or failed.limit is None:
        return 0
    return abs(failed.value - failed.limit)
