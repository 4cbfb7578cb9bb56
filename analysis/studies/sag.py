"""The wiring of the sag study, which needs only the line. Its risk also needs the rating's hours and current."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from analysis import formatting
from analysis.checks import Check
from analysis.conductors.curves import curves_for
from analysis.errors import InputError
from analysis.line import typical
from analysis.line.alterations import Alterations
from analysis.line.conductor_choice import NamedConductor
from analysis.line.section import Section, StringingRule
from analysis.line.survey import Survey
from analysis.notes import Note
from analysis.sag import (
    assessment,
    checks,
    details,
    limits,
    published,
    sag_tension,
    surveyed_tension,
    tensioning,
    terrain,
)
from analysis.sag import surveyed as surveyed_spans
from analysis.sag.change import Material
from analysis.sag.inputs import SpanCondition
from analysis.scenario import surveying
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.studies import rating, towers
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target
from analysis.survey.temperature import survey_temperature_c

PRESETS = {
    "Furtado 2008, Lapwing": {
        "sag": published.INPUTS,
        "line.section": published.SECTION,
        **{f"line.stringing.{name}": published.STRINGING.get(name) for name in StringingRule.model_fields},
        "line.conductor_choice.name": published.CONDUCTOR.name,
        "line.conductor_choice.custom": published.CONDUCTOR.custom,
        "line.bundle": 1,
    },
}
_TARGET = Target("clearance_risk", "Clearance risk", "clearance_risk", "sag.risk", "of hours")
_SURVEY_CONDITIONS = tuple(
    f"line.survey.{name}" for name in ("conductor_temperature_c", "current_a", "air_temperature_c", "wind_speed_ms")
)
_SPANS_AGREE = 0.25
_MOVING_THE_CONDUCTOR = ("added_height_m", "added_string_m", "span_ratio")


def evaluate(evaluation: Evaluation) -> assessment.SagResult:
    """Run the sag study. If the station cannot be rated, the result has everything except the clearance risk."""
    scenario = evaluation.scenario
    inputs = evaluation.scenario.sag
    strung = tensioned(evaluation)
    span_limits = clearance_limits(evaluation)
    hours = _rated_hours(evaluation, span_limits.critical_c)
    line = scenario.line.subset("max_temperature_c")
    return evaluation.step(assessment.run, inputs, line, strung, span_limits, hours, _is_as_surveyed(evaluation))


def _is_as_surveyed(evaluation: Evaluation) -> bool:
    """Return whether the line still has the surveyed conductor, at the tension that is fitted to the survey."""
    line = evaluation.scenario.line
    if line.stringing.given_as != "survey" or not line.survey.basis.conductor:
        return False
    return tensioned(evaluation).stringing.conductor == line.survey.basis.conductor[0].construction


def _rated_hours(evaluation: Evaluation, critical_c: float) -> tuple[limits.RatedHours, float] | str:
    """Return the hourly ampacities at `critical_c` with the line's current, or why there is no clearance risk."""
    scenario = evaluation.scenario
    try:
        require(scenario, _risk_reads(scenario).required)
        phase = scenario.line.subset("conductor_choice", "bundle")
        hours = evaluation.step(limits.rate_hours, phase, rating.selection(evaluation), critical_c)
    except InputError as error:
        return str(error)
    return hours, scenario.rating.current


def clearance_limits(evaluation: Evaluation) -> limits.ClearanceLimits:
    """Return each span's clearance-limited temperature, without the slower risk and tables."""
    return evaluation.step(_limits, tensioned(evaluation), evaluation.scenario.sag.span_conditions)


def by_model(evaluation: Evaluation) -> details.ModelComparison:
    """Return the comparison of the three span models."""
    return evaluation.step(details.compare_models, evaluate(evaluation))


def sag_tension_table(evaluation: Evaluation) -> sag_tension.SagTension:
    """Return the initial and final sags and tensions of every span."""
    return evaluation.step(sag_tension.sag_tension, evaluate(evaluation))


def knee_c(evaluation: Evaluation, span: int) -> float | None:
    """Return the knee-point temperature of the span with this index, or None if it has none."""
    return evaluation.step(sag_tension.knee_c, evaluate(evaluation), span)


def broken_conductor(evaluation: Evaluation) -> details.BrokenConductor:
    """Return the section at rest after the conductor breaks in the chosen span."""
    inputs = evaluation.scenario.sag
    strung = tensioned(evaluation)
    limit = 1.0 if strung.has_own_limits else inputs.tension_limit
    return evaluation.step(details.break_conductor, inputs.breakage, strung, limit)


def tensioned(evaluation: Evaluation) -> tensioning.Tensioned:
    """Return the conductor strung by the line's rule, with the towers' design tension if one applies.

    For a replacement conductor, the design tension defaults to the highest tension of the original conductor.
    """
    line = evaluation.scenario.line
    inputs = evaluation.scenario.sag
    step = evaluation.step
    reference = line.stringing
    ground = _terrain(evaluation)
    cold = inputs.cold_temperature_c, inputs.tension_limit
    method = step(tensioning.method_of, inputs.model, inputs.elongation, inputs.creep_k, *cold)

    def material(wires: NamedConductor) -> Material:
        """Return the elongation model of this conductor."""
        return step(tensioning.material_of, wires.construction, line.conductor_choice.curves, reference, method)

    surveyed = None
    if _needs_surveyed_tension(evaluation.scenario):
        survey = line.survey.restricted_to(("points", "level_offset_m", "basis"))
        temperatures_c = survey_c(evaluation), reference.temperature_c
        original = material(line.survey.basis.conductor[0])
        surveyed = step(surveyed_tension.matching, survey, original, inputs.model, *temperatures_c)
    built_for_n = reference.built_for_n
    if built_for_n is None and (line.is_reconductored or reference.as_built):
        built = line.tower.built_for.filled_from(line.duty)
        as_built = material(built.conductor), built.bundle or 1, reference.rule_as_built
        try:
            built_for_n = step(tensioning.tension_as_built_n, ground, *as_built, method, surveyed)
        except InputError as error:
            raise InputError(
                "The towers' design tension could not be calculated, because their original conductor, "
                f"{built.conductor.construction.name}, cannot be strung on this section. {error} Alternatively, "
                "enter the towers' design tension."
            ) from None
    wires = material(line.conductor_choice), line.bundle, reference
    return step(tensioning.tension_checked, ground, *wires, method, built_for_n, surveyed)


def survey_c(evaluation: Evaluation) -> float:
    """Return the conductor's temperature during the survey, as it was entered or calculated."""
    scenario = evaluation.scenario
    require(scenario, _SURVEY_CONDITIONS)
    survey = scenario.line.survey
    altitude_m = fmean(tower.ground_m for tower in survey.basis.towers)
    return evaluation.step(survey_temperature_c, survey.replace(points=""), altitude_m, scenario.rating.weather.model)


def _needs_surveyed_tension(scenario: Scenario) -> bool:
    """Return whether the survey sets the conductor's tension, or the tension for which the towers were designed."""
    stringing = scenario.line.stringing
    survey = scenario.line.survey
    is_asked_for = "survey" in (stringing.given_as, stringing.rule_as_built.given_as)
    return is_asked_for and bool(survey.basis.conductor) and surveying.fitted(survey) is not None


def has_curves(scenario: Scenario) -> bool:
    """Return whether stress-strain curves give the creep. Invalid curves count, since the study then refuses to run."""
    choice = scenario.line.conductor_choice
    try:
        return bool(
            scenario.sag.elongation == "plastic" and choice.name and curves_for(choice.conductor, choice.curves)
        )
    except InputError:
        return True


def _terrain(evaluation: Evaluation) -> terrain.Terrain:
    """Return the section's towers, ground and obstacles, after any works that move the conductor."""
    line = evaluation.scenario.line
    moved = line.alterations.restricted_to(_MOVING_THE_CONDUCTOR)
    survey = line.survey.restricted_to(surveyed_spans.SURVEY_INPUTS)
    # The points lie along the surveyed route, and say nothing about the ground under another one.
    if line.alterations.span_ratio != 1 or line.route.points != survey.basis.positions:
        survey = Survey()
    return evaluation.step(_altered_terrain, line.section, moved, _guessed_towers(evaluation.scenario), survey)


def _altered_terrain(
    section: Section, alterations: Alterations, guessed: tuple[int, ...], survey: Survey
) -> terrain.Terrain:
    """Return the terrain of the section after these alterations."""
    section = alterations.applied_to(section)
    return terrain.survey(section, guessed, surveyed_spans.on_towers(survey, section.towers))


def _guessed_towers(scenario: Scenario) -> tuple[int, ...]:
    """Return the indices of the towers whose attachment height is a typical value that the user has not accepted."""
    if scenario.origin("line.section.towers") != "typical":
        return ()
    towers = scenario.line.section.towers
    listed = scenario.line.tower_list
    if len(listed.towers) != len(towers):
        return tuple(range(len(towers)))
    if listed.clamp_below_top_m is not None:
        return ()
    return tuple(index for index, row in enumerate(listed.towers) if not row.attachment_m)


def _checks(evaluation: Evaluation) -> Iterator[Check]:
    """Yield the checks of clearance and tension. If no span is checked, the clearance risk gives the same reason."""
    result = evaluate(evaluation)
    ground = result.tensioned.stringing.terrain
    if not ground.is_checked.any():
        cause = ground.notes[0]
        limit = _TARGET.limit(evaluation.scenario)
        yield Check(_TARGET.key, _TARGET.label, "not_checked", cause.finding, None, limit, _TARGET.unit, cause.remedy)
    yield from result.checks


def _works_notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield how an alternative's works have moved the conductor, and what they leave to be checked."""
    line = evaluation.scenario.line
    alterations = line.alterations
    if alterations.span_ratio != 1:
        yield Note.preliminary(
            "section_stretched",
            f"This alternative changes the typical span by {100 * (alterations.span_ratio - 1):+.0f} %, which moves "
            "the towers. The existing ground profile is scaled to the new spans, so it is not the real ground.",
            "Enter the section's towers for the new spans.",
            "line.section.towers",
        )
    if alterations.added_string_m:
        verb = "lower" if alterations.added_string_m > 0 else "raise"
        finding = f"The new insulator strings {verb} the conductor by {abs(alterations.added_string_m):.2f} m."
        yield Note.info("strings_changed", finding)
    if alterations.added_height_m:
        finding = f"The new tower height changes every attachment height by {alterations.added_height_m:+.2f} m."
        yield Note.info("height_changed", finding)
    has_own_clearances = line.section.obstacles or any(point.clearance_m for point in line.section.ground)
    if alterations.clearances_for_kv and line.voltage_kv and has_own_clearances:
        yield Note.warning(
            "obstacle_clearances",
            f"The required clearances over obstacles were entered for {alterations.clearances_for_kv:g} kV, and a line "
            f"of {line.voltage_kv:g} kV needs larger ones. The clearances are not increased automatically.",
            "Check the required clearance of each obstacle for the new voltage.",
            "line.section.obstacles",
        )
    if tensioned(evaluation).overloads_towers:
        yield towers.NOT_RECHECKED


def _design_tension_notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield where the towers' design tension comes from, if one applies and it was not entered."""
    design_n = tensioned(evaluation).built_for_n
    if design_n and evaluation.scenario.line.stringing.built_for_n is None:
        note = Note.info(
            "design_tension_assumed",
            "No design tension was entered, so the towers are taken to have been designed for "
            f"{formatting.number(design_n / 1e3)} kN per phase, the highest tension of their original conductor.",
            "Enter the towers' design tension, if you know it.",
            "line.stringing.built_for_n",
        )
        yield replace(note, assumption="towers that were designed for the tension of their original conductor")


def _survey_notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield how the survey has been used."""
    line = evaluation.scenario.line
    if not line.survey.is_stated:
        return
    surveyed = _terrain(evaluation).surveyed
    if surveyed is None or not surveyed.has_points.any():
        finding = "The survey is not used for clearance, because its points do not belong to these towers."
        yield Note.warning("survey_unused", finding, "Load a survey of this route.", "line.survey.name")
    if line.stringing.given_as != "survey":
        return
    strung = tensioned(evaluation).stringing
    original = line.survey.basis.conductor[0].construction
    if _is_as_surveyed(evaluation):
        finding = (
            "The attachment heights and tensions are fitted to the survey, at a conductor temperature of "
            f"{strung.temperature_c:g} °C. The surveyed sag includes creep, so no further creep is added."
        )
    else:
        finding = (
            f"The survey is of {original.name}. {strung.conductor.name} hangs from the surveyed attachment points, and "
            "is strung at the same share of rated strength in each tension section."
        )
    yield Note.info("surveyed_tension", finding)


def _limits(strung: tensioning.Tensioned, conditions: tuple[SpanCondition, ...]) -> limits.ClearanceLimits:
    return limits.find_limits(strung.stringing, strung.model, conditions)


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield the notes on how the section agrees with the rest of the line's description."""
    yield from _works_notes(evaluation)
    yield from _design_tension_notes(evaluation)
    yield from _survey_notes(evaluation)
    line = evaluation.scenario.line
    spans_m = _terrain(evaluation).span_m
    clearance_m = line.section.ground_clearance_m or 0
    if line.voltage_kv and clearance_m < (usual_m := typical.ground_clearance_m(line.voltage_kv)):
        yield Note.warning(
            "low_required_clearance",
            f"The required ground clearance of {clearance_m:g} m is less than the {usual_m:g} m that is typical "
            f"for {line.voltage_kv:g} kV over farmland, so the clearance risk may be understated.",
            "Check the required ground clearance against the standard that applies to the line.",
        )
    if line.span_m and abs(spans_m.mean() / line.span_m - 1) > _SPANS_AGREE:
        yield Note.warning(
            "section_not_typical",
            f"The section's spans average {spans_m.mean():.0f} m, and the line's typical span is {line.span_m:g} m. "
            "The sag study uses only the section's spans, so its result may not represent the whole line.",
            "Check that the section is representative of the line, and that the typical span is correct.",
        )
    if unknown := line.conductor_choice.unknown_in_curves:
        yield Note.warning(
            "unused_curves",
            f"Stress-strain curves were entered for '{unknown[0]}', but no conductor has that name, so the curves "
            "are not used.",
            "Correct the conductor's name in the table of stress-strain curves.",
        )
    if line.towers and len(spans_m) + 1 < line.towers and _terrain(evaluation).is_checked.any():
        yield Note.info(
            "partial_section",
            f"The sag study covers {len(spans_m) + 1} of the line's {line.towers} towers. Clearance on the rest "
            "of the line is not checked.",
        )


def _risk_reads(scenario: Scenario) -> Reads:
    """Return the inputs that only the clearance risk needs."""
    return Reads(required=("rating.current_a",)) + rating.weather_reads(scenario)


def _reads(scenario: Scenario) -> Reads:
    """Return the inputs that the sag study reads."""
    section = Reads(
        required=(
            "line.conductor_choice.name",
            "line.max_temperature_c",
            "line.section.towers",
            "line.section.ground_clearance_m",
            "line.stringing.strength_share",
            "line.stringing.tension_n",
        ),
        may_be_blank={"line.section.ground": "", "line.section.obstacles": ""},
        settings=(
            "line.conductor_choice",
            "line.bundle",
            "line.stringing",
            "line.tower.built_for.conductor",
            "line.tower.built_for.bundle",
            "line.alterations",
            "line.tower_list",
            "line.survey",
            "sag",
        ),
        secondary=(
            "sag.breakage",
            "line.alterations.mean_raise_m",
            "line.alterations.greatest_raise_m",
            "line.span_m",
            "line.towers",
        ),
    )
    if _needs_surveyed_tension(scenario):
        section += Reads(required=_SURVEY_CONDITIONS)
    return section + _risk_reads(scenario).as_optional()


STUDY = Study(
    "sag",
    "ratings",
    evaluate,
    headline="clearance_risk",
    reads=_reads,
    target=_TARGET,
    check_labels=checks.LABELS,
    checks=_checks,
    facts_not_used={"tension": ("line.section.ground_clearance_m",)},
    notes=_notes,
)
