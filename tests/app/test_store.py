import multiprocessing
import os
import resource
import signal
import sqlite3
import time
from contextlib import closing

import numpy as np
import pytest

from linerisk.hosting.store import Store, StoreError
from tests.support.app import project_with


def project(seed=0, size=20_000):
    """Its station file is noise, which does not compress."""
    return project_with({"line.name": f"Line {seed}"}, {"noise.csv": np.random.default_rng(seed).bytes(size)})


def query(store, sql):
    with closing(sqlite3.connect(store.folder / "linerisk.sqlite")) as database:
        return database.execute(sql).fetchone()[0]


def assert_whole(store, owner="ana"):
    assert query(store, "PRAGMA integrity_check") == "ok"
    entries = store.entries("draft", owner)
    for entry in entries:
        loaded = store.load("draft", entry.id, owner)
        assert loaded.scenario.line.name == f"Line {entry.id}"
        assert len(loaded.files) == 1
    return len(entries)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "made" / "on demand")


def test_a_draft_opens_for_its_owner_alone_and_a_share_for_anyone(store):
    store.save("draft", "d", "ana", project())
    store.save("share", "s", "ana", project())
    assert store.load("draft", "d", "ana").files == project().files
    assert store.load("draft", "d", "rui") is None
    assert store.load("share", "d", "rui") is None
    assert store.load("share", "s", "rui").scenarios == project().scenarios
    assert store.entries("share", "rui") == []


def test_only_its_maker_deletes_a_share_and_its_data_goes_with_it(store):
    store.save("share", "s", "ana", project())
    store.delete("s", "rui")
    assert store.load("share", "s", "rui") is not None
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
    assert store.load("share", "s", "ana") is not None
    assert query(store, "SELECT count(*) FROM files") == 1


def test_the_size_cap_refuses_a_save_and_keeps_the_earlier_one(tmp_path):
    store = Store(tmp_path, max_megabytes=1)
    store.save("draft", "0", "ana", project())
    with pytest.raises(StoreError, match="limit of 1 MB"):
        store.save("draft", "0", "ana", project(1, size=2_000_000))
    assert assert_whole(store) == 1


def fill_the_disk(store):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
    with pytest.raises(StoreError, match="cannot be used"):
        store.save("draft", "0", "ana", project(1, size=5_000_000))


def save_many(store, seeds, size=20_000):
    for seed in seeds:
        store.save("draft", str(seed), "ana", project(seed, size))


def started(function, *arguments):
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
    with closing(sqlite3.connect(store.folder / "linerisk.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="newer Linerisk"):
        store.save("draft", "1", "ana", project())


def test_a_bad_setting_is_named(monkeypatch):
    monkeypatch.setenv("LINERISK_STORE_MB", "lots")
    with pytest.raises(StoreError, match="LINERISK_STORE_MB is 'lots'"):
        Store.from_environment()
