"""This module says what each subject of a report covers."""

from analysis.results import StudyResult
from analysis.studies.study import Study
from linerisk.project.model import Project
from linerisk.project.sign_off import Subject

TITLES: dict[Subject, str] = {
    "rating": "Line rating study",
    "uprating": "Uprating study",
    "structural": "Structural risk study",
}


def subject_of(project: Project) -> Subject:
    """Return the subject that the user chose, or else the one that suits the line or alternative being edited."""
    if project.sign_off.subject:
        return project.sign_off.subject
    scenario = project.scenario
    if not scenario.station.is_stated and scenario.line.tower.design_speed_ms:
        return "structural"
    if project.alternative is None:
        is_storm_study = scenario.wind.observed.collapses and not scenario.line.declared_rating_a
        return "structural" if is_storm_study else "rating"
    changed = project.alternative.changes
    if changed and all(path.startswith(("line.tower.", "wind.")) and ".head." not in path for path in changed):
        return "structural"
    return "uprating"


def covers(subject: Subject, study: Study[StudyResult]) -> bool:
    """Return whether a study is reported in full. An uprating has to pass every study."""
    if subject == "rating":
        return study.topic == "ratings"
    if subject == "structural":
        return study.topic == "structures"
    return True
