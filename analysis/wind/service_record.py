"""The years in service and the line's own collapses form one record, which is evidence of the towers' strength."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from analysis import formatting
from analysis.line import Line
from analysis.notes import Note
from analysis.wind import collapses
from analysis.wind.inputs import Observed, ObservedLine
from analysis.wind.line_risk import WindExposedLine

_UNLIKELY = 0.05
_MOST_DATES = 10
_CHECK_INPUTS = "Check the wind climate, the station's terrain, the design wind and the tower strength."


def as_observed(observed: Observed, line: Line) -> Line:
    """Return the line as it stood when its collapses occurred, before any works changed its towers or its route."""
    if not observed.before_works:
        return line
    (before,) = observed.before_works
    return before.applied_to(line)


def is_own(observed: Observed, line: Line) -> bool:
    """Return whether the record of collapses covers this line alone, and not a larger or another set of towers."""
    return observed.towers in (None, as_observed(observed, line).towers)


def own_collapses(observed: Observed, line: Line) -> int:
    """Return the number of storms that are recorded to have brought down towers of this line."""
    listed = collapses.storms(observed.collapses) if is_own(observed, line) else 0
    return max(listed, int(observed.had_some))


def kept_through_works(observed: Observed, before: Line, after: Line) -> dict[str, Any]:
    """Return the inputs that tie the collapses to the existing line, if the works change its strength or its route.

    Without them, the collapses would be blamed on the stronger towers, and would cancel the benefit of the works.
    """
    stood = ObservedLine.of(before)
    if observed.before_works or not own_collapses(observed, before) or stood == ObservedLine.of(after):
        return {}
    return {"wind.observed.before_works": (stood,)}


def record_notes(observed: Observed, line: Line, *, has_new_towers: bool) -> Iterator[Note]:
    """Yield notes on a record that is incomplete, inconsistent or not counted."""
    years = line.tower.years_in_service
    count = own_collapses(observed, line)
    if not years:
        if count and has_new_towers:
            yield Note.info("collapses_of_old_towers", "The recorded collapses do not count against the new towers.")
        elif count:
            warning = Note.warning(
                "collapses_without_years",
                "The recorded collapses are not counted, because the towers have no years in service. The result "
                "describes new towers.",
                "Enter the years in service, unless the towers really are new.",
            )
            yield replace(warning, assumption="new towers, although collapses are recorded")
        return
    listed = observed.collapses if is_own(observed, line) else ()
    if observed.collapses and not listed:
        yield Note.warning(
            "record_of_other_lines",
            f"The table of collapses covers {formatting.count(observed.towers or 0, 'tower')}, so it is not this "
            "line's own record and does not change the result.",
            "If those collapses occurred on this line, clear the number of towers observed.",
        )
    if not count and not observed.had_none:
        warning = Note.warning(
            "collapses_not_stated",
            f"The result assumes that no tower fell in the {years:g} years in service, which lowers the risk.",
            "Confirm that no tower has fallen, or enter the collapses.",
        )
        yield replace(warning, assumption="no collapse in the years in service")
    if count and not listed:
        yield Note.warning(
            "collapses_not_listed",
            "A tower has fallen, but no collapse of this line is listed. The result counts one collapse.",
            "Enter the date of every collapse.",
        )
    if (apart := collapses.years_apart(listed)) > years:
        yield Note.warning(
            "collapses_outside_service",
            f"The recorded collapses are {apart:.0f} years apart, but the line has only {years:g} years in service. "
            "All of them are counted, which may overestimate the risk.",
            "Enter the line's whole age as its years in service, and check the dates.",
        )
    if len({row.line.casefold() for row in listed if row.line}) > 1:
        yield Note.warning(
            "collapses_of_several_lines",
            "The table of collapses names several lines, but every collapse is counted against this line.",
            "Remove the other lines' rows, or enter the number of towers that the whole table covers.",
        )


def evidence_notes(design: WindExposedLine) -> Iterator[Note]:
    """Yield notes on how the service record changes the result, and on a record that the model cannot explain."""
    service = design.service
    if service is None:
        return
    if design.is_as_published:
        yield Note.warning(
            "service_ignored",
            "The years in service and the recorded collapses do not affect this result, because the published storm "
            "model gives the towers a new random strength every year.",
        )
        return
    record = f"{formatting.count(service.collapses, 'collapse')} in {service.years:g} years"
    yield _effect_note(design, record)
    fewer = sum(design.risk.chance_of(count) for count in range(service.collapses))
    at_most = fewer + design.risk.chance_of(service.collapses)
    if at_most < _UNLIKELY:
        yield Note.warning(
            "unlikely_survival",
            f"According to the model, the line had only a {formatting.probability(at_most)} probability of having "
            f"so few collapses ({record}). The result therefore depends strongly on that record, and an input may "
            "be wrong.",
            "Check the years in service, the wind climate and the design wind.",
        )
    if not service.collapses:
        return
    predicted = design.as_in_service().probability()
    least = -math.expm1(-collapses.poisson_interval(service.collapses)[0] / service.years)
    if predicted < least:
        yield Note.preliminary(
            "collapses_unexplained",
            f"The model cannot explain {record}. It gives the towers that fell a collapse probability of "
            f"{formatting.probability(predicted)} per year, but the record alone shows at least "
            f"{formatting.probability(least)} (lower 95 % confidence limit). Do not rely on this result.",
            _CHECK_INPUTS,
        )
    elif 1 - fewer < _UNLIKELY:
        yield Note.warning(
            "unlikely_collapses",
            f"According to the model, the line had only a {formatting.probability(1 - fewer)} probability of having "
            f"{service.collapses} or more collapses in {service.years:g} years. The calculation therefore assumes "
            "that these towers are weaker than expected. If the cause is instead a stronger wind than the wind "
            "climate describes, the risk is higher than shown, especially for new or reinforced towers.",
            _CHECK_INPUTS,
        )


def _effect_note(design: WindExposedLine, record: str) -> Note:
    """Return a note that dates the collapses, and compares the result with the one that ignores the `record`."""
    if dates := _dates(design):
        record = f"{record} ({dates})"
    unrecorded = replace(design, service=None).probability()
    sentences = [
        f"The estimate of the towers' strength uses the existing line's service record of {record}.",
        f"Without that record, the probability of a collapse would be {formatting.probability(unrecorded)} per year.",
    ]
    evidence = design.risk.evidence
    if evidence and evidence.collapses:
        survived = replace(design.risk, evidence=replace(evidence, collapses=0)).annual()
        sentences.append(
            f"If no tower had fallen in those years, it would be {formatting.probability(survived)} per year."
        )
        if design.probability() < unrecorded:
            sentences.append(
                "The risk with the real record is lower than without any record, because the towers cannot be very "
                "weak: very weak towers would have fallen more often."
            )
    return Note.info("years_in_service", " ".join(sentences))


def _dates(design: WindExposedLine) -> str:
    """Return the first few dates of the line's own collapses as a list in words, or an empty string."""
    observed = design.inputs.observed
    if observed.towers not in (None, design.as_in_service().towers):
        return ""
    dates = list(dict.fromkeys(collapse.date for collapse in observed.collapses if collapse.date))
    if len(dates) > _MOST_DATES:
        dates[_MOST_DATES:] = [formatting.count(len(dates) - _MOST_DATES, "other date")]
    return formatting.listing(dates)
