"""The check that the operating current is within the rating of the terminal equipment."""

from analysis.checks import Check

KEY = "terminal_equipment"
LABEL = "Terminal equipment"


def checks(current_a: float | None, terminal_limit_a: float | None) -> list[Check]:
    """Return the check of the operating current, or no check if the terminal equipment's rating is not known."""
    if terminal_limit_a is None:
        return []
    if current_a is None:
        return [
            Check(KEY, LABEL, "not_checked", "This check needs the operating current.", None, terminal_limit_a, "A")
        ]
    if current_a <= terminal_limit_a:
        reason = (
            f"The operating current of {current_a:g} A is within the terminal equipment's rating of "
            f"{terminal_limit_a:g} A."
        )
        return [Check(KEY, LABEL, "pass", reason, current_a, terminal_limit_a, "A")]
    reason = (
        f"The operating current of {current_a:g} A exceeds the terminal equipment's rating of {terminal_limit_a:g} A."
    )
    remedy = "Replace the terminal equipment, or lower the current."
    return [Check(KEY, LABEL, "fail", reason, current_a, terminal_limit_a, "A", remedy)]
