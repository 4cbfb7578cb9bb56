"""This module words the question and the conclusion on the report's first page."""

import re

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.checks import Check
from analysis.cost import tables as cost_tables
from analysis.cost.pricing import MILLION
from analysis.studies import wind
from analysis.studies.conclusion import labels
from linerisk.report.contents import Contents

_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) (?=A\b|MVA\b|%)")


def question(contents: Contents) -> str:
    """Return the question that the report answers."""
    if contents.subject == "structural":
        if contents.is_proposal:
            return "How likely is a tower collapse in wind, and do the proposed works pay for themselves?"
        return "How likely is a tower collapse in wind, and would reinforcing the towers pay?"
    needed_mva = contents.scenario.capacity.needed_mva
    line = "the line, after the proposed works," if contents.is_proposal else "the existing line"
    if needed_mva:
        return f"Can {line} carry {needed_mva:g} MVA per circuit within its limits?"
    return f"How much current can {line} carry within its limits?"


def conclusion(contents: Contents) -> list[str]:
    """Return the main result, the result of the checks, and the cost of any works."""
    if contents.subject == "structural":
        sentences = [_collapse_risk(contents), _checks(contents), _payback(contents)]
        if contents.appraisal and not contents.is_proposal:
            sentences.append(contents.appraisal.sentence)
    else:
        sentences = [_rating(contents), _checks(contents), _cost_of_works(contents)]
        if not contents.is_proposal:
            sentences.insert(1, _declared_rating(contents))
    return [_SPACE_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", sentence) for sentence in sentences if sentence]


def _rating(contents: Contents) -> str:
    """Return the governing rating, its change from the existing line, and whether it reaches the required rating."""
    result = contents.rating
    if result is None:
        return f"The rating could not be calculated. {contents.rating_outcome.why_no_result}"
    amount = _amount(result)
    before = contents.existing_rating if contents.is_proposal else None
    if before is None:
        sentence = f"The rating is {amount} per circuit"
    elif _amount(before) == amount:
        sentence = f"The proposed works leave the rating at {amount} per circuit"
    else:
        sentence = f"The proposed works change the rating from {_amount(before)} to {amount} per circuit"
    needed_mva = contents.scenario.capacity.needed_mva
    check = contents.rating_outcome.check("loading")
    if needed_mva and check and check.expected_status != "not_checked":
        verb = "is not enough for" if check.expected_status == "fail" else "is enough for"
        sentence = f"{sentence}, which {verb} the required {needed_mva:g} MVA"
    if result.doubt and result.limits.clearance:
        return f"{sentence}, but its ground clearance limit is preliminary."
    if result.doubt:
        return f"{sentence}, but ground clearance was not checked and could lower it."
    return f"{sentence}."


def _amount(result: CapacityResult) -> str:
    return result.limits.amount(result.governing.current_a)


def _declared_rating(contents: Contents) -> str:
    """Return how the rating compares with the declared one, or an empty string if there is none."""
    declared_a = contents.scenario.line.declared_rating_a
    if not declared_a or contents.rating is None:
        return ""
    percent = round(100 * (contents.rating.governing.current_a / declared_a - 1))
    if not percent:
        return f"It agrees with the declared rating of {declared_a:.0f} A."
    side = "above" if percent > 0 else "below"
    return f"That is {abs(percent)} % {side} the declared rating of {declared_a:.0f} A."


def _checks(contents: Contents) -> str:
    """Return one sentence on the checks that fail, would fail or are marginal, and on how many were not made."""
    checks = contents.checks_in_subject
    failed = [check for check in checks if check.status == "fail"]
    doubtful = [check for check in checks if check.preliminary_status == "fail"]
    marginal = [check for check in checks if check.status == "marginal"]
    not_made = sum(check.status == "not_checked" for check in checks)
    if not_made == len(checks) and not doubtful:
        return "None of the checks that are listed below could be made."
    line = "The proposed line" if contents.is_proposal else "The line"
    if failed:
        clauses = [f"{line} is not acceptable as it stands, because it fails {_named(failed)}"]
    else:
        clauses = [f"{line} fails none of the checks that were made"]
    if doubtful:
        clauses.append(f"on preliminary values it would fail {_named(doubtful)}")
    if marginal:
        clauses.append(f"it only marginally passes {_named(marginal)}")
    if not_made:
        clauses.append(f"{formatting.count(not_made, 'check')} could not be made")
    return f"{'; '.join(clauses)}."


def _named(checks: list[Check]) -> str:
    """Return a phrase such as "the checks of thermal risk and conductor tension"."""
    return f"the {'check' if len(checks) == 1 else 'checks'} of {labels(checks)}"


def _collapse_risk(contents: Contents) -> str:
    """Return the yearly risk of a tower collapse, with its change from the existing line."""
    outcome = contents.active.get(wind.STUDY.key)
    if outcome is None:
        return f"The collapse risk was not calculated. {wind.STUDY.why_left_out(contents.scenario)}"
    figure = outcome.target_figure
    if figure is None:
        return f"The collapse risk could not be calculated. {outcome.why_no_result}"
    interval = f" (95 % confidence interval {figure.band})" if figure.band else ""
    existing = contents.existing.get(wind.STUDY.key) if contents.is_proposal else None
    if existing and existing.target_figure:
        return (
            "The proposed works change the probability that a tower of the line collapses from "
            f"{figure.format(existing.target_figure.estimate.value)} to {figure.text}{interval}."
        )
    return f"The probability that a tower of the line collapses is {figure.text}{interval}."


def _cost_of_works(contents: Contents) -> str:
    """Return the cost of the proposed works, or an empty string if there are none or they cannot be priced."""
    cost = cost_tables.costs(contents.evaluations).get(contents.project.active) if contents.is_proposal else None
    if cost is None or not cost.initial:
        return ""
    prices = "illustrative prices" if contents.scenario.cost.is_illustrative else "the entered prices"
    return f"At {prices}, the works cost {_money(contents, cost.initial)}."


def _payback(contents: Contents) -> str:
    """Return the cost of the works, and whether they lower the life-cycle cost."""
    works = _cost_of_works(contents)
    costs = cost_tables.costs(contents.evaluations)
    project = contents.project
    if not works or project.existing_name not in costs:
        return works
    saving = costs[project.existing_name].total - costs[project.active].total
    effect = "lower" if saving > 0 else "raise"
    verdict = "so they pay for themselves" if saving > 0 else "so they do not pay for themselves"
    return f"{works.removesuffix('.')} and {effect} the life-cycle cost by {_money(contents, abs(saving))}, {verdict}."


def _money(contents: Contents, amount: float) -> str:
    return f"{contents.scenario.cost.currency} {formatting.number(amount / MILLION)} million"
