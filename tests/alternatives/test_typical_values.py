import linerisk
from analysis.scenario.edits import Edit
from analysis.studies import sag, surge
from linerisk.project.model import Project
from tests.released.projects import THIN, on_guessed_heights
from tests.support import routes

FACTS = THIN | {"line.max_temperature_c": 60, "line.span_m": 400, "line.towers": 50, "station.is_example": True}


def with_typical(project, study):
    return project.edited(Edit.of_typical(study.typical_values(project.scenario)))


def test_the_typical_section_follows_a_corrected_tower_height():
    mistyped = with_typical(Project.new(FACTS | {"line.tower_height_m": 130}), sag.STUDY)
    right = with_typical(Project.new(FACTS | {"line.tower_height_m": 40}), sag.STUDY)
    assert mistyped.corrected(Edit({"line.tower_height_m": 40})).scenario == right.scenario
    assert max(tower.attachment_m for tower in right.scenario.line.section.towers) < 40


def test_an_acceptance_ends_when_the_value_that_was_seen_changes():
    typical = with_typical(Project.new(FACTS | {"line.tower_height_m": 40}), sag.STUDY)
    accepted = typical.accepting(sag.STUDY.unaccepted(typical.scenario))
    assert sag.STUDY.unaccepted(accepted.scenario) == []
    lower = accepted.corrected(Edit({"line.tower_height_m": 35}))
    assert [mark.path for mark in sag.STUDY.unaccepted(lower.scenario)] == ["line.section.towers"]


def test_a_typical_tower_top_follows_a_corrected_voltage_and_new_towers_but_not_works_on_the_same_towers():
    project = with_typical(Project.new(FACTS | {"line.tower_height_m": 40}), surge.STUDY)
    higher = Edit({"line.voltage_kv": 500})
    uprated = project.with_alternative().changed(higher)
    projects = project, project.corrected(higher), uprated, uprated.changed(Edit({"has_new_towers": True}))
    assert [each.scenario.line.tower.head.discs for each in projects] == [15, 26, 15, 26]
    assert {each.scenario.origin("line.tower.head.discs") for each in projects} == {"typical"}


def test_estimated_attachment_heights_follow_a_corrected_voltage_but_not_an_uprated_one():
    path = "line.section.towers"
    mistyped = on_guessed_heights(THIN | {"line.voltage_kv": 138})
    assert mistyped.corrected({"line.voltage_kv": 230}).get(path) == on_guessed_heights(THIN).get(path)
    assert mistyped.alternative("Uprated", {"line.voltage_kv": 230}).get(path) == mistyped.get(path)


def test_a_tower_list_may_be_loaded_before_the_voltage():
    late = on_guessed_heights(THIN | {"line.voltage_kv": None}).updated({"line.voltage_kv": 230})
    assert late.get("line") == on_guessed_heights(THIN).get("line")


def test_a_tower_list_gives_a_blank_tower_height_and_leaves_an_entered_one():
    listed = {"towers.csv": routes.surveyed(routes.winding(10))}
    whole = {"towers.csv": listed["towers.csv"].replace(b"Attachment height", b"Tower height")}
    line = linerisk.new(THIN)
    assert line.with_route(whole).get("line.tower_height_m") == 24
    assert line.with_route(listed, clamp_below_top_m=5).get("line.tower_height_m") == 29
    assert line.updated({"line.tower_height_m": 33}).with_route(whole).get("line.tower_height_m") == 33


def test_a_typical_value_is_entered_on_the_existing_line_and_changed_on_an_alternative_or_once_accepted():
    typical = with_typical(Project.new(FACTS | {"line.tower_height_m": 40}), sag.STUDY)
    accepted = typical.accepting(sag.STUDY.unaccepted(typical.scenario))
    tighter = Edit({"line.stringing.strength_share": 0.2})
    edited = [project.edited(tighter, is_what_if=True) for project in (typical, typical.with_alternative(), accepted)]
    assert [project.existing_scenario.line.stringing.strength_share for project in edited] == [0.2, 0.18, 0.18]


def test_an_alternatives_tower_list_leaves_the_existing_lines_list_though_its_heights_are_estimated():
    listed = on_guessed_heights(THIN)
    other = routes.surveyed(routes.winding(6)).replace(b"Attachment height", b"Height")
    project = listed.alternative("Other").with_route({"towers.csv": other})._project
    assert [len(scenario.line.section.towers) for scenario in project.scenarios.values()] == [13, 7]


def test_the_same_list_with_its_lengths_given_puts_no_load_on_the_towers():
    same = routes.surveyed(routes.winding(12)).replace(b"Attachment height", b"Height")
    answered = on_guessed_heights(THIN).with_route({"towers.csv": same}, clamp_below_top_m=1, string_length_m=2)
    assert answered.get("line.alterations.greatest_raise_m") == 0
