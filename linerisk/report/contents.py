"""What a report says, whatever its format."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from analysis import formatting
from analysis.errors import InputError
from analysis.rating.limiting import Limiting
from analysis.results import Caution, StudyResult
from analysis.scenario import costs, overview
from analysis.scenario.comparison import differing_inputs, short_name
from analysis.scenario.evaluation import Evaluation, Memory
from analysis.scenario.scenario import Scenario
from analysis.scenario.side_by_side import MOST_COMPARED, SideBySide, side_by_side
from analysis.scenario.studies import capacity, rating, strength, wind
from analysis.scenario.what_ifs import with_need_of
from analysis.stations import Station
from analysis.stations.station import RepeatedCaution
from linerisk.project.model import Project

_TOWERS, _MOST_NAMED = "line.section.towers", 12


@dataclass(frozen=True, eq=False)
class Contents:
    """The active scenario in full, and the others against the baseline, a page's width at a time."""

    project: Project
    evaluation: Evaluation
    outcomes: dict[str, list[overview.Outcome[StudyResult]]]
    comparisons: list[SideBySide]
    costs: pd.DataFrame
    station: Station | None

    @property
    def active(self) -> list[overview.Outcome[StudyResult]]:
        return self.outcomes[self.project.active]

    @cached_property
    def carried(self) -> overview.Outcome[StudyResult]:
        """Capacity is reported even where no MVA is needed, and so it has no verdict."""
        targeted = (each for each in self.active if each.study is capacity.STUDY)
        return next(targeted, None) or overview.outcome(capacity.STUDY, self.evaluation)

    @cached_property
    def handed_in(self) -> Mapping[str, pd.DataFrame]:
        with suppress(InputError):
            return capacity.handed_in(self.evaluation) if self.carried.result else {}
        return self.carried.result.summary.tables if self.carried.result else {}

    @property
    def answered(self) -> list[overview.Outcome[StudyResult]]:
        """The studies that have a result, and the statistics of strength if Extreme wind rests on them."""
        found = [each for each in dict.fromkeys((self.carried, *self.active)) if each.result]
        takes_statistics = self.project.scenario.line.tower.strength.source == "statistics"
        if takes_statistics and any(each.study.key == "wind" for each in found):
            found.append(overview.outcome(strength.STUDY, self.evaluation))
        return found

    @property
    def is_costed(self) -> bool:
        return "Total" in self.costs

    def changes(self) -> list[str]:
        """From the baseline to the active scenario, with the towers that are raised by name."""
        old, new = self.project.scenarios[self.project.baseline or self.project.active], self.project.scenario
        raised = _raised_towers(old, new)
        differences = [each for each in differing_inputs([old, new]) if not (raised and each.path == _TOWERS)]
        listed = [f"{short_name(new, each.path)}: {' → '.join(each.values)}" for each in differences]
        return [f"Clamps raised: {_first(raised, ', ')}"] * bool(raised) + [_first(listed, "; ")] * bool(listed)

    def sections(self) -> list[str]:
        """The parts of the scenario whose inputs bear on a result."""
        keys = {"line", "station", *(each.study.key for each in self.answered), *["cost"] * self.is_costed}
        keys |= {"rating"} if "sag" in keys else set()
        keys |= {"wind", "strength"} if "members" in keys else set()
        return [key for key in Scenario.model_fields if key in keys | {"earlier"}]

    def results(self) -> pd.DataFrame:
        """Every figure of every scenario. Probabilities are fractions."""
        rows: list[dict[str, object]] = []
        for scenario, outcomes in self.outcomes.items():
            for outcome in outcomes:
                where = {"Scenario": scenario, "Study": outcome.study.title}
                if outcome.result is None:
                    rows.append({**where, "Verdict": f"Not judged. {outcome.failure}"})
                    continue
                for figure in outcome.figures:
                    estimate, is_judged = figure.estimate, figure is outcome.judged
                    rows.append(
                        {
                            **where,
                            "Figure": figure.heading,
                            "Condition": figure.detail,
                            "Value": estimate.value,
                            "Band, low": estimate.low,
                            "Band, high": estimate.high,
                            "Target": outcome.target if is_judged else None,
                            "Verdict": outcome.verdict if is_judged else None,
                            "Example data": ", ".join(borrowed_names(outcome)),
                        }
                    )
        return pd.DataFrame(rows)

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

    @property
    def paged(self) -> list[overview.Outcome[StudyResult]]:
        """Those that get a page: Capacity, and each that is judged."""
        judged = [each for each in self.active if each.verdict != "Not judged" and each is not self.carried]
        return [self.carried, *judged] if self.carried.result else judged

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
            grouped.setdefault(formatting.listing(dict.fromkeys(titles)), []).append(note)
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


def borrowed_names(outcome: overview.Outcome[StudyResult]) -> list[str]:
    return [name for names in outcome.borrowed.values() for name in names]


def gather(project: Project, memory: Memory | None) -> Contents:
    stored = Evaluation(project.scenario, project.files, memory)
    asked = {name: with_need_of(project.scenario, each) for name, each in project.scenarios.items()}
    project = replace(project, scenarios={name: wind.as_used(stored.of(each)) for name, each in asked.items()})
    active = stored.of(project.scenario)
    evaluations = {name: active.of(scenario) for name, scenario in project.compared().items()}
    baseline, *others = evaluations
    groups = (others[start : start + MOST_COMPARED - 1] for start in range(0, len(others), MOST_COMPARED - 1))
    try:
        station = active.station()
    except InputError:
        station = None  # The studies that need it say why.
    return Contents(
        project,
        active,
        {name: overview.outcomes(evaluation) for name, evaluation in evaluations.items()},
        [side_by_side({name: evaluations[name] for name in (baseline, *group)}) for group in groups],
        costs.cost_table(evaluations),
        station,
    )
