import json
import shutil
import zipfile
from pathlib import Path

import pytest

from analysis.scenario import overview
from analysis.scenario.evaluation import Evaluation
from linerisk.hosting.store import Store
from linerisk.project import file as project_file

FIXTURES = Path(__file__).parent / "fixtures"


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
    assert holds(json.loads(project_file.to_document(project))["scenarios"], stored["scenarios"])
    assert (project.active, project.baseline, len(project.files)) == ("Working scenario", "Baseline", 1)


def test_a_version_1_file_gives_the_results_that_it_gave(project):
    for name, expected in json.loads((FIXTURES / "version-1.json").read_text()).items():
        outcomes = overview.outcomes(Evaluation(project.scenarios[name], project.files))
        found = {
            outcome.study.key: outcome.judged.estimate.value for outcome in outcomes if outcome.study.key in expected
        }
        assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("kind", ["draft", "share"])
def test_a_version_1_store_opens_whole(project, tmp_path, kind):
    shutil.copy(FIXTURES / "version-1.sqlite", tmp_path / "linerisk.sqlite")
    assert vars(Store(tmp_path, draft_days=1e6).load(kind, kind, "owner")) == vars(project)
