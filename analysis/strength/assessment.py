"""This module assembles the figures, tables and notes of the tower-strength study."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.notes import Note
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table, labelled
from analysis.strength.inputs import TowerModel
from analysis.strength.simulation import SimulatedTowers, simulate

HEADLINE = "mean_failure_speed"
_SWEEP_TOWERS = 4000
SWEEPS = {
    "bars": ("Critical members", (5, 10, 20, 30, 45, 60, 90, 130, 200)),
    "analysis_error": ("Analysis error (%)", (0, 0.04, 0.08, 0.12, 0.15, 0.18, 0.21, 0.25)),
    "foundation_ratio": ("Foundation strength ratio", (0.8, 1, 1.1, 1.25, 1.4, 1.6, 1.8, 2)),
}


@dataclass(frozen=True, eq=False)
class StrengthResult:
    """The result of the tower-strength study.

    `speeds` holds the failure speeds of the simulated towers on their foundations, as fractions of the design speed.
    """

    model: TowerModel
    towers: SimulatedTowers
    speeds: Array
    summary: Summary
    notes: tuple[Note, ...]

    @property
    def mean_ratio(self) -> float:
        """The mean failure speed divided by the design speed."""
        return float(self.speeds.mean())

    @property
    def variation(self) -> float:
        """The coefficient of variation of the failure speed."""
        return float(self.speeds.std() / self.speeds.mean())


def run(model: TowerModel) -> StrengthResult:
    """Simulate towers, and summarise the loads and wind speeds at which they fail."""
    towers = simulate(model)
    speeds = towers.as_speed(towers.founded_load)
    variation_pct = float(100 * speeds.std() / speeds.mean())
    figures = (
        KeyFigure(HEADLINE, "Mean failure speed", _mean_pct(speeds), "%", "of the design speed", better="higher"),
        KeyFigure("speed_variation", "Coefficient of variation", Estimate(variation_pct), "%", "of the failure speed"),
        KeyFigure(
            "typical_strength",
            "Typical tower",
            Estimate(100 * float(towers.typical_load.mean())),
            "%",
            "of the design load",
            better="higher",
        ),
        KeyFigure(
            "prototype_strength",
            "Tested prototype",
            Estimate(100 * float(towers.prototype_load.mean())),
            "%",
            "of the design load",
            better="higher",
        ),
    )
    shares = np.geomspace(10 / len(speeds), 0.999, 120)
    curve = Curve(
        100 * np.quantile(speeds, shares), shares, "Wind speed (% of design)", "Probability of failure (per tower)"
    )
    subject = "a typical tower"
    if model.foundation_ratio is not None:
        subject = "a typical tower on its foundations"
    summary = Summary(
        f"On average, {subject} fails at {figures[0].text} of its design wind speed, with a "
        f"coefficient of variation of {variation_pct:.1f} %.",
        figures,
        curve,
        (Table("strengths", "Strengths", _table(towers)),),
    )
    other = towers.as_speed(towers.founded_load, not model.drag_inside_root)
    if model.drag_inside_root:
        used = "wind load"
        unused = "failure speed"
    else:
        used = "failure speed"
        unused = "wind load"
    notes = (
        Note.info(
            "drag_treatment",
            f"The scatter of the drag coefficient is applied to the {used}. If it were applied to the {unused}, the "
            f"coefficient of variation of the failure speed would be {100 * other.std() / other.mean():.1f} % instead "
            f"of {variation_pct:.1f} %.",
        ),
        Note.info(
            "simulation_interval",
            "The 95 % confidence interval of the mean failure speed covers only the sampling error of the "
            "simulation, not the uncertainty of its inputs.",
        ),
    )
    return StrengthResult(model, towers, speeds, summary, notes)


def sweep(model: TowerModel, name: str) -> Curve:
    """Return the mean failure speed against one input of `SWEEPS`, with the 10th and 90th percentiles of the towers."""
    (title, values) = SWEEPS[name]
    rows = []
    for value in values:
        towers = simulate(model.updated({name: value, "simulations": _SWEEP_TOWERS}))
        speeds_pct = 100 * towers.as_speed(towers.founded_load)
        rows.append((speeds_pct.mean(), *np.quantile(speeds_pct, [0.1, 0.9])))
    mean, low, high = np.array(rows).T
    return Curve(
        np.array(values) * model.spec(name).scale,
        mean,
        title,
        "Failure speed (% of design)",
        low,
        high,
        is_probability=False,
    )


def _mean_pct(fractions: Array) -> Estimate:
    """Return the mean of the fractions in percent, with its 95 % confidence interval."""
    mean = 100 * float(fractions.mean())
    margin = 196 * float(fractions.std() / np.sqrt(len(fractions)))
    return Estimate(mean, mean - margin, mean + margin)


def _table(towers: SimulatedTowers) -> pd.DataFrame:
    """Tabulate the statistics of failure load and failure speed for each kind of tower."""
    loads = {
        "Tested prototype": towers.prototype_load,
        "Typical tower": towers.typical_load,
        "On its foundations": towers.founded_load,
    }
    rows = [
        (
            name,
            measure,
            100 * values.mean(),
            100 * values.std(),
            100 * np.quantile(values, 0.1),
            100 * np.mean(values < 1),
        )
        for name, load in loads.items()
        for measure, values in (("load", load), ("wind speed", towers.as_speed(load)))
    ]
    table = pd.DataFrame(
        rows,
        columns=["Tower", "As", "Mean (% of design)", "Deviation", "Weakest tenth below", "Weaker than design (%)"],
    )
    labels = {
        "As": "Strength expressed as",
        "Deviation": "Standard deviation (% of design)",
        "Weakest tenth below": "10th percentile (% of design)",
        "On its foundations": "Typical tower on its foundations",
    }
    return labelled(table, labels)
