"""The foundations study needs no station. Soils are fitted once, whatever the limits."""

import pandas as pd

from analysis.foundations import assessment, curves, simulation, soils, targets
from analysis.foundations.inputs import MODES
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Criterion, Study
from analysis.scenario.towers import line_as_saved, stated_twice


def evaluate(evaluation: Evaluation) -> assessment.FoundationsResult:
    inputs, line = evaluation.scenario.foundations, line_as_saved(evaluation.scenario).only(*assessment.LINE_FIELDS)
    fitted, limits = (
        evaluation.step(soils.fit_soils, inputs.evidence, inputs.families, inputs.band_across_families),
        inputs.limits,
    )
    by_mode = tuple(
        evaluation.step(
            curves.mode_curves, fitted, mode, curves.reach_mm(fitted, mode, limits.mm(mode)), limits.variation(mode)
        )
        for mode in MODES
    )
    return evaluation.step(assessment.run, inputs, evaluation.scenario.line.tower.guys, line, fitted, by_mode)


def simulated(evaluation: Evaluation) -> pd.DataFrame:
    return evaluation.step(simulation.simulate, evaluate(evaluation))


def target_limits(evaluation: Evaluation) -> targets.TargetLimits:
    return evaluation.step(targets.target_limits, evaluate(evaluation))


def _needs(_: Scenario) -> tuple[str, ...]:
    return "line.towers", "line.tower.guys.towers", "foundations.evidence.summaries", "foundations.evidence.tests"


_JUDGED = "Foundation over a limit"
STUDY = Study(
    "foundations",
    evaluate,
    _JUDGED,
    Criterion(_JUDGED, "foundations.target"),
    _needs,
    remarks=lambda evaluation: stated_twice(evaluation.scenario, "earlier.towers"),
)
