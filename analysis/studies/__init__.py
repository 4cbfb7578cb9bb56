"""How each study is wired to the others, and how results are evaluated and cached.

A study is registered by its field of `Scenario`. The module of the same name in this package holds its `STUDY`.
"""

from functools import cache
from importlib import import_module

from analysis.results import StudyResult
from analysis.scenario.scenario import STUDY_KEYS, Scenario
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Study


@cache
def all_studies() -> tuple[Study[StudyResult], ...]:
    """Return every study, in the order of the fields of `Scenario`."""
    return tuple(import_module(f"{__name__}.{key}").STUDY for key in STUDY_KEYS)


def studies_with_verdicts(scenario: Scenario) -> list[Study[StudyResult]]:
    """Return the studies that apply to this line and have checks that the user has asked for."""
    return [study for study in all_studies() if study.has_verdict(scenario)]


def inputs_used(evaluation: Evaluation) -> Scenario:
    """Return the scenario with every input replaced that a study substitutes by itself."""
    for study in all_studies():
        evaluation = evaluation.of(study.inputs_used(evaluation))
    return evaluation.scenario
