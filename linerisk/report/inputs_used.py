"""The inputs behind one study's answer, for its page of the report."""

from analysis.compare.differences import nearest_group
from analysis.results import StudyResult
from analysis.scenario.scenario import Scenario
from analysis.studies.study import Study
from linerisk.output.tabulation import stated_inputs

_DESCRIBED_ELSEWHERE = ("station", "further_stations", "switched_off")


def paths(scenario: Scenario, study: Study[StudyResult]) -> list[str]:
    """Return the inputs that have a value and can change the study's result."""
    reads = study.reads(scenario)
    return [
        path
        for path, _ in stated_inputs(scenario)
        if reads.can_change_result(path) and path.partition(".")[0] not in _DESCRIBED_ELSEWHERE
        if not scenario.spec(path).numerical or path.endswith(".seed")
    ]


def by_group(scenario: Scenario, study: Study[StudyResult]) -> dict[str, list[tuple[str, str]]]:
    """Return the label and the value of each of those inputs, under the name of its nearest group."""
    texts = dict(stated_inputs(scenario))
    groups: dict[str, list[tuple[str, str]]] = {}
    for path in paths(scenario, study):
        groups.setdefault(nearest_group(scenario, path), []).append((scenario.spec(path).label, texts[path]))
    return groups
