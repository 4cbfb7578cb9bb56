"""The results of several scenarios in one table, each set against the first."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from analysis import formatting
from analysis.checks import Check
from analysis.compare import changes, consequences, differences
from analysis.compare.summary import SummaryRow, summary_rows
from analysis.notes import Note
from analysis.progress import Progress, ignored
from analysis.results import Curve, KeyFigure, StudyResult, find_figure
from analysis.scenario.scenario import Scenario
from analysis.studies import all_studies, outcomes
from analysis.studies.evaluation import Evaluation
from analysis.studies.outcomes import Outcome
from analysis.studies.study import Study

MOST_COMPARED = 4
Across = Sequence[Outcome[StudyResult] | None]  # One study's outcome in each scenario, or None where it is off.


@dataclass(frozen=True)
class Cell:
    """One scenario's entry in a row.

    `direction` is empty if the change is neither good nor bad, or if its confidence interval includes zero.
    `explanation` says why a check does not pass, or why its figure has not changed.
    """

    value: str
    detail: str = ""
    change: str = ""
    has_changed: bool = True
    direction: changes.Direction = ""
    check: Check | None = None
    explanation: str = ""


@dataclass(frozen=True)
class ComparisonRow:
    """A check or a figure of one study, in every scenario. `key` is the key of that check or figure."""

    study: str
    key: str
    label: str
    is_check: bool
    cells: tuple[Cell, ...]

    @property
    def differs(self) -> bool:
        """Whether any alternative differs from the first scenario."""
        return any(cell.has_changed for cell in self.cells[1:])


@dataclass(frozen=True, eq=False)
class SideBySide:
    """A comparison of scenarios. Each part is calculated when it is first read."""

    evaluations: Mapping[str, Evaluation]
    outcomes: Mapping[str, list[Outcome[StudyResult]]]

    @property
    def scenarios(self) -> dict[str, Scenario]:
        """The existing line and then each alternative, by name."""
        return {name: evaluation.scenario for name, evaluation in self.evaluations.items()}

    @cached_property
    def summary(self) -> list[SummaryRow]:
        """The compact table: the rating, the cost, and each check's status with its reason."""
        return summary_rows(self.evaluations, self.outcomes)

    @property
    def names(self) -> tuple[str, ...]:
        """The scenarios' names, with the existing line first."""
        return tuple(self.scenarios)

    @property
    def sentence(self) -> str:
        """Which alternatives reach the required rating, and the main consequence of each. Any harm comes first."""
        reached = consequences.required_rating_sentence({name: self.outcomes[name] for name in self.names[1:]})
        main_consequences = consequences.sentence(self.consequences)
        if any(alternative.harms for alternative in self.consequences):
            return f"{main_consequences} {reached}".strip()
        return f"{reached} {main_consequences}".strip()

    @property
    def notes(self) -> list[Note]:
        """A warning if the scenarios' thermal and clearance risks are at different operating currents."""
        currents_a = {name: scenario.rating.current_a for name, scenario in self.scenarios.items()}
        if len({current_a for current_a in currents_a.values() if current_a}) < 2:
            return []
        listed = "; ".join(f"{name}, {current_a:g} A" for name, current_a in currents_a.items() if current_a)
        finding = (
            "The thermal and clearance risks cannot be compared between the columns, because they are at different "
            f"operating currents: {listed}."
        )
        return [Note.warning("currents_differ", finding, "Compare the ratings instead.")]

    @property
    def clearance_changes(self) -> list[Note]:
        """A note for each alternative whose voltage comes with another required ground clearance."""
        existing = self.scenarios[self.names[0]]
        return [
            Note.info("clearance_follows_voltage", finding).about(name)
            for name, scenario in self.scenarios.items()
            if (finding := differences.clearance_change(existing, scenario))
        ]

    @cached_property
    def rows(self) -> list[ComparisonRow]:
        """For each study that has a result, its checks and then its other figures."""
        rows: list[ComparisonRow] = []
        for study, across in self._by_study():
            rows += _check_rows(study, across)
            rows += _figure_rows(study, across)
        return rows

    @cached_property
    def curves(self) -> dict[str, dict[str, Curve]]:
        """The main curves that differ between the scenarios, by the study's title and the scenario's name."""
        by_study = {}
        for study, across in self._by_study():
            curves = {
                name: outcome.result.summary.curve
                for name, outcome in zip(self.names, across, strict=True)
                if outcome and outcome.result and not outcome.result.summary.blank
            }
            if len(distinct := _distinct(curves)) > 1:
                by_study[study.title] = distinct
        return by_study

    @cached_property
    def differences(self) -> list[differences.Difference]:
        """The inputs that differ between the scenarios."""
        return differences.differing_inputs(list(self.scenarios.values()))

    @cached_property
    def failures(self) -> list[str]:
        """The errors of the studies that refused their inputs, each stated once."""
        names_by_error: dict[str, list[str]] = {}
        for name, results in self.outcomes.items():
            for outcome in results:
                if outcome.failure and not outcome.lacks_facts:
                    names_by_error.setdefault(f"{outcome.study.title}: {outcome.failure}", []).append(name)
        return [
            error if len(names) == len(self.names) else f"In {formatting.listing(names)}, {error}"
            for error, names in names_by_error.items()
        ]

    @cached_property
    def consequences(self) -> list[consequences.Consequences]:
        """What each alternative does to the checks of the existing line."""
        existing, *alternatives = self.names
        return [
            consequences.of(
                name, self.scenarios[name], self.outcomes[name], self.scenarios[existing], self.outcomes[existing]
            )
            for name in alternatives
        ]

    def _by_study(self) -> Iterator[tuple[Study[StudyResult], Across]]:
        """Yield each study that has a result in any scenario, with its outcome in every scenario."""
        for study in all_studies():
            across = [
                next((outcome for outcome in results if outcome.study is study), None)
                for results in self.outcomes.values()
            ]
            if any(outcome and outcome.result for outcome in across):
                yield study, across


def side_by_side(evaluations: Mapping[str, Evaluation], progress: Progress = ignored) -> SideBySide:
    """Run every study in each scenario. The first scenario is the one that the others are compared with."""
    results = {}
    for name, evaluation in evaluations.items():
        results[name] = outcomes.of_all_studies(evaluation)
        progress(len(results) / len(evaluations))
    return SideBySide(evaluations, results)


def _check_rows(study: Study[StudyResult], across: Across) -> Iterator[ComparisonRow]:
    """Yield a row for each of the study's checks that applies in any scenario."""
    for key, label in study.declared_checks.items():
        checks = [outcome.check(key) if outcome else None for outcome in across]
        if not any(checks):
            continue
        is_main = study.target is not None and key == study.target.key
        if is_main:
            cells = _figure_cells([outcome.target_figure if outcome else None for outcome in across])
        else:
            cells = tuple(Cell(_value_text(check)) for check in checks)
        completed = [
            _with_check(cell, check, outcome, across[0] if is_main else None)
            for cell, check, outcome in zip(cells, checks, across, strict=True)
        ]
        yield ComparisonRow(study.title, key, label, True, tuple(completed))


def _figure_rows(study: Study[StudyResult], across: Across) -> Iterator[ComparisonRow]:
    """Yield a row for each of the study's figures, except the figure of its main check."""
    results = [outcome.result for outcome in across if outcome and outcome.result]
    labels = {figure.key: figure.label for result in results for figure in result.summary.cards}
    for key, label in labels.items():
        if study.target is None or key != study.target.figure:
            figures = [find_figure(key, outcome.figures) if outcome else None for outcome in across]
            yield ComparisonRow(study.title, key, label, False, _figure_cells(figures))


def _value_text(check: Check | None) -> str:
    if check is None:
        return "does not apply"
    if check.value is None:
        return "no result"
    return f"{formatting.number(check.value)} {check.unit}".strip()


def _with_check(
    cell: Cell, check: Check | None, outcome: Outcome[StudyResult] | None, before: Outcome[StudyResult] | None
) -> Cell:
    """Return the cell with its check, and with the reason why it does not pass or why it has not changed."""
    if outcome is None:
        return Cell("switched off")
    sentences = []
    if check and check.status in ("fail", "not_checked"):
        sentences.append(check.reason)
    if before and not cell.has_changed:
        sentences.append(consequences.why_unchanged(outcome, before))
    return replace(cell, check=check, explanation=" ".join(sentences).strip())


def _distinct(curves: Mapping[str, Curve]) -> dict[str, Curve]:
    """Return the first curve, and the curves on the same axes that differ from it."""
    (first_name, first), *others = curves.items()
    kept = {first_name: first}
    for name, curve in others:
        if curve.y_title == first.y_title and curve is not first and not curve.table().equals(first.table()):
            kept[name] = curve
    return kept


def _figure_cells(figures: Sequence[KeyFigure | None]) -> tuple[Cell, ...]:
    """Return the cells of one figure in every scenario, all in one notation."""
    values = tuple(figure.estimate.value for figure in figures if figure)
    existing, *others = (figure and replace(figure, beside=values) for figure in figures)
    return (_figure_cell(existing, None), *(_figure_cell(figure, existing) for figure in others))


def _figure_cell(figure: KeyFigure | None, before: KeyFigure | None) -> Cell:
    """Return the cell of a figure, with its change from `before` if that is given."""
    if figure is None:
        return Cell("no result")
    if before is None:
        details = [figure.detail, figure.band and f"95 % CI {figure.band}"]
        return Cell(figure.text, "; ".join(filter(None, details)))
    detail = "" if figure.detail == before.detail else figure.detail
    if not changes.has_changed(figure, before):
        return Cell(figure.text, detail, changes.NO_CHANGE, has_changed=False)
    change = changes.change(figure, before)
    text = changes.change_text(figure, before)
    direction = changes.direction(figure, before)
    if change.low is not None and change.high is not None:
        text += f" (95 % CI {changes.interval_text(figure, change.low, change.high)})"
        if change.low * change.high <= 0:
            direction = ""
    return Cell(figure.text, detail, text, direction=direction)
