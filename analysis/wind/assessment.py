"""This module assembles the figures, tables and notes of the extreme-wind study."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.notes import Note
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table, labelled
from analysis.wind import collapses, service_record
from analysis.wind.averaging import BASES
from analysis.wind.inputs import STORMS
from analysis.wind.line_risk import TowerDesignWind, WindExposedLine
from analysis.wind.risk import Risk

HEADLINE = "collapse_risk"
LIFETIME = "lifetime_collapse_risk"
_ENDS = {"shared_strength": 1.0, "independent_towers": 0.0}  # The extreme correlations between towers' strengths.
_END_LABELS = {"shared_strength": "Towers of equal strength", "independent_towers": "Towers of unequal strength"}
_END_DETAILS = {
    "shared_strength": "if all towers are equally strong",
    "independent_towers": "if strength varies at random from tower to tower",
}
_END_COLUMNS = {"shared_strength": "Shared strength, per year", "independent_towers": "Independent towers, per year"}
_FAR_ABOVE_OBSERVED = 10
_CURVE_YEARS = (1, 2, 3, 5, 7, 10, 14, 20, 27, 35, 50, 65, 80, 100)


@dataclass(frozen=True, eq=False)
class WindResult:
    """The result of the extreme-wind study.

    `annual` is the annual probability of a collapse. `ends` holds, by label, the curves for fully correlated and for
    independent tower strengths, where they differ from the main curve.
    """

    design: WindExposedLine
    annual: Estimate
    ends: dict[str, Curve]
    summary: Summary
    notes: tuple[Note, ...]


def run(design: WindExposedLine) -> WindResult:
    """Calculate the annual and lifetime probabilities that wind brings down a tower of the line."""
    inputs = design.inputs
    risk = design.risk
    years = np.unique([*_CURVE_YEARS, inputs.life_years])
    draws = f"{inputs.storms.model} {design.climate.draws}"
    over_time = _estimates(risk, years, draws)
    annual = over_time[0]
    life = over_time[int(np.searchsorted(years, inputs.life_years))]
    at_ends = {}
    for name, correlation in _ENDS.items():
        if correlation == inputs.strength.correlation:
            at_ends[name] = risk
        else:
            at_ends[name] = design.varied({"strength.correlation": correlation}).risk
    observed = Estimate(-math.expm1(-collapses.utilities_rate() * design.towers))
    figures = (
        KeyFigure(HEADLINE, "Collapse probability", annual, "per year", kind="probability"),
        KeyFigure(
            LIFETIME,
            "Lifetime collapse probability",
            life,
            "per service life",
            f"of {inputs.life_years:g} years",
            kind="probability",
        ),
        *(
            KeyFigure(
                name, _END_LABELS[name], Estimate(end.annual()), "per year", _END_DETAILS[name], kind="probability"
            )
            for name, end in at_ends.items()
        ),
        KeyFigure(
            "observed_collapse_risk",
            "Observed by utilities",
            observed,
            "per year",
            "for the same number of towers",
            kind="probability",
            better="neither",
        ),
    )
    titles = "Years from now", "Probability of a collapse in that time"
    value, low, high = np.array([(estimate.value, estimate.low, estimate.high) for estimate in over_time]).T
    ends = {
        name: Curve(years, end.within(years)[:, 0], *titles)
        for name, end in at_ends.items()
        if not math.isclose(end.annual(), annual.value, rel_tol=0.01)
    }
    summary = Summary(
        _sentence(design, figures[0]),
        figures,
        Curve(years, value, *titles, low, high),
        (Table("by_storm", "Risk by storm type", _by_storm(design, at_ends)),),
        frozenset(_ENDS).difference(list(ends)[-1:]),
    )
    labelled_ends = {_END_LABELS[key]: curve for key, curve in ends.items()}
    notes = (
        *service_record.evidence_notes(design),
        *_experience_notes(design, annual),
        *_notes(design),
        *design.climate.notes,
    )
    return WindResult(design, annual, labelled_ends, summary, notes)


def _sentence(design: WindExposedLine, annual: KeyFigure) -> str:
    """Return the study's answer, which names the reinforcement and the recorded collapses that it rests on."""
    towers = formatting.count(design.towers, "tower")
    answer = f"{annual.text} (95 % confidence interval: {annual.band})"
    evidence = design.risk.evidence
    if added := design.reinforced.added_strength:
        share = sum(end - start for start, end in design.reinforced.bounds)
        reinforced = formatting.count(round(share * design.towers), "tower")
        sentence = (
            f"After reinforcement of {reinforced} by {100 * added:g} %, the probability that wind brings down at "
            f"least one of the line's {towers} is {answer}."
        )
        if evidence and evidence.collapses:
            sentence += (
                f" This takes account of {formatting.count(evidence.collapses, 'collapse')} in the "
                f"{evidence.years:g} years before the reinforcement."
            )
        return sentence
    if evidence and evidence.collapses:
        return (
            f"After {formatting.count(evidence.collapses, 'collapse')} in {evidence.years:g} years, the probability "
            f"that wind brings down at least one of the line's {towers} is {answer}."
        )
    return f"The probability that wind brings down at least one of the line's {towers} is {answer}."


def design_speed_title(built: TowerDesignWind) -> str:
    """Return the axis title for the design wind, with its averaging time and unit."""
    return f"Design wind, {BASES.get(built.basis, 'over the averaging time')} (m/s)"


def with_band(value: float, replicates: Array, draws: str = "") -> Estimate:
    """Return the value with the 95 % confidence interval of its replicates, widened if needed to include the value."""
    low, high = np.quantile(replicates, [0.025, 0.975], method="hazen")
    return Estimate(value, min(float(low), value), max(float(high), value), replicates, draws)


def _estimates(risk: Risk, years: Array, draws: str = "", only: list[int] | None = None) -> list[Estimate]:
    """Estimate the probability of a collapse within each number of years, from all threats or those in `only`."""
    values = risk.within(years, only=only)[:, 0].tolist()
    replicates = risk.within(years, band=True, only=only)
    return [with_band(value, resampled, draws) for value, resampled in zip(values, replicates, strict=True)]


def _by_storm(design: WindExposedLine, at_ends: dict[str, Risk]) -> pd.DataFrame:
    """Tabulate the collapse probability for each wind, each storm type and the total."""
    risk = design.risk
    groups: dict[str, list[int]] = {}
    for index, threat in enumerate(risk.threats):
        groups.setdefault(threat.name, []).append(index)
    for storm in design.climate.storms:
        members = [index for index, threat in enumerate(risk.threats) if threat.gusts.storm == storm]
        if len(design.climate.storms) > 1 and members not in groups.values():
            groups[f"{STORMS[storm]}, in all"] = members
    rows = []
    for wind, members in {**groups, "Total": list(range(len(risk.threats)))}.items():
        (annual,) = _estimates(risk, np.ones(1), only=members)
        lifetime = risk.within(np.array([design.inputs.life_years]), only=members).item()
        ends = (end.annual(members) for end in at_ends.values())
        rows.append((wind, annual.value, annual.low, annual.high, lifetime, *ends))
    numbers = ["Per year", "Band, low", "Band, high", "Per service life", *(_END_COLUMNS[name] for name in at_ends)]
    table = pd.DataFrame(rows, columns=["Wind", *numbers])
    table.attrs["probabilities"] = numbers
    # One storm type's tiny lower limit must not turn the table into powers of ten beside a headline in percent.
    table.attrs["notation_like"] = risk.annual()
    labels = {
        "Wind": "Storm type",
        "Per year": "Collapse probability per year",
        "Band, low": "95 % CI, low",
        "Band, high": "95 % CI, high",
        **{column: f"{_END_LABELS[name]}, per year" for name, column in _END_COLUMNS.items()},
    }
    return labelled(table, labels)


def _experience_notes(design: WindExposedLine, annual: Estimate) -> Iterator[Note]:
    """Yield a note that compares the prediction with the collapses that utilities observed."""
    times = collapses.yearly_rates(annual)[0] / (collapses.utilities_rate() * design.towers)
    note = (
        f"The predicted rate of tower collapses is {formatting.number(times)} times the rate per "
        "tower that five Brazilian utilities observed."
    )
    # A line that has lost towers is known to be worse than the utilities' average.
    if times <= _FAR_ABOVE_OBSERVED or (design.service and design.service.collapses):
        yield Note.info("against_observed", note)
    elif design.service:
        yield Note.warning("against_observed", note, "Check the wind climate and the tower strength that were entered.")
    else:
        yield Note.warning(
            "against_observed",
            note,
            "Check the wind climate and the tower strength, and enter the years that the line has been in service.",
        )


def _gust_note(design: WindExposedLine) -> Note:
    """Return a note on the gust that loads a tower, and on the mean failure speed before and after reinforcement."""
    sentences = [
        f"A gust must last about {design.averaging_time_s:.0f} s to load the whole tower and its spans, so its "
        "speed is below that of a 3-second gust and above the 10-minute mean."
    ]
    mean_ms = design.mean_strength_ms()
    if added := design.reinforced.added_strength:
        sentences.append(
            f"An average tower fails when such a gust reaches {mean_ms:.1f} m/s before reinforcement, and "
            f"{mean_ms * math.sqrt(1 + added):.1f} m/s after reinforcement."
        )
    else:
        sentences.append(f"An average tower fails when such a gust reaches {mean_ms:.1f} m/s.")
    gust_ms = design.strength.mean_ratio * design.built.gust_ms(design.inputs.storms)
    sentences.append(f"The speed of {mean_ms:.1f} m/s is the same wind as a 3-second gust of {gust_ms:.1f} m/s.")
    if design.risk.evidence:
        sentences.append("These speeds do not take account of the service record.")
    return Note.info("gust_averaging", " ".join(sentences))


def _notes(design: WindExposedLine) -> Iterator[Note]:
    """Yield notes on the assumptions of the storm model."""
    model = design.inputs.storms
    storms = design.climate.storms
    yield _gust_note(design)
    if not design.has_bearing:
        yield Note.warning(
            "no_bearing_for_gusts",
            "The line's bearing is not entered, so every gust is assumed to blow perpendicular to the "
            "line. This overestimates the collapse risk.",
            "Enter the line's bearing, or upload its route.",
            input_path="line.azimuth_deg",
        )
    yield Note.info(
        "lifetime_probability",
        "The lifetime probability is lower than the same number of independent years would give. The towers' "
        "strength is uncertain, but it is the same in every year, so towers that survive one storm are more likely to "
        "survive the next.",
    )
    if design.is_as_published:
        yield Note.warning(
            "published_storm_model",
            "The published storm model (Menezes 1988) ignores oblique winds and assumes a separate "
            "thunderstorm for each tower, so it is not suitable for assessing a real line.",
            "To assess a real line, set the storm model to 'Every direction'.",
        )
    elif "thunderstorm" in (*storms, *design.readings):
        yield Note.info(
            "thunderstorm_footprint",
            f"Each thunderstorm is assumed to cover {model.footprint_m / 1000:g} km of the line.",
        )
    if len(design.readings) > 1:
        lower, higher = sorted(design.readings, key=lambda kind: design.readings[kind].annual())
        yield Note.warning(
            "mixed_storms",
            "The wind data does not separate thunderstorms from extratropical storms. All gusts are "
            f"treated as {higher} winds, which is the worse case. If they were all {lower} winds, the "
            "probability of a collapse would fall to "
            f"{formatting.probability(design.readings[lower].annual())} per year.",
            "If you know the type of each storm, enter the annual maxima by storm type.",
        )
    elif storms == ("mixed",):
        yield Note.info(
            "mixed_storms",
            f"The wind data does not separate the types of storm, so all gusts are treated as {model.mixed_as} winds.",
        )
    elif missing := {"extratropical", "thunderstorm"}.difference(storms):
        yield Note.warning(
            "storm_type_missing",
            f"The wind climate includes no {missing.pop()} winds, so the real collapse risk is higher "
            "than the result shown.",
            "Use wind data that includes both thunderstorms and extratropical storms.",
        )
    if untried := sorted({leg.terrain for leg in design.legs} - {"II", "III"}):
        yield Note.warning(
            "uncalibrated_terrain",
            "The wind model is calibrated for terrain categories II and III only. The collapse risk is "
            f"less certain where the line crosses category {formatting.listing(untried)}.",
        )
