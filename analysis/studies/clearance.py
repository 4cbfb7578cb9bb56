"""The clearance limit that the sag study gives to the line rating and to the uprating search."""

from dataclasses import replace

from analysis.capacity import limits
from analysis.notes import Note, Severity
from analysis.studies import outcomes, sag
from analysis.studies.evaluation import Evaluation

_NOT_CHECKED = "clearance_not_checked"


def clearance(evaluation: Evaluation) -> tuple[limits.Clearance | None, Note | None]:
    """Return the clearance limit, and a note on why it is missing or only preliminary.

    There is no limit unless at least one span is checked. Spans that are not checked never set the limit.
    """
    if not sag.STUDY.applies(evaluation.scenario):
        return None, Note.warning(_NOT_CHECKED, f"The {sag.STUDY.title} study is switched off.")
    outcome = outcomes.of_study(sag.STUDY, evaluation)
    if outcome.result is None:
        return None, Note.warning(_NOT_CHECKED, outcome.why_no_result)
    terrain = outcome.result.tensioned.stringing.terrain
    if not terrain.is_checked.any():
        return None, replace(terrain.notes[0], code=_NOT_CHECKED)
    doubt = next((note for note in outcome.notes if note.severity == Severity.PRELIMINARY), None)
    risk = evaluation.scenario.sag.risk
    limit = evaluation.step(limits.clearance_of, sag.tensioned(evaluation), sag.clearance_limits(evaluation), risk)
    return limit, doubt


def unchecked_span_notes(evaluation: Evaluation) -> list[Note]:
    """Return a warning if the clearance limit leaves out some spans of the section."""
    if clearance(evaluation)[0] is None:
        return []
    terrain = sag.tensioned(evaluation).stringing.terrain
    if terrain.is_checked.all():
        return []
    finding = (
        f"The clearance limit covers {terrain.is_checked.sum()} of the section's {len(terrain.span_m)} spans. A span "
        "that is not checked may allow a lower rating."
    )
    first = terrain.notes[0]
    return [Note.warning("spans_not_checked", f"{finding} {first.finding}", first.remedy, first.input_path)]
