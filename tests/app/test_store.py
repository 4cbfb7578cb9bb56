import multiprocessing
import os
import resource
import shutil
import signal
import sqlite3
import time
from contextlib import closing, contextmanager

import numpy as np
import pytest

from linerisk.cli import main
from linerisk.hosting import database, health
from linerisk.hosting.store import Store, StoreError
from tests.support.app import project_with


def project(seed=0, size=20_000):
    """Return a project whose station file is `size` bytes of noise, which does not compress."""
    return project_with({"line.name": f"Line {seed}"}, {"noise.csv": np.random.default_rng(seed).bytes(size)})


def query(store, sql):
    with closing(sqlite3.connect(store.path)) as connection:
        return connection.execute(sql).fetchone()[0]


def assert_whole(store, owner="ana"):
    """Assert that the database and each of the owner's drafts are undamaged, and return the number of drafts."""
    assert query(store, "PRAGMA integrity_check") == "ok"
    entries = store.entries("draft", owner)
    for entry in entries:
        loaded = store.load("draft", entry.id, owner)
        assert loaded.scenario.line.name == f"Line {entry.id}"
        assert len(loaded.files) == 1
    return len(entries)


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("LINERISK_DATA", str(tmp_path / "made" / "on demand"))
    return Store.from_environment()


def test_a_draft_opens_only_for_its_owner(store):
    store.save("draft", "d", "ana", project())
    assert store.load("draft", "d", "ana").files == project().files
    assert store.load("draft", "d", "rui") is None
    assert store.load("share", "d", "rui") is None


def test_a_share_opens_for_anyone(store):
    store.save("share", "s", "ana", project())
    assert store.load("share", "s", "rui").scenarios == project().scenarios


def test_a_share_is_not_listed_for_other_users(store):
    store.save("share", "s", "ana", project())
    assert store.entries("share", "rui") == []


def test_another_user_cannot_delete_a_share(store):
    store.save("share", "s", "ana", project())
    store.delete("s", "rui")
    assert store.load("share", "s", "rui") is not None


def test_deleting_a_share_removes_its_data(store):
    store.save("share", "s", "ana", project())
    store.delete("s", "ana")
    assert store.load("share", "s", "rui") is None
    assert query(store, "SELECT count(*) FROM files") == 0


def test_a_file_is_stored_once_and_dropped_when_nothing_uses_it(store):
    for draft in "abc":
        store.save("draft", draft, "ana", project())
    store.save("draft", "a", "ana", project(1))
    store.save("draft", "a", "ana", project(2))
    assert query(store, "SELECT count(*) FROM files") == 2


def test_drafts_expire_and_shares_do_not(store, monkeypatch):
    store.save("draft", "d", "ana", project())
    store.save("share", "s", "ana", project(1))
    later = time.time() + 31 * 86_400
    monkeypatch.setattr(time, "time", lambda: later)
    assert store.load("draft", "d", "ana") is None
    assert store.entries("draft", "ana") == []
    assert store.load("share", "s", "ana") is not None
    store.save("share", "t", "ana", project(1))
    assert query(store, "SELECT count(*) FROM files") == 1


def test_opening_a_draft_renews_it(store, monkeypatch):
    store.save("draft", "d", "ana", project())
    start = time.time()
    for days in (20, 40):
        monkeypatch.setattr(time, "time", lambda days=days: start + days * 86_400)
        assert store.load("draft", "d", "ana") is not None


def test_the_size_cap_refuses_a_save_and_keeps_the_earlier_one(tmp_path, caplog):
    store = Store(tmp_path, max_megabytes=1)
    store.save("draft", "0", "ana", project())
    with pytest.raises(StoreError, match="limit of 1 MB"):
        store.save("draft", "0", "ana", project(1, size=2_000_000))
    assert "limit of 1 MB" in caplog.text
    assert assert_whole(store) == 1


def fill_the_disk(store):
    """Limit this process's file size, as a full disk would, and expect a large save to be refused."""
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
    with pytest.raises(StoreError, match="cannot be used"):
        store.save("draft", "0", "ana", project(1, size=5_000_000))


def save_many(store, seeds, size=20_000):
    for seed in seeds:
        store.save("draft", str(seed), "ana", project(seed, size))


def started(function, *arguments):
    """Start a function in a forked process, and return that process."""
    process = multiprocessing.get_context("fork").Process(target=function, args=arguments)
    process.start()
    return process


def test_a_disk_that_fills_during_a_save_leaves_the_saved_project_whole(store):
    store.save("draft", "0", "ana", project())
    process = started(fill_the_disk, store)
    process.join()
    assert process.exitcode == 0
    assert assert_whole(store) == 1


def test_a_process_killed_in_the_middle_of_a_save_leaves_every_project_whole(store):
    save_many(store, range(3))
    process = started(save_many, store, range(3, 100), 5_000_000)
    journal = store.folder / "linerisk.sqlite-journal"
    while not journal.exists():
        assert process.is_alive()
    os.kill(process.pid, signal.SIGKILL)
    process.join()
    assert assert_whole(store) >= 3


def test_two_processes_share_a_new_folder(store):
    processes = [started(save_many, store, range(first, 30, 2)) for first in (0, 1)]
    for process in processes:
        process.join()
    assert assert_whole(store) == 30


def test_a_newer_store_is_left_alone(store):
    store.save("draft", "0", "ana", project())
    with closing(sqlite3.connect(store.folder / "linerisk.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="newer Linerisk"):
        store.save("draft", "1", "ana", project())


def test_a_bad_setting_is_named(monkeypatch):
    monkeypatch.setenv("LINERISK_STORE_MB", "lots")
    with pytest.raises(StoreError, match="LINERISK_STORE_MB is 'lots'"):
        Store.from_environment()


@contextmanager
def locked(store, monkeypatch):
    """Hold the store's write lock from another connection."""
    monkeypatch.setattr(database, "PATIENCE_S", 0.01)
    monkeypatch.setattr(database, "MOMENT_S", 0.01)
    with closing(sqlite3.connect(store.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


def overwrite_a_page(store):
    """Damage the store by overwriting the root page of its table of files."""
    with store.path.open("r+b") as file:
        file.seek(4096 * (query(store, "SELECT rootpage FROM sqlite_master WHERE name = 'files'") - 1))
        file.write(b"\xff" * 4096)


def test_everything_opens_while_another_program_holds_the_write_lock(store, monkeypatch, caplog):
    save_many(store, range(2))
    store.save("share", "s", "ana", project())
    store.remember_address("browser", "rating")
    with locked(store, monkeypatch):
        assert assert_whole(store) == 2
        assert store.load("share", "s", "rui").files == project().files
        assert store.take_address("browser") == "rating"
        assert caplog.text == ""
        for _ in range(3):
            with pytest.raises(StoreError, match="locked"):
                save_many(store, [2])
    assert caplog.text.count("locked") == 1


def read_with_no_room(store):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
    assert assert_whole(store) == 1
    assert "cannot be used" in health.Monitor().problem()


def test_a_draft_opens_when_nothing_can_be_written(store):
    save_many(store, [0])
    process = started(read_with_no_room, store)
    process.join()
    assert process.exitcode == 0


@pytest.mark.parametrize(("table", "column"), [("files", "content"), ("projects", "document")])
def test_a_damaged_project_is_reported_until_saving_it_again_repairs_it(store, caplog, table, column):
    save_many(store, [0])
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute(f"UPDATE {table} SET {column} = substr({column}, 1, 500)")
    with pytest.raises(StoreError, match="saved project is damaged"):
        store.load("draft", "0", "ana")
    assert "saved project is damaged" in caplog.text
    store.save("draft", "0" if table == "projects" else "uploaded again", "ana", project(), over=project())
    assert store.load("draft", "0", "ana").files == project().files


def test_the_health_check_finds_a_full_a_locked_and_a_damaged_store(store, monkeypatch, caplog):
    def problem():
        database._FAULTS.clear()
        return health.Monitor().problem()

    save_many(store, [0])
    assert problem() is None
    with monkeypatch.context() as patch:
        patch.setenv("LINERISK_STORE_MB", "0.05")
        assert "limit of 0.05 MB" in problem()
    with locked(store, monkeypatch):
        assert "locked" in problem()
    assert problem() is None
    overwrite_a_page(store)
    assert "malformed" in problem()
    assert [record.levelname for record in caplog.records] == ["ERROR"] * 3


def test_the_health_check_reports_a_save_that_found_no_room(store, monkeypatch):
    monkeypatch.setenv("LINERISK_STORE_MB", "0.2")
    with pytest.raises(StoreError):
        save_many(Store.from_environment(), [0], size=300_000)
    assert "limit of 0.2 MB" in health.Monitor().problem()


def die_in_a_save(store):
    """Kill this process during a save that is too large for SQLite's cache, and so has reached the file."""
    Store._check_room = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
    store.save("draft", "4", "ana", project(99, size=3_000_000))


def test_a_backup_is_restored_whole_after_a_kill_during_a_save(store, tmp_path, capsys):
    backup = tmp_path / "backup.sqlite"
    save_many(store, range(3))
    assert main(["backup", str(backup)]) == 0
    save_many(store, range(3, 6))
    started(die_in_a_save, store).join()

    copied_over = Store(shutil.copytree(store.folder, tmp_path / "copied over"))
    shutil.copy(backup, copied_over.path)
    with pytest.raises((StoreError, sqlite3.DatabaseError, AssertionError)):
        assert assert_whole(copied_over) == 3

    assert main(["restore", str(backup)]) == 0
    assert assert_whole(store) == 3
    assert "Restored 3 projects" in capsys.readouterr().out
    (replaced,) = store.folder.glob("replaced-*")
    assert main(["restore", str(replaced)]) == 0
    assert assert_whole(store) == 6


def test_an_old_backup_replaces_what_is_no_database_and_its_drafts_last(store, tmp_path, monkeypatch):
    save_many(store, range(2))
    assert main(["backup", str(tmp_path / "backup")]) == 0
    store.path.write_bytes(b"damaged" * 1000)
    later = time.time() + 90 * 86_400
    monkeypatch.setattr(time, "time", lambda: later)
    assert main(["restore", str(tmp_path / "backup")]) == 0
    assert assert_whole(store) == 2


def test_what_cannot_be_backed_up_or_restored_is_refused_and_nothing_is_lost(store, tmp_path, monkeypatch, capsys):
    def refusal(command, path):
        assert main([command, str(path)]) == 2
        return capsys.readouterr().err

    good = tmp_path / "good"
    bad = tmp_path / "bad"
    assert "There is no store" in refusal("backup", good)
    save_many(store, range(2))
    assert main(["backup", str(good)]) == 0
    assert "the store itself" in refusal("backup", store.path)
    assert "no file" in refusal("restore", bad)
    for content, cause in ((b"", "not a Linerisk store"), (b"x" * 999, "not a database"), (None, "malformed")):
        bad.write_bytes(good.read_bytes()[:-9000] if content is None else content)
        assert cause in refusal("restore", bad)
    with locked(store, monkeypatch):
        assert "Stop the server" in refusal("restore", good)
    assert (assert_whole(store), list(store.folder.iterdir())) == (2, [store.path])
    overwrite_a_page(store)
    kept = good.read_bytes()
    assert "malformed" in refusal("backup", good)
    assert good.read_bytes() == kept
