import html
import io
import json
import re
from dataclasses import replace

import pandas as pd
import pytest

from analysis.compare import sensitivity
from analysis.scenario.edits import Edit
from analysis.studies import capacity, outcomes, rating, studies_with_verdicts
from analysis.studies.evaluation import Evaluation
from linerisk import report
from linerisk.project.model import Project
from linerisk.project.sign_off import SignOff
from linerisk.report import assumptions
from tests.support.app import example_with, project_with

EVALUATION = Evaluation(example_with({"line.azimuth_deg": 80, "capacity.needed_mva": 100}))


@pytest.mark.parametrize("study", studies_with_verdicts(EVALUATION.scenario), ids=lambda study: study.key)
def test_the_report_lists_every_input_that_moves_its_verdicts_figure(study):
    moving = {swing.path for swing in sensitivity.tornado(EVALUATION, study, study.target.figure).swings}
    listed = set(assumptions.input_paths(EVALUATION.scenario, [study]))
    # Other strings reach the sag study as an added length, which an alternative's report lists.
    through_the_strings = {path for path in moving if study.key == "sag" and path.startswith("line.tower.head.")}
    assert moving - listed == through_the_strings
    assert "cost.tower" not in listed


def test_inputs_and_methods_are_an_appendix_on_request():
    project = project_with({"switched_off": ["sag", "surge", "wind", "members"]})
    short, whole = (
        report.write(each, ".html") for each in (project, replace(project, sign_off=SignOff(has_appendix=True)))
    )
    assert (b"<math" in short.partition(b"<body>")[2], b"<math" in whole.partition(b"<body>")[2]) == (False, True)


def test_the_capacities_head_the_report_and_every_table_is_in_the_workbook():
    project = project_with({"switched_off": ["surge", "wind", "members", "foundations"]})
    found = capacity.evaluate(Evaluation(project.scenario)).summary
    first_page = report.write(project, ".html").decode().partition("<body>")[2].partition("End of the first page")[0]
    assert all(word in " ".join(first_page.split()) for word in ("Summer day", "Winter night", found.cards[0].text))
    sheets = pd.read_excel(io.BytesIO(report.write(project, ".xlsx")), sheet_name=None)
    pd.testing.assert_frame_equal(sheets["Capacity, capacities"], found.table("seasonal_ratings"), check_dtype=False)
    assert "Capacity, short duration" in sheets
    studies = json.loads(report.write(project, ".json"))["scenarios"][project.active]["studies"]
    assert studies["capacity"]["sentence"] == found.sentence


def test_the_workbook_and_json_have_strength_and_the_confidence_interval_of_a_change():
    alternative = project_with({"switched_off": ["sag", "surge", "wind", "members", "foundations"]}).with_alternative()
    project = alternative.changed(Edit({"line.max_temperature_c": 80}))
    results = pd.read_excel(io.BytesIO(report.write(project, ".xlsx")), sheet_name="Results")
    assert {"Capacity", "Tower strength"} < set(results["Study"])
    before, now = (row for _, row in results[results["Figure"] == "Rating (A)"].iterrows())
    assert now["Change"] == pytest.approx(now["Value"] - before["Value"])
    assert 0 < now["Change's band, high"] - now["Change's band, low"] < now["Band, high"] - now["Band, low"]
    figures = json.loads(report.write(project, ".json"))["scenarios"][project.active]["studies"]["rating"]["figures"]
    change = next(each["change"] for each in figures if each["name"] == "Rating")
    assert change["low"] == pytest.approx(now["Change's band, low"])


def test_the_report_has_each_finding_and_no_remedy():
    project = project_with({"line.azimuth_deg": 80})
    body = html.unescape(report.write(project, ".html").decode().partition("<body>")[2])
    notes = outcomes.of_study(rating.STUDY, Evaluation(project.scenario)).notes
    # The line rating gives that warning in its own words, and the report has it once.
    assert [note.code for note in notes if note.finding not in body] == ["one_bearing"]
    assert body.count("assumes a straight line") == 1
    assert {note.remedy in body for note in notes if note.remedy} == {False}


def test_the_report_of_a_bare_line_sends_its_reader_to_no_page():
    body = report.write(Project.new({"line.conductor_choice.name": "Ibis"}), ".html").decode().partition("<body>")[2]
    assert "The study needs the" in body
    assert "Enter the" not in body
    assert not re.search(r"on the \w+ page|under Advanced", body)


def test_a_section_with_no_ground_profile_keeps_its_page_though_it_is_not_judged():
    towers = [
        {"name": f"T{n}", "distance_m": 300 * n, "ground_m": 700, "attachment_m": 30, "string_length_m": 0}
        for n in range(3)
    ]
    facts = {"line.voltage_kv": 138, "line.conductor_choice.name": "Linnet", "line.max_temperature_c": 60}
    sag = {"line.section.towers": towers, "line.section.ground_clearance_m": 7, "line.stringing.strength_share": 0.18}
    body = report.write(Project.new(facts | sag), ".html").decode().partition("<body>")[2]
    assert re.search(r'id="sag">[^<]*<span>Partly checked', body)
