"""The conclusion of all the checks of one line, in a few sentences."""

from collections.abc import Sequence

from analysis import formatting
from analysis.checks import Check
from analysis.results import StudyResult
from analysis.studies.outcomes import Outcome


def labels(checks: Sequence[Check]) -> str:
    """Return the labels of these checks as a list in words, for use inside a sentence."""
    return formatting.listing(dict.fromkeys(check.label[0].lower() + check.label[1:] for check in checks))


def sentence(outcomes: Sequence[Outcome[StudyResult]]) -> str:
    """Return which checks fail, which are marginal and which were not made, and what the results assume."""
    checks = [check for outcome in outcomes for check in outcome.checks]
    made = [check for check in checks if check.status != "not_checked"]
    if not made:
        return "No check can be made yet."
    sentences = [_result([check for check in made if check.status == "fail"], len(made))]
    if marginal := [check for check in made if check.status == "marginal"]:
        sentences.append(f"Marginal: {labels(marginal)}.")
    if not_made := [check for check in checks if check.status == "not_checked"]:
        sentences.append(f"Not checked: {labels(not_made)}.")
    with_verdict = [outcome for outcome in outcomes if outcome.status != "not_checked"]
    if assumed := dict.fromkeys(assumption for outcome in with_verdict for assumption in outcome.assumptions):
        sentences.append(f"These results assume {formatting.listing(assumed)}.")
    return " ".join(sentences)


def _result(failed: Sequence[Check], checks_made: int) -> str:
    if len(failed) == 1:
        return f"One check fails: {labels(failed)}. {failed[0].reason}"
    if failed:
        return f"{len(failed)} checks fail: {labels(failed)}."
    if checks_made == 1:
        return "The one check that was made does not fail."
    return f"None of the {checks_made} checks that were made fails."
