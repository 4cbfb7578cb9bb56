"""This module assembles the report's first page, and keeps it to one printed page."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from analysis import formatting
from analysis.sag import load_report
from analysis.sag.assessment import SagResult
from analysis.studies import all_studies, sag
from analysis.studies.conclusion import labels
from linerisk.report import assumptions, basis, conclusion, reservations, subjects
from linerisk.report.contents import RAISED_TOWERS, Contents, Outcome
from linerisk.report.reservations import Point

_MOST_CHANGES = 4
_FEWEST_WARNINGS = 3
# The heights are in CSS pixels, and were measured on pages that Chromium printed with report.css.
_PAGE_PX = 1035
_FRAME_PX = 325  # The title, the headings, the closing item and the signatures.
_TABLE_ROW_PX = 21


@dataclass(frozen=True)
class _Type:
    """A style of text in report.css."""

    characters_per_line: int
    line_px: float
    margin_px: float

    def height_px(self, texts: Iterable[str]) -> float:
        """Return the estimated height of these paragraphs."""
        lines = [math.ceil(len(line) / self.characters_per_line) for text in texts for line in text.splitlines()]
        return sum(count * self.line_px + self.margin_px for count in lines)


_BODY = _Type(130, 15.5, 6)
_BOLD = _Type(110, 17, 6)
_SMALL = _Type(140, 14.2, 8)
_LIST = _Type(148, 13, 0)


@dataclass(frozen=True, eq=False)
class FirstPage:
    """The texts of the first page. The template adds the title and the signatures."""

    proposal: str
    example_facts: str
    question: str
    existing_faults: str
    conclusion: str
    recommendation: str
    basis: basis.Basis | None
    reservations: tuple[Point, ...]
    gaps: tuple[Point, ...]

    @property
    def texts(self) -> list[str]:
        """The texts that may quote a note, which later pages then leave out."""
        texts = [self.proposal, self.conclusion, *(point.text for point in self.reservations)]
        return [text.replace("\N{NO-BREAK SPACE}", " ") for text in texts]

    @property
    def height_px(self) -> float:
        """The estimated height of the printed page."""
        body = [self.proposal, self.question, self.recommendation]
        small = [self.example_facts, self.existing_faults]
        table_px = 0
        if self.basis:
            body.append(self.basis.text)
            small.append(self.basis.caption)
            table_px = _TABLE_ROW_PX * (len(self.basis.table) + 1)
        items = [f"{point.about}. {point.text}" for point in (*self.reservations, *self.gaps)]
        text_px = _BODY.height_px(body) + _BOLD.height_px([self.conclusion]) + _SMALL.height_px(small)
        return _FRAME_PX + table_px + text_px + _LIST.height_px(items)


def assemble(contents: Contents) -> FirstPage:
    """Return the first page, with as many of the warnings as fit on it. The page counts those that follow."""
    page = FirstPage(
        _proposal(contents),
        assumptions.example_facts(contents),
        conclusion.question(contents),
        conclusion.existing_faults(contents),
        " ".join(conclusion.conclusion(contents)),
        contents.project.recommendation,
        basis.of(contents),
        (*reservations.from_checks(contents), *reservations.of_the_method(contents)),
        tuple(_gaps(contents)),
    )
    for shown, warning in enumerate(reservations.from_notes(contents)):
        longer = replace(page, reservations=(*page.reservations, warning))
        if shown >= _FEWEST_WARNINGS and longer.height_px > _PAGE_PX:
            break
        page = longer
    return page


def _proposal(contents: Contents) -> str:
    """Return the proposal's first few changes, and what they do to the conductor. The next page lists them all."""
    if not contents.is_proposal:
        return ""
    changes = contents.changes()
    if RAISED_TOWERS in (works := contents.works_tables):
        changes.append(f"{formatting.count(len(works[RAISED_TOWERS]), 'tower')} raised")
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES - 1 :] = [f"and {len(changes) - _MOST_CHANGES + 1} more, listed after the signatures"]
    sentences = [f"Proposal, “{contents.project.active}”: {'; '.join(changes) or 'No change'}."]
    if outcome := contents.active.get(sag.STUDY.key):
        stringing = _stringing(outcome)
        if stringing and stringing != _stringing(contents.existing.get(sag.STUDY.key)):
            sentences.append(stringing[0])
        sentences += [note.finding for note in outcome.notes if note.code == "strings_changed"]
    return " ".join(sentences)


def _stringing(outcome: Outcome | None) -> tuple[str, int] | None:
    """Return the sentence on the stringing tension with the size of the bundle, or None if sag has no result."""
    if outcome is None or not isinstance(outcome.result, SagResult):
        return None
    tensioned = outcome.result.tensioned
    return load_report.sentence(tensioned), tensioned.stringing.bundle


def _gaps(contents: Contents) -> list[Point]:
    """Return what was not checked, by its cause. The table of checks gives the reason for each check."""
    lacking = []
    preliminary = []
    for outcome in contents.verdicts_in_subject:
        not_made = [check for check in outcome.checks if check.status == "not_checked"]
        if outcome.result is None:
            lacking.append(outcome.study.title)
        else:
            lacking += [check.label for check in not_made if not check.preliminary_status]
            preliminary += [check.label for check in not_made if check.preliminary_status]
    found = []
    if lacking:
        found.append(Point("No result", f"{'; '.join(lacking)}. The table of checks says what each one needs."))
    if preliminary:
        found.append(Point("Only preliminary, and not counted as passed", f"{'; '.join(preliminary)}."))
    left_out: dict[str, list[str]] = {}
    for study in all_studies():
        if study.declared_checks and subjects.covers(contents.subject, study) and not study.applies(contents.scenario):
            left_out.setdefault(study.why_left_out(contents.scenario), []).append(study.title)
    found += [Point(formatting.listing(titles), reason) for reason, titles in left_out.items()]
    return found + _outside_the_subject(contents)


def _outside_the_subject(contents: Contents) -> list[Point]:
    """Return the studies that the subject leaves out. A failure among them is never hidden."""
    outside = [outcome for outcome in contents.with_verdicts if not subjects.covers(contents.subject, outcome.study)]
    if not outside:
        return []
    text = f"{'; '.join(outcome.study.title for outcome in outside)}."
    if failed := [check for outcome in outside for check in outcome.checks if check.expected_status == "fail"]:
        text += f" With the data entered so far, these studies show a failure of: {labels(failed)}."
    return [Point("Studies outside the subject of this report", text)]
