"""A line and its results, for scripts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.capacity import load_file
from analysis.errors import InputError, MissingFactsError
from analysis.results import KeyFigure
from analysis.scenario import costs, overview, routing
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import all_studies
from analysis.scenario.what_ifs import with_new_towers
from analysis.stations.inputs import ReadOptions, StationInputs
from linerisk.project import file, format_1
from linerisk.project.memory import BoundedMemory
from linerisk.project.model import Project, refer_to

_MEMORY = BoundedMemory(max_bytes=300_000_000)


@dataclass(frozen=True)
class Figure:
    """`low` and `high` are the ends of its 95 % band, if it has one. Probabilities are fractions."""

    value: float
    low: float | None = None
    high: float | None = None
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Result:
    """`value`, `low` and `high` are the headline's, and None if the study lacks the facts for it."""

    sentence: str
    verdict: overview.Verdict = "Not judged"
    value: float | None = None
    low: float | None = None
    high: float | None = None
    figures: Mapping[str, Figure] = field(default_factory=dict, repr=False)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)


class Line:
    """Immutable: each method returns a new one. It keeps the other scenarios of the project that it came from."""

    def __init__(self, project: Project) -> None:
        self._project = project

    def __repr__(self) -> str:
        return f"<Line: {self._project.title}>"

    def get(self, path: str) -> Any:
        """The input at a dotted path. A table is a list of dicts."""
        value: Any = self._project.scenario.model_dump(mode="json")
        for name in format_1.current_path(path).split("."):
            if not isinstance(value, dict) or name not in value:
                raise InputError(f"There is no input at '{path}'.")
            value = value[name]
        return value

    def updated(self, changes: Mapping[str, Any]) -> "Line":
        """With new inputs, by dotted path and in SI, on the same towers."""
        return Line(self._project.with_scenario(self._project.scenario.updated(_by_current_path(changes))))

    def with_new_towers(self) -> "Line":
        """On towers redesigned for the line as it now is."""
        return Line(self._project.with_scenario(with_new_towers(self._project.scenario)))

    def with_station(self, files: Mapping[str, bytes], *, add: bool = False, **options: Any) -> "Line":
        """With the files of one station, as {name: content}. With `add`, it joins those that the line has."""
        references, contents = refer_to(files)
        station, scenario = StationInputs(files=references, options=ReadOptions(**options)), self._project.scenario
        changes = routing.station_changes(scenario, station, add=add)
        return Line(self._project.with_scenario(scenario.updated(changes), contents))

    def with_route(
        self, files: Mapping[str, bytes], *, name: str | None = None, crs: str = "", **section: Any
    ) -> "Line":
        """With the route in {name: content}. `name` picks one of several, and `crs` serves a file that states none.

        A tower list with heights and levels also becomes Sag's section, for which `section` may give
        `string_length_m`, `clamp_below_top_m` and `strain_types`.
        """
        scenario = self._project.scenario
        route, towers = routing.read(files, name=name, crs=crs)
        if route:
            scenario = routing.with_route(scenario, route)
        if not route or section or routing.gives_section(scenario, towers):
            scenario = routing.with_section(scenario, towers, **section)
        return Line(self._project.with_scenario(scenario))

    def with_load(self, files: Mapping[str, bytes]) -> "Line":
        """With the hourly load record in {name: content}."""
        if len(files) != 1:
            raise InputError("A load record is one file.")
        return self.updated({"capacity.load": load_file.read(*next(iter(files.items())))})

    def result(self, study: str) -> Result:
        """Bad input raises InputError. Facts that are only missing do not."""
        evaluation = Evaluation(self._project.scenario, self._project.files, _MEMORY)
        if study == "cost":
            return _cost(evaluation, self._project.existing)
        known = {each.key: each for each in all_studies()}
        if study not in known:
            raise InputError(f"There is no study '{study}'. There are: {', '.join(known)} and cost.")
        if not known[study].applies(evaluation.scenario):
            return _without_result("It is switched off, or does not apply to this line.")
        outcome = overview.outcome(known[study], evaluation)
        if outcome.result is None:
            if not outcome.lacks_facts:
                raise InputError(outcome.failure)
            return _without_result(outcome.failure)
        summary, headline = outcome.result.summary, outcome.headline and _figure(outcome.headline)
        return Result(
            summary.sentence,
            outcome.verdict,
            value=headline.value if headline else None,
            low=headline.low if headline else None,
            high=headline.high if headline else None,
            figures={figure.name: _figure(figure) for figure in summary.figures},
            tables={"Curve": summary.curve.table(), **{name: table.copy() for name, table in summary.tables.items()}},
            notes=outcome.notes,
        )

    def save(self, path: str | PathLike[str]) -> None:
        Path(path).write_bytes(file.write(self._project))


def example() -> Line:
    return Line(Project())


def new(facts: Mapping[str, Any] | None = None) -> Line:
    """A line that holds these facts and no others, on towers built for them."""
    return Line(Project.new(_by_current_path(facts or {})))


def load(path: str | PathLike[str], *, scenario: str | None = None) -> Line:
    """A project file's active scenario, or the one named."""
    project = file.read(str(path), Path(path).read_bytes())
    if scenario is not None and scenario not in project.scenarios:
        raise InputError(f"{path} has no scenario '{scenario}'. It has: {', '.join(project.scenarios)}.")
    return Line(replace(project, active=scenario or project.active))


def _by_current_path(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {format_1.current_path(path): value for path, value in changes.items()}


def _without_result(reason: str) -> Result:
    return Result(reason, notes=(reason,))


def _figure(figure: KeyFigure) -> Figure:
    return Figure(figure.estimate.value, figure.estimate.low, figure.estimate.high, figure.unit)


def _cost(evaluation: Evaluation, existing: Scenario | None) -> Result:
    try:
        cost, prices = costs.cost(evaluation, existing), evaluation.scenario.cost
    except MissingFactsError as lack:
        return _without_result(str(lack))
    notes = ["The prices are the illustrative defaults."] * prices.is_illustrative
    notes += costs.omissions(evaluation, existing)
    amounts = cost.parts() | {"Total": cost.total} | dict(cost.works)
    return Result(
        f"Priced {costs.basis(evaluation.scenario, existing)}, the line costs {prices.currency} "
        f"{cost.total / costs.MILLION:.1f} million over its life.",
        value=cost.total,
        figures={name: Figure(value, unit=prices.currency) for name, value in amounts.items()},
        notes=tuple(notes),
    )
