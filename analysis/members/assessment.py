"""This module assembles the figures, tables and notes of the tower-members study."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from analysis import formatting
from analysis.members import bars, system
from analysis.members.annual import AnnualWind, SteelStrength
from analysis.members.demands import Demands
from analysis.members.inputs import MembersInputs
from analysis.members.variables import variables
from analysis.notes import Note
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table, labelled

HEADLINE = "tower_failure"
UTILISATION = "highest_utilisation"
_GIVEN_DESIGN = "given the design wind"
_WORTH_SAYING = 0.001
_LOW_BETA = 2.33  # This is a failure probability of 1 %, which IEC 60826 associates with its lowest reliability level.


@dataclass(frozen=True, eq=False)
class MembersResult:
    """The result of the tower-members study.

    `basis` says whether the reliability indices and `probability` apply per year or given the design wind.
    """

    inputs: MembersInputs
    design_speed_ms: float
    betas: bars.Betas
    probability: float
    basis: str
    summary: Summary
    notes: tuple[Note, ...]
    is_annual: bool

    def bounds(self) -> pd.DataFrame:
        """Tabulate the series-system bounds on the tower's failure probability beside its integrated value."""
        rows = [(f"{name} bounds, from FORM", *ends) for name, ends in system.bounds(self.betas).items()]
        table = pd.DataFrame(
            [*rows, ("Integrated over the loads", self.probability, self.probability)],
            columns=["Method", "Low", "High"],
        )
        table.attrs["probabilities"] = ("Low", "High")
        return labelled(table, {"Low": "Lower bound", "High": "Upper bound"})


def run(
    inputs: MembersInputs, demands: Demands, design_speed_ms: float, strength: SteelStrength, wind: AnnualWind | str
) -> MembersResult:
    """Calculate the utilisation and reliability of every member, and the tower's failure probability.

    `design_speed_ms` is a 10-minute mean. `wind` is the annual wind load, or a string if there is none. The string
    gives the reason, and is empty if no annual probability was requested.
    """
    if isinstance(wind, AnnualWind):
        chosen = replace(variables(inputs.scatter, strength.error.force_variation), wind=wind)
        fragility = strength.fragility
        tower = wind.tower_failure(strength.fragility)
        basis = "per year"
    else:
        chosen = variables(inputs.scatter)
        fragility = system.fragility(demands, chosen)
        basis = _GIVEN_DESIGN
        tower = Estimate(fragility.under(chosen.wind))
    betas = bars.betas(demands, chosen)
    by_bar = demands.utilisation_by_bar()
    weakest = betas.governing[~np.isnan(betas.beta[betas.governing])][:1]
    speed = strength.failure_speed
    figures = [
        KeyFigure(HEADLINE, "Tower failure", tower, basis, "for one tower", kind="probability"),
        KeyFigure(
            UTILISATION,
            "Highest utilisation",
            Estimate(100 * float(by_bar.max())),
            "%",
            f"of capacity, at {design_speed_ms:.3g} m/s and load factor {demands.load_factor:g}",
        ),
        *(
            KeyFigure(
                "lowest_reliability_index",
                "Lowest reliability index β",
                Estimate(beta),
                detail=f"member {demands.names[bar]}",
                better="higher",
            )
            for beta, bar in zip(betas.beta[weakest].tolist(), demands.bar[weakest], strict=True)
            if np.isfinite(beta)
        ),
        KeyFigure(
            "mean_failure_speed",
            "Mean failure speed",
            Estimate(speed.mean_ratio * design_speed_ms),
            "m/s",
            f"10-minute mean, coefficient of variation {100 * speed.variation:.1f} %",
            better="higher",
        ),
    ]
    notes = [*_notes(betas, wind, strength), *demands.notes]
    if by_bar.max() <= inputs.utilisation_limit:
        notes = [*_low_index_notes(betas, weakest, basis), *notes]
    # A probability given the design wind must not pass for the yearly one that was asked for.
    lacks_climate = inputs.basis == "annual" and isinstance(wind, str)
    summary = Summary(
        _sentence(demands, by_bar, inputs.utilisation_limit),
        tuple(
            figure for figure in figures if not (lacks_climate and figure.key in (HEADLINE, "lowest_reliability_index"))
        ),
        _curve(fragility, design_speed_ms),
        (Table("members", "Members", betas.table),),
    )
    return MembersResult(
        inputs, design_speed_ms, betas, tower.value, basis, summary, tuple(notes), isinstance(wind, AnnualWind)
    )


def _sentence(demands: Demands, by_bar: np.ndarray, limit: float) -> str:
    """Return the sentence that says how many members exceed the utilisation limit, and which is the most loaded."""
    worst = demands.names[by_bar.argmax()]
    highest = formatting.number(100 * by_bar.max())
    accepted = f"{100 * limit:g}"
    if highest == accepted and by_bar.max() != limit:
        highest = f"{100 * by_bar.max():.2f}"  # "100 % exceeds the 100 % limit" would read as a mistake.
    if over := np.count_nonzero(by_bar > limit):
        return (
            f"Under the design wind with a load factor of {demands.load_factor:g}, the utilisation exceeds the "
            f"{accepted} % limit in "
            f"{formatting.count(over, 'member')}. The most loaded is {worst}, at {highest} % of its "
            "capacity."
        )
    return (
        f"Under the design wind with a load factor of {demands.load_factor:g}, every member is within the "
        f"{accepted} % utilisation limit. The most loaded is {worst}, at {highest} % of its capacity."
    )


def _low_index_notes(betas: bars.Betas, weakest: np.ndarray, basis: str) -> list[Note]:
    """Return a warning if the `weakest` check of a tower that passes has a low reliability index."""
    demands = betas.demands
    return [
        Note.warning(
            "low_reliability_index",
            f"The tower passes with a load factor of {demands.load_factor:g}, but member "
            f"{demands.names[demands.bar[check]]} has a reliability index β of only {betas.beta[check]:.2f}. That "
            f"is a failure probability of {formatting.probability(special.ndtr(-betas.beta[check]))} {basis}.",
            "Enter the load factor of your design standard, or reinforce the member.",
        )
        for check in weakest
        if betas.beta[check] < _LOW_BETA
    ]


def _curve(fragility: system.Fragility, design_speed_ms: float) -> Curve:
    """Return the tower's failure probability against wind speed, without the points that are almost 0 or 1."""
    chance = fragility.probability
    shown = (chance > 1e-9) & (chance < 1 - 1e-6) | (np.arange(len(chance)) == chance.argmax())
    titles = "Wind speed, 10-minute mean (m/s)", "Probability of failure (per tower)"
    return Curve(design_speed_ms * fragility.speed_ratio[shown], chance[shown], *titles)


def _notes(betas: bars.Betas, wind: AnnualWind | str, strength: SteelStrength) -> list[Note]:
    """Return notes on convergence, on the basis of the probabilities and on what is not checked."""
    notes: list[Note] = []
    if unsolved := np.count_nonzero(np.isnan(betas.by_bar())):
        bars_named = formatting.count(unsolved, "member")
        notes.append(
            Note.warning(
                "form_not_converged",
                f"The first-order reliability method (FORM) did not converge for {bars_named}, so the table "
                "gives no reliability index there. The failure probability of the whole tower still includes "
                "every member.",
            )
        )
    if isinstance(wind, AnnualWind):
        error = strength.error
        if (at_rest := strength.fragility.probability[0]) > _WORTH_SAYING:
            chance = formatting.probability(at_rest)
            notes.append(
                Note.warning(
                    "fails_under_weight",
                    f"There is a {chance} probability that a member fails under weight alone, with no wind. This "
                    "is included in the tower's failure probability for the first year.",
                )
            )
        notes += [
            Note.info(
                "member_model_error",
                f"The failure probability assumes coefficients of variation of {100 * error.force_variation:g} % for "
                f"each member's force and {100 * error.drag_variation:g} % for the drag coefficient. The 95 % "
                "confidence interval shows how the result depends on the real wind climate and the real drag "
                "coefficient, which are uncertain.",
            ),
            Note.info(
                "published_member_method",
                "The published method (Hatashita et al. 2008) ignores the uncertainty of member forces and "
                "drag. It gives the failure probability if the design wind occurs, not the probability per "
                "year.",
            ),
            Note.info(
                "member_storms",
                "The tower is exposed to the same storms as in the extreme-wind study, and each member is "
                "checked for its worst wind direction.",
            ),
        ]
    elif wind:
        notes.append(
            Note.warning(
                "no_annual_probability",
                "The tower's annual failure probability could not be calculated, so the reliability indices "
                f"β assume that the design wind occurs. {wind}",
            )
        )
    return [
        *notes,
        Note.info(
            "members_scope",
            "Connections and foundations are not checked. The tower is assumed to collapse when its "
            "first member fails.",
        ),
    ]
