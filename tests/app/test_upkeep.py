"""Quotas, the operator's commands, and the limits on a project file."""

import io
import struct
import tracemalloc
import zipfile

import pytest

from analysis.errors import InputError
from analysis.scenario.edits import Edit
from linerisk.cli import main
from linerisk.hosting import all_projects, serving
from linerisk.hosting.store import Store, StoreError
from linerisk.project import file as project_file
from tests.app.test_store import project
from tests.support.app import Dashboard

ANA = "a" * 64
BRUNO = "b" * 64


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("LINERISK_DATA", str(tmp_path))
    monkeypatch.setenv("LINERISK_OWNER_MB", "0.5")
    return Store.from_environment()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.mark.parametrize("kind", ["draft", "share"])
def test_one_owner_cannot_take_the_room_of_another(store, kind):
    store.save("draft", "first-project", ANA, project(1, 300_000))
    with pytest.raises(StoreError, match=r"limit of 0\.5 MB for each user"):
        store.save(kind, "second-project", ANA, project(2, 300_000))
    store.save("draft", "third-project", BRUNO, project(3, 300_000))
    assert [entry.id for entry in store.entries(kind, ANA) if entry.id == "second-project"] == []


def test_an_owner_who_is_already_over_the_quota_can_still_edit(store):
    large = project(1, 600_000)
    Store(store.folder).save("draft", "first-project", ANA, large)
    store.save("draft", "first-project", ANA, large.corrected(Edit({"line.name": "A longer name"})))
    assert store.load("draft", "first-project", ANA).scenario.line.name == "A longer name"


def test_the_operator_lists_deletes_and_compacts(store, capsys):
    store.save("draft", "first-project", ANA, project(1, 300_000))
    store.save("share", "-second-project", ANA, project(2))
    store.save("draft", "third-project", BRUNO, project(3))
    assert main(["store", "list"]) == main(["store", "list", "--owner", ANA[:8]]) == 0
    lines = [line.split()[:2] for line in capsys.readouterr().out.splitlines()]
    assert lines[1:3] == [[ANA[:8], "2"], [BRUNO[:8], "1"]]
    assert lines[4:] == [["first-pr", "draft"], ["-second-", "share"]]

    assert main(["store", "delete", "--project=-second-"]) == 0
    assert store.entries("share", ANA) == []
    assert main(["store", "delete", "--owner", ANA[:8]]) == main(["store", "compact"]) == 0
    assert store.path.stat().st_size < 200_000
    assert store.load("draft", "third-project", BRUNO).scenario.line.name == "Line 3"


@pytest.mark.parametrize("start", ["", "a"])
def test_a_blank_or_short_id_deletes_nothing(store, start, capsys):
    store.save("draft", "first-project", ANA, project(1))
    assert main(["store", "delete", "--owner", start]) == 2
    assert "No owner has the id" in capsys.readouterr().err
    assert len(store.entries("draft", ANA)) == 1


def test_restore_refuses_while_a_server_is_running(store, tmp_path, capsys):
    backup = str(tmp_path / "backup.sqlite")
    store.save("draft", "first-project", ANA, project(1))
    with serving.marked(store.folder), serving.marked(store.folder):
        assert main(["backup", backup]) == 0
        assert main(["restore", backup]) == 2
    assert "A server is running" in capsys.readouterr().err
    assert main(["restore", backup]) == 0


def test_the_download_of_all_projects_holds_only_the_users_own(store):
    for seed, owner in enumerate((ANA, ANA, BRUNO)):
        store.save("draft", f"project-{seed}", owner, project(seed))
    with zipfile.ZipFile(io.BytesIO(all_projects.archive(store, ANA))) as archive:
        opened = [project_file.read(name, archive.read(name)) for name in archive.namelist()]
    assert opened == [project(1), project(0)]


def test_the_projects_page_says_that_projects_belong_to_a_cookie():
    page = Dashboard("projects")
    assert any("cookie" in caption.value for caption in page.app.caption)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"project.json": b" " * 41_000_000}, "limit of 40 MB"),
        ({"project.json": b"[" + b"{}," * 500_000 + b"{}]"}, "table rows"),
        ({"project.json": b"[" + b"1," * 2_100_000 + b"1]"}, "values"),
        ({"project.json": b"{}", "data/0": bytes(60_000_000)}, "100 times its size"),
    ],
    ids=["bytes", "rows", "values", "station file"],
)
def test_an_oversized_project_is_refused_before_it_is_parsed(members, cause):
    with pytest.raises(InputError, match=cause):
        project_file.read("large.linerisk", zipped(members))


def test_the_operator_can_raise_the_limit_for_a_real_project(monkeypatch):
    padded = zipped({"project.json": project_file.to_document(project_file.Project()) + b" " * 41_000_000})
    monkeypatch.setenv("LINERISK_PROJECT_MB", "45")
    assert project_file.read("large.linerisk", padded).scenario.line.name == "Example line"


def test_a_zip_that_understates_its_size_is_not_unpacked():
    size = 30_000_000
    lying = zipped({"project.json": b" " * size}).replace(struct.pack("<I", size), struct.pack("<I", 100))
    tracemalloc.start()
    with pytest.raises(InputError, match="damaged"):
        project_file.read("lying.linerisk", lying)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 10
