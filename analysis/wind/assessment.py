"""The extreme-wind study's result."""

import hashlib
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.probability.series import independent_union
from analysis.results import Caution, Curve, Estimate, KeyFigure, Summary
from analysis.wind.averaging import BASES
from analysis.wind.climate import Climate
from analysis.wind.inputs import STORMS, WindInputs
from analysis.wind.line_risk import Built, Design, FailureSpeed, Threat, over_years

HEADLINE = "Line failure"
_LARGE_FACTOR = 2
_ENDS = {"Shared strength": 1.0, "Independent towers": 0.0}


@dataclass(frozen=True, eq=False)
class WindResult:
    design: Design
    threats: list[Threat]
    annual: Estimate
    summary: Summary
    notes: tuple[str, ...]


def run(inputs: WindInputs, line: StatedLine, built: Built, strength: FailureSpeed, climate: Climate) -> WindResult:
    design = Design.of(inputs, line, built, strength, climate)
    threats = design.threats()
    each, replicates = np.array([t.probability() for t in threats]), np.array([t.replicates() for t in threats])
    annual = _estimate(each, replicates, draws(threats))
    with_band = np.array([annual.value, annual.low, annual.high])
    life = Estimate(*over_years(with_band, inputs.life_years).tolist())
    ends = {name: design.varied({"strength.correlation": value}).threats() for name, value in _ENDS.items()}
    at_ends = {name: np.array([threat.probability() for threat in found]) for name, found in ends.items()}
    figures = (
        KeyFigure(HEADLINE, annual, "per year", is_probability=True),
        KeyFigure("Lifetime failure", life, "per service life", f"of {inputs.life_years:g} years", is_probability=True),
        *(
            KeyFigure(name, Estimate(float(independent_union(p))), "per year", is_probability=True)
            for name, p in at_ends.items()
        ),
    )
    years = np.unique(np.append(np.geomspace(1, max(100, inputs.life_years), 60), inputs.life_years))
    over_time, low, high = over_years(with_band[:, None], years)
    summary = Summary(
        f"Wind brings down at least one of the {formatting.count(design.towers, 'tower')} with a probability of "
        f"{figures[0].format(annual.value)} a year, 95 % band {figures[0].band}.",
        figures,
        Curve(years, over_time, "Years in service", "Probability of a collapse in that time", low, high),
        {"By storm": _by_storm(design, threats, each, replicates, at_ends)},
    )
    return WindResult(design, threats, annual, summary, (*_notes(design, threats, annual.value), *climate.notes))


def design_speed_title(built: Built) -> str:
    return f"Design wind, {BASES.get(built.basis, 'over the averaging time')} (m/s)"


def _estimate(each: Array, replicates: Array, identity: str = "") -> Estimate:
    value, together = float(independent_union(each)), independent_union(replicates, axis=0)
    low, high = np.quantile(together, [0.025, 0.975])
    return Estimate(value, min(float(low), value), max(float(high), value), together, identity)


def draws(threats: list[Threat]) -> str:
    """Two results pair up when they rest on the same refits."""
    refits = {
        values.tobytes()
        for threat in threats
        for values in map(np.asarray, threat.gusts.replicates.parameters.values())
    }
    return hashlib.sha256(b"".join(sorted(refits))).hexdigest()


def _by_storm(
    design: Design, threats: list[Threat], each: Array, replicates: Array, at_ends: dict[str, Array]
) -> pd.DataFrame:
    groups: dict[tuple[str, str], list[int]] = {}
    for index, threat in enumerate(threats):
        groups.setdefault((threat.gusts.name, threat.run.name), []).append(index)
    for storm in design.climate.storms:
        members = [index for index, threat in enumerate(threats) if threat.gusts.storm == storm]
        if len(design.climate.storms) > 1 and members not in groups.values():
            groups[f"{STORMS[storm]}, in all", "Whole line"] = members
    groups["Total", "Whole line"] = list(range(len(threats)))
    rows = []
    for (wind, stretch), members in groups.items():
        annual = _estimate(each[members], replicates[members])
        lifetime = float(over_years(annual.value, design.inputs.life_years))
        ends = (float(independent_union(values[members])) for values in at_ends.values())
        rows.append((wind, stretch, annual.value, annual.low, annual.high, lifetime, *ends))
    numbers = ["Per year", "Band, low", "Band, high", "Per service life", *(f"{name}, per year" for name in at_ends)]
    table = pd.DataFrame(rows, columns=["Wind", "Stretch", *numbers])
    table.attrs["probabilities"] = numbers
    return table


def _notes(design: Design, threats: list[Threat], annual: float) -> list[str]:
    inputs, storms = design.inputs, design.climate.storms
    notes = [
        f"Gusts are averaged over {design.averaging_time_s:.0f} s. On that basis the towers fail at "
        f"{design.mean_strength_ms():.1f} m/s on average.",
    ]
    if not design.has_bearing:
        notes.append(Caution("No bearing is stated, so every gust blows square to the line. Give it on the Line page."))
    if storms == ("mixed",):
        other = "thunderstorm" if inputs.storms.mixed_as == "extratropical" else "extratropical"
        otherwise = formatting.probability(design.varied({"storms.mixed_as": other}).probability())
        notes.append(
            Caution(
                f"The storms are mixed, and the {inputs.storms.mixed_as} model is used for all. "
                f"The {other} model would give {otherwise} a year."
            )
        )
    elif missing := {"extratropical", "thunderstorm"}.difference(storms):
        notes.append(
            Caution(f"This climate has no {missing.pop()} winds, so the line's whole risk is higher than this.")
        )
    if any(map(design.is_local, storms)):
        notes.append(_thunderstorm_note(threats, annual))
    if untried := sorted({stretch.terrain for stretch in design.stretches} - {"II", "III"}):
        notes.append(Caution(f"The model is calibrated on terrains II and III, not on {formatting.listing(untried)}."))
    if len(design.runs()) > 1:
        notes.append("Stretches that face different sectors are combined as independent, which is conservative.")
    return notes


def _thunderstorm_note(threats: list[Threat], annual: float) -> str:
    """A caution where the assumption sets the answer."""
    note = "A thunderstorm is taken to strike one span at a time, which is conservative."
    as_one = float(independent_union([threat._replace(copies=1).probability() for threat in threats]))
    if annual <= _LARGE_FACTOR * as_one:
        return note
    return Caution(
        f"{note} That drives this result: if the towers shared one storm and one strength, "
        f"it would be {formatting.probability(as_one)} a year."
    )
