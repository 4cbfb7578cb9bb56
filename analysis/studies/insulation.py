"""This module connects the insulation study to the line, its altitude and its wind climate.

The four checks rest on different facts, so each is made, or left preliminary, by itself.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from analysis.checks import Check
from analysis.errors import InputError
from analysis.insulation import assessment, footings, layout, swing_wind
from analysis.insulation.assessment import InsulationResult
from analysis.insulation.findings import CHECK_LABELS
from analysis.insulation.inputs import RATE_UNIT
from analysis.insulation.outages import HEADLINE
from analysis.insulation.swing_wind import SwingWind
from analysis.notes import Note, Severity
from analysis.scenario import facts
from analysis.scenario.design_wind import design_wind_ms
from analysis.scenario.scenario import Scenario
from analysis.studies import outcomes, wind
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target
from analysis.studies.surge import bundle_notes

_DISCS = "line.tower.head.discs"
_SHAPE = tuple(f"line.tower.head.{name}" for name in ("dimensions.arm_m", "dimensions.spacing_m", "a.outline"))
_SHIELDS = tuple(f"line.insulation.{name}" for name in ("shield_wires", "peak_height_m", "shield_offset_m"))
_SIZE = ("line.tower_height_m", "line.span_m")
_DENSITY = ("insulation.flash_density", "insulation.thunder_days")
_FOOTING = "line.insulation.footing_ohm"
_CLIMATE = "wind.climate.source"
# The facts behind each check for which a typical value may stand in. The tower's height, the span and the shield wires
# move the surface gradient by only a few per cent, so the corona check does not wait for them.
_FACTS_OF_CHECKS = {
    "lightning": (_DISCS, *_SHAPE, *_SHIELDS, *_SIZE),
    "swing_gap": (_DISCS, *_SHAPE),
    "creepage": (_DISCS, "line.insulation.disc_creepage_m", "line.insulation.pollution"),
    "corona": _SHAPE,
}
# A voltage uprate must be rejected even on a line of which little is known, so these checks fail on typical values.
_SCREENING_CHECKS = ("creepage", "corona")
_LINE_SETTINGS = (
    *("line.voltage_kv", "line.conductor_choice.name", "line.conductor_choice.custom", "line.bundle", "line.circuits"),
    *("line.towers", "line.conductor_height_m", *_SIZE, "line.alterations.mean_raise_m", "line.insulation"),
    *("line.tower.head", "line.tower.built_for_kv", "line.tower.built_for.circuits"),
    *(f"line.stringing.{name}" for name in ("given_as", "strength_share", "tension_n")),
)
_TARGET = Target("lightning", CHECK_LABELS["lightning"], HEADLINE, "insulation.lightning_target", RATE_UNIT)
_REVIEW = "Enter the line's own values, or try the typical values and then accept them."
_NO_FOOTINGS = Note.preliminary(
    "footings_assumed",
    f"The lightning rate is preliminary, because it assumes a median footing resistance of "
    f"{footings.TYPICAL_MEDIAN_OHM:g} Ω.",
    "Enter the median footing resistance, or the measured footings.",
    _FOOTING,
)


def evaluate(evaluation: Evaluation) -> InsulationResult:
    """Run the insulation study."""
    scenario = evaluation.scenario
    return evaluation.step(
        assessment.run,
        scenario.insulation,
        scenario.restricted_to(_LINE_SETTINGS).line,
        _altitude_m(evaluation) or 0.0,
        _swing_wind(evaluation),
        scenario.surge.weather.weight_span_ratio,
    )


def priced_outages_per_year(evaluation: Evaluation) -> float:
    """Return the lightning outages of the whole line for its life-cycle cost.

    They count only once the user has entered the lightning activity and the line has footing resistances.
    """
    scenario = evaluation.scenario
    has_own_density = any(
        scenario.is_in_use(path) and scenario.get(path) and not scenario.source(path) for path in _DENSITY
    )
    if not has_own_density or facts.missing(scenario, [_FOOTING]):
        return 0.0
    figure = outcomes.of_study(STUDY, evaluation).headline
    if figure is None:
        return 0.0
    return figure.estimate.value * (scenario.line.length_m or 0) / 100_000


def _altitude_m(evaluation: Evaluation) -> float | None:
    """Return the line's altitude, or else the primary station's, or None if neither is known."""
    if evaluation.scenario.line.altitude_m is not None:
        return evaluation.scenario.line.altitude_m
    with suppress(InputError):
        return evaluation.station().altitude_m
    return None


def _swing_wind(evaluation: Evaluation) -> SwingWind | None:
    """Return the more severe of the design wind and the 50-year wind, or None if the line has neither."""
    scenario = evaluation.scenario
    design = None
    fifty_year = None
    if scenario.wind.climate.source is not None:
        with suppress(InputError):  # The wind study says what is wrong with the climate.
            fifty_year = evaluation.step(swing_wind.of_climate, wind.wind_climate(evaluation))
    with suppress(InputError):
        design = evaluation.step(swing_wind.of_design, design_wind_ms(scenario))
    if design and fifty_year:
        return evaluation.step(swing_wind.more_severe, design, fifty_year)
    return design or fifty_year


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the study. It runs on a voltage and a conductor alone."""
    optional = [path for paths in _FACTS_OF_CHECKS.values() for path in paths]
    wind_fact = _CLIMATE if scenario.wind.climate.source else "line.tower.design_speed_ms"
    return Reads(
        required=("line.voltage_kv", "line.conductor_choice.name"),
        optional=tuple(dict.fromkeys((*optional, *_DENSITY, _FOOTING, wind_fact))),
        settings=(
            *_LINE_SETTINGS,
            *("insulation", "line.altitude_m", "station", "surge.weather.weight_span_ratio"),
            *("wind.climate", "wind.storms", "line.tower.design_speed_ms", "line.tower.design_basis"),
            "line.tower.built_for",
        ),
        secondary=("line.conductor_choice",),
    )


def _unconfirmed(scenario: Scenario, paths: tuple[str, ...]) -> list[str]:
    """Return the facts among these that are blank, or that hold a value which the user has not accepted."""
    blank = facts.missing(scenario, paths)
    borrowed = [
        path for path in paths if scenario.is_in_use(path) and scenario.origin(path) in ("typical", "published")
    ]
    return [path for path in paths if path in blank or path in borrowed]


def _on_its_own_data(check: Check, scenario: Scenario, result: InsulationResult) -> Check:
    """Return the check as it is if its facts are confirmed, and otherwise as preliminary or as a screening failure."""
    cause = None
    assumed = ""
    paths = _FACTS_OF_CHECKS[check.key]
    if check.key == "swing_gap" and result.swing and result.swing.wind.climate:
        paths += (_CLIMATE,)
    if unconfirmed := _unconfirmed(scenario, paths):
        assumed = f"This check uses assumed values for the {facts.listing(scenario, unconfirmed)}."
        cause = Note.preliminary("typical_values", f"{check.reason} {assumed}", _REVIEW)
    elif check.key in ("lightning", "corona") and layout.NO_POSITIONS in result.notes:
        cause = layout.NO_POSITIONS
        assumed = cause.finding
    if check.key == "lightning" and facts.missing(scenario, [_FOOTING]):
        cause = _NO_FOOTINGS
    if cause is None:
        return check
    if check.status == "fail" and check.key in _SCREENING_CHECKS:
        return replace(check, reason=f"{check.reason} {assumed}")
    return check.as_preliminary(cause)


def _checks(evaluation: Evaluation) -> Iterator[Check]:
    """Yield the four checks. One that lacks its data is not checked, and does not hold back the other three."""
    scenario = evaluation.scenario
    result = evaluate(evaluation)
    made = {check.key: check for check in result.checks}
    limit = _TARGET.limit(scenario)
    if figure := result.lightning.figure():
        check = outcomes.target_check(_TARGET, figure, limit)
        if check.status == "fail":
            rate = figure.format(figure.estimate.value)
            reason = f"Lightning causes {rate} outages {RATE_UNIT}, which exceeds the limit of {limit:g}."
            check = replace(check, reason=reason, remedy="Improve the worst footings or the shielding, or add discs.")
        made["lightning"] = check
    lacking = {
        "lightning": "This check needs the ground flash density or the thunder days.",
        "swing_gap": "This check needs the design wind speed, or data on extreme winds.",
    }
    for key, label in CHECK_LABELS.items():
        if key in made:
            yield _on_its_own_data(made[key], scenario, result)
        else:
            yield Check(key, label, "not_checked", lacking[key])


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield notes on the values that stand in for blank facts."""
    scenario = evaluation.scenario
    result = evaluate(evaluation)
    calculated = [check.key for check in result.checks]
    yield from bundle_notes(scenario)
    if result.lightning.density:
        calculated.append("lightning")
        if facts.missing(scenario, [_FOOTING]):
            yield _NO_FOOTINGS
    if blank := facts.missing(scenario, [path for key in calculated for path in _FACTS_OF_CHECKS[key]]):
        finding = (
            f"Typical values are assumed for the {facts.listing(scenario, blank)}. A check does not pass while it "
            "rests on assumed values."
        )
        yield Note.preliminary("typical_values_assumed", finding, _REVIEW)
    if _altitude_m(evaluation) is None:
        yield Note(
            "sea_level_assumed",
            Severity.WARNING,
            "The line has no altitude, so the insulation is assessed at sea level. At 1000 m, the corona onset "
            "gradient is about 10 % lower.",
            "Enter the line's altitude.",
            "line.altitude_m",
            assumption="a line at sea level",
        )
    if result.swing:
        yield _wind_used(result.swing.wind)


def _wind_used(used: SwingWind) -> Note:
    """Return the note that says which wind swings the strings, and why."""
    if used.climate is None:
        return Note.info(
            "swing_in_design_wind",
            "The line has no usable wind climate, so string swing is calculated for the design wind.",
        )
    if used.milder_gust_ms is None:
        return Note.warning(
            "swing_without_design_wind",
            f"String swing is calculated only for the climate's 50-year gust of {used.gust_ms:.0f} m/s. If the climate "
            "comes from a sheltered station, the real swing is greater.",
            "Enter the design wind speed, so that the more severe of the two winds is used.",
            "line.tower.design_speed_ms",
        )
    if used.is_design_wind:
        return Note.info(
            "swing_in_design_wind",
            f"String swing is calculated for the design wind, a gust of {used.gust_ms:.0f} m/s, which is stronger than "
            f"the climate's 50-year gust of {used.milder_gust_ms:.0f} m/s.",
        )
    return Note.info(
        "swing_in_climate_wind",
        f"String swing is calculated for the climate's 50-year gust of {used.gust_ms:.0f} m/s, which is stronger "
        f"than the design wind's gust of {used.milder_gust_ms:.0f} m/s.",
    )


STUDY = Study(
    "insulation",
    "insulation",
    evaluate,
    headline=HEADLINE,
    reads=_reads,
    target=_TARGET,
    check_labels=CHECK_LABELS,
    checks=_checks,
    notes=_notes,
    has_independent_checks=True,
)
