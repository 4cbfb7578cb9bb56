"""A line and its results, for scripts."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from analysis.capacity import load_file
from analysis.errors import InputError
from analysis.scenario import routing
from analysis.scenario.what_ifs import with_new_towers
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.studies import all_studies, outcomes
from analysis.studies.evaluation import Evaluation
from linerisk.project import file, format_1, results
from linerisk.project.memory import BoundedMemory
from linerisk.project.model import Project, refer_to
from linerisk.project.results import Result

_MEMORY = BoundedMemory(max_bytes=300_000_000)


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
            return results.of_cost(evaluation, self._project.existing)
        known = {each.key: each for each in all_studies()}
        if study not in known:
            raise InputError(f"There is no study '{study}'. There are: {', '.join(known)} and cost.")
        return results.of_outcome(outcomes.of_study(known[study], evaluation))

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
