"""Notes: what a study assumed, left out or found doubtful."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self


class Severity(IntEnum):
    """How much a note matters. A higher severity is shown first."""

    INFO = 0
    WARNING = 1  # The finding could change a decision.
    PRELIMINARY = 2  # The result does not rest on the user's own data, so the study's checks are not made.
    FAILURE = 3  # The finding is the reason why a check fails.


@dataclass(frozen=True)
class Note:
    """One finding about a result or a file.

    Logic reads only `code` and `severity`. `finding` says what was found and why it matters, and `remedy` says what
    the user can do about it. `input_path` is the input that the remedy refers to, so that a page can point to it.
    `assumption` is a noun phrase for a finding that every summary of the result has to mention.
    """

    code: str
    severity: Severity
    finding: str
    remedy: str = ""
    input_path: str = ""
    assumption: str = ""

    @classmethod
    def info(cls, code: str, finding: str, remedy: str = "", input_path: str = "") -> Self:
        """Return a note that explains a result and needs no action."""
        return cls(code, Severity.INFO, finding, remedy, input_path)

    @classmethod
    def warning(cls, code: str, finding: str, remedy: str = "", input_path: str = "") -> Self:
        """Return a note whose finding could change a decision."""
        return cls(code, Severity.WARNING, finding, remedy, input_path)

    @classmethod
    def preliminary(cls, code: str, finding: str, remedy: str = "", input_path: str = "") -> Self:
        """Return a note that makes a result preliminary."""
        return cls(code, Severity.PRELIMINARY, finding, remedy, input_path)

    @property
    def text(self) -> str:
        """The finding, followed by the remedy."""
        return f"{self.finding} {self.remedy}".strip()

    @property
    def is_warning(self) -> bool:
        """Whether the note is a warning or something more serious."""
        return self.severity >= Severity.WARNING

    def with_severity(self, severity: Severity) -> Self:
        """Return the same note with another severity."""
        return replace(self, severity=severity)

    def about(self, subject: str) -> Self:
        """Return the note with the name of the station or alternative that it concerns in front."""
        return replace(self, finding=f"{subject}: {self.finding}")


def texts(notes: Iterable[Note]) -> tuple[str, ...]:
    """Return each note's finding and remedy as plain text."""
    return tuple(note.text for note in notes)


def merged(notes: Iterable[Note]) -> list[Note]:
    """Return one note for each code, the most serious first. No finding or remedy is lost or repeated."""
    by_code: dict[str, list[Note]] = {}
    for note in notes:
        by_code.setdefault(note.code, []).append(note)
    combined = []
    for group in by_code.values():
        most_serious = max(group, key=lambda note: note.severity)
        findings = dict.fromkeys(note.finding for note in group)
        remedies = dict.fromkeys(note.remedy for note in group if note.remedy)
        combined.append(replace(most_serious, finding=" ".join(findings), remedy=" ".join(remedies)))
    return sorted(combined, key=lambda note: -note.severity)
