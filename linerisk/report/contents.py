"""What a report says, whatever its format."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from analysis import formatting
from analysis.errors import InputError
from analysis.rating.limiting import Limiting
from analysis.results import Caution, Estimate, KeyFigure, StudyResult
from analysis.scenario import comparison, costs, overview
from analysis.scenario.evaluation import Evaluation, Memory
from analysis.scenario.scenario import Scenario
from analysis.scenario.side_by_side import MOST_COMPARED, SideBySide, side_by_side
from analysis.scenario.studies import all_studies, capacity, rating, wind
from analysis.stations import Station
from analysis.stations.station import RepeatedCaution
from linerisk.project.model import Project
from linerisk.report.findings import finding

_TOWERS, _MOST_NAMED = "line.section.towers", 12
Outcome = overview.Outcome[StudyResult]


@dataclass(frozen=True, eq=False)
class Contents:
    """The active scenario in full, and the others against the baseline. `evaluations` has the baseline first."""

    project: Project
    evaluations: dict[str, Evaluation]

    @property
    def evaluation(self) -> Evaluation:
        return self.evaluations[self.project.active]

    @cached_property
    def outcomes(self) -> dict[str, dict[str, Outcome]]:
        """Of every study that applies, with a target or not, by scenario and by key."""
        return {
            name: {study.key: overview.outcome(study, each) for study in all_studies() if study.applies(each.scenario)}
            for name, each in self.evaluations.items()
        }

    @property
    def active(self) -> dict[str, Outcome]:
        return self.outcomes[self.project.active]

    @property
    def judged(self) -> list[Outcome]:
        return [each for each in self.active.values() if each.study.is_judged(each.scenario)]

    @property
    def carried(self) -> Outcome:
        return self.active[capacity.STUDY.key]

    @property
    def paged(self) -> list[Outcome]:
        """Those that get a page: Capacity, each that has a verdict, and each that is indicative on its own facts."""
        return [
            each
            for each in self.answered
            if each is self.carried or each.verdict != "Not judged" or (each.is_indicative and not each.borrowed)
        ]

    @property
    def answered(self) -> list[Outcome]:
        """The studies that have a result. The statistics of strength count only if Extreme wind rests on them."""
        found = {key: each for key, each in self.active.items() if each.result}
        takes_statistics = "wind" in found and self.project.scenario.line.tower.strength.source == "statistics"
        return [each for key, each in found.items() if key != "strength" or takes_statistics]

    @cached_property
    def comparisons(self) -> list[SideBySide]:
        """A page's width at a time."""
        baseline, *others = self.evaluations
        groups = (others[start : start + MOST_COMPARED - 1] for start in range(0, len(others), MOST_COMPARED - 1))
        return [side_by_side({name: self.evaluations[name] for name in (baseline, *group)}) for group in groups]

    @cached_property
    def station(self) -> Station | None:
        with suppress(InputError):  # The studies that need it say why.
            return self.evaluation.station()
        return None

    def capacity_tables(self, names: Iterable[str] = capacity.TABLES) -> dict[str, pd.DataFrame]:
        """Those of its answer, and the named others that can be worked out."""
        if self.carried.result is None:
            return {}
        tables = dict(self.carried.result.summary.tables)
        for name in names:
            with suppress(InputError):
                tables[name] = capacity.TABLES[name](self.evaluation)
        return tables

    @cached_property
    def costs(self) -> pd.DataFrame:
        return costs.cost_table(self.evaluations)

    def cost_remarks(self) -> list[str]:
        illustrative = [Caution("The prices are the illustrative defaults.")]
        return [*illustrative * self.project.scenario.cost.is_illustrative, *costs.remarks(self.evaluations)]

    @property
    def is_costed(self) -> bool:
        return "Total" in self.costs

    def changes(self) -> list[str]:
        """From the baseline to the active scenario, with the towers that are raised by name."""
        old, new = self.project.scenarios[self.project.baseline or self.project.active], self.project.scenario
        raised = _raised_towers(old, new)
        differences = [
            each for each in comparison.differing_inputs([old, new]) if not (raised and each.path == _TOWERS)
        ]
        listed = [f"{comparison.short_name(new, each.path)}: {' → '.join(each.values)}" for each in differences]
        return [f"Clamps raised: {_first(raised, ', ')}"] * bool(raised) + [_first(listed, "; ")] * bool(listed)

    def sections(self) -> list[str]:
        """The parts of the scenario whose inputs bear on a result."""
        keys = {"line", "station", *(each.study.key for each in self.answered), *["cost"] * self.is_costed}
        keys |= {"rating"} if "sag" in keys else set()
        keys |= {"wind", "strength"} if "members" in keys else set()
        return [key for key in Scenario.model_fields if key in keys | {"earlier"}]

    def change(self, scenario: str, key: str, figure: KeyFigure) -> Estimate | None:
        """From the same figure of the baseline, with the band of the difference where there is one."""
        baseline = next(iter(self.outcomes))
        before = self.outcomes[baseline].get(key) if scenario != baseline else None
        old = comparison.matching(figure, before.figures) if before else None
        return comparison.change(figure, old) if old else None

    @cached_property
    def limits(self) -> Limiting | None:
        """None without a route, or if the line cannot be rated."""
        with suppress(InputError):
            return rating.limiting_parts(self.evaluation) if self.project.scenario.line.route.points else None
        return None

    def station_table(self) -> pd.DataFrame | None:
        with suppress(InputError):
            return rating.by_station(self.evaluation) if self.project.scenario.further_stations else None
        return None

    def station_files(self) -> pd.DataFrame:
        scenario = self.project.scenario
        files = [file for station in (scenario.station, *scenario.further_stations) for file in station.files]
        return pd.DataFrame([(file.name, file.sha256) for file in files], columns=["File", "SHA-256"])

    def cautions(self) -> dict[str, list[str]]:
        """Each caution that could change a verdict, once, under the studies that it bears on."""
        bears_on: dict[str, list[str]] = {
            note: ["Station"]
            for note in (self.station.notes if self.station else ())
            if isinstance(note, Caution) and not isinstance(note, RepeatedCaution)
        }
        for each in self.paged:
            for note in each.cautions:
                if bears_on.setdefault(note, []) != ["Station"]:
                    bears_on[note].append(each.study.title)
        grouped: dict[str, list[str]] = {}
        for note, titles in bears_on.items():
            grouped.setdefault(formatting.listing(dict.fromkeys(titles)), []).append(finding(note))
        return grouped


def _raised_towers(old: Scenario, new: Scenario) -> list[str]:
    was_m = {tower.distance_m: tower.attachment_m for tower in old.line.section.towers}
    return [
        f"{tower.name or f'T{number}'} by {rise_m:.1f} m"
        for number, tower in enumerate(new.line.section.towers, 1)
        if (rise_m := tower.attachment_m - was_m.get(tower.distance_m, tower.attachment_m)) > 0
    ]


def _first(items: list[str], between: str) -> str:
    rest = len(items) - _MOST_NAMED
    return between.join(items[:_MOST_NAMED]) + f", and {rest} more, which the workbook's inputs have" * (rest > 0)


def borrowed_names(outcome: Outcome) -> list[str]:
    return [name for names in outcome.borrowed.values() for name in names]


def gather(project: Project, memory: Memory | None) -> Contents:
    stored = Evaluation(project.scenario, project.files, memory)
    used = {name: wind.as_used(stored.of(each)) for name, each in project.scenarios.items()}
    project = replace(project, scenarios=used)
    return Contents(project, {name: stored.of(each) for name, each in project.compared().items()})
