"""Results as the Python interface gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import pandas as pd

from analysis.checks import VERDICTS, Check, Status
from analysis.cost import pricing, tables
from analysis.cost.assessment import LABELS
from analysis.errors import InputError, MissingFactsError
from analysis.notes import Note, texts
from analysis.results import KeyFigure, StudyResult
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from analysis.studies.outcomes import Outcome
from linerisk.project import released

Item = TypeVar("Item")


@dataclass(frozen=True)
class Figure:
    """One number of a result.

    Attributes
    ----------
    value, unit
        The estimate and its unit. Probabilities are fractions.
    low, high
        The limits of the 95 % confidence interval, or None if the figure has none.
    key
        The figure's stable key.
    label
        The name that screens show. It may be reworded in any release.
    """

    value: float
    low: float | None = None
    high: float | None = None
    unit: str = ""
    key: str = ""
    label: str = field(default="", compare=False)


@dataclass(frozen=True, eq=False)
class Result:
    """The result of one study for one line.

    Attributes
    ----------
    sentence
        The answer in words.
    verdict, status
        The worst of the study's checks: ``"Met"`` or ``"pass"``, ``"Met, but not across its band"`` or
        ``"marginal"``, ``"Not met"`` or ``"fail"``, and ``"Not judged"`` or ``"not_checked"``.
    value, low, high
        The main figure and its 95 % confidence interval. They are None if the study lacks the facts for them.
    figures, tables
        Each is listed by its name, and can also be read by its key.
    checks
        Each check by its key.
    notes
        What was assumed, left out or found doubtful, as text.
    findings
        The same notes as data, each with a `code`, a `severity`, the `finding` and the `remedy`.
    """

    sentence: str
    verdict: str = VERDICTS["not_checked"]
    value: float | None = None
    low: float | None = None
    high: float | None = None
    figures: Mapping[str, Figure] = field(default_factory=dict, repr=False)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    status: Status = "not_checked"
    checks: Mapping[str, Check] = field(default_factory=dict, repr=False)
    findings: tuple[Note, ...] = field(default=(), repr=False)


class _ByNameOrKey(dict[str, Item]):
    """A dictionary by name, in which an item can also be read by its key."""

    def __init__(self, by_key: Mapping[str, Item], names: Mapping[str, str]) -> None:
        super().__init__((names[key], item) for key, item in by_key.items())
        self._by_key = by_key

    def __missing__(self, key: str) -> Item:
        return self._by_key[key]


def of_outcome(outcome: Outcome[StudyResult]) -> Result:
    """Return a study's result. Bad input raises `InputError`, and facts that are only missing do not."""
    checks = {check.key: check for check in outcome.checks}
    if outcome.result is None:
        if not outcome.lacks_facts:
            raise InputError(outcome.failure)
        return replace(_without_result(outcome.failure, checks), verdict=outcome.verdict, status=outcome.status)
    study = outcome.study.key
    summary = outcome.result.summary
    figures = {figure.key: _figure(figure) for figure in (*summary.blank, *summary.figures)}
    headline = figures.get(outcome.study.headline)
    frames = {"curve": summary.curve.table(), **{table.key: table.rows.copy() for table in summary.tables}}
    table_names = {key: released.table_name(study, key) for key in frames} | {"curve": released.CURVE_TABLE}
    return Result(
        summary.sentence,
        outcome.verdict,
        value=headline.value if headline else None,
        low=headline.low if headline else None,
        high=headline.high if headline else None,
        figures=_named_figures(study, figures),
        tables=_ByNameOrKey(frames, table_names),
        notes=texts(outcome.notes),
        status=outcome.status,
        checks=checks,
        findings=outcome.notes,
    )


def of_cost(evaluation: Evaluation, existing: Scenario | None) -> Result:
    """Return the life-cycle cost of changing the `existing` line into this one, or of the whole line."""
    try:
        cost = pricing.cost(evaluation, existing)
    except MissingFactsError as lack:
        return _without_result(str(lack), {})
    prices = evaluation.scenario.cost
    notes = pricing.omissions(evaluation, existing)
    if prices.is_illustrative:
        notes.insert(0, tables.ILLUSTRATIVE_PRICES)
    amounts = cost.parts() | {"total": cost.total} | dict(cost.works)
    figures = {key: Figure(amount, unit=prices.currency, key=key, label=LABELS[key]) for key, amount in amounts.items()}
    return Result(
        f"The life-cycle cost is {prices.currency} {cost.total / pricing.MILLION:.1f} million. "
        f"{pricing.basis_sentence(evaluation, existing)}",
        value=cost.total,
        figures=_named_figures("cost", figures),
        notes=texts(notes),
        findings=tuple(notes),
    )


def _without_result(reason: str, checks: Mapping[str, Check]) -> Result:
    return Result(reason, notes=(reason,), checks=checks, findings=(Note.warning("no_result", reason),))


def _figure(figure: KeyFigure) -> Figure:
    estimate = figure.estimate
    return Figure(estimate.value, estimate.low, estimate.high, figure.unit, figure.key, figure.label)


def _named_figures(study: str, figures: Mapping[str, Figure]) -> Mapping[str, Figure]:
    return _ByNameOrKey(figures, {key: released.figure_name(study, key) for key in figures})
