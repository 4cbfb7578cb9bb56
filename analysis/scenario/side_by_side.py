"""Several scenarios' results in one table, each against the first."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from analysis import formatting
from analysis.progress import Progress, ignored
from analysis.results import Curve, KeyFigure, StudyResult
from analysis.scenario import comparison, consequences, overview
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.overview import Outcome
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import all_studies
from analysis.scenario.study import Study

MOST_COMPARED = 4


@dataclass(frozen=True)
class Cell:
    """`direction` is empty where the change is neither good nor bad, or its band includes zero."""

    value: str
    detail: str = ""
    change: str = ""
    direction: Literal["better", "worse", ""] = ""
    verdict: str = ""
    why: str = ""


@dataclass(frozen=True)
class Row:
    study: str
    figure: str
    is_headline: bool
    cells: tuple[Cell, ...]

    @property
    def differs(self) -> bool:
        return any(cell.change != comparison.NO_CHANGE for cell in self.cells[1:])


@dataclass(frozen=True, eq=False)
class SideBySide:
    """Each part is worked out when it is first read."""

    scenarios: Mapping[str, Scenario]
    outcomes: Mapping[str, list[Outcome[StudyResult]]]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.scenarios)

    @property
    def sentence(self) -> str:
        return consequences.sentence(self.consequences, self.names[0])

    @cached_property
    def rows(self) -> list[Row]:
        rows = []
        for study, across, results in self._by_study():
            judged = study.criterion.figure if study.criterion else ""
            others = (figure.name for result in results.values() for figure in result.summary.cards)
            for name in dict.fromkeys([judged, *others]):
                cells = _cells([each.result.summary.figure(name) if each and each.result else None for each in across])
                if name == judged:
                    cells = tuple(_judged(cell, each, across[0]) for cell, each in zip(cells, across, strict=True))
                rows.append(Row(study.title, name, name == judged, cells))
        return rows

    @cached_property
    def curves(self) -> dict[str, dict[str, Curve]]:
        """By study, where they differ."""
        found = {
            study.title: _distinct({name: result.summary.curve for name, result in results.items()})
            for study, _, results in self._by_study()
        }
        return {title: curves for title, curves in found.items() if len(curves) > 1}

    @cached_property
    def differences(self) -> list[comparison.Difference]:
        return comparison.differing_inputs(list(self.scenarios.values()))

    @cached_property
    def failures(self) -> list[str]:
        failed: dict[str, list[str]] = {}
        for name, outcomes in self.outcomes.items():
            for each in outcomes:
                if each.failure and not each.lacks_facts:
                    failed.setdefault(f"{each.study.title}: {each.failure}", []).append(name)
        return [
            why if len(names) == len(self.names) else f"In {formatting.listing(names)}, {why}"
            for why, names in failed.items()
        ]

    @cached_property
    def consequences(self) -> list[consequences.Consequences]:
        baseline, *others = self.names
        before = self.scenarios[baseline], self.outcomes[baseline]
        return [consequences.of(name, self.scenarios[name], self.outcomes[name], *before) for name in others]

    def _by_study(
        self,
    ) -> Iterator[tuple[Study[StudyResult], list[Outcome[StudyResult] | None], dict[str, StudyResult]]]:
        """Each study that has a result, with its outcome in every scenario and its results by scenario."""
        for study in all_studies():
            across = [next((each for each in found if each.study is study), None) for found in self.outcomes.values()]
            results = {name: each.result for name, each in zip(self.names, across, strict=True) if each and each.result}
            if results:
                yield study, across, results


def side_by_side(evaluations: Mapping[str, Evaluation], progress: Progress = ignored) -> SideBySide:
    found = {}
    for name, evaluation in evaluations.items():
        found[name] = evaluation.unpriced.remembered(overview.outcomes)
        progress(len(found) / len(evaluations))
    return SideBySide({name: evaluation.scenario for name, evaluation in evaluations.items()}, found)


def _judged(cell: Cell, outcome: Outcome[StudyResult] | None, baseline: Outcome[StudyResult] | None) -> Cell:
    if outcome is None:
        return Cell("switched off")
    why = consequences.why_unmoved(outcome, baseline) if baseline and cell.change == comparison.NO_CHANGE else ""
    return replace(cell, verdict="Indicative" if outcome.is_indicative else outcome.verdict, why=why)


def _distinct(curves: Mapping[str, Curve]) -> dict[str, Curve]:
    """The first curve, and those on the same axes that differ from it."""
    kept: dict[str, Curve] = {}
    for name, curve in curves.items():
        first = next(iter(kept.values()), None)
        if first is None or (
            curve.y_title == first.y_title and curve is not first and not curve.table().equals(first.table())
        ):
            kept[name] = curve
    return kept


def _cells(figures: Sequence[KeyFigure | None]) -> tuple[Cell, ...]:
    values = tuple(figure.estimate.value for figure in figures if figure)
    baseline, *others = (figure and replace(figure, beside=values) for figure in figures)
    return (_cell(baseline, None), *(_cell(figure, baseline) for figure in others))


def _cell(figure: KeyFigure | None, baseline: KeyFigure | None) -> Cell:
    if figure is None:
        return Cell("no result")
    if baseline is None:
        return Cell(figure.text, "; ".join(filter(None, (figure.detail, figure.band and f"band {figure.band}"))))
    change, detail = comparison.change(figure, baseline), figure.detail * (figure.detail != baseline.detail)
    if not (text := comparison.change_text(figure, baseline)):
        return Cell(figure.text, detail, comparison.NO_CHANGE)
    is_clear = True
    if change.low is not None and change.high is not None:
        text += f" (band {comparison.change_band(figure, change.low, change.high)})"
        is_clear = change.low * change.high > 0
    return Cell(figure.text, detail, text, comparison.direction(figure, baseline) if is_clear else "")
