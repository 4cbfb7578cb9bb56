"""The steps that lead from the 50-year gust to the line's probability of a collapse."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis import formatting
from analysis.studies import towers, wind
from analysis.studies.evaluation import Evaluation
from analysis.wind.line_risk import UNREINFORCED, WindExposedLine

_OFTEN_WITHOUT_WIND = 0.05


class Step(NamedTuple):
    """One step of the explanation. `key` identifies it, and `result` is its outcome as text."""

    key: str
    title: str
    result: str
    text: str


def steps(evaluation: Evaluation) -> list[Step]:
    """Return the explanation of the extreme-wind study's result. The last step ends in that result."""
    design = wind.STUDY.evaluate(evaluation).design
    return [_gust(design), _design_wind(design), _strength(evaluation, design), *_probabilities(design)]


def _gust(design: WindExposedLine) -> Step:
    """Return the step that states the site's 50-year gust."""
    overall = design.climate.overall
    text = (
        "This 3-second gust, at 10 m in open country, has a 2 % probability of being exceeded in a year. It counts all "
        "the storms and directions of the wind climate."
    )
    if overall.sample is not None:
        text += (
            f" On the same basis, the highest gust in {len(overall.sample)} years of data is "
            f"{overall.sample.max():.1f} m/s."
        )
    return Step("gust", "50-year gust", f"{float(overall.distribution.isf(1 / 50)):.1f} m/s", text)


def _design_wind(design: WindExposedLine) -> Step:
    """Return the step that puts the design wind on the same basis as the gusts."""
    gust_ms = design.built.gust_ms(design.inputs.storms)
    exceeded = formatting.probability(float(design.climate.overall.distribution.sf(gust_ms)))
    text = (
        f"This is the design wind of {design.built.speed_ms:.3g} m/s, expressed as a 3-second gust. The probability of "
        f"a stronger gust at one place is {exceeded} per year."
    )
    return Step("design_wind", "Design wind as a gust", f"{gust_ms:.1f} m/s", text)


def _strength(evaluation: Evaluation, design: WindExposedLine) -> Step:
    """Return the step that explains the mean failure speed, and how widely real towers differ from it."""
    scenario = evaluation.scenario
    strength = design.strength
    source = scenario.line.tower.strength.source
    if source == "steel":
        sentences = list(_from_members(evaluation))
    elif source == "statistics":
        sentences = [
            "A tower fails with the weakest of its many members and footings, and the force in each is uncertain. In "
            "the statistics of Menezes 1988, a whole tower is therefore weaker than its average member."
        ]
    else:
        sentences = ["This follows from the mean failure speed in the inputs."]
    if not math.isclose(ratio := towers.load_ratio(scenario), 1):
        sentences.append(f"The result includes a wind load that is {100 * ratio:.0f} % of the design load.")
    sentences.append(
        f"The coefficient of variation is {100 * strength.variation:.0f} %, so some towers are much weaker."
    )
    gust_ms = strength.mean_ratio * design.built.gust_ms(design.inputs.storms)
    sentences.append(
        f"The same failure speed is {design.mean_strength_ms():.1f} m/s when it is averaged over the "
        f"{design.averaging_time_s:.0f} s that a gust needs to load a whole tower."
    )
    result = f"{gust_ms:.1f} m/s as a 3-second gust, or {100 * strength.mean_ratio:.0f} % of the design wind"
    title = "Mean failure speed"
    if design.reinforced.added_strength:
        title = "Mean failure speed before reinforcement"
    return Step("failure_speed", title, result, " ".join(sentences))


def _from_members(evaluation: Evaluation) -> Iterator[str]:
    """Yield the sentences that lead from the highest utilisation to the failure speed of the whole tower."""
    scenario = evaluation.scenario
    duty = scenario.line.duty
    forces = towers.steel_demands(evaluation, duty)
    bias = scenario.members.scatter.resistance_bias
    blown = forces.wind_n > 0
    margin_n = (bias * forces.capacity_n - forces.dead_n)[blown].clip(0)
    at_mean = float(np.sqrt(margin_n / forces.wind_n[blown]).min()) * towers.steel_over_design(scenario)
    yield (
        f"The highest utilisation is {100 * forces.utilisation.max():.0f} %, with no load factor or reinforcement. If "
        f"every member had its mean resistance of {bias:.2f} times its capacity, the tower would fail at "
        f"{100 * at_mean:.0f} % of the design wind."
    )
    error = towers.model_error(scenario)
    of_members = towers.steel_failure_speed(evaluation, duty).mean_ratio
    yield (
        f"But each member's resistance is uncertain by {100 * scenario.members.scatter.resistance_variation:g} % and "
        f"its force by {100 * error.force_variation:g} %, and the weakest of {formatting.count(len(forces.names))} "
        f"members brings the tower down (Menezes 1988). The mean is therefore {100 * of_members:.0f} %."
    )
    at_rest = float(towers.steel_strength(evaluation, duty).fragility.probability[0])
    if at_rest > _OFTEN_WITHOUT_WIND:
        yield f"That mean is low because {formatting.probability(at_rest)} of towers would fail without any wind."
    if ratio := scenario.strength.model.foundation_ratio:
        founded = towers.failure_speed(evaluation, duty).mean_ratio
        yield f"With foundations designed for {ratio:g} times the tower's load, the mean is {100 * founded:.0f} %."


def _probabilities(design: WindExposedLine) -> Iterator[Step]:
    """Yield the annual probability for one tower, for the line, with its service record and with its reinforcement."""
    new = replace(design, service=None, reinforced=UNREINFORCED)
    yield Step(
        "one_tower",
        "One tower",
        _per_year(replace(new, is_one_tower=True).probability()),
        "This is the probability that the wind exceeds the failure speed of the most exposed tower. Only the component "
        "across the line loads a tower, so an oblique gust counts for less than its speed.",
    )
    yield Step(
        "line",
        f"All {formatting.count(design.towers, 'tower')}",
        _per_year(new.probability()),
        "A longer line meets more storms and more gusts. The risk grows more slowly than the number of towers, because "
        "neighbouring towers share their storms. This figure ignores the line's history.",
    )
    if evidence := design.risk.evidence:
        recorded = design.risk_with(UNREINFORCED).annual()
        effect = _record_effect(evidence.collapses, has_risen=recorded > new.probability())
        yield Step(
            "service_record",
            f"After {formatting.count(evidence.collapses, 'collapse')} in {evidence.years:g} years",
            _per_year(recorded),
            f"Each possible strength is weighted by how well it explains this record. {effect}",
        )
    if added := design.reinforced.added_strength:
        yield Step(
            "reinforcement",
            f"With {100 * added:g} % of added strength",
            _per_year(design.probability()),
            f"The failure speed of each reinforced tower rises by {100 * (math.sqrt(1 + added) - 1):.0f} %, because "
            "the wind load grows with the square of the speed.",
        )


def _record_effect(collapses: int, *, has_risen: bool) -> str:
    """Return why the service record moves the probability in the direction that it does."""
    if has_risen:
        return "The probability rises, because the record suggests that these towers are weaker than expected."
    if collapses:
        return (
            "The probability falls although towers have fallen, because very weak towers would have fallen more "
            "often. It would be lower still if no tower had fallen."
        )
    return "The probability falls, because very weak towers would probably have fallen in those years."


def _per_year(probability: float) -> str:
    """Return an annual probability as text."""
    return f"{formatting.probability(probability)} per year"
