"""The foundations study needs no station. Soils are fitted once, whatever the limits."""

import pandas as pd

from analysis.foundations import curves, reliability, simulation, soils, targets
from analysis.foundations.inputs import MODES
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.study import Study


def evaluate(evaluation: Evaluation) -> reliability.FoundationsResult:
    inputs, line = evaluation.scenario.foundations, evaluation.scenario.line.only(*reliability.LINE_FIELDS)
    fitted, limits = evaluation.step(soils.fit_soils, inputs.evidence, inputs.families), inputs.limits
    by_mode = tuple(
        evaluation.step(
            curves.mode_curves, fitted, mode, curves.reach_mm(fitted, mode, limits.mm(mode)), limits.variation(mode)
        )
        for mode in MODES
    )
    return evaluation.step(reliability.run, inputs, line, fitted, by_mode)


def simulated(evaluation: Evaluation) -> pd.DataFrame:
    return evaluation.step(simulation.simulate, evaluate(evaluation))


def target_limits(evaluation: Evaluation) -> targets.TargetLimits:
    return evaluation.step(targets.target_limits, evaluate(evaluation))


STUDY = Study("foundations", evaluate, target="foundations.target", judged="Foundation over a limit")
