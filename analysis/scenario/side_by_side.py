"""Several scenarios' results in one table, each against the first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from analysis import formatting
from analysis.results import Curve, KeyFigure
from analysis.scenario import comparison, overview
from analysis.scenario.evaluation import Evaluation

MOST_COMPARED = 4


@dataclass(frozen=True)
class Cell:
    """`direction` is empty where the change is neither good nor bad, or its band includes zero."""

    value: str
    detail: str = ""
    change: str = ""
    direction: Literal["better", "worse", ""] = ""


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
    names: tuple[str, ...]
    rows: list[Row]
    differences: list[comparison.Difference]
    curves: dict[str, dict[str, Curve]]
    failures: list[str]
    sentence: str


def side_by_side(evaluations: Mapping[str, Evaluation]) -> SideBySide:
    found = {name: overview.outcomes(evaluation) for name, evaluation in evaluations.items()}
    rows, curves = [], {}
    for across in zip(*found.values(), strict=True):
        study = across[0].study
        for name in dict.fromkeys(figure.name for each in across for figure in each.figures) or [study.judged]:
            figures = [next((figure for figure in each.figures if figure.name == name), None) for each in across]
            rows.append(Row(study.title, name, name == study.judged, _cells(figures)))
        drawn = {name: each.result.summary.curve for name, each in zip(found, across, strict=True) if each.result}
        if len(distinct := _distinct(drawn)) > 1:
            curves[study.title] = distinct
    totals = [overview.outages(outcomes) for outcomes in found.values()]
    if named := next(filter(None, totals), None):
        rows.append(Row("Whole line", named.name, True, _cells(totals)))
    failed: dict[str, list[str]] = {}
    for name, outcomes in found.items():
        for each in filter(lambda outcome: outcome.failure, outcomes):
            failed.setdefault(f"{each.study.title}: {each.failure}", []).append(name)
    failures = [
        why if len(names) == len(found) else f"In {formatting.listing(names)}, {why}" for why, names in failed.items()
    ]
    differences = comparison.differing_inputs([evaluation.scenario for evaluation in evaluations.values()])
    return SideBySide(tuple(found), rows, differences, curves, failures, _sentence(found))


def _distinct(curves: Mapping[str, Curve]) -> dict[str, Curve]:
    """The first curve, and those on the same axes that differ from it."""
    kept: dict[str, Curve] = {}
    for name, curve in curves.items():
        first = next(iter(kept.values()), None)
        if first is None or (curve.y_title == first.y_title and not curve.table().equals(first.table())):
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
    if figure.better == "neither" or not is_clear:
        return Cell(figure.text, detail, text)
    return Cell(figure.text, detail, text, "better" if (change.value > 0) == (figure.better == "higher") else "worse")


def _sentence(found: Mapping[str, Sequence[overview.Outcome]]) -> str:
    met = {name: sum(each.verdict.startswith("Met") for each in outcomes) for name, outcomes in found.items()}
    (baseline, before), total = next(iter(met.items())), len(next(iter(found.values())))
    start = f"{baseline} meets {before} of {total} targets"
    if max(met.values()) > before:
        best = [name for name in met if met[name] == max(met.values())]
        return f"{start}; {formatting.listing(best)} {'meets' if len(best) == 1 else 'meet'} {met[best[0]]}."
    return f"{start}, and no other scenario here meets more." if len(met) > 1 else f"{start}."
