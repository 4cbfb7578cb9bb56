"""The compact table that leads a comparison: each scenario's rating, its cost, and the status of every check."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from analysis import formatting
from analysis.checks import WOULD_FAIL_LABEL, Check, Status
from analysis.compare import changes
from analysis.cost import tables as cost_tables
from analysis.cost.pricing import MILLION
from analysis.results import StudyResult
from analysis.studies import all_studies, capacity, outcomes, towers
from analysis.studies.evaluation import Evaluation
from analysis.studies.outcomes import Outcome
from analysis.studies.study import Study

OutcomesByName = Mapping[str, Sequence[Outcome[StudyResult]]]
_MOST_SERIOUS_FIRST: tuple[Status, ...] = ("fail", "marginal", "pass", "not_checked")


@dataclass(frozen=True)
class SummaryCell:
    """One scenario's entry in a row. `text` is a value or a status in words, and `reason` explains it.

    Only the cell of a check has a `status`. It is the status that the check would have if its preliminary values were
    accepted when that is a failure, so that no failure is hidden.
    """

    text: str
    reason: str = ""
    status: Status | None = None


@dataclass(frozen=True)
class SummaryRow:
    """A rating, a cost, the towers' load or a check, with one cell for each scenario. `key` is stable."""

    kind: Literal["rating", "cost", "load", "check"]
    key: str
    label: str
    cells: tuple[SummaryCell, ...]

    @property
    def merged_cells(self) -> list[tuple[SummaryCell, int]]:
        """Each cell with the number of columns that it spans. Neighbours with the same status and reason share one."""
        if self.kind != "check":
            return [(cell, 1) for cell in self.cells]
        return [(cell, len(list(alike))) for cell, alike in groupby(self.cells)]


def summary_rows(evaluations: Mapping[str, Evaluation], results: OutcomesByName) -> list[SummaryRow]:
    """Return the rating, the costs and then the checks, with the checks that fail in any scenario first."""
    checks = [row for study in all_studies() for row in _check_rows(study, evaluations, results)]
    checks.sort(key=_seriousness)
    return [_rating_row(evaluations), *_cost_rows(evaluations), *_tower_load_rows(evaluations), *checks]


def _rating_row(evaluations: Mapping[str, Evaluation]) -> SummaryRow:
    """Return the governing rating of each scenario in A and MVA, with the limit that sets it."""
    rated = [outcomes.of_study(capacity.STUDY, evaluation) for evaluation in evaluations.values()]
    existing = rated[0].headline
    cells = []
    for outcome in rated:
        if outcome.result is None or outcome.headline is None:
            cells.append(SummaryCell("No result", outcome.failure))
            continue
        result = outcome.result
        current_a = outcome.headline.estimate.value
        text = outcome.headline.text
        if result.limits.voltage_kv:
            text = f"{text} ({formatting.rating(result.limits.mva(current_a))} MVA)"
        sentences = [f"Limited by {result.limits.cause(result.capacity.limited_by)}."]
        if existing and (change := changes.change_text(outcome.headline, existing)):
            sentences.insert(0, f"{change}.")
        if result.doubt and result.limits.clearance:
            sentences.append("The clearance limit is preliminary.")
        elif result.doubt:
            sentences.append("Ground clearance was not checked.")
        cells.append(SummaryCell(text, " ".join(sentences)))
    return SummaryRow("rating", "rating", "Rating per circuit", tuple(cells))


def _cost_rows(evaluations: Mapping[str, Evaluation]) -> Iterator[SummaryRow]:
    """Yield the cost of the works and the life-cycle cost. A line with no alternative has no works."""
    costs = cost_tables.costs(evaluations)
    currency = next(iter(evaluations.values())).scenario.cost.currency
    works = {name: cost.initial for name, cost in costs.items()}
    totals = {name: cost.total for name, cost in costs.items()}

    def cell(amount: float | None) -> SummaryCell:
        """Return an amount of money as a cell."""
        if amount is None:
            return SummaryCell("Not priced")
        if not amount:
            return SummaryCell("None")
        return SummaryCell(f"{currency} {formatting.number(amount / MILLION)} million")

    if len(evaluations) > 1:
        yield SummaryRow("cost", "works_cost", "Cost of works", tuple(cell(works.get(name)) for name in evaluations))
    cells = tuple(cell(totals.get(name)) for name in evaluations)
    yield SummaryRow("cost", "life_cycle_cost", "Life-cycle cost", cells)


def _tower_load_rows(evaluations: Mapping[str, Evaluation]) -> Iterator[SummaryRow]:
    """Yield the wind load on the towers if it exceeds their design load in any scenario."""
    ratios = [round(towers.greatest_load_ratio(evaluation.scenario), 3) for evaluation in evaluations.values()]
    if max(ratios) > 1:
        cells = tuple(SummaryCell(f"{100 * ratio:.1f} % of design load") for ratio in ratios)
        yield SummaryRow("load", "tower_load", "Wind load on the most loaded tower", cells)


def _check_rows(
    study: Study[StudyResult], evaluations: Mapping[str, Evaluation], results: OutcomesByName
) -> Iterator[SummaryRow]:
    """Yield a row for each check of the study. The checks that lack a result in every scenario share one row."""
    across = [next((outcome for outcome in results[name] if outcome.study is study), None) for name in evaluations]
    if not any(across):
        return
    if not any(outcome and outcome.result for outcome in across):
        cells = tuple(_check_cell(outcome.checks[0] if outcome else None) for outcome in across)
        yield SummaryRow("check", study.key, study.title, cells)
    for key, label in study.declared_checks.items():
        checks = [outcome.check(key) if outcome else None for outcome in across]
        is_made = any(check and check.status != "not_checked" for check in checks)
        if is_made or any(outcome and outcome.result and outcome.check(key) for outcome in across):
            yield SummaryRow("check", key, label, tuple(map(_check_cell, checks)))


def _check_cell(check: Check | None) -> SummaryCell:
    """Return a check's status with its reason."""
    if check is None:
        return SummaryCell("Does not apply")
    if check.preliminary_status == "fail":
        return SummaryCell(WOULD_FAIL_LABEL, _reason(check), "fail")
    return SummaryCell(check.status_label, _reason(check), check.status)


def _reason(check: Check) -> str:
    """Return a check's reason in terms that can be compared along its row.

    The tension's own reason is in % of rated strength or in kN, depending on which limit governs in that scenario.
    """
    if check.key != "tension" or check.value is None or check.limit is None:
        return check.reason
    compared = (
        f"The governing tension of one phase is {formatting.number(check.value)} kN, and its limit is "
        f"{formatting.number(check.limit)} kN."
    )
    if check.status == "pass":
        return compared
    if check.expected_status == "fail":
        return f"{compared} {check.reason}"
    return check.reason


def _seriousness(row: SummaryRow) -> int:
    """Return the place of the row's most serious status. A check that some scenario lacks ranks by the others."""
    return min(_MOST_SERIOUS_FIRST.index(cell.status or "not_checked") for cell in row.cells)
