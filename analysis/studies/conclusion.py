"""The conclusion of all the checks of one line, in a few sentences."""

from collections.abc import Sequence

from analysis import formatting
from analysis.checks import Check
from analysis.results import StudyResult
from analysis.studies.outcomes import Outcome

_MOST_NAMED = 3
_NO_CHECK = "No check can be made until more of the line's data is entered or accepted."


def labels(checks: Sequence[Check]) -> str:
    """Return the labels of these checks as a list in words, for use inside a sentence."""
    return formatting.listing(dict.fromkeys(check.label[0].lower() + check.label[1:] for check in checks))


def sentence(outcomes: Sequence[Outcome[StudyResult]]) -> str:
    """Return which checks fail, which are marginal and which were not made, and what the results assume."""
    checks = [check for outcome in outcomes for check in outcome.checks]
    made = [check for check in checks if check.status != "not_checked"]
    if not made:
        return " ".join([_NO_CHECK, *_likely_failures(checks)])
    sentences = [_result([check for check in made if check.status == "fail"], len(made)), *_likely_failures(checks)]
    if marginal := [check for check in made if check.status == "marginal"]:
        sentences.append(f"Marginal: {labels(marginal)}.")
    if not_made := [check for check in checks if check.status == "not_checked"]:
        sentences.append(f"Not checked: {labels(not_made)}.")
    if assumed := assumptions(outcomes):
        sentences.append(assumed)
    return " ".join(sentences)


def short_sentence(outcomes: Sequence[Outcome[StudyResult]]) -> str:
    """Return which checks fail, and how many are marginal or were not made, to head a list of all the checks."""
    checks = [check for outcome in outcomes for check in outcome.checks]
    statuses = [check.status for check in checks]
    if set(statuses) <= {"not_checked"}:
        return " ".join([_NO_CHECK, *_likely_failures(checks)])
    failed = [check for check in checks if check.status == "fail"]
    if len(failed) == 1:
        sentences = [f"One check fails: {labels(failed)}."]
    elif len(failed) > _MOST_NAMED:
        sentences = [f"{len(failed)} checks fail."]
    elif failed:
        sentences = [f"{len(failed)} checks fail: {labels(failed)}."]
    elif _likely_failures(checks):
        sentences = []
    else:
        sentences = ["No check fails."]
    sentences += _likely_failures(checks)
    if marginal := statuses.count("marginal"):
        sentences.append("One check is marginal." if marginal == 1 else f"{marginal} checks are marginal.")
    if preliminary := sum(check.preliminary_status in ("pass", "marginal") for check in checks):
        sentences.append("One check is preliminary." if preliminary == 1 else f"{preliminary} checks are preliminary.")
    if not_made := sum(check.status == "not_checked" and not check.preliminary_status for check in checks):
        sentences.append("One check needs more data." if not_made == 1 else f"{not_made} checks need more data.")
    return " ".join(sentences)


def assumptions(outcomes: Sequence[Outcome[StudyResult]]) -> str:
    """Return a sentence on what the checked studies assume in place of missing data, or an empty string."""
    checked = [outcome for outcome in outcomes if outcome.status != "not_checked"]
    assumed = dict.fromkeys(assumption for outcome in checked for assumption in outcome.assumptions)
    if not assumed:
        return ""
    return f"These results assume {formatting.listing(assumed)}."


def _likely_failures(checks: Sequence[Check]) -> list[str]:
    """Return a sentence that names the checks which fail on preliminary values, or no sentence if there are none."""
    if likely := [check for check in checks if check.preliminary_status == "fail"]:
        noun = "check" if len(likely) == 1 else "checks"
        return [f"On preliminary values, the line would fail the {noun} of {labels(likely)}."]
    return []


def _result(failed: Sequence[Check], checks_made: int) -> str:
    """Return a sentence that names the failed checks, or says that none of the checks made fails."""
    if len(failed) == 1:
        return f"One check fails: {labels(failed)}. {failed[0].reason}"
    if failed:
        return f"{len(failed)} checks fail: {labels(failed)}."
    if checks_made == 1:
        return "The one check that was made does not fail."
    return f"None of the {checks_made} checks that were made fails."
