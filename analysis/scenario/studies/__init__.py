"""Which study feeds which: a module for each, named as its field of the Scenario and holding its `STUDY`."""

import pkgutil
from functools import cache
from importlib import import_module

from analysis.results import StudyResult
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Study


@cache
def all_studies() -> tuple[Study[StudyResult], ...]:
    modules = {module.name for module in pkgutil.iter_modules(__path__)}
    return tuple(import_module(f"{__name__}.{key}").STUDY for key in Scenario.model_fields if key in modules)


def judged_studies(scenario: Scenario) -> list[Study[StudyResult]]:
    return [each for each in all_studies() if each.is_judged(scenario)]
