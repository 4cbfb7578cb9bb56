"""This module words the question and the conclusion on the report's first page."""

from dataclasses import replace

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.limits import CLEARANCE
from analysis.checks import Check
from analysis.cost import tables as cost_tables
from analysis.cost.pricing import MILLION
from analysis.scenario.scenario import Scenario
from analysis.studies import capacity, rating, sag, wind
from analysis.studies.conclusion import labels
from linerisk.report import subjects
from linerisk.report.contents import Contents


def question(contents: Contents) -> str:
    """Return the question that the report answers."""
    if contents.subject == "structural":
        if contents.is_proposal:
            return "How likely is a tower collapse in wind, and do the proposed works pay for themselves?"
        return "How likely is a tower collapse in wind, and would reinforcing the towers pay?"
    needed_mva = contents.scenario.capacity.needed_mva
    voltage_kv = contents.scenario.line.voltage_kv
    line = "the line, after the proposed works," if contents.is_proposal else "the existing line"
    aims = []
    if voltage_kv and voltage_kv != contents.project.existing_scenario.line.voltage_kv:
        aims.append(f"operate at {voltage_kv:g} kV")
    if needed_mva:
        aims.append(f"carry {needed_mva:g} MVA per circuit")
    if aims:
        return f"Can {line} {' and '.join(aims)} within its limits? {_gain_asked_for(contents)}".strip()
    return f"How much current can {line} carry within its limits?"


def _gain_asked_for(contents: Contents) -> str:
    """Return how far the required rating is above the declared one, or an empty string if it is not."""
    declared_a = contents.project.existing_scenario.line.declared_rating_a
    needed_mva = contents.scenario.capacity.needed_mva
    rated = contents.existing_rating
    if not (declared_a and needed_mva and rated and rated.limits.voltage_kv):
        return ""
    percent = round(100 * (needed_mva / rated.limits.mva(declared_a) - 1))
    if percent <= 0:
        return ""
    return f"That is {percent} % more than its declared rating of {rated.limits.amount(declared_a)}."


def existing_faults(contents: Contents) -> str:
    """Return why the existing line fails today, which is the background of a proposal. It is empty if nothing fails."""
    if not contents.is_proposal:
        return ""
    outcomes = [outcome for outcome in contents.existing.values() if subjects.covers(contents.subject, outcome.study)]
    # The line rating's own checks restate the question and the sag study.
    outcomes = [outcome for outcome in outcomes if outcome.study is not capacity.STUDY]
    failed = [check for outcome in outcomes for check in outcome.checks if check.status == "fail"]
    if not failed:
        return ""
    sentences = [f"Today the existing line fails {_named(contents.project.existing_scenario, failed)}."]
    too_low = contents.existing_violations
    if len(too_low):
        spans = formatting.count(len(too_low), "span")
        sentences.append(f"The clearance is violated in {spans}, by up to {-too_low['Margin (m)'].min():.2f} m.")
    rated = contents.existing_rating
    if contents.subject != "structural" and rated and not rated.governing.current_a:
        sentences.append("The line's rating is 0 A, because it exceeds a limit even with no current.")
        sentences.append(_without_clearance(rated))
    declared_a = contents.project.existing_scenario.line.declared_rating_a
    if contents.subject != "structural" and rated and declared_a and rated.governing.current_a < declared_a:
        sentences.append(
            f"Its declared rating of {rated.limits.amount(declared_a)} exceeds the calculated "
            f"{formatting.rating(rated.governing.current_a)} A, and should be reviewed now."
        )
    return " ".join(filter(None, sentences))


def _without_clearance(result: CapacityResult) -> str:
    """Return the rating that the other limits allow, or an empty string if clearance does not limit the rating."""
    by_limit = result.governing.capacity
    if by_limit.limited_by != CLEARANCE:
        return ""
    return f"Without the ground clearance limit, it would be {result.limits.amount(by_limit.but_for_clearance_a)}."


def conclusion(contents: Contents) -> list[str]:
    """Return the main result, the result of the checks, and the cost of any works."""
    checks = contents.checks_in_subject
    is_in_doubt = _open_points(contents) or any(check.expected_status in ("fail", "marginal") for check in checks)
    if contents.subject == "structural":
        answer = [_collapse_risk(contents)]
        costs = [_payback(contents)]
        if contents.appraisal and not contents.is_proposal:
            costs += [contents.appraisal.sentence, _reinforcement_needed(contents)]
    else:
        answer = [_rating(contents)]
        costs = [_cost_of_works(contents)]
        if not contents.is_proposal:
            answer.append(_declared_rating(contents))
    sentences = [*answer, _checks(contents), *costs]
    if is_in_doubt and contents.is_proposal:
        sentences = [_checks(contents), *answer, *costs]  # A proposal that is in doubt must not open with its gain.
    return [formatting.with_units_attached(sentence.strip()) for sentence in sentences if sentence]


def _reinforcement_needed(contents: Contents) -> str:
    """Return the reinforcement that would make an existing line pass, or an empty string if it needs none."""
    outcome = contents.active.get(wind.STUDY.key)
    if contents.is_proposal or contents.appraisal is None or outcome is None or outcome.status != "fail":
        return ""
    return " ".join(note.finding for note in contents.appraisal.notes if note.code == "level_for_target")


def _rating(contents: Contents) -> str:
    """Return the governing rating, its change from the existing line, and whether it reaches the required rating."""
    result = contents.rating
    if result is None:
        return f"The rating could not be calculated. {contents.rating_outcome.why_no_result}"
    amount = _amount(result)
    before = contents.existing_rating if contents.is_proposal else None
    if before is None and not result.governing.current_a:
        return f"The rating is 0 A, because the line exceeds a limit even with no current. {_without_clearance(result)}"
    if before is None:
        sentence = f"The rating is {amount} per circuit"
    elif _amount(before) == amount:
        sentence = f"The proposed works would leave the rating at {amount} per circuit"
    else:
        sentence = f"The proposed works would change the rating from {_amount(before)} to {amount} per circuit"
    needed_mva = contents.scenario.capacity.needed_mva
    check = contents.rating_outcome.check("loading")
    if _is_short_at_altitude(contents):
        sentence = f"{sentence}, before any correction for altitude"
    elif needed_mva and check and check.expected_status != "not_checked":
        verb = "is not enough for" if check.expected_status == "fail" else "is enough for"
        if check.expected_status == "marginal":
            verb = "is only marginally above"
        sentence = f"{sentence}, which {verb} the required {needed_mva:g} MVA"
    is_rejected = any(check.expected_status == "fail" for check in contents.checks_in_subject)
    objections = []
    if result.doubt and result.limits.clearance:
        objections.append("its ground clearance limit is preliminary")
    elif result.doubt:
        objections.append("ground clearance was not checked and could lower it")
    if before and is_rejected and result.governing.current_a:
        objections.append("the line cannot be operated at that rating while a check fails")
    if objections:
        sentence = f"{sentence}, but {', and '.join(objections)}"
    return f"{sentence}. {_margin_at_altitude(contents)}".strip()


def _margin_at_altitude(contents: Contents) -> str:
    """Return the margin over the required rating that is left in thin air, if the altitude takes most of it."""
    result = contents.rating
    if result is None or not result.needed_a or not result.altitude_loss:
        return ""
    margin = result.governing.current_a / result.needed_a - 1
    left = (1 + margin) * (1 - result.altitude_loss) - 1
    if not 0 <= left < margin / 2:
        return ""
    return f"The margin is {100 * margin:.1f} %, or {100 * left:.1f} % in the thinner air at the line's altitude."


def _amount(result: CapacityResult) -> str:
    return result.limits.amount(result.governing.current_a)


def _declared_rating(contents: Contents) -> str:
    """Return how the rating compares with the declared one, or an empty string if there is none."""
    declared_a = contents.scenario.line.declared_rating_a
    if not declared_a or contents.rating is None:
        return ""
    if not contents.rating.governing.current_a:
        return f"Its declared rating of {declared_a:.0f} A should be reviewed."
    percent = round(100 * (contents.rating.governing.current_a / declared_a - 1))
    if not percent:
        return f"It agrees with the declared rating of {declared_a:.0f} A."
    side = "above" if percent > 0 else "below"
    return f"That is {abs(percent)} % {side} the declared rating of {declared_a:.0f} A."


def _checks(contents: Contents) -> str:
    """Return the verdict: the checks that fail or would fail, or else those that are marginal or were not made."""
    checks = contents.checks_in_subject
    failed = [check for check in checks if check.status == "fail"]
    doubtful = [check for check in checks if check.preliminary_status == "fail"]
    marginal = [check for check in checks if check.status == "marginal"]
    not_made = sum(check.status == "not_checked" for check in checks)
    if not_made == len(checks) and not doubtful:
        return "None of the checks that are listed below could be made."
    line = "The proposed line" if contents.is_proposal else "The line"
    if failed:
        sentence = f"{line} is not acceptable as it stands, because it fails {_named(contents.scenario, failed)}"
        if doubtful:
            sentence += f", and on preliminary values it would also fail {_named(contents.scenario, doubtful)}"
        return f"{sentence}."
    if doubtful:
        named = _named(contents.scenario, doubtful)
        return f"{line} cannot be approved yet, because on preliminary values it would fail {named}."
    if points := _open_points(contents):
        return f"This study does not show that {line.lower()} is acceptable, because {', and '.join(points)}."
    if marginal:
        named = _named(contents.scenario, marginal)
        sentence = f"{line} passes {named} only marginally, because the margin is smaller than the uncertainty."
        if not_made:
            sentence += f" In addition, {formatting.count(not_made, 'check')} could not be made."
        return sentence
    sentence = f"{line} passes {formatting.count(len(checks) - not_made, 'check')} and fails none"
    if not_made:
        sentence += f", but {formatting.count(not_made, 'check')} could not be made"
    return f"{sentence}."


def _is_short_at_altitude(contents: Contents) -> bool:
    """Return whether only the correction for altitude takes the rating below the required one."""
    result = contents.rating
    if result is None or not result.needed_a or contents.subject == "structural":
        return False
    rating_a = result.governing.current_a
    return rating_a * (1 - result.altitude_loss) < result.needed_a <= rating_a


def _open_points(contents: Contents) -> list[str]:
    """Return a clause on each doubt that stands in the way of approval, although no check fails."""
    points = []
    if _is_short_at_altitude(contents):
        points.append("the thin air at its altitude takes the rating below the required one")
    if contents.unchecked_tower_load:
        points.append("its towers would carry more wind load and need a structural check")
    voltage_kv = contents.scenario.line.voltage_kv or 0
    if voltage_kv > (contents.project.existing_scenario.line.voltage_kv or voltage_kv):
        insulation = [outcome for outcome in contents.with_verdicts if outcome.study.topic == "insulation"]
        if not_made := [check for outcome in insulation for check in outcome.checks if check.status == "not_checked"]:
            points.append(f"at {voltage_kv:g} kV it still needs {_named(contents.scenario, not_made)}")
    return points


def _named(scenario: Scenario, checks: list[Check]) -> str:
    """Return a phrase such as "the checks of thermal risk at 540 A and conductor tension"."""
    at_current = {study.target.key for study in (rating.STUDY, sag.STUDY) if study.target}
    current_a = scenario.rating.current_a
    named = [
        replace(check, label=f"{check.label} at {current_a:g} A") if check.key in at_current and current_a else check
        for check in checks
    ]
    return f"the {'check' if len(checks) == 1 else 'checks'} of {labels(named)}"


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
            f"Today the probability that at least one tower collapses is {existing.target_figure.text}, and the "
            f"proposed works would make it {figure.text}{interval}."
        )
    return f"The probability that at least one tower collapses is {figure.text}{interval}."


def _cost_of_works(contents: Contents) -> str:
    """Return the cost of the proposed works, or an empty string if there are none or they cannot be priced."""
    cost = cost_tables.costs(contents.evaluations).get(contents.project.active) if contents.is_proposal else None
    if cost is None or not cost.initial:
        return ""
    prices = "illustrative prices" if contents.scenario.cost.is_illustrative else "the entered prices"
    return f"At {prices}, the works cost {_money(contents, cost.initial)}."


def _payback(contents: Contents) -> str:
    """Return the cost of the works, and whether they are expected to lower the life-cycle cost."""
    works = _cost_of_works(contents)
    costs = cost_tables.costs(contents.evaluations)
    project = contents.project
    if not works or project.existing_name not in costs:
        return works
    saving = costs[project.existing_name].total - costs[project.active].total
    effect = "lower" if saving > 0 else "raise"
    verdict = "are expected" if saving > 0 else "are not expected"
    sentence = (
        f"{works.removesuffix('.')} and {effect} the life-cycle cost by {_money(contents, abs(saving))}, so they "
        f"{verdict} to pay for themselves"
    )
    level = contents.appraisal and contents.appraisal.chosen
    ratio = level.benefit_cost_ratio if level else None
    if ratio is None or ratio.low is None or ratio.high is None:
        return f"{sentence}."
    value, low, high = (formatting.number(number) for number in (ratio.value, ratio.low, ratio.high))
    link = ", although this is uncertain" if ratio.low < 1 < ratio.high else ""
    return (
        f"{sentence}{link}: the reinforcement's benefit-cost ratio is {value} (95 % confidence interval {low} to "
        f"{high})."
    )


def failing_lines(contents: Contents) -> str:
    """Return a warning that names the priced lines which fail a check, or an empty string if none does."""
    failing = []
    doubtful = []
    for name, outcomes in contents.outcomes.items():
        label = "the existing line" if name == contents.project.existing_name else f"“{name}”"
        covered = [outcome for outcome in outcomes.values() if subjects.covers(contents.subject, outcome.study)]
        if any(outcome.status == "fail" for outcome in covered):
            failing.append(label)
        elif any(outcome.expected_status == "fail" for outcome in covered):
            doubtful.append(label)
    sentences = []
    if failing:
        names = formatting.listing(failing)
        verb = "fails" if len(failing) == 1 else "fail"
        sentences.append(f"{names[0].upper()}{names[1:]} {verb} at least one check.")
    if doubtful:
        sentences.append(f"On preliminary values, {formatting.listing(doubtful)} would fail a check.")
    if sentences:
        sentences.append("A low cost is no reason to choose a line that fails.")
    return " ".join(sentences)


def _money(contents: Contents, amount: float) -> str:
    return f"{contents.scenario.cost.currency}\N{NO-BREAK SPACE}{formatting.number(amount / MILLION)} million"
