"""A study needs only its own files and one registration. This adds a toy study to a copy of the source."""

import shutil
import subprocess
import sys

from tests.support.shared import ROOT

FILES = {
    "analysis/ice/__init__.py": "",
    "analysis/ice/inputs.py": """
from analysis.inputs import Inputs, quantity

class IceInputs(Inputs):
    thickness_m: float = quantity(0.01, "Radial ice thickness", "m", ge=0, le=1, help="On the conductor.")
    limit_kg: float = quantity(200.0, "Accepted ice mass", "kg", ge=0, le=1e6, help="On one span.")
""",
    "analysis/studies/ice.py": """
from types import SimpleNamespace

import numpy as np

from analysis.results import Curve, Estimate, KeyFigure, Summary
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target

def evaluate(evaluation):
    line, thickness_m = evaluation.scenario.line, evaluation.scenario.ice.thickness_m
    mass_kg = 913 * np.pi * thickness_m * (line.conductor.diameter_m + thickness_m) * line.span_m
    curve = Curve(np.array([0, 1]), np.array([0, mass_kg]), "Share of the span", "Mass (kg)", is_probability=False)
    figure = KeyFigure("ice_mass", "Ice on a span", Estimate(mass_kg), "kg")
    return SimpleNamespace(summary=Summary(f"A span carries {figure.text} of ice.", (figure,), curve), notes=())

STUDY = Study(
    "ice",
    "structures",
    evaluate,
    headline="ice_mass",
    reads=lambda scenario: Reads(required=("line.conductor_choice.name", "line.span_m"), settings=("ice",)),
    target=Target("ice_mass", "Ice load", "ice_mass", "ice.limit_kg", "kg"),
)
""",
    "pages/ice.py": """
from analysis.studies.ice import STUDY
from linerisk.charts.studies import main_chart_of
from linerisk.widgets.page import StudyPage

StudyPage(STUDY).answer(main_chart_of("ice"))
""",
    "use_it.py": """
import json

import linerisk
from dataclasses import replace
from linerisk import report
from tests.support.app import Dashboard

def markup(page):
    return " ".join(element.proto.body for element in page.app.get("html"))

assert linerisk.example().result("ice").checks["ice_mass"].status == "fail"
assert "typical span" in linerisk.new().result("ice").checks["ice_mass"].reason
page = Dashboard("overview", {"switched_off": ["sag", "surge", "wind", "members", "foundations"]})
assert "ice load" in page.sentence
assert page.go("ice").sentence.startswith("A span carries")
assert "Ice load" in markup(page.go("compare"))
assert "ice load" in report.write(page.project, ".html").decode()
structural = replace(page.project, sign_off=page.project.sign_off.replace(subject="structural"))
document = report.write(structural, ".html").decode()
assert "Ice load" in document and "Radial ice thickness" in document
(scenario,) = json.loads(report.write(page.project, ".json"))["scenarios"].values()
assert scenario["studies"]["ice"]["verdict"] == "Not met"
assert "Icing" in page.scenario.spec("switched_off").choices.values()
assert "ice load" not in Dashboard("overview", {"switched_off": ["ice"]}).sentence
""",
}
REGISTRATION = '    ice: IceInputs = option(IceInputs(), "Icing", help="How much ice a span carries.")\n'


def test_a_new_study_appears_in_the_overview_compare_the_report_and_the_switches(tmp_path):
    for folder in ("analysis", "linerisk", "pages", "docs", "tests/support"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "tests/__init__.py").touch()
    for name, content in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    scenario = tmp_path / "analysis/scenario/scenario.py"
    source = scenario.read_text(encoding="utf-8")
    source = source.replace("\nfrom analysis.", "\nfrom analysis.ice.inputs import IceInputs\nfrom analysis.", 1)
    scenario.write_text(source.replace("\n\nSTUDY_KEYS =", f"{REGISTRATION}\n\nSTUDY_KEYS ="), encoding="utf-8")
    run = subprocess.run([sys.executable, "use_it.py"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr[-3000:]
