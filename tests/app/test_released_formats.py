import json
import math
import shutil
import zipfile
from functools import reduce
from pathlib import Path

import pytest

import linerisk
from linerisk import report
from linerisk.hosting.store import Store
from linerisk.project import file as project_file
from linerisk.project.format_1 import with_old_paths
from linerisk.project.model import Project
from tests.support.app import TYPED_STRENGTH

FIXTURES = Path(__file__).parent / "fixtures"
VARIED = json.loads((FIXTURES / "version-1-varied.json").read_text(encoding="utf-8"))
# Format 1's tower had neither the model's error nor the storms of Extreme wind.
CORRECTED = {("members", name) for name in ("Tower failure", "Lowest beta", "Mean failure speed")}
CLEARANCE_FIGURES = ("Clearance risk", "Least clearance", "Critical temperature", "Allowed current")
# Its wind came only square to the line, on towers whose strength was new each year. That model is still there.
AS_PUBLISHED = {"wind.storms.model": "published"}


@pytest.fixture(scope="module")
def project():
    return project_file.read("version-1.linerisk", (FIXTURES / "version-1.linerisk").read_bytes())


def holds(now, then):
    """Everything that was stored is still there; later versions may add to it."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_a_version_1_file_opens_whole(project):
    with zipfile.ZipFile(FIXTURES / "version-1.linerisk") as archive:
        stored = json.loads(archive.read("project.json"))
    assert holds({name: with_old_paths(scenario) for name, scenario in project.scenarios.items()}, stored["scenarios"])
    assert (project.active, project.existing_name, len(project.files)) == ("Working scenario", "Baseline", 1)


def test_a_version_1_file_gives_the_results_that_it_gave():
    for name, expected in json.loads((FIXTURES / "version-1.json").read_text()).items():
        line = linerisk.load(FIXTURES / "version-1.linerisk", scenario=name).updated(AS_PUBLISHED)
        del expected["members"]  # It lacked the model's error.
        assert {key: line.result(key).value for key in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("scenario", VARIED["figures"])
def test_a_varied_version_1_file_gives_every_figure_that_is_not_corrected(scenario, tmp_path):
    linerisk.load(FIXTURES / "version-1-varied.linerisk", scenario=scenario).save(tmp_path / "again.linerisk")
    line = linerisk.load(tmp_path / "again.linerisk").updated(AS_PUBLISHED)
    for study, figures in VARIED["figures"][scenario].items():
        kept = {name: value for name, value in figures.items() if (study, name) not in CORRECTED}
        if study == "sag" and not line.get("line.section.ground"):  # Clearance is no longer found over guessed ground.
            kept |= dict.fromkeys(CLEARANCE_FIGURES, math.nan)
        now = {name: line.result(study).figures[name].value for name in kept}
        assert now == pytest.approx(kept, rel=1e-3, nan_ok=True)


def test_a_version_1_file_gets_the_corrected_wind():
    line = linerisk.load(FIXTURES / "version-1.linerisk", scenario="Baseline")
    assert (
        line.result("wind").value
        == linerisk.example().updated(TYPED_STRENGTH | {"line.azimuth_deg": 90}).result("wind").value
    )


def test_a_fact_that_was_held_twice_is_told_until_it_is_stated_again():
    line = linerisk.load(FIXTURES / "version-1-varied.linerisk", scenario="Stated twice")
    told = {
        study: sum("saved with two values" in note for note in line.result(study).notes)
        for study in ("members", "surge", "foundations")
    }
    assert told == {"members": 1, "surge": 2, "foundations": 1}
    assert "two values" not in " ".join(line.updated({"line.tower.design_speed_ms": 45}).result("members").notes)


def test_the_json_report_keeps_every_released_key():
    (reported,) = json.loads(report.write(Project(), ".json"))["scenarios"].values()
    for path in VARIED["report_keys"].split():
        *groups, key = path.split(".")
        assert key in reduce(dict.__getitem__, groups, reported), path


@pytest.mark.parametrize("kind", ["draft", "share"])
def test_a_version_1_store_opens_whole(project, tmp_path, kind):
    shutil.copy(FIXTURES / "version-1.sqlite", tmp_path / "linerisk.sqlite")
    assert Store(tmp_path, draft_days=1e6).load(kind, kind, "owner") == project


def test_a_version_1_draft_is_saved_over_without_a_copy(project, tmp_path):
    shutil.copy(FIXTURES / "version-1.sqlite", tmp_path / "linerisk.sqlite")
    store = Store(tmp_path, draft_days=1e6)
    store.save("draft", "draft", "owner", project.named("Renamed"), over=project)
    assert store.load("draft", "draft", "owner").scenario.line.name == "Renamed"
