"""This module declares the foundations study, which needs no weather station."""

import pandas as pd

from analysis.foundations import assessment, curves, simulation, soils, targets
from analysis.foundations.inputs import MODES
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target
from analysis.studies.towers import line_as_saved, stated_twice


def evaluate(evaluation: Evaluation) -> assessment.FoundationsResult:
    """Run the study in cached steps, so that changing a limit does not fit the soils again."""
    inputs = evaluation.scenario.foundations
    line = line_as_saved(evaluation.scenario).subset(*assessment.LINE_FIELDS)
    fitted_soils = evaluation.step(soils.fit_soils, inputs.evidence, inputs.families, inputs.band_across_families)
    limits = inputs.limits
    by_mode = tuple(
        evaluation.step(
            curves.mode_curves,
            fitted_soils,
            mode,
            curves.reach_mm(fitted_soils, mode, limits.mm(mode)),
            limits.variation(mode),
        )
        for mode in MODES
    )
    return evaluation.step(assessment.run, inputs, evaluation.scenario.line.tower.guys, line, fitted_soils, by_mode)


def simulated(evaluation: Evaluation) -> pd.DataFrame:
    """Return the table that checks the calculated probabilities by Monte Carlo simulation."""
    return evaluation.step(simulation.simulate, evaluate(evaluation))


def target_limits(evaluation: Evaluation) -> targets.TargetLimits:
    """Return the displacement limits that would meet the target rejection risk."""
    return evaluation.step(targets.target_limits, evaluate(evaluation))


def _reads(scenario: Scenario) -> Reads:
    return Reads(
        required=(
            "line.towers",
            "line.tower.guys.towers",
            "foundations.evidence.summaries",
            "foundations.evidence.tests",
            "foundations.evidence.bins",
        ),
        settings=("line.tower.guys", "foundations", "overrides.towers"),
        secondary=("foundations.sheet",),
    )


def _why_not_applicable(scenario: Scenario) -> str:
    if scenario.line.tower.guys.present == "no":
        return "This study does not apply, because no tower of the line is guyed."
    return ""


STUDY = Study(
    "foundations",
    "structures",
    evaluate,
    headline="foundation_risk",
    reads=_reads,
    target=Target("displacement", "Guy foundation displacement", "foundation_risk", "foundations.target", "per guy"),
    notes=lambda evaluation: stated_twice(evaluation.scenario, "overrides.towers"),
    why_not_applicable=_why_not_applicable,
)
