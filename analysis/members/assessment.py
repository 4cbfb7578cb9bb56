"""The tower-members study's result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.members import bars, system
from analysis.members.demands import Demands
from analysis.members.inputs import MembersInputs
from analysis.members.variables import AnnualWind, variables
from analysis.results import Caution, Curve, Estimate, KeyFigure, Summary
from analysis.wind.climate import Climate

_EXAMPLE = MembersInputs()
_GIVEN_DESIGN = "given the design wind"


@dataclass(frozen=True, eq=False)
class MembersResult:
    inputs: MembersInputs
    betas: bars.Betas
    fragility: system.Fragility
    probability: float
    summary: Summary
    notes: tuple[str, ...]

    def bounds(self) -> pd.DataFrame:
        rows = [(f"{name} bounds, from FORM", *ends) for name, ends in system.bounds(self.betas).items()]
        table = pd.DataFrame(
            [*rows, ("Integrated over the loads", self.probability, self.probability)],
            columns=["Method", "Low", "High"],
        )
        table.attrs["probabilities"] = ("Low", "High")
        return table


def run(inputs: MembersInputs, demands: Demands, climate: Climate | None) -> MembersResult:
    """With a climate the probabilities are per year; without one, given the design wind."""
    as_published = variables(inputs.scatter)
    chosen = variables(inputs.scatter, AnnualWind(climate, inputs.design_speed_ms)) if climate else as_published
    found, fragility = bars.betas(demands, chosen), system.fragility(demands, chosen)
    probability, (mean_ratio, variation) = fragility.under(chosen.wind), fragility.moments()
    weakest = found.governing[~np.isnan(found.beta[found.governing])][:1]
    name = demands.names[demands.bar[weakest[0]]] if len(weakest) else ""
    tower = KeyFigure(
        "Tower failure", Estimate(probability), "per year" if climate else _GIVEN_DESIGN, is_probability=True
    )
    figures = [
        tower,
        *(
            KeyFigure("Lowest beta", Estimate(beta), detail=f"bar {name}", better="higher")
            for beta in found.beta[weakest]
            if np.isfinite(beta)
        ),
        KeyFigure(
            "Highest utilisation",
            Estimate(100 * float(found.utilisation.max())),
            "%",
            f"at {inputs.design_speed_ms:g} m/s",
        ),
        KeyFigure(
            "Mean failure speed",
            Estimate(mean_ratio * inputs.design_speed_ms),
            "m/s",
            f"10-minute mean, ± {100 * variation:.1f} %",
            better="higher",
        ),
    ]
    shown = (fragility.probability > 1e-9) & (fragility.probability < 1 - 1e-6) | (
        np.arange(len(fragility.probability)) == fragility.probability.argmax()
    )
    curve = Curve(
        inputs.design_speed_ms * fragility.speed_ratio[shown],
        fragility.probability[shown],
        "Wind speed, 10-minute mean (m/s)",
        "Probability of failure (per tower)",
    )
    is_example = inputs.geometry == _EXAMPLE.geometry if demands.structure else inputs.forces == _EXAMPLE.forces
    examples = ["tower"] * is_example + ["wind climate"] * (
        climate is not None and climate.inputs.source == "published"
    )
    level = f", which reaches {system.iec_level(probability)}" if climate else ""
    sentence = f"The tower fails with a probability of {tower.text}{level}." + f" Its weakest bar is {name}." * bool(
        name
    )
    summary = Summary(sentence, tuple(figures), curve, {"Bars": found.table()}, tuple(examples))
    notes = [*_notes(found, climate, fragility.under(as_published.wind)), *demands.notes]
    if is_example and demands.structure:
        notes.append("The example tower is illustrative: it was generated, and is no real design.")
    return MembersResult(inputs, found, fragility, probability, summary, tuple(notes))


def _notes(found: bars.Betas, climate: Climate | None, as_published: float) -> list[str]:
    notes: list[str] = []
    if unsolved := np.count_nonzero(np.isnan(found.by_bar())):
        notes.append(
            Caution(
                f"FORM did not converge for {formatting.count(unsolved, 'bar')}. Only the tower's figure covers them."
            )
        )
    if overloaded := len(np.unique(found.demands.bar[found.utilisation > 1])):
        notes.append(Caution(f"The design wind takes {formatting.count(overloaded, 'bar')} past the design capacity."))
    if climate is None:
        notes.append(
            f"The paper would read this as {system.iec_level(as_published)}, but it is not a probability per year."
        )
    else:
        notes.append(f"By the paper's method, {_GIVEN_DESIGN}, it would be {formatting.probability(as_published)}.")
        notes.append("The year's highest wind is taken to come from each bar's worst direction.")
        if climate.storms in (("extratropical",), ("thunderstorm",)):
            notes.append(
                Caution(f"The climate has {climate.storms[0]} winds only, so the whole risk is higher than this.")
            )
        notes += [note for note in climate.notes if isinstance(note, Caution)]
    return [
        *notes,
        "Connections and foundations are not checked, and the first bar to fail brings the tower down.",
    ]
