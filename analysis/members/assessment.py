"""The tower-members study's result."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.members import bars, system
from analysis.members.annual import AnnualWind, SteelStrength
from analysis.members.demands import Demands
from analysis.members.inputs import MembersInputs
from analysis.members.variables import variables
from analysis.notes import Note
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table

HEADLINE = "tower_failure"
UTILISATION = "highest_utilisation"
_GIVEN_DESIGN = "given the design wind"
_WORTH_SAYING = 0.001
_ROUNDING = 9  # Decimals: a bar that is resized to its limit must not lie a hair above it.


@dataclass(frozen=True, eq=False)
class MembersResult:
    """`basis` says what the betas and `probability` are for: a year, or the design wind."""

    inputs: MembersInputs
    design_speed_ms: float
    betas: bars.Betas
    probability: float
    basis: str
    summary: Summary
    notes: tuple[Note, ...]
    is_annual: bool

    def bounds(self) -> pd.DataFrame:
        rows = [(f"{name} bounds, from FORM", *ends) for name, ends in system.bounds(self.betas).items()]
        table = pd.DataFrame(
            [*rows, ("Integrated over the loads", self.probability, self.probability)],
            columns=["Method", "Low", "High"],
        )
        table.attrs["probabilities"] = ("Low", "High")
        return table


def run(
    inputs: MembersInputs, demands: Demands, design_speed_ms: float, strength: SteelStrength, wind: AnnualWind | str
) -> MembersResult:
    """`design_speed_ms` is a 10-minute mean. `wind` is the climate's, or the reason why there is none."""
    if isinstance(wind, AnnualWind):
        chosen = replace(variables(inputs.scatter, strength.error.force_variation), wind=wind)
        fragility, tower, basis = strength.fragility, wind.tower_failure(strength.fragility), "per year"
    else:
        chosen = variables(inputs.scatter)
        fragility, basis = system.fragility(demands, chosen), _GIVEN_DESIGN
        tower = Estimate(fragility.under(chosen.wind))
    found, by_bar = bars.betas(demands, chosen), demands.utilisation_by_bar().round(_ROUNDING)
    weakest = found.governing[~np.isnan(found.beta[found.governing])][:1]
    speed = strength.failure_speed
    figures = [
        KeyFigure(HEADLINE, "Tower failure", tower, basis, "for one tower", kind="probability"),
        KeyFigure(
            UTILISATION,
            "Highest utilisation",
            Estimate(100 * float(by_bar.max())),
            "%",
            f"of a bar's capacity, at {design_speed_ms:.3g} m/s",
        ),
        *(
            KeyFigure(
                "lowest_reliability_index",
                "Lowest beta",
                Estimate(beta),
                detail=f"bar {demands.names[bar]}",
                better="higher",
            )
            for beta, bar in zip(found.beta[weakest].tolist(), demands.bar[weakest], strict=True)
            if np.isfinite(beta)
        ),
        KeyFigure(
            "mean_failure_speed",
            "Mean failure speed",
            Estimate(speed.mean_ratio * design_speed_ms),
            "m/s",
            f"10-minute mean, ± {100 * speed.variation:.1f} %",
            better="higher",
        ),
    ]
    notes = [*_notes(found, wind, strength), *demands.notes]
    # A probability given the design wind must not pass for the yearly one that was asked for.
    lacks_climate = inputs.basis == "annual" and isinstance(wind, str)
    summary = Summary(
        _sentence(demands, by_bar, inputs.utilisation_limit),
        tuple(
            figure for figure in figures if not (lacks_climate and figure.key in (HEADLINE, "lowest_reliability_index"))
        ),
        _curve(fragility, design_speed_ms),
        (Table("members", "Bars", found.table),),
    )
    return MembersResult(
        inputs, design_speed_ms, found, tower.value, basis, summary, tuple(notes), isinstance(wind, AnnualWind)
    )


def _sentence(demands: Demands, by_bar: np.ndarray, limit: float) -> str:
    worst = f"{demands.names[by_bar.argmax()]}, at {formatting.number(100 * by_bar.max())} %"
    capacity = "capacity" if limit == 1 else f"{100 * limit:g} % of capacity"
    if over := np.count_nonzero(by_bar > limit):
        return f"The design wind takes {formatting.count(over, 'bar')} past {capacity}. The worst is {worst}."
    return f"Every bar is within {capacity} under the design wind. The most loaded is {worst}."


def _curve(fragility: system.Fragility, design_speed_ms: float) -> Curve:
    chance = fragility.probability
    shown = (chance > 1e-9) & (chance < 1 - 1e-6) | (np.arange(len(chance)) == chance.argmax())
    titles = "Wind speed, 10-minute mean (m/s)", "Probability of failure (per tower)"
    return Curve(design_speed_ms * fragility.speed_ratio[shown], chance[shown], *titles)


def _notes(found: bars.Betas, wind: AnnualWind | str, strength: SteelStrength) -> list[Note]:
    notes: list[Note] = []
    if unsolved := np.count_nonzero(np.isnan(found.by_bar())):
        bars_named = formatting.count(unsolved, "bar")
        notes.append(
            Note.warning(
                "form_not_converged", f"FORM did not converge for {bars_named}. Only the tower's figure covers them."
            )
        )
    if isinstance(wind, AnnualWind):
        error = strength.error
        if (at_rest := strength.fragility.probability[0]) > _WORTH_SAYING:
            chance = formatting.probability(at_rest)
            notes.append(
                Note.warning(
                    "fails_under_weight",
                    f"The weight alone breaks a bar of {chance} of such towers, in the first year.",
                )
            )
        notes += [
            Note.info(
                "member_model_error",
                f"As in Tower strength, each bar's force errs by {100 * error.force_variation:g} % and the drag by "
                f"{100 * error.drag_variation:g} %. The band spans the climate's fit and the drag.",
            ),
            Note.info(
                "published_member_method",
                f"The paper's own method has no such error: it is the probability {_GIVEN_DESIGN}.",
            ),
            Note.info(
                "member_storms",
                "The storms are those of Extreme wind, and each bar meets them from its worst direction.",
            ),
        ]
    elif wind:
        notes.append(
            Note.warning(
                "no_annual_probability", f"There is no yearly probability, and the betas are {_GIVEN_DESIGN}. {wind}"
            )
        )
    return [
        *notes,
        Note.info(
            "members_scope",
            "Connections and foundations are not checked, and the first bar to fail brings the tower down.",
        ),
    ]
