"""A project: named scenarios of one line, and the station files that they refer to."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Self

from analysis import formatting
from analysis.errors import InputError
from analysis.inputs import Inputs
from analysis.scenario.example import example
from analysis.scenario.prices import CostInputs
from analysis.scenario.scenario import Scenario
from analysis.stations.inputs import FileReference, StationInputs
from linerisk.project.sign_off import SignOff

MAX_SCENARIOS = 20
MAX_NAME_LENGTH = 60
_FIRST_NAME = "Working scenario"
# Scenarios are compared at one need and one price list.
_SHARED = ("capacity.needed_mva", *(f"cost.{name}" for name in CostInputs.model_fields))


@dataclass(frozen=True, eq=False)
class Project:
    """Immutable: every edit returns a new project. `files` maps a digest to its content. By default, the example."""

    scenarios: Mapping[str, Scenario] = field(default_factory=lambda: {_FIRST_NAME: example()})
    active: str = _FIRST_NAME
    baseline: str | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)
    sign_off: SignOff = field(default_factory=SignOff)

    @classmethod
    def new(cls, facts: Mapping[str, Any]) -> Self:
        """A line that holds these facts and no others, on towers built for them."""
        return cls({_FIRST_NAME: Scenario().updated(facts)})

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active]

    @property
    def title(self) -> str:
        """Enough to tell it from the same user's other projects."""
        line = self.scenario.line
        conductor = f"{line.conductor.name}, " if line.conductor_choice.name else ""
        return f"{line.name} ({conductor}{formatting.count(len(self.scenarios), 'scenario')})"

    @property
    def existing(self) -> Scenario | None:
        """The line that costs are changes to. A lone scenario has none."""
        return next(iter(self.compared().values())) if len(self.scenarios) > 1 else None

    def taking(self, name: str, option: Scenario) -> Self:
        """With an option as the active scenario. The one that it came from is the baseline, unless one is pinned."""
        project = self.added(name[: MAX_NAME_LENGTH - 3], option)
        return replace(project, active=list(project.scenarios)[-1], baseline=self.baseline or self.active)

    def named(self, name: str) -> Self:
        """A project goes by its line's name."""
        if not (name := " ".join(name.split())):
            raise InputError("A project needs a name.")
        return self._with(self._all_updated({"line.name": name}))

    def copied(self) -> Self:
        line, mark = self.scenario.line, " (copy)"
        return self.named(line.name[: (line.spec("name").most_items or 0) - len(mark)] + mark)

    def compared(self) -> dict[str, Scenario]:
        """Every scenario, the baseline first."""
        first = self.baseline or next(iter(self.scenarios))
        return {first: self.scenarios[first], **self.scenarios}

    def with_scenario(self, scenario: Scenario, files: Mapping[str, bytes] | None = None) -> Self:
        """Replace the active scenario, which may refer to new `files`. A new price or need goes to every scenario."""
        shared = {path: scenario.get(path) for path in _SHARED if scenario.get(path) != self.scenario.get(path)}
        return self._with({**self._all_updated(shared), self.active: scenario}, files)

    def added(self, name: str, scenario: Scenario) -> Self:
        """With one more scenario, last in order, under this name or the first free one like it."""
        if len(self.scenarios) >= MAX_SCENARIOS:
            raise InputError(f"A project holds at most {MAX_SCENARIOS} scenarios. Delete one first.")
        candidates = (name if number == 1 else f"{name} {number}" for number in count(1))
        return self._with({**self.scenarios, next(free for free in candidates if free not in self.scenarios): scenario})

    def renamed(self, old: str, new: str) -> Self:
        new = " ".join(new.split())
        if not 0 < len(new) <= MAX_NAME_LENGTH:
            raise InputError(f"A scenario needs a name of 1 to {MAX_NAME_LENGTH} characters.")
        if new != old and new in self.scenarios:
            raise InputError(f"There already is a scenario named '{new}'.")

        def name_of(name: str) -> str:
            return new if name == old else name

        scenarios = {name_of(name): scenario for name, scenario in self.scenarios.items()}
        return replace(
            self, scenarios=scenarios, active=name_of(self.active), baseline=self.baseline and name_of(self.baseline)
        )

    def pinned(self) -> Self:
        """With a copy of the active scenario as the baseline."""
        project = self.added("Baseline", self.scenario)
        return replace(project, baseline=list(project.scenarios)[-1])

    def unpinned(self) -> Self:
        """With no baseline. Its scenario stays, unless the active one is the same."""
        project = replace(self, baseline=None)
        if (
            self.baseline is not None
            and self.baseline != self.active
            and self.scenarios[self.baseline] == self.scenario
        ):
            return project.without(self.baseline)
        return project

    def without(self, name: str) -> Self:
        if len(self.scenarios) == 1:
            raise InputError("A project needs at least one scenario.")
        kept = {other: scenario for other, scenario in self.scenarios.items() if other != name}
        active = self.active if self.active in kept else next(iter(kept))
        return replace(self._with(kept), active=active, baseline=self.baseline if self.baseline in kept else None)

    def _all_updated(self, changes: Mapping[str, Any]) -> dict[str, Scenario]:
        return {name: scenario.updated(changes) if changes else scenario for name, scenario in self.scenarios.items()}

    def _with(self, scenarios: Mapping[str, Scenario], new_files: Mapping[str, bytes] | None = None) -> Self:
        available = {**self.files, **(new_files or {})}
        used = {digest: available[digest] for scenario in scenarios.values() for digest in digests_in(scenario)}
        return replace(self, scenarios=scenarios, files=used)


def refer_to(uploads: Mapping[str, bytes]) -> tuple[tuple[FileReference, ...], dict[str, bytes]]:
    """For files given by name: the references that a scenario keeps, and the contents by digest."""
    references = tuple(FileReference(name=name, sha256=hashlib.sha256(uploads[name]).hexdigest()) for name in uploads)
    return references, {reference.sha256: uploads[reference.name] for reference in references}


def digests_in(inputs: Inputs) -> Iterator[str]:
    """The files that these inputs refer to."""
    for _, spec, value in inputs.leaves():
        if spec.model is FileReference:
            yield from (reference.sha256 for reference in value)
        elif spec.model is StationInputs:
            yield from (digest for row in value for digest in digests_in(row))
