"""A project: one existing line, its alternatives, and the station files that they refer to."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple, Self

from analysis import formatting
from analysis.errors import InputError
from analysis.inputs import touches, within
from analysis.scenario import edits
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.example import example
from analysis.scenario.existing import resolved
from analysis.scenario.provenance import Accepted, Borrowed
from analysis.scenario.scenario import MOST_ACCEPTED, Scenario
from analysis.stations.inputs import FileReference, StationInputs
from linerisk.project.sign_off import SignOff

MAX_SCENARIOS = 20
MAX_NAME_LENGTH = 60
EXISTING_LINE = "Existing line"
_STORED_NAME = "Working scenario"  # Programs know a new project's existing line by this name.
# Alternatives are compared at one required rating and one list of prices.
_SHARED = ("capacity.needed_mva", "cost", "line.survey")


class _Resolved(NamedTuple):
    """The scenario that an alternative gives on this existing line."""

    existing: Scenario
    alternative: Alternative
    scenario: Scenario


@dataclass(frozen=True)
class Project:
    """An immutable project. Every edit returns a new one, and the default is the example.

    `existing` is the existing line as it was entered. `active` is the name of the line or alternative that is being
    edited, and `files` maps the digest of each station file to its content. `recommendations` holds the author's
    recommendation on the existing line and on each alternative, by name.
    """

    existing: Scenario = field(default_factory=example)
    alternatives: Mapping[str, Alternative] = field(default_factory=dict)
    active: str = _STORED_NAME
    existing_name: str = _STORED_NAME
    files: Mapping[str, bytes] = field(default_factory=dict)
    sign_off: SignOff = field(default_factory=SignOff)
    recommendations: Mapping[str, str] = field(default_factory=dict)
    # The edited copies of a project share this, so that editing one alternative does not resolve the others again.
    _resolved: dict[str, _Resolved] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def new(cls, facts: Mapping[str, Any]) -> Self:
        """Return a project whose existing line has these values, by dotted path, and is otherwise blank.

        A value that another overrides, such as a number of towers beside a tower list, raises `InputError`.
        """
        blank = Scenario()
        values = edits.spelled_out(resolved(blank), facts)
        project = cls(blank).corrected(Edit(values))
        edits.refuse_overridden(values, project.scenario)
        return project

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """The existing line and then each alternative, by name, as the studies read them."""
        found = {self.existing_name: resolved(self.existing)}
        for name, alternative in self.alternatives.items():
            try:
                found[name] = self._resolve(name, alternative)
            except InputError as error:
                raise InputError(f"The alternative '{name}' would not be valid. {error}") from None
        for name in self._resolved.keys() - found.keys():
            self._resolved.pop(name, None)
        return found

    @property
    def scenario(self) -> Scenario:
        """The line or alternative that is being edited, as the studies read it."""
        return self.scenarios[self.active]

    @property
    def existing_scenario(self) -> Scenario:
        """The existing line as the studies read it."""
        return self.scenarios[self.existing_name]

    @property
    def alternative(self) -> Alternative | None:
        """The alternative that is being edited, or None while the existing line is being edited."""
        return self.alternatives.get(self.active)

    @property
    def cost_reference(self) -> Scenario | None:
        """The line that costs are changes to. A line with no alternative is priced as a whole."""
        if not self.alternatives:
            return None
        return self.existing_scenario

    @property
    def title(self) -> str:
        """A description that tells this project from the same user's other projects."""
        line = self.existing_scenario.line
        details = []
        if line.conductor_choice.name:
            details.append(line.conductor.name)
        if self.alternatives:
            details.append(formatting.count(len(self.alternatives), "alternative"))
        if not details:
            return line.name
        return f"{line.name} ({', '.join(details)})"

    @property
    def recommendation(self) -> str:
        """The author's recommendation on the line or alternative that is being edited."""
        return self.recommendations.get(self.active, "")

    def recommending(self, text: str) -> Self:
        """Return the project with this recommendation on the line or alternative that is being edited."""
        recommendations = {**self.recommendations, self.active: text}
        return replace(self, recommendations={name: kept for name, kept in recommendations.items() if kept})

    def label(self, name: str) -> str:
        """Return what screens call the existing line or the alternative with this name."""
        if name != self.existing_name:
            return name
        if name in (_STORED_NAME, "Baseline", EXISTING_LINE):
            return EXISTING_LINE
        return f"{EXISTING_LINE} ({name})"

    def corrected(self, edit: Edit, files: Mapping[str, bytes] | None = None) -> Self:
        """Return the project with a correction to the existing line, which every alternative inherits."""
        shared = [path for path in edit.values if is_shared(path)]
        alternatives = {name: alternative.without(shared) for name, alternative in self.alternatives.items()}
        return replace(self, existing=edit.applied_to(self.existing), alternatives=alternatives).with_files(files)

    def changed(self, edit: Edit, files: Mapping[str, bytes] | None = None) -> Self:
        """Return the project with further changes in the alternative that is being edited."""
        alternative = self.alternatives[self.active].edited(self.existing, edit)
        return replace(self, alternatives={**self.alternatives, self.active: alternative}).with_files(files)

    def edited(self, edit: Edit, files: Mapping[str, bytes] | None = None, *, is_what_if: bool = False) -> Self:
        """Return the project after an edit in the dashboard.

        Works on facts that are already entered go to the alternative that is being edited. On the existing line they
        are corrections, or start a new alternative if `is_what_if`. Every other value belongs to the whole project.
        """
        asked_for = edit.values
        edit = edit.with_values(edits.spelled_out(self.scenario, asked_for))
        is_entry = edits.enters_fact(self.existing_scenario, edit.values, typical_is_blank=self.alternative is None)
        own = self.alternative.changes if self.alternative else {}
        works, rest = edit.split(
            lambda path: not is_shared(path) and (touches(own, path) or (edits.is_works(path) and not is_entry(path)))
        )
        if not works.values or not (self.alternative or is_what_if):
            project = self.corrected(edit, files)
        else:
            project = self if self.alternative else self.with_alternative()
            # The choices that come with works, such as the method of a published case, stay with those works.
            stays, rest = rest.split(lambda path: edit.origin == "published" or path not in asked_for)
            if rest.values:
                project = project.corrected(rest, files)
            project = project.changed(edit.with_values({**stays.values, **works.values}), files)
            project = project._without_idle_changes(edit.values)
        edits.refuse_overridden(edit.values, project.scenario)
        return project

    def accepting(self, marks: Sequence[Borrowed]) -> Self:
        """Return the project with these borrowed values of the edited line accepted, as they now are."""
        seen = [Accepted.of(mark, self.scenario.get(mark.path)) for mark in marks]
        accepted = tuple(dict.fromkeys((*self.existing.accepted, *seen)))[-MOST_ACCEPTED:]
        return replace(self, existing=self.existing.replace(accepted=accepted))

    def with_alternative(self, name: str = "", alternative: Alternative | None = None) -> Self:
        """Return the project editing one more alternative, under this name or the first free one like it."""
        if len(self.scenarios) >= MAX_SCENARIOS:
            raise InputError(f"A project holds at most {MAX_SCENARIOS - 1} alternatives. Delete one first.")
        stem = name[: MAX_NAME_LENGTH - 3] or "Alternative"
        candidates = (stem if name and number == 1 else f"{stem} {number}" for number in count(1))
        free = next(candidate for candidate in candidates if not self._is_taken(candidate))
        alternatives = {**self.alternatives, free: alternative or Alternative()}
        return replace(self, alternatives=alternatives, active=free).with_files()

    def without_changes(self, paths: Collection[str]) -> Self:
        """Return the project with these changes removed from the alternative that is being edited."""
        alternative = self.alternatives[self.active].without(paths)
        return replace(self, alternatives={**self.alternatives, self.active: alternative}).with_files()

    def as_correction(self) -> Self:
        """Return the project with the edited alternative's changes made corrections, and that alternative deleted.

        Raise `InputError` if the survey would override a change, which would then be lost.
        """
        alternative = self.alternatives[self.active].without([NEW_TOWERS])
        project = replace(self, existing=alternative.entered_on(self.existing)).without(self.active)
        if self.existing.line.survey.is_stated:
            for path in alternative.changes:
                if project.scenario.get(path) != self.scenario.get(path):
                    raise InputError(
                        f"This alternative cannot become a correction, because the survey sets the input "
                        f"'{self.scenario.spec(path).label}' of the existing line. Remove that change first, or "
                        "correct the survey."
                    )
        return project

    def renamed(self, old: str, new: str) -> Self:
        """Return the project with one alternative under another name."""
        new = checked_name(new)
        if new != old and self._is_taken(new):
            raise InputError(f"The name '{new}' is already in use. Choose another name.")
        alternatives = {new if name == old else name: changes for name, changes in self.alternatives.items()}
        recommendations = {new if name == old else name: text for name, text in self.recommendations.items()}
        active = new if self.active == old else self.active
        return replace(self, alternatives=alternatives, recommendations=recommendations, active=active)

    def without(self, name: str) -> Self:
        """Return the project without this alternative."""
        alternatives = {other: changes for other, changes in self.alternatives.items() if other != name}
        active = self.existing_name if self.active == name else self.active
        recommendations = {other: text for other, text in self.recommendations.items() if other != name}
        return replace(self, alternatives=alternatives, recommendations=recommendations, active=active).with_files()

    def named(self, name: str) -> Self:
        """Return the project under another name, which is the name of its line."""
        if not (name := " ".join(name.split())):
            raise InputError("A project needs a name.")
        alternatives = {key: changes.without(["line.name"]) for key, changes in self.alternatives.items()}
        return replace(self, alternatives=alternatives).corrected(Edit({"line.name": name}))

    def copied(self) -> Self:
        """Return the project under a name that marks it as a copy."""
        line = self.existing.line
        mark = " (copy)"
        return self.named(line.name[: (line.spec("name").most_items or 0) - len(mark)] + mark)

    def with_files(self, new_files: Mapping[str, bytes] | None = None) -> Self:
        """Return the project with exactly the files that it refers to. An invalid alternative raises `InputError`."""
        available = {**self.files, **(new_files or {})}
        used = {digest: available[digest] for digest in self.digests()}
        if used.keys() == self.files.keys():
            return self
        return replace(self, files=used)

    def digests(self) -> set[str]:
        """Return the digests of the files that the existing line and the alternatives refer to."""
        return {digest for scenario in self.scenarios.values() for digest in _digests_in(scenario)}

    def _resolve(self, name: str, alternative: Alternative) -> Scenario:
        """Return an alternative as the studies read it. The last result is reused if its inputs are the same."""
        last = self._resolved.get(name)
        if last is None or last.existing is not self.existing or last.alternative is not alternative:
            last = _Resolved(self.existing, alternative, alternative.applied_to(self.existing))
            self._resolved[name] = last
        return last.scenario

    def _is_taken(self, name: str) -> bool:
        return name in self.scenarios or name == self.label(self.existing_name)

    def _without_idle_changes(self, paths: Collection[str]) -> Self:
        """Typing the existing line's value back into a box removes that change from the alternative."""
        changes = self.alternatives[self.active].changes
        idle = [path for path in paths if path in changes and changes[path] == self.existing_scenario.get(path)]
        if idle and (shorter := self.without_changes(idle)).scenario.replace(borrowed=()) == self.scenario.replace(
            borrowed=()
        ):
            return shorter
        return self


def is_shared(path: str) -> bool:
    """Return whether a new value of this input applies to the existing line and all its alternatives."""
    return any(within(path, group) for group in _SHARED)


def checked_name(name: str) -> str:
    """Return the name of an alternative with its spacing tidied, or raise `InputError` if it is empty or too long."""
    name = " ".join(name.split())
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise InputError(f"An alternative needs a name of 1 to {MAX_NAME_LENGTH} characters.")
    return name


def refer_to(uploads: Mapping[str, bytes]) -> tuple[tuple[FileReference, ...], dict[str, bytes]]:
    """Return the references that a scenario keeps for files given by name, and their contents by digest."""
    references = tuple(FileReference(name=name, sha256=hashlib.sha256(uploads[name]).hexdigest()) for name in uploads)
    return references, {reference.sha256: uploads[reference.name] for reference in references}


def _digests_in(scenario: Scenario) -> Iterator[str]:
    stations: tuple[StationInputs, ...] = (scenario.station, *scenario.further_stations, *scenario.other_stations)
    for station in stations:
        yield from (reference.sha256 for reference in station.files)
