import ast
import json
import re
import subprocess
import sys

import pytest

import linerisk
from analysis.checks import worst
from analysis.inputs import specs
from analysis.notes import Note, Severity, merged
from analysis.scenario.scenario import Scenario
from analysis.studies import all_studies, outcomes
from analysis.studies.evaluation import Evaluation
from linerisk import report
from linerisk.project.model import Project
from tests.released import projects
from tests.studies import reworded
from tests.support.notes import codes
from tests.support.shared import ROOT


def test_rewording_every_label_and_message_changes_no_number_verdict_or_cost():
    command = [sys.executable, "-m", "tests.studies.reworded", "reworded"]
    changed = json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)
    usual = json.loads(json.dumps(reworded.results()))
    assert changed["label"] != usual["label"]
    assert changed["results"] == usual["results"]


def resolves(path):
    model = Scenario
    for name in path.split("."):
        if model is None or name not in specs(model):
            return False
        model = specs(model)[name].model
    return True


def dotted_paths(source):
    """The strings that start like the path of an input, with the module's own constants filled in."""
    tree = ast.parse(source.read_text(encoding="utf-8"))
    constants = {
        node.targets[0].id: node.value.value
        for node in tree.body
        if isinstance(node, ast.Assign)
        and isinstance(node.targets[0], ast.Name)
        and isinstance(node.value, ast.Constant)
    }
    fragments = {id(part) for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in node.values}
    pattern = re.compile(rf"({'|'.join(Scenario.model_fields)})(\.[a-z_0-9]+)+")
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            parts = (
                getattr(part.value, "id", None) if isinstance(part, ast.FormattedValue) else part
                for part in node.values
            )
            text = "".join(
                part.value if isinstance(part, ast.Constant) else str(constants.get(part, "?")) for part in parts
            )
        elif isinstance(node, ast.Constant) and id(node) not in fragments:
            text = str(node.value)
        else:
            continue
        if pattern.fullmatch(text) and not text.endswith((".csv", ".md", ".py", ".html", ".json", ".linerisk")):
            yield text


def test_every_dotted_path_in_the_source_resolves():
    sources = [path for folder in ("analysis", "linerisk", "pages") for path in (ROOT / folder).rglob("*.py")]
    # The migrations also name the paths that older formats had, and the ids of validation cases look like paths.
    current = [path for path in sources if not path.stem.startswith("format_") and path.parent.name != "validation"]
    found = {(source.parent.name, path) for source in current for path in dotted_paths(source)}
    assert len(found) > 300
    # Inside a study's package, a path may start from that study's own inputs.
    assert sorted(pair for pair in found if not (resolves(pair[1]) or resolves(".".join(pair)))) == []


def test_the_analysis_names_no_page_of_the_dashboard():
    place = re.compile(r"\b[A-Z][a-z]+ (page|tab)\b|under Advanced")
    assert [path.name for path in (ROOT / "analysis").rglob("*.py") if place.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("name", [*reworded.LINES, "two stations", "statistics", "stretches", "full with forces"])
def test_a_study_declares_every_input_that_it_reads(name):
    """An outcome is calculated from the declared inputs alone, so it must equal one calculated from all of them."""
    project = projects.PROJECTS[name]()._project
    evaluation = Evaluation(project.scenario, project.files)
    for study in all_studies():
        declared = outcomes.of_study(study, evaluation)
        if declared.result:
            whole = study.evaluate(evaluation)
            values = [[figure.estimate.value for figure in found.summary.figures] for found in (declared.result, whole)]
            assert values[0] == values[1], study.key
            assert set(study.notes(evaluation)) <= set(declared.notes), study.key


@pytest.mark.parametrize("name", [*reworded.LINES, "thin", "switched off"])
def test_a_verdict_is_the_worst_check_and_every_check_has_a_reason(name):
    line = projects.PROJECTS[name]()
    for study in projects.STUDIES:
        result = line.result(study)
        assert result.status == worst(check.status for check in result.checks.values())
        assert all(check.reason and check.key == key for key, check in result.checks.items())


def test_a_check_without_its_data_names_the_data_and_leaves_the_other_checks():
    checks = linerisk.example().updated({"rating.current_a": None}).result("sag").checks
    assert {key: check.status for key, check in checks.items()} == {
        "clearance_risk": "not_checked",
        "clearance": "pass",
        "tension": "pass",
    }
    assert "current" in checks["clearance_risk"].reason


def test_figures_and_tables_can_be_read_by_key_or_by_name():
    result = linerisk.example().result("wind")
    assert result.figures["lifetime_collapse_risk"] is result.figures["Lifetime failure"]
    assert result.tables["by_storm"] is result.tables["By storm"]


def test_each_target_in_the_json_report_has_the_key_and_the_unit_of_its_figure():
    (scenario,) = json.loads(report.write(Project(), ".json"))["scenarios"].values()
    for key in ("rating", "sag", "surge", "wind", "members", "foundations"):
        study = scenario["studies"][key]
        (figure,) = (figure for figure in study["figures"] if figure["key"] == study["target_figure"])
        main_check = next(iter(study["checks"].values()))
        assert figure["unit"] == study["target_unit"] == main_check["unit"]
        assert (main_check["value"], main_check["limit"]) == (figure["value"], study["target"])


def test_notes_with_one_code_are_shown_once_and_the_most_serious_come_first():
    north = Note.info("calms", "North has calms.", "Check the anemometer.")
    south = Note.warning("calms", "South has calms.", "Check the anemometer.")
    typical = Note.preliminary("typical", "The values are typical.")
    both = Note("calms", Severity.WARNING, "North has calms. South has calms.", "Check the anemometer.")
    assert merged([north, south, south, typical]) == [typical, both]


def test_an_unusual_input_is_pointed_out_by_the_studies_that_read_it():
    line = linerisk.example().corrected({"line.tower_height_m": 130})
    warned = [study for study in ("rating", "wind") if "unusual_value" in codes(line.result(study).findings)]
    assert warned == ["wind"]
