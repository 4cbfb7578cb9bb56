"""Files, drafts and links of format 2."""

import json
import shutil
import zipfile

import pytest

import linerisk
from linerisk.hosting.store import Store
from linerisk.project import file as project_file
from linerisk.project.format_1 import with_old_paths
from tests.app.test_released_formats import holds
from tests.released import projects
from tests.released.fixtures import FIXTURES, differing_studies, recorded

RECORDED = recorded("version-2.json")
# The studies whose results docs/upgrading.md lists as corrected.
CORRECTED = {"version-2-alternatives/Twin at 31 m/s": {"cost"}}
# Alternatives whose losses are now priced at the existing line's load, with the only cost figures that may differ.
REPRICED = {
    "version-2-alternatives/230 kV on new towers": {"Losses", "Total"},
    "version-2-alternatives/Hotter": {"Losses", "Total", "Spans raised", "Other works"},
}
CORRECTED |= {name: {"cost"} for name in REPRICED}
CORRECTED |= {name: {"sag"} for name in RECORDED if name.startswith("version-2-typical/")}
# Alternatives whose air gaps are now measured from the edge of their bundle. Flashovers have a price.
BUNDLED = (
    "version-2-alternatives/Twin on new towers",
    "version-2-alternatives/Twin at 31 m/s",
    "version-2-typical/Rebuilt",
)
CORRECTED |= {name: CORRECTED.get(name, set()) | {"surge", "cost"} for name in BUNDLED}


def opened(stem):
    return project_file.read(stem, (FIXTURES / f"{stem}.linerisk").read_bytes())


@pytest.mark.parametrize("name", RECORDED)
def test_a_scenario_gives_its_released_results_after_it_is_saved_again(name, tmp_path):
    stem, scenario = name.split("/", 1)
    linerisk.load(FIXTURES / f"{stem}.linerisk").save(tmp_path / "again.linerisk")
    line = linerisk.load(tmp_path / "again.linerisk", scenario=scenario)
    assert differing_studies(projects.numbers(line), RECORDED[name]) == CORRECTED.get(name, set())


@pytest.mark.parametrize("name", REPRICED)
def test_a_repriced_alternative_keeps_its_other_costs(name):
    stem, scenario = name.split("/", 1)
    now = projects.numbers(linerisk.load(FIXTURES / f"{stem}.linerisk", scenario=scenario))["cost"]["figures"]
    then = RECORDED[name]["cost"]["figures"]
    assert {key for key in then if now[key][0] != pytest.approx(then[key][0], rel=1e-5)} == REPRICED[name]


@pytest.mark.parametrize("stem", ["version-2", "version-2-alternatives", "version-2-typical"])
def test_a_file_opens_with_every_input_of_every_scenario(stem):
    with zipfile.ZipFile(FIXTURES / f"{stem}.linerisk") as archive:
        stored = json.loads(archive.read("project.json"))
    project = opened(stem)
    assert project.existing_name == (stored["baseline"] or next(iter(stored["scenarios"])))
    assert project.active == stored["active"]
    assert holds({**dict(project.sign_off), "recommendation": project.recommendation}, stored.get("sign_off", {}))
    for name, inputs in stored["scenarios"].items():
        now = with_old_paths(project.scenarios[name])
        marks = {(mark["path"], mark["origin"]) for mark in inputs.pop("borrowed")}
        assert {(mark["path"], mark["origin"]) for mark in now["borrowed"]} == {
            mark for mark in marks if mark[0] != "line.tower.built_for_kv"
        }
        # Another design wind has always been priced as new towers, and this input now says so.
        assert now["has_new_towers"] >= inputs.pop("has_new_towers", False)
        assert holds(now, inputs), name


def test_an_alternative_of_an_old_file_stores_only_its_changes_and_inherits_corrections():
    project = opened("version-2-alternatives")
    assert project.alternatives["Twin on new towers"].changes == {"has_new_towers": True, "line.bundle": 2}
    line = linerisk.load(FIXTURES / "version-2-alternatives.linerisk", scenario="Hotter")
    assert line.corrected({"line.span_m": 300}).get("line.tower.built_for.span_m") == 300


def test_updating_the_baseline_of_an_old_file_leaves_its_other_scenarios(tmp_path):
    path = FIXTURES / "version-2-alternatives.linerisk"
    linerisk.load(path, scenario="Baseline").updated({"line.bundle": 3}).save(tmp_path / "again.linerisk")
    assert linerisk.load(tmp_path / "again.linerisk", scenario="Hotter").get("line") == linerisk.load(
        path, scenario="Hotter"
    ).get("line")


@pytest.mark.parametrize(("kind", "stem"), [("draft", "version-2-typical"), ("share", "version-2-alternatives")])
def test_a_draft_and_a_link_open_whole(tmp_path, kind, stem):
    shutil.copy(FIXTURES / "version-2.sqlite", tmp_path / "linerisk.sqlite")
    assert Store(tmp_path, draft_days=1e6).load(kind, kind, "owner") == opened(stem)
