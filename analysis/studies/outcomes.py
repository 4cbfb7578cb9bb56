"""A study's result for one scenario, together with its checks and notes."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic

from analysis import formatting
from analysis.checks import VERDICTS, Check, Status, status_against, worst
from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note, Severity
from analysis.progress import Progress, ignored
from analysis.results import Estimate, KeyFigure, StudyResult
from analysis.scenario import facts, plausibility
from analysis.scenario.provenance import Origin
from analysis.scenario.scenario import Scenario
from analysis.studies import studies_with_verdicts
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Result_co, Study, Target

_UNEXPECTED = "This study failed unexpectedly. The server's log has the cause."


@dataclass(frozen=True, eq=False)
class Outcome(Generic[Result_co]):
    """A study's result with its checks and notes, or the reason why there is no result.

    If `result` is None, `failure` says why. The cause is bad input, unless the study only `lacks_facts`. A check
    that needs none of those facts is then still made.
    """

    study: Study[Result_co]
    scenario: Scenario
    checks: tuple[Check, ...]
    result: Result_co | None = None
    notes: tuple[Note, ...] = ()
    failure: str = ""
    lacks_facts: bool = False

    @property
    def figures(self) -> tuple[KeyFigure, ...]:
        """The result's figures. There are none without a result."""
        if self.result is None:
            return ()
        return self.result.summary.figures

    @property
    def headline(self) -> KeyFigure | None:
        """The figure that stands for the whole result, if the inputs allow it."""
        if self.result is None:
            return None
        return self.result.summary.figure(self.study.headline)

    @property
    def target_figure(self) -> KeyFigure | None:
        """The figure of the main check. A study may have to leave it out, as sag does without a weather station."""
        if self.result is None or self.study.target is None:
            return None
        return self.result.summary.figure(self.study.target.figure)

    @property
    def target(self) -> float | None:
        """The limit of the main check, in the unit of its figure."""
        if self.study.target is None:
            return None
        return self.study.target.limit(self.scenario)

    @property
    def borrowed(self) -> dict[Origin, list[str]]:
        """The paths of the facts behind the result that are not the user's own, by their origin."""
        if self.result is None:
            return {}
        return self.study.borrowed(self.scenario)

    @property
    def assumptions(self) -> list[str]:
        """What the result assumes in place of missing data, as noun phrases."""
        if self.result is None:
            return []
        from_notes = dict.fromkeys(note.assumption for note in self.notes if note.assumption)
        return [*from_notes, *self.study.assumed(self.scenario)]

    @property
    def warnings(self) -> list[Note]:
        """The notes that could change a decision."""
        return [note for note in self.notes if note.is_warning]

    @property
    def is_preliminary(self) -> bool:
        """Whether the result rests on values that the user has not entered or accepted."""
        return any(note.severity == Severity.PRELIMINARY for note in self.notes)

    @property
    def status(self) -> Status:
        """The status of the study's worst check."""
        return worst(check.status for check in self.checks)

    @property
    def expected_status(self) -> Status:
        """The status that the study would have if its preliminary values were accepted."""
        return worst(check.expected_status for check in self.checks)

    @property
    def verdict(self) -> str:
        """The status as the string that programs read."""
        return VERDICTS[self.status]

    @property
    def why_no_result(self) -> str:
        """The reason why there is no result, worded for a reader who cannot enter any data."""
        # An optional fact is not named, because the study would have a result without it.
        missing = facts.missing(self.scenario, self.study.reads(self.scenario).required)
        if not (missing and self.lacks_facts and self.study.applies(self.scenario)):
            return self.failure
        return f"The study needs the {facts.listing(self.scenario, missing)}."

    @property
    def worst_check(self) -> Check | None:
        """The first check that has the study's status."""
        return next((check for check in self.checks if check.status == self.status), None)

    @property
    def reason(self) -> str:
        """Why the study has its status, in a sentence."""
        if self.worst_check is None:
            return self.failure
        return self.worst_check.reason

    def check(self, key: str) -> Check | None:
        """Return the check with this key, or None if that check does not apply to the line."""
        return next((check for check in self.checks if check.key == key), None)


def of_study(study: Study[Result_co], evaluation: Evaluation) -> Outcome[Result_co]:
    """Run one study. Its outcome is kept until one of the inputs that it declares changes."""
    scenario = evaluation.scenario
    if reason := study.why_left_out(scenario):
        return _without_result(study, scenario, reason, lacks_facts=True)
    declared = scenario.restricted_to((*study.reads(scenario).paths, "borrowed"))
    try:
        outcome = evaluation.of(declared).remembered(_run, study)
        return replace(outcome, scenario=study.inputs_used(evaluation))
    except MissingFactsError as error:
        return _with_possible_checks(_without_result(study, scenario, str(error), lacks_facts=True), evaluation)
    except InputError as error:
        return _without_result(study, scenario, str(error), lacks_facts=False)
    except Exception:
        # A fault of ours in one study must not take the other studies with it.
        logging.getLogger(__name__).exception("The %s study failed", study.key)
        return _without_result(study, scenario, _UNEXPECTED, lacks_facts=False)


def of_all_studies(evaluation: Evaluation, progress: Progress = ignored) -> list[Outcome[StudyResult]]:
    """Run every study that has a verdict for this line."""
    studies = studies_with_verdicts(evaluation.scenario)
    found = []
    for study in studies:
        found.append(of_study(study, evaluation))
        progress(len(found) / len(studies))
    return found


def titles(found: Sequence[Outcome[StudyResult]]) -> str:
    """Return the titles of these outcomes' studies as a list in words."""
    return formatting.listing(outcome.study.title for outcome in found)


def target_check(target: Target, figure: KeyFigure, limit: float) -> Check:
    """Return the check of a figure against the limit that the user has set for it."""
    estimate = figure.estimate
    status = status_against(limit, estimate.value, estimate.high)
    quantity = figure.label[0].lower() + figure.label[1:]
    if figure.kind == "rate":
        quantity = f"rate of {quantity}"
    result = f"The {quantity} is {figure.text} {figure.detail}".strip()
    # The limit is written by itself, so that it reads the same beside every result.
    limit_text = replace(figure, estimate=Estimate(limit), beside=()).format(limit)
    if status == "fail":
        reason = f"{result}, which exceeds the limit of {limit_text}."
    elif status == "marginal":
        reason = f"{result}, but its 95 % confidence interval of {figure.band} includes the limit of {limit_text}."
    else:
        reason = f"{result}, which is within the limit of {limit_text}."
    return Check(target.key, target.label, status, reason, estimate.value, limit, target.unit)


def _run(evaluation: Evaluation, study: Study[Result_co]) -> Outcome[Result_co]:
    """Calculate a study's result, make its checks, and gather its notes."""
    result = study.evaluate(evaluation)
    scenario = study.inputs_used(evaluation)
    own_checks = list(study.checks(evaluation))
    failures = [check.as_note() for check in own_checks if check.status == "fail"]
    unusual = plausibility.notes(scenario, study.reads(scenario).paths)
    findings = (*failures, *unusual, *study.notes(evaluation), *result.notes)
    notes = (*_unaccepted_values(study, scenario), *findings)
    checks = {check.key: check for check in (*_main_check(study, scenario, result, own_checks), *own_checks)}
    for key, check in checks.items():
        doubts = (*_unaccepted_values(study, scenario, study.facts_not_used.get(key, ())), *findings)
        cause = next((note for note in doubts if note.severity == Severity.PRELIMINARY), None)
        if cause and not study.has_independent_checks:
            checks[key] = check.as_preliminary(cause)
    return Outcome(study, scenario, tuple(checks.values()), result, notes)


def _main_check(
    study: Study[StudyResult], scenario: Scenario, result: StudyResult, others: Sequence[Check]
) -> list[Check]:
    """Return the check of the study's target, if it has one. `others` are the study's other checks."""
    target = study.target
    if target is None:
        return []
    limit = target.limit(scenario)
    if figure := result.summary.figure(target.figure):
        check = target_check(target, figure, limit)
        if target.explain:
            check = target.explain(check, result)
        return [check]
    lacking = study.missing(scenario)
    if target.asked_by:
        lacking += facts.missing(scenario, [target.asked_by])
    reason = "This check could not be calculated. The study's warnings give the cause."
    if lacking:
        reason = f"This check needs the {facts.listing(scenario, lacking)}."
        if others and all(check.status != "not_checked" for check in others):
            reason += " The study's other checks were made without that data."
    return [Check(target.key, target.label, "not_checked", reason, None, limit, target.unit)]


def _unaccepted_values(study: Study[StudyResult], scenario: Scenario, unused: tuple[str, ...] = ()) -> Iterable[Note]:
    """Yield a note for the typical and for the published values that the study uses, other than those in `unused`."""
    for origin, borrowed in study.borrowed(scenario).items():
        paths = [path for path in borrowed if path not in unused]
        if paths and origin != "example":
            yield Note.preliminary(
                f"{origin}_values",
                f"This result is preliminary, because it uses {origin} values for the "
                f"{facts.listing(scenario, paths)}.",
                "Enter the line's own values, or review these and accept them.",
            )


def _without_result(
    study: Study[Result_co], scenario: Scenario, reason: str, *, lacks_facts: bool
) -> Outcome[Result_co]:
    checks = tuple(Check(key, label, "not_checked", reason) for key, label in study.declared_checks.items())
    return Outcome(study, scenario, checks, failure=reason, lacks_facts=lacks_facts)


def _with_possible_checks(outcome: Outcome[Result_co], evaluation: Evaluation) -> Outcome[Result_co]:
    """Return the outcome of a study that lacks facts, with the checks that do not depend on those facts."""
    study = outcome.study
    scenario = outcome.scenario
    reads = study.reads(scenario)
    # Without a result nothing would say what is assumed for a blank fact, so such a fact counts as lacking too.
    lacking = facts.missing(scenario, (*reads.required, *reads.may_be_blank))
    needs = {key: [path for path in lacking if path not in unused] for key, unused in study.facts_not_used.items()}
    if all(needs.values()):
        return outcome
    try:
        possible = [check for check in study.checks(evaluation) if check.key in needs]
    except InputError:
        return outcome
    checks = [check for check in outcome.checks if check.key not in needs]
    for check in possible:
        doubt = next(iter(_unaccepted_values(study, scenario, study.facts_not_used[check.key])), None)
        if needs[check.key]:
            reason = f"This check needs the {facts.listing(scenario, needs[check.key])}."
            checks.append(Check(check.key, check.label, "not_checked", reason))
        elif doubt:
            checks.append(check.as_preliminary(doubt))
        else:
            checks.append(check)
    return replace(outcome, checks=tuple(checks))
