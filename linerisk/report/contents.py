"""The contents of a report, which the HTML, workbook and JSON formats share."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from analysis import formatting
from analysis.compare import changes
from analysis.compare.side_by_side import MOST_COMPARED, SideBySide, side_by_side
from analysis.cost import tables as cost_tables
from analysis.errors import InputError
from analysis.notes import Note, merged
from analysis.rating.limiting import Limiting
from analysis.results import Estimate, KeyFigure, StudyResult, find_figure
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.studies import all_studies, capacity, inputs_used, rating
from analysis.studies.evaluation import Evaluation, Memory
from analysis.studies.outcomes import Outcome as StudyOutcome
from analysis.studies.outcomes import of_study
from linerisk.project import released
from linerisk.project.change_list import listed_changes
from linerisk.project.model import Project

_TOWERS = "line.section.towers"
_MOST_NAMED = 12
Outcome = StudyOutcome[StudyResult]


@dataclass(frozen=True, eq=False)
class Contents:
    """The results that a report presents. `evaluations` holds the existing line first, and then each alternative.

    The scenario that is being edited is reported in full, and the others are compared with the existing line.
    """

    project: Project
    evaluations: dict[str, Evaluation]

    @property
    def evaluation(self) -> Evaluation:
        """The evaluation of the line or alternative that the report is about."""
        return self.evaluations[self.project.active]

    @property
    def scenario(self) -> Scenario:
        """The line or alternative that the report is about."""
        return self.evaluation.scenario

    @property
    def by_label(self) -> dict[str, Evaluation]:
        """The evaluations under the names that a reader sees."""
        return {self.project.label(name): evaluation for name, evaluation in self.evaluations.items()}

    @cached_property
    def outcomes(self) -> dict[str, dict[str, Outcome]]:
        """The outcome of every study that applies, by the scenario's name and then by the study's key."""
        return {
            name: {
                study.key: of_study(study, evaluation) for study in all_studies() if study.applies(evaluation.scenario)
            }
            for name, evaluation in self.evaluations.items()
        }

    @property
    def active(self) -> dict[str, Outcome]:
        """The outcomes of the line or alternative that the report is about, by the study's key."""
        return self.outcomes[self.project.active]

    @property
    def with_verdicts(self) -> list[Outcome]:
        """The outcomes of the studies that have checks which the user has asked for."""
        return [outcome for outcome in self.active.values() if outcome.study.has_verdict(outcome.scenario)]

    @property
    def rating_outcome(self) -> Outcome:
        """The outcome of the line rating study."""
        return self.active[capacity.STUDY.key]

    @property
    def with_pages(self) -> list[Outcome]:
        """The studies that get a page: the rating, those with a check made, and preliminary ones on the user's data."""
        return [
            outcome
            for outcome in self.answered
            if outcome is self.rating_outcome
            or any(check.status != "not_checked" for check in outcome.checks)
            or (outcome.is_preliminary and not outcome.borrowed)
        ]

    @property
    def answered(self) -> list[Outcome]:
        """The studies that have a result. A study with no check counts only if another study rests on all of it."""
        with_results = [outcome for outcome in self.active.values() if outcome.result]
        read = {
            path
            for outcome in with_results
            if outcome.study.declared_checks
            for path in outcome.study.reads(outcome.scenario).settings
        }
        return [
            outcome
            for outcome in with_results
            if outcome.study.declared_checks or read.issuperset(outcome.study.reads(outcome.scenario).settings)
        ]

    @cached_property
    def comparisons(self) -> list[SideBySide]:
        """The alternatives compared with the existing line, in groups that fit across a page."""
        evaluations = self.by_label
        existing, *others = evaluations
        groups = (others[start : start + MOST_COMPARED - 1] for start in range(0, len(others), MOST_COMPARED - 1))
        return [side_by_side({name: evaluations[name] for name in (existing, *group)}) for group in groups]

    @cached_property
    def station(self) -> Station | None:
        """The primary station, or None if it is missing or cannot be read."""
        with suppress(InputError):  # The studies that need it say why.
            return self.evaluation.station()
        return None

    def capacity_tables(self, names: Iterable[str] = capacity.TABLES) -> dict[str, pd.DataFrame]:
        """Return the rating study's own tables, and those of the named further tables that can be calculated."""
        if self.rating_outcome.result is None:
            return {}
        tables = {
            released.table_name(capacity.STUDY.key, table.key): table.rows
            for table in self.rating_outcome.result.summary.tables
        }
        for name in names:
            with suppress(InputError):
                tables[name] = capacity.TABLES[name](self.evaluation)
        return tables

    @cached_property
    def costs(self) -> pd.DataFrame:
        """The table of every scenario's life-cycle cost, in millions."""
        return cost_tables.cost_table(self.by_label)

    def cost_notes(self) -> list[Note]:
        """Return how each scenario is priced, and what its cost leaves out."""
        notes = cost_tables.notes(self.by_label)
        if self.scenario.cost.is_illustrative:
            notes.insert(0, cost_tables.ILLUSTRATIVE_PRICES)
        return notes

    @property
    def is_costed(self) -> bool:
        """Whether any scenario can be priced."""
        return bool(cost_tables.costs(self.evaluations))

    def changes(self) -> list[str]:
        """Return the works of the alternative that the report is about, with each raised tower by name."""
        if self.project.alternative is None:
            return []
        raised = _raised_towers(self.project.existing_scenario, self.scenario)
        listed = listed_changes(self.project, self.project.active)
        others = [change.text for change in listed if not (raised and _TOWERS in change.paths)]
        sentences = []
        if raised:
            sentences.append(f"Attachment points are raised at these towers: {_first(raised, ', ')}")
        if others:
            sentences.append(_first(others, "; "))
        return sentences

    def sections(self) -> list[str]:
        """Return the groups of the scenario whose inputs bear on a result."""
        read = {"line", "station"}
        for outcome in self.answered:
            read |= {path.partition(".")[0] for path in outcome.study.reads(outcome.scenario).paths}
        if self.is_costed:
            read.add("cost")
        return [key for key in Scenario.model_fields if key in read]

    def change(self, scenario: str, key: str, figure: KeyFigure) -> Estimate | None:
        """Return how a figure of the study `key` differs from the existing line's, or None if that has none."""
        existing = next(iter(self.outcomes))
        before = self.outcomes[existing].get(key)
        if scenario == existing or before is None:
            return None
        old = find_figure(figure.key, before.figures)
        if old is None:
            return None
        return changes.change(figure, old)

    @cached_property
    def limits(self) -> Limiting | None:
        """The parts of the route that limit the rating, or None if there is no route or no rating."""
        if self.scenario.line.route.points:
            with suppress(InputError):
                return rating.limiting_parts(self.evaluation)
        return None

    def station_table(self) -> pd.DataFrame | None:
        """Return the rating at each station, or None if there is only one station or no rating."""
        if self.scenario.further_stations:
            with suppress(InputError):
                return rating.by_station(self.evaluation)
        return None

    def station_files(self) -> pd.DataFrame:
        """Return the name and the SHA-256 digest of every station file in use."""
        scenario = self.project.scenario
        files = [file for station in (scenario.station, *scenario.further_stations) for file in station.files]
        return pd.DataFrame([(file.name, file.sha256) for file in files], columns=["File", "SHA-256"])

    def warnings(self) -> dict[str, list[str]]:
        """Return the finding of each warning once, under the titles of the studies that it bears on."""
        sources = {outcome.study.title: outcome.warnings for outcome in self.with_pages}
        titles_by_code: dict[str, list[str]] = {}
        for title, notes in sources.items():
            for note in notes:
                titles_by_code.setdefault(note.code, []).append(title)
        station_doubts = self.station.doubts if self.station else []
        titles_by_code |= {note.code: ["Station"] for note in station_doubts}
        grouped: dict[str, list[str]] = {}
        for note in merged([*station_doubts, *(note for notes in sources.values() for note in notes)]):
            titles = formatting.listing(dict.fromkeys(titles_by_code[note.code]))
            grouped.setdefault(titles, []).append(note.finding)
        return grouped


def _raised_towers(old: Scenario, new: Scenario) -> list[str]:
    """Return a phrase such as "T3 by 0.6 m" for each tower whose attachment point is higher in `new`."""
    was_m = {tower.distance_m: tower.attachment_m for tower in old.line.section.towers}
    return [
        f"{tower.name or f'T{number}'} by {rise_m:.1f} m"
        for number, tower in enumerate(new.line.section.towers, 1)
        if (rise_m := tower.attachment_m - was_m.get(tower.distance_m, tower.attachment_m)) > 0
    ]


def _first(items: list[str], between: str) -> str:
    """Join the first few items with `between`, and say how many more there are."""
    text = between.join(items[:_MOST_NAMED])
    if len(items) > _MOST_NAMED:
        return f"{text}, and {len(items) - _MOST_NAMED} more that are listed in the workbook"
    return text


def gather(project: Project, memory: Memory | None) -> Contents:
    """Return the contents of the project's report. Each result is calculated when it is first read."""
    stored = Evaluation(project.scenario, project.files, memory)
    used = {name: inputs_used(stored.of(scenario)) for name, scenario in project.scenarios.items()}
    return Contents(project, {name: stored.of(scenario) for name, scenario in used.items()})
