"""The contents of a report, which the HTML, workbook and JSON formats share."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.declared import Reconciliation
from analysis.checks import Check
from analysis.compare import changes, consequences
from analysis.compare.side_by_side import MOST_COMPARED, SideBySide, side_by_side
from analysis.cost import reinforcement
from analysis.cost import tables as cost_tables
from analysis.cost.assessment import LABELS as COST_LABELS
from analysis.errors import InputError
from analysis.notes import Note
from analysis.rating.limiting import Limiting
from analysis.results import Estimate, KeyFigure, StudyResult, find_figure
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.studies import all_studies, capacity, inputs_used, limiting_spans, rating, sag, wind
from analysis.studies.evaluation import Evaluation, Memory
from analysis.studies.outcomes import Outcome as StudyOutcome
from analysis.studies.outcomes import of_study
from linerisk.project import released
from linerisk.project.change_list import Change, listed_changes
from linerisk.project.model import Project
from linerisk.project.sign_off import Subject
from linerisk.report import subjects

_TOWERS = "line.section.towers"
RAISED_TOWERS = "Raised towers"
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

    @cached_property
    def subject(self) -> Subject:
        """The subject of the HTML report."""
        return subjects.subject_of(self.project)

    @property
    def is_proposal(self) -> bool:
        """Whether the report is about an alternative."""
        return self.project.alternative is not None

    @property
    def existing(self) -> dict[str, Outcome]:
        """The outcomes of the existing line, by the study's key."""
        return self.outcomes[self.project.existing_name]

    @cached_property
    def rating(self) -> CapacityResult | None:
        """The rating of the line or alternative that the report is about."""
        return of_study(capacity.STUDY, self.evaluation).result

    @cached_property
    def existing_rating(self) -> CapacityResult | None:
        """The rating of the existing line."""
        return of_study(capacity.STUDY, self.evaluations[self.project.existing_name]).result

    @cached_property
    def reconciliation(self) -> Reconciliation | None:
        """The steps from the declared rating to the calculated one. A proposal has no declared rating yet."""
        if self.rating is None or self.is_proposal or not self.scenario.line.declared_rating_a:
            return None
        return capacity.reconciliation(self.evaluation)

    @cached_property
    def appraisal(self) -> reinforcement.Appraisal | None:
        """Whether reinforcement pays, and at which level. Only a report on structural risk has it."""
        if self.subject == "structural" and wind.STUDY.applies(self.scenario):
            with suppress(InputError):
                existing = self.project.existing_scenario if self.is_proposal else None
                return reinforcement.appraise(self.evaluation, existing)
        return None

    @cached_property
    def survey_sensitivity(self) -> pd.DataFrame | None:
        """The rating if the conductor was cooler or warmer during the survey, or None if no survey sets the tension."""
        if self.scenario.line.stringing.given_as == "survey":
            with suppress(InputError):
                return limiting_spans.by_survey_temperature(self.evaluation)
        return None

    @cached_property
    def unchecked_tower_load(self) -> float | None:
        """The highest wind load over the design load, if the proposal raises it above 1 and no check settles it."""
        if not self.is_proposal:
            return None
        existing = self.project.existing_scenario
        now, before = list(self.active.values()), list(self.existing.values())
        return consequences.of(self.project.active, self.scenario, now, existing, before).tower_load

    @cached_property
    def existing_violations(self) -> pd.DataFrame:
        """Every span in which the existing line violates its clearance, worst first. It may be empty."""
        outcome = self.existing.get(sag.STUDY.key)
        if self.subject == "structural" or outcome is None or outcome.result is None:
            return pd.DataFrame()
        spans = outcome.result.summary.table("spans")
        too_low = spans[spans["Margin (m)"] < 0].sort_values("Margin (m)")
        return too_low[["Span", "Towers", "Clearance (m)", "Margin (m)"]]

    @property
    def appraisal_notes(self) -> list[Note]:
        """The notes on reinforcement, without the one that only repeats the wind study's warnings."""
        if self.appraisal is None:
            return []
        return [note for note in self.appraisal.notes if note.code != "risk_in_doubt"]

    def works_of(self, label: str) -> str:
        """Return the changes of the alternative with this name as one text, or "None" for the existing line."""
        if label not in self.project.alternatives:
            return "None"
        return "; ".join(change.text for change in _works(self.project, label))

    @property
    def verdicts_in_subject(self) -> list[Outcome]:
        """The outcomes that have checks and belong to the report's subject."""
        return [outcome for outcome in self.with_verdicts if subjects.covers(self.subject, outcome.study)]

    @property
    def checks_in_subject(self) -> list[Check]:
        """The checks that the conclusion rests on."""
        return [check for outcome in self.verdicts_in_subject for check in outcome.checks]

    @property
    def reported(self) -> list[Outcome]:
        """The studies that have a result and belong to the report's subject."""
        return [outcome for outcome in self.answered if subjects.covers(self.subject, outcome.study)]

    @property
    def with_pages(self) -> list[Outcome]:
        """The line rating, and the studies that made a check. Thermal rating is left out, as a second rating."""
        return [
            outcome
            for outcome in self.reported
            if outcome.study is not rating.STUDY
            if outcome is self.rating_outcome
            or any(check.status != "not_checked" or check.preliminary_status == "fail" for check in outcome.checks)
        ]

    @property
    def weather_sentence(self) -> str:
        """A sentence that names the stations whose weather is used."""
        stations = list(self.limits.reaches.stations) if self.limits else [self.station]
        names = formatting.listing(station.name for station in stations if station)
        return f"The weather is that of {names}." if names else ""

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
        if others == [self.project.active]:
            return []  # The table of checks already compares these two.
        groups = (others[start : start + MOST_COMPARED - 1] for start in range(0, len(others), MOST_COMPARED - 1))
        return [side_by_side({name: evaluations[name] for name in (existing, *group)}) for group in groups]

    @cached_property
    def station(self) -> Station | None:
        """The primary station, or None if it is missing or cannot be read."""
        with suppress(InputError):  # The studies that need it say why.
            return self.evaluation.station()
        return None

    def capacity_tables(self) -> dict[str, pd.DataFrame]:
        """Return the rating study's own tables, and those of its further tables that can be calculated."""
        if self.rating_outcome.result is None:
            return {}
        tables = {
            released.table_name(capacity.STUDY.key, table.key): table.rows
            for table in self.rating_outcome.result.summary.tables
        }
        for name, make in capacity.TABLES.items():
            with suppress(InputError):
                tables[name] = make(self.evaluation)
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

    @property
    def has_priced_losses(self) -> bool:
        """Whether any scenario's cost includes electrical losses."""
        return any(cost.losses for cost in cost_tables.costs(self.evaluations).values())

    def changes(self) -> list[str]:
        """Return every change of the proposal. Raised towers are left out, because they have a table of their own."""
        has_raises = RAISED_TOWERS in self.works_tables
        listed = _works(self.project, self.project.active)
        return [change.text for change in listed if not (has_raises and _TOWERS in change.paths)]

    @cached_property
    def works_tables(self) -> dict[str, pd.DataFrame]:
        """The tables of the proposal's priced works and of its raised towers, by their titles."""
        if not self.is_proposal:
            return {}
        existing = self.project.existing_scenario
        tables = {}
        with suppress(InputError):  # The notes on cost say why a line cannot be priced.
            tables["Works and their cost"] = cost_tables.works_table(self.evaluation, existing)
        tables[RAISED_TOWERS] = cost_tables.raised_towers_table(self.scenario, existing)
        return {title: table for title, table in tables.items() if len(table)}

    def cost_parts(self) -> pd.DataFrame:
        """Return the parts of the life-cycle cost that are not zero, with a column for each line that is priced."""
        costs = cost_tables.costs(self.by_label)
        table = pd.DataFrame({name: cost_tables.in_millions(cost) for name, cost in costs.items()})
        table = table[table.any(axis=1)].rename(index=COST_LABELS)
        heading = f"{self.scenario.cost.currency} million"
        table = cost_tables.for_screens(table.rename_axis(heading).reset_index(allow_duplicates=True))
        table.attrs["decimals"] = dict.fromkeys(costs, 1)
        return table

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


def _works(project: Project, name: str) -> list[Change]:
    """Return an alternative's changes without its operating current, which the table of checks states."""
    return [change for change in listed_changes(project, name) if change.paths != ("rating.current_a",)]


def gather(project: Project, memory: Memory | None) -> Contents:
    """Return the contents of the project's report. Each result is calculated when it is first read."""
    stored = Evaluation(project.scenario, project.files, memory)
    used = {name: inputs_used(stored.of(scenario)) for name, scenario in project.scenarios.items()}
    return Contents(project, {name: stored.of(scenario) for name, scenario in used.items()})
