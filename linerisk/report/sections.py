"""This module prepares the status, the failed checks and the table of each study's section in the report."""

from dataclasses import dataclass

import pandas as pd

from analysis.checks import STATUS_LABELS, Check
from analysis.results import StudyResult
from analysis.sag.assessment import SagResult
from linerisk.report.contents import Outcome

_MOST_ROWS = 10


@dataclass(frozen=True, eq=False)
class Excerpt:
    """The rows of a result table that are printed, with a caption if some are left out."""

    label: str
    rows: pd.DataFrame
    caption: str = ""


def status(outcome: Outcome) -> str:
    """Return the words beside a section's heading."""
    if outcome.status != "not_checked":
        return STATUS_LABELS[outcome.status]
    if outcome.expected_status == "fail":
        return "Would fail, on preliminary values"
    if any(check.status != "not_checked" for check in outcome.checks):
        return "Partly checked"
    if any(check.preliminary_status for check in outcome.checks):
        return "Preliminary"
    return STATUS_LABELS[outcome.status]


def other_failures(outcome: Outcome) -> list[Check]:
    """Return the failed checks other than the study's main check, which the study's sentence already answers."""
    target = outcome.study.target
    failed = [check for check in outcome.checks if check.expected_status == "fail"]
    return [check for check in failed if target is None or check.key != target.key]


def excerpt(result: StudyResult) -> Excerpt | None:
    """Return the start of a result's first table. A table of spans starts with the span that limits the line."""
    if not result.summary.tables:
        return None
    table = result.summary.tables[0]
    rows = table.rows
    if len(rows) <= _MOST_ROWS:
        return Excerpt(table.label, rows)
    caption = f"This table shows the first {_MOST_ROWS} of {len(rows)} rows."
    if isinstance(result, SagResult) and result.limits.is_checked.any():
        critical = result.limits.critical_span
        others = rows.drop(index=critical).sort_values("Margin (m)")
        rows = rows.loc[[critical, *others.index]]
        caption = (
            f"Of {len(rows)} spans, this table shows the first to reach its clearance limit, and then the "
            f"{_MOST_ROWS - 1} others with the smallest margins at {result.chosen.name}."
        )
    return Excerpt(table.label, rows.head(_MOST_ROWS), f"{caption} The workbook has all the rows.")
