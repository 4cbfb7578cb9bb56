"""Warnings about the weather station or the route reach several studies. This module tells them from a study's own."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from analysis.errors import InputError
from analysis.notes import Note, Severity, merged
from analysis.results import StudyResult
from analysis.studies.evaluation import Evaluation
from analysis.studies.outcomes import Outcome

# The studies raise these themselves, so they are not among a station's own findings.
_WEATHER_CODES = frozenset(
    {
        "altitude_differs",
        "anemometer_changed",
        "calms",
        "clear_sky",
        "few_blocks",
        "gaps_filled",
        "hours_not_rated",
        "least_wind_speed",
        "no_such_year",
        "no_wind_direction",
        "too_few_blocks",
    }
)
_ROUTE_CODES = frozenset({"length_disagrees", "route_file", "route_voltage", "stretches_ignored"})


def split(warnings: Iterable[Note], evaluation: Evaluation) -> tuple[list[Note], list[Note]]:
    """Return a study's own warnings, and then its warnings about the station or the route, the most serious first.

    A note that makes the result preliminary or explains a failure always counts as the study's own.
    """
    notes = merged(warnings)
    if not notes:
        return [], []
    shared_codes = _WEATHER_CODES | _ROUTE_CODES | _station_codes(evaluation)
    own = []
    shared = []
    for note in notes:
        if note.severity == Severity.WARNING and note.code in shared_codes:
            shared.append(note)
        else:
            own.append(note)
    return own, shared


def among(outcomes: Sequence[Outcome[StudyResult]]) -> list[Note]:
    """Return each warning that two or more of these studies give, once.

    Failures and preliminary values are left out, because the reasons of the checks state them.
    """
    by_study = [[note for note in outcome.notes if note.severity == Severity.WARNING] for outcome in outcomes]
    studies_by_code = Counter(code for notes in by_study for code in {note.code for note in notes})
    # Studies word one warning with their own figures, which would seem to disagree, so the first study speaks for all.
    first: dict[str, list[Note]] = {}
    for notes in by_study:
        for code in dict.fromkeys(note.code for note in notes):
            first.setdefault(code, [note for note in notes if note.code == code])
    return merged(note for code, notes in first.items() for note in notes if studies_by_code[code] > 1)


def _station_codes(evaluation: Evaluation) -> set[str]:
    """Return the codes of the warnings about the stations' records. There are none if no station can be read."""
    with suppress(InputError):
        return {note.code for station in evaluation.stations() for note in station.doubts}
    return set()
