"""Checks: a value held against its limit, with a status and the reason for that status."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, Self

from analysis.notes import Note, Severity

Status = Literal["pass", "marginal", "fail", "not_checked"]
STATUS_LABELS: dict[Status, str] = {
    "pass": "Pass",
    "marginal": "Marginal",
    "fail": "Fail",
    "not_checked": "Not checked",
}
# These label a result on values that the user has not accepted, and such a result if it is a failure.
PRELIMINARY_LABEL = "Preliminary"
WOULD_FAIL_LABEL = "Would fail"
# Programs read these strings in the Python interface, the JSON report and a fleet's table, so they never change.
VERDICTS: dict[Status, str] = {
    "pass": "Met",
    "marginal": "Met, but not across its band",
    "fail": "Not met",
    "not_checked": "Not judged",
}
_WORST_FIRST: tuple[Status, ...] = ("fail", "not_checked", "marginal", "pass")


@dataclass(frozen=True)
class Check:
    """One condition that a line has to meet.

    Attributes
    ----------
    key
        The stable name of the check, such as ``"tension"``.
    label
        The name that screens show. It may be reworded in any release.
    status
        ``"pass"``, ``"fail"``, ``"not_checked"``, or ``"marginal"`` when the estimate passes and its 95 % confidence
        interval includes the limit, or its margin is smaller than a known error of the survey or the method.
    reason
        Why the check has this status. For a check that was not made, it names the missing data.
    value, limit, unit
        What was compared. Probabilities are fractions. Both numbers are None if they could not be calculated.
    remedy
        What the user can do about a check that fails or was not made.
    preliminary_status
        For a result that rests on values which the user has not accepted, the status that those values would give.
    """

    key: str
    label: str
    status: Status
    reason: str
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    remedy: str = ""
    preliminary_status: Status | None = None

    @property
    def expected_status(self) -> Status:
        """The status that the check would have if its preliminary values were accepted."""
        return self.preliminary_status or self.status

    @property
    def status_label(self) -> str:
        """The status as screens show it."""
        if self.preliminary_status:
            return PRELIMINARY_LABEL
        return STATUS_LABELS[self.status]

    def as_preliminary(self, cause: Note) -> Self:
        """Return the check as not made, because of the finding in `cause`."""
        if self.status == "not_checked":
            return self
        # The figures of a likely failure stay in view, whereas those of a pass could be mistaken for a result.
        reason = cause.finding
        if self.status == "fail" and self.reason not in reason:
            reason = f"{self.reason} {reason}"
        return replace(self, status="not_checked", preliminary_status=self.status, reason=reason, remedy=cause.remedy)

    def as_note(self) -> Note:
        """Return the reason why the check fails as a note."""
        return Note(f"failed_{self.key}", Severity.FAILURE, self.reason, self.remedy)


def status_against(limit: float, value: float, upper_confidence_limit: float | None = None) -> Status:
    """Return the status of a value that must not exceed `limit`."""
    if value > limit:
        return "fail"
    if upper_confidence_limit is not None and upper_confidence_limit > limit:
        return "marginal"
    return "pass"


def worst(statuses: Iterable[Status]) -> Status:
    """Return the worst status. A study does not pass while one of its checks has not been made."""
    return min(statuses, key=_WORST_FIRST.index, default="not_checked")
