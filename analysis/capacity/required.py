"""This module explains the check of the required rating in MVA, and allows for the cooling that thin air loses."""

from dataclasses import replace

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.checks import Check


def explained(check: Check, result: CapacityResult) -> Check:
    """Return the check of the loading, with a reason that compares the rating with the required rating.

    The check is marginal at best if the rating would no longer be enough in the thin air of the line's altitude.
    """
    needed_mva = result.inputs.needed_mva
    assert needed_mva is not None
    rating_a = result.capacity.current_a
    rating_mva = result.limits.mva(rating_a.value)
    loading_limit = result.inputs.loading_limit
    least_mva = needed_mva / loading_limit

    sentences = []
    if loading_limit != 1:
        sentences.append(
            f"To carry {needed_mva:g} MVA at a maximum loading of {100 * loading_limit:g} %, the line needs a rating "
            f"of {formatting.number(least_mva)} MVA."
        )
    sentences.append(_comparison(rating_mva, least_mva, is_enough=check.status != "fail"))
    if check.status == "marginal" and rating_a.low is not None:
        sentences.append(
            f"The rating's 95 % confidence interval reaches down to "
            f"{formatting.number(result.limits.mva(rating_a.low))} MVA, which is less than required."
        )
    status = check.status
    if status != "fail" and rating_mva * (1 - result.altitude_loss) < least_mva:
        status = "marginal"
        sentences.append(
            f"In the thinner air at this altitude, the rating would be {100 * result.altitude_loss:.1f} % lower, "
            "which is more than the margin."
        )
    return replace(check, status=status, reason=" ".join(sentences))


def reached_sentence(check: Check, needed_mva: float) -> str:
    """Return how surely a line reaches the required rating, from that check. The check must not fail."""
    if check.preliminary_status == "marginal":
        return f"The required {needed_mva:g} MVA is reached only marginally, and the result is preliminary."
    if check.status == "marginal":
        return f"The required {needed_mva:g} MVA is reached, but only marginally. {check.reason}"
    if check.status == "not_checked":
        return f"The required {needed_mva:g} MVA is reached, but the result is preliminary."
    return f"The required {needed_mva:g} MVA is reached."


def _comparison(rating_mva: float, least_mva: float, *, is_enough: bool) -> str:
    """Return a sentence with the rating, the required rating, and the margin or shortfall between them."""
    percent = 100 * abs(rating_mva / least_mva - 1)
    difference = f"{percent:.1f} %"
    if percent < 0.1:
        difference = "less than 0.1 %"
    rating = formatting.number(rating_mva)
    required = f"{round(least_mva, 1):g}"
    if is_enough:
        return f"The rating is {rating} MVA against the required {required} MVA, a margin of {difference}."
    return f"The rating is {rating} MVA against the required {required} MVA, a shortfall of {difference}."
