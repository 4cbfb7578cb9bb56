import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis.scenario.edits import Edit
from linerisk import report
from linerisk.project import file as project_file
from linerisk.project.model import Project
from tests.support import synthetic
from tests.support.app import project_with


@pytest.fixture(scope="module")
def project():
    first = project_with(
        {"line.name": "Viçosa – Ponte Nova", "rating.current_a": 0.1 + 600.2}, synthetic.station_files()
    )
    return first.with_alternative("Hawk").changed(Edit({"line.conductor_choice.name": "Hawk"}))


@pytest.fixture(scope="module")
def saved(project):
    return project_file.write(project)


def rewritten(saved, edit):
    """Return a saved project after `edit(document, station_files)` has changed its contents in place."""
    with zipfile.ZipFile(io.BytesIO(saved)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    document = json.loads(members.pop("project.json"))
    edit(document, members)
    return zipped({"project.json": json.dumps(document), **members})


def test_a_project_opens_as_it_was_saved(project, saved):
    assert project_file.read("line.linerisk", saved) == project


def test_a_reopened_project_gives_identical_results(project, saved):
    opened = project_file.read("line.linerisk", saved)
    assert report.write(opened, ".json") == report.write(project, ".json")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda document, _: document.update(version=4), "newer Linerisk"),
        (lambda document, _: document.update(format="other"), "not a Linerisk project"),
        (lambda document, _: document.update(active="Lost"), "inconsistent"),
        (lambda document, _: document.update(alternatives=[]), "incomplete"),
        (lambda document, _: document["existing"]["inputs"]["line"].update(towers=0), "cannot be opened.* is 0"),
        (lambda document, _: document["alternatives"]["Hawk"]["changes"].update({"line.x": 1}), "no input named 'x'"),
        (lambda _, files: files.clear(), "station file is missing"),
        (lambda _, files: files.update(dict.fromkeys(files, b"other")), "has been altered"),
    ],
)
def test_a_damaged_or_newer_file_says_so(saved, edit, message):
    with pytest.raises(InputError, match=message):
        project_file.read("line.linerisk", rewritten(saved, edit))


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.mark.parametrize("folder", ["line/", "Área de Trabalho/line/", "line\\"])
def test_a_project_that_was_zipped_again_inside_a_folder_opens(project, saved, folder):
    with zipfile.ZipFile(io.BytesIO(saved)) as archive:
        members = {folder + name.replace("/", folder[-1]): archive.read(name) for name in archive.namelist()}
    again = zipped({"__MACOSX/line/._project.json": b"\0", **members})
    assert project_file.read("line.zip", again) == project


@pytest.mark.parametrize(
    ("names", "message"),
    [(["a/project.json", "b/project.json"], "holds 2 projects"), (["a/line.linerisk"], "Unpack it")],
)
def test_a_zip_of_projects_says_what_to_do(names, message):
    with pytest.raises(InputError, match=message):
        project_file.read("lines.zip", zipped(dict.fromkeys(names, b"{}")))


@given(st.data())
def test_a_cut_or_corrupted_file_opens_whole_or_is_refused(project, saved, data):
    at = data.draw(st.integers(0, len(saved) - 1) | st.integers(len(saved) - 200, len(saved) - 1))
    tail = data.draw(st.sampled_from([b"", bytes([saved[at] ^ 0xFF]) + saved[at + 1 :]]))
    try:
        opened = project_file.read("line.linerisk", saved[:at] + tail)
    except InputError:
        return
    assert opened == project


def test_a_new_price_or_need_goes_to_every_alternative_and_an_alternatives_own_price_stays():
    dear = Project().with_alternative("Dear").changed(Edit({"cost.tower": 1e6})).with_alternative("Twin")
    project = project_file.read("line.linerisk", project_file.write(dear))
    other = project.edited(Edit({"cost.disc": 1, "capacity.needed_mva": 90, "line.bundle": 2})).scenarios["Dear"]
    assert (other.cost.tower, other.cost.disc, other.capacity.needed_mva, other.line.bundle) == (1e6, 1, 90, 1)
