"""The extreme-wind study's result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.results import Caution, Curve, Estimate, KeyFigure, Summary
from analysis.wind import collapses
from analysis.wind.averaging import BASES
from analysis.wind.inputs import STORMS
from analysis.wind.line_risk import Built, Design
from analysis.wind.threats import Risk

HEADLINE, LIFETIME, OBSERVED = "Line failure", "Lifetime failure", "Observed by utilities"
_ENDS = {"Shared strength": 1.0, "Independent towers": 0.0}
_FAR_ABOVE_OBSERVED = 10
_UNLIKELY_SURVIVAL = 0.05
_CURVE_YEARS = (1, 2, 3, 5, 7, 10, 14, 20, 27, 35, 50, 65, 80, 100)


@dataclass(frozen=True, eq=False)
class WindResult:
    """`ends` are the curves for the other correlations between towers, where they differ from this one."""

    design: Design
    annual: Estimate
    ends: dict[str, Curve]
    summary: Summary
    notes: tuple[str, ...]


def run(design: Design) -> WindResult:
    inputs, risk = design.inputs, design.risk
    years = np.unique([*_CURVE_YEARS, inputs.life_years])
    draws = f"{inputs.storms.model} {design.climate.draws}"
    over_time = _estimates(risk, years, draws)
    annual, life = over_time[0], over_time[int(np.searchsorted(years, inputs.life_years))]
    at_ends = {
        name: risk if value == inputs.strength.correlation else design.varied({"strength.correlation": value}).risk
        for name, value in _ENDS.items()
    }
    observed = Estimate(-math.expm1(-collapses.utilities_rate() * design.towers))
    figures = (
        KeyFigure(HEADLINE, annual, "per year", is_probability=True),
        KeyFigure(LIFETIME, life, "per service life", f"of {inputs.life_years:g} years", is_probability=True),
        *(KeyFigure(name, Estimate(end.annual()), "per year", is_probability=True) for name, end in at_ends.items()),
        KeyFigure(OBSERVED, observed, "per year", "on as many towers", is_probability=True, better="neither"),
    )
    titles = "Years from now", "Probability of a collapse in that time"
    value, low, high = np.array([(each.value, each.low, each.high) for each in over_time]).T
    ends = {
        name: Curve(years, end.within(years)[:, 0], *titles)
        for name, end in at_ends.items()
        if not math.isclose(end.annual(), annual.value, rel_tol=0.01)
    }
    summary = Summary(
        f"Wind brings down at least one of the {formatting.count(design.towers, 'tower')} with a probability of "
        f"{figures[0].format(annual.value)} a year, 95 % band {figures[0].band}.",
        figures,
        Curve(years, value, *titles, low, high),
        {"By storm": _by_storm(design, at_ends)},
        frozenset(_ENDS).difference(list(ends)[-1:]),
    )
    return WindResult(design, annual, ends, summary, (*_level(design, annual), *_notes(design), *design.climate.notes))


def design_speed_title(built: Built) -> str:
    return f"Design wind, {BASES.get(built.basis, 'over the averaging time')} (m/s)"


def with_band(value: float, replicates: Array, draws: str = "") -> Estimate:
    low, high = np.quantile(replicates, [0.025, 0.975], method="hazen")
    return Estimate(value, min(float(low), value), max(float(high), value), replicates, draws)


def _estimates(risk: Risk, years: Array, draws: str = "", only: list[int] | None = None) -> list[Estimate]:
    values, replicates = risk.within(years, only=only)[:, 0].tolist(), risk.within(years, band=True, only=only)
    return [with_band(value, each, draws) for value, each in zip(values, replicates, strict=True)]


def _by_storm(design: Design, at_ends: dict[str, Risk]) -> pd.DataFrame:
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
    numbers = ["Per year", "Band, low", "Band, high", "Per service life", *(f"{name}, per year" for name in at_ends)]
    table = pd.DataFrame(rows, columns=["Wind", *numbers])
    table.attrs["probabilities"] = numbers
    return table


def _level(design: Design, annual: Estimate) -> Iterator[str]:
    """The prediction against experience, and against the line's own past."""
    times = collapses.yearly_rates(annual)[0] / (collapses.utilities_rate() * design.towers)
    note = (
        f"The predicted rate of collapses is {formatting.number(times)} times what five Brazilian utilities observed."
    )
    remedy = (
        "the climate and the strength"
        if design.service
        else "the climate and the strength, and give the years in service"
    )
    yield Caution(f"{note} Check {remedy}.") if times > _FAR_ABOVE_OBSERVED else note
    if design.service is None:
        return
    if design.is_as_published:
        yield Caution("The published model draws the strength anew each year, so the years in service do not count.")
        return
    stood, new = design.risk.chance_of_having_stood(), replace(design, service=None).probability()
    yield (
        f"The towers have stood {design.service.years:g} years with the load that they were built for. "
        f"New ones would fail with {formatting.probability(new)} a year."
    )
    if stood < _UNLIKELY_SURVIVAL:
        yield Caution(
            f"The model gives the line only {formatting.probability(stood)} of having stood so long, so this result "
            "leans on those years. Check them, the climate and the design wind."
        )


def _notes(design: Design) -> Iterator[str]:
    model, storms = design.inputs.storms, design.climate.storms
    yield (
        f"Gusts are averaged over {design.averaging_time_s:.0f} s. On that basis the towers fail at "
        f"{design.mean_strength_ms():.1f} m/s on average."
    )
    if not design.has_bearing:
        yield Caution("No bearing is stated, so every gust blows square to the line. Give it on the Line page.")
    if design.is_as_published:
        yield Caution(
            "The published model ignores oblique winds, and strikes each tower with a thunderstorm of its own. "
            "To judge a line, change the storm model under Advanced."
        )
    elif "thunderstorm" in (*storms, *design.readings):
        yield f"A thunderstorm covers {model.footprint_m / 1000:g} km of the line."
    if len(design.readings) > 1:
        lower, higher = sorted(design.readings, key=lambda kind: design.readings[kind].annual())
        yield Caution(
            f"The storms are mixed, so all are taken as {higher} winds, which gives the higher risk. As {lower} winds "
            f"they give {formatting.probability(design.readings[lower].annual())} a year. Give their types if you can."
        )
    elif storms == ("mixed",):
        yield f"The storms are mixed, and the {model.mixed_as} model is used for all."
    elif missing := {"extratropical", "thunderstorm"}.difference(storms):
        yield Caution(f"This climate has no {missing.pop()} winds, so the line's whole risk is higher than this.")
    if untried := sorted({leg.terrain for leg in design.legs} - {"II", "III"}):
        yield Caution(f"The model is calibrated on terrains II and III, not on {formatting.listing(untried)}.")
