"""The Python interface: a line, its alternatives and their results."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.capacity import load_file
from analysis.errors import InputError
from analysis.scenario import edits, routing, surveying
from analysis.scenario.alternative import Alternative
from analysis.scenario.edits import Edit
from analysis.stations.inputs import ReadOptions, StationInputs
from analysis.studies import all_studies, limiting_spans, outcomes
from analysis.studies.evaluation import Evaluation
from analysis.survey import reading
from analysis.uprating.options import Objective
from linerisk.project import file, format_1, results
from linerisk.project.memory import BoundedMemory
from linerisk.project.model import EXISTING_LINE, Project, checked_name, refer_to
from linerisk.project.results import Result
from linerisk.project.uprating import UpratingOption, passing_options
from linerisk.project.what_if import WhatIf

_MEMORY = BoundedMemory(max_bytes=300_000_000)


class Line:
    """An existing line or one of its alternatives, together with the rest of its project.

    A line is immutable: every method that changes something returns a new line. Inputs are named by dotted paths, such
    as ``"line.voltage_kv"``, and the end of each name gives its unit. Bad input raises `analysis.InputError`.

    Use `example`, `new` or `load` to get a line.
    """

    def __init__(self, what_if: WhatIf) -> None:
        self._what_if = what_if
        self._project = what_if.project

    def __repr__(self) -> str:
        return f"<Line: {self._project.title}>"

    def get(self, path: str) -> Any:
        """Return the value of an input as the studies read it.

        Parameters
        ----------
        path
            The dotted path of an input or of a group of inputs. A group is a dict, and a table is a list of dicts.

        Examples
        --------
        >>> example().get("line.conductor_choice.name")
        'Ibis'
        """
        value: Any = self._project.scenario.model_dump(mode="json")
        for name in format_1.current_path(path).split("."):
            if not isinstance(value, dict) or name not in value:
                raise InputError(f"There is no input at '{path}'.")
            value = value[name]
        return value

    def corrected(self, changes: Mapping[str, Any]) -> "Line":
        """Correct the record of the existing line.

        The towers are taken to have been designed for the corrected line. A correction costs nothing, and every
        alternative inherits it.

        Parameters
        ----------
        changes
            The right values, by dotted path.

        Examples
        --------
        >>> example().corrected({"line.conductor_choice.name": "Hawk"}).result("sag").checks["tension"].status
        'pass'
        """
        return Line(self._what_if.corrected(_by_current_path(changes)))

    def alternative(self, name: str, changes: Mapping[str, Any] | None = None) -> "Line":
        """Return an alternative: works that would be carried out on the existing line.

        The towers stay as they were built, unless the changes include another design wind or
        ``"has_new_towers": True``. ``result("cost")`` prices the works.

        Parameters
        ----------
        name
            The alternative's name. An alternative that already has this name is replaced.
        changes
            The new values, by dotted path. Called on an alternative, this adds them to a copy of its changes.

        Examples
        --------
        >>> twin = example().alternative("Twin", {"line.bundle": 2})
        >>> twin.result("sag").checks["tension"].status
        'fail'
        """
        project = self._project
        name = checked_name(name)
        if name in (project.existing_name, project.label(project.existing_name)):
            raise InputError(f"'{name}' is the name of the existing line. Choose another name.")
        values = edits.spelled_out(project.scenario, _by_current_path(changes or {}))
        works = (project.alternative or Alternative()).edited(project.existing, Edit(values))
        if name not in project.alternatives:
            project = project.with_alternative()
            project = project.renamed(project.active, name)
        project = replace(project, alternatives={**project.alternatives, name: works}, active=name)
        project = replace(project, files=self._project.files).with_files()
        edits.refuse_overridden(values, project.scenario)
        return Line(WhatIf(project))

    def updated(self, changes: Mapping[str, Any]) -> "Line":
        """Enter facts that are blank, and change facts that are entered while the towers stay as they were built.

        The bundle and the circuits count as entered once the conductor is. On an alternative, the changes join its
        own. On the existing line no alternative is added, so a line that has none is still priced as a whole.

        Parameters
        ----------
        changes
            The new values, by dotted path. A table is a list of dicts.

        Examples
        --------
        >>> example().updated({"line.bundle": 2}).result("members").verdict
        'Not met'
        """
        return Line(self._what_if.updated(_by_current_path(changes)))

    def with_new_towers(self) -> "Line":
        """Return the line on new towers that are designed for it.

        Examples
        --------
        >>> example().updated({"line.bundle": 2}).with_new_towers().get("line.tower.built_for.bundle")
        2
        """
        return Line(self._what_if.with_new_towers())

    def with_station(self, files: Mapping[str, bytes], *, add: bool = False, **options: Any) -> "Line":
        """Return the line with the hourly weather of one station.

        Parameters
        ----------
        files
            The content of each of the station's files, by its name.
        add
            Whether the station joins those that the line has. Otherwise it replaces them.
        **options
            `station_code` picks one station from files that hold several. `latitude_deg`, `longitude_deg`,
            `altitude_m` and `utc_offset_h` serve files that lack them.

        Examples
        --------
        >>> line = new().with_station({"station.csv": Path("station.csv").read_bytes()})
        """
        references, contents = refer_to(files)
        station = StationInputs(files=references, options=ReadOptions(**options))
        return Line(self._what_if.updated(routing.station_changes(self._project.scenario, station, add=add), contents))

    def with_route(
        self,
        files: Mapping[str, bytes],
        *,
        name: str | None = None,
        crs: str = "",
        answers: Mapping[str, str] | None = None,
        **section: Any,
    ) -> "Line":
        """Return the line on the route in a KML, KMZ, GeoJSON, Shapefile, GeoPackage or tower list.

        A tower list with heights and ground levels also becomes the section whose sag is assessed. The first tower
        list describes the existing line. A later one changes the spans on towers of the same design.

        Parameters
        ----------
        files
            The content of each file, by its name.
        name
            The line to take from a file that holds several.
        crs
            A UTM zone such as ``"23S"``, or an EPSG code, for a file that states no coordinate system.
        answers
            Replies to questions about a tower list, such as ``{"height_m_unit": "ft"}``. The error names the key.
        **section
            `string_length_m`, `clamp_below_top_m` and `strain_types`, where a tower list does not give them.

        Examples
        --------
        >>> towers = b"Tower,Easting,Northing\\n1,622500,7714700\\n2,622800,7714300\\n3,622800,7713900"
        >>> new().with_route({"towers.csv": towers}, crs="23S").get("line.towers")
        3
        """
        route, towers = routing.read(files, name=name, crs=crs, answers=answers)
        changes = routing.route_changes(route) if route else {}
        asks_for_section = not route or bool(section)
        if asks_for_section or routing.gives_section(self._project.scenario, towers):
            changes |= routing.section_changes(towers, **section)
        line = Line(self._what_if.updated(changes))
        if asks_for_section:
            routing.require_section(line._project.scenario)
        return line

    def with_survey(
        self,
        files: Mapping[str, bytes],
        *,
        crs: str = "",
        codes: Mapping[str, str] | Mapping[int, str] | None = None,
        corridor_width_m: float = reading.CORRIDOR_WIDTH_M,
        **conditions: Any,
    ) -> "Line":
        """Return the line with a survey, which gives its ground, its attachment heights and its tensions.

        The survey is a record of the existing line, which needs its tower list from `with_route`.

        Parameters
        ----------
        files
            The content of each file, by its name: tables of points (CSV or Excel), or classified LAS or LAZ clouds.
        crs
            A UTM zone such as ``"23S"``, or an EPSG code, for a file that states no coordinate system.
        codes
            The meaning of the surveyor's feature codes: ``"ground"``, ``"conductor"``, ``"vegetation"``,
            ``"building"``, ``"road"`` or ``"ignored"``.
        corridor_width_m
            The full width of the strip under the line whose points are used.
        **conditions
            `conductor_temperature_c` during the survey, or else `current_a`, `air_temperature_c` and `wind_speed_ms`.
            Any other input under ``line.survey`` can be given too.

        Examples
        --------
        >>> files = {"points.csv": Path("points.csv").read_bytes()}  # doctest: +SKIP
        >>> surveyed = line.with_survey(files, conductor_temperature_c=45)  # doctest: +SKIP
        """
        changes = surveying.condition_changes(conditions)
        existing = self._what_if.base.existing_scenario
        existing.updated(changes)  # This names a wrong value before a large file is read.
        changes |= reading.read(existing.line, files, crs=crs, codes=codes, corridor_width_m=corridor_width_m)
        return self.corrected(changes)

    def with_load(self, files: Mapping[str, bytes], *, answers: Mapping[str, str] | None = None) -> "Line":
        """Return the line with a record of its hourly load.

        Parameters
        ----------
        files
            One CSV or Excel file of times and loads in A, MVA or MW, as ``{name: content}``.
        answers
            Replies to questions about the file, such as ``{"line": "North 1"}``. The error names the key.

        Examples
        --------
        >>> line = example().with_load({"load.csv": Path("load.csv").read_bytes()})
        """
        if len(files) != 1:
            raise InputError("A load record is one file.")
        return self.updated({"capacity.load": load_file.read(*next(iter(files.items())), answers)})

    def result(self, study: str) -> Result:
        """Run one study. Bad input raises `InputError`, and facts that are only missing do not.

        Parameters
        ----------
        study
            ``"capacity"``, ``"rating"``, ``"sag"``, ``"surge"``, ``"wind"``, ``"strength"``, ``"members"``,
            ``"foundations"`` or ``"cost"``.

        Examples
        --------
        >>> check = example().result("rating").checks["thermal_risk"]
        >>> check.status, check.limit
        ('fail', 0.05)
        """
        evaluation = Evaluation(self._project.scenario, self._project.files, _MEMORY)
        if study == "cost":
            return results.of_cost(evaluation, self._project.cost_reference)
        known = {declared.key: declared for declared in all_studies()}
        if study not in known:
            raise InputError(f"There is no study '{study}'. There are: {', '.join(known)} and cost.")
        return results.of_outcome(outcomes.of_study(known[study], evaluation))

    def uprating(self, needed_mva: float | None = None, rank_by: Objective = "works") -> list[UpratingOption["Line"]]:
        """Return uprating options that reach a required rating and fail no check, with the best first.

        The first is the cheapest of the whole catalogue. The others are of different kinds: a higher temperature,
        reconductoring, a larger bundle or new towers. On an alternative, the options add to its works.

        Parameters
        ----------
        needed_mva
            The required rating of one circuit, under the line's rating basis. The default is ``capacity.needed_mva``.
        rank_by
            ``"works"`` for the cost of the works, or ``"life_cycle"`` for the life-cycle cost.

        Examples
        --------
        >>> best = example().uprating(needed_mva=135)[0]
        >>> best.verdict, best.line.result("capacity").checks["loading"].value <= 100
        ('passes', True)
        """
        return passing_options(self._project, needed_mva, rank_by, _MEMORY, lambda project: Line(WhatIf(project)))

    def limiting_spans(self) -> pd.DataFrame:
        """Return the spans in the order in which they limit the rating, each with the rating once it is fixed.

        Examples
        --------
        >>> int(example().limiting_spans()["Span"][0])
        6
        """
        return limiting_spans.in_order(Evaluation(self._project.scenario, self._project.files, _MEMORY)).copy()

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole project, with its alternatives and station files, to a file that the dashboard opens.

        Parameters
        ----------
        path
            Where to write the file. Its name should end in ``.linerisk``.

        Examples
        --------
        >>> example().save("example.linerisk")
        """
        Path(path).write_bytes(file.write(self._project))


def example() -> Line:
    """Return the example, a synthetic 138 kV double-circuit line on which every study runs.

    Examples
    --------
    >>> example().get("line.voltage_kv")
    138.0
    """
    return Line(WhatIf(Project()))


def new(facts: Mapping[str, Any] | None = None) -> Line:
    """Return an existing line that has these facts and no others. Its towers were designed for them.

    Parameters
    ----------
    facts
        The values, by dotted path. A study that lacks a fact says which one it needs.

    Examples
    --------
    >>> new({"line.voltage_kv": 230, "line.conductor_choice.name": "Grosbeak"}).result("wind").status
    'not_checked'
    """
    return Line(WhatIf(Project.new(_by_current_path(facts or {}))))


def load(path: str | PathLike[str], *, scenario: str | None = None) -> Line:
    """Open a project file of any release.

    Parameters
    ----------
    path
        The ``.linerisk`` file.
    scenario
        The name of an alternative, or ``"Existing line"``. The default is whichever was being edited.

    Examples
    --------
    >>> example().alternative("Twin", {"line.bundle": 2}).save("twin.linerisk")
    >>> load("twin.linerisk", scenario="Existing line").get("line.bundle")
    1
    """
    project = file.read(str(path), Path(path).read_bytes())
    names = {EXISTING_LINE: project.existing_name} | {name: name for name in project.scenarios}
    if scenario is not None and scenario not in names:
        raise InputError(f"{path} has no scenario '{scenario}'. It has: {', '.join(project.scenarios)}.")
    return Line(WhatIf(replace(project, active=names[scenario or project.active])))


def _by_current_path(changes: Mapping[str, Any]) -> dict[str, Any]:
    return {format_1.current_path(path): value for path, value in changes.items()}
