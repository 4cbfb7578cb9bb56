"""These tests run a real server, without a browser."""

import logging
import multiprocessing
import os
import signal
import sqlite3
import tempfile
import time
from contextlib import closing

import anyio
import httpx
import pytest
import streamlit as st
from streamlit import config
from streamlit.runtime.secrets import Secrets
from streamlit.testing.v1 import AppTest

from linerisk.hosting import database, health, scratch, sign_in, start
from linerisk.hosting.store import Store
from linerisk.paths import SHELL
from tests.support import synthetic
from tests.support.app import Dashboard
from tests.support.browser import serve
from tests.support.visitor import Visitor


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def address(folder):
    with serve(folder, "--server.baseUrlPath", "tools/lines") as running:
        yield f"{running}/tools/lines"


def test_a_draft_is_its_owners_and_two_tabs_that_edit_it_both_keep_their_work(address):
    with Visitor(address) as first, Visitor(address, beside=first) as second, Visitor(address) as stranger:
        first.open("rating").type("rating.current_a", "612")
        assert "someone else's" in stranger.open("rating", first.query).errors[0]
        assert "540 A" in stranger.sentence
        assert "612 A" in second.open("rating").sentence
        second.type("rating.current_a", "333")
        assert "in a copy" in first.type("rating.current_a", "444").errors[0]
        for tab, answer in ((first, "444 A"), (second, "333 A")):
            with Visitor(address, beside=tab) as reloaded:
                assert answer in reloaded.open("rating", tab.query).sentence


def test_an_upload_is_released_whether_it_is_used_or_refused(address):
    with Visitor(address) as tab:
        assert "not used" in tab.open("station").upload({"notes.pdf": b"%PDF\0"}).errors[0]
        assert "Synthetic" in tab.upload(synthetic.station_files()).sentence
        held = httpx.get(f"{address}/_stcore/metrics?families=cache_memory_bytes", trust_env=False).raise_for_status()
    assert "UploadedFileManager" not in held.text


def test_a_damaged_file_is_reported_to_its_owner_and_to_the_monitor(address, folder):
    def check():
        answer = httpx.get(f"{address}/health", trust_env=False)
        return answer.status_code, answer.text

    assert check() == (200, "ok")
    fresh_until = time.monotonic() + 1
    with Visitor(address) as tab, Visitor(address, beside=tab) as later:
        tab.open("station").upload(synthetic.station_files(seed=1))
        with closing(sqlite3.connect(folder / "linerisk.sqlite")) as store, store:
            store.execute("UPDATE files SET content = substr(content, 1, 500)")
        (message,) = later.open("rating").errors
    assert message.startswith("The saved project is damaged")
    time.sleep(max(fresh_until - time.monotonic(), 0))
    assert check() == (503, message.removesuffix(" The example is shown instead."))


def test_a_link_opens_and_can_be_downloaded_while_the_store_is_locked(tmp_path, monkeypatch):
    monkeypatch.setenv("LINERISK_DATA", str(tmp_path))
    monkeypatch.setattr(sign_in, "owner", lambda: "ana")
    monkeypatch.setattr(database, "PATIENCE_S", 0.01)
    monkeypatch.setattr(database, "MOMENT_S", 0.01)
    page = Dashboard("projects", {"rating.current_a": 612}).open_menu("Share").click("Make a link")
    del page.app.session_state["tab"]
    page.app.query_params = {"share": page.app.code[0].value.partition("share=")[2]}
    with closing(sqlite3.connect(Store(tmp_path).path)) as other:
        other.execute("BEGIN IMMEDIATE")
        page.open_menu("Project")
    assert page.scenario.rating.current_a == 612
    assert page.errors[0].startswith("Your changes are not being saved.")
    assert "Download project" in [button.label for button in page.app.get("download_button")]


@pytest.fixture
def started_with(monkeypatch, tmp_path, caplog):
    """Return a function that starts the server with a given secrets file, and returns the server's log."""
    option = config.get_config_options()["secrets.files"]
    monkeypatch.setattr(st, "secrets", Secrets())
    monkeypatch.setattr(Secrets, "_maybe_install_file_watchers", lambda _: None)
    monkeypatch.setattr(logging.getLogger("linerisk"), "handlers", [])

    async def serve_nobody():
        async with start.lifespan(None):
            pass

    def begin(name, content, *, is_named):
        if content is not None:
            (tmp_path / name).write_bytes(content)
        monkeypatch.setattr(option, "_get_val_func", lambda: [str(tmp_path / name)])
        monkeypatch.setattr(option, "where_defined", "a flag" if is_named else option.DEFAULT_DEFINITION)
        anyio.run(serve_nobody)
        return caplog.text

    return begin


@pytest.mark.parametrize(
    ("name", "content", "is_named", "cause"),
    [
        ("secrts.toml", None, True, "no file"),
        ("secrets.tml", None, True, "no file"),
        ("secrets.toml", b"[Auth]\nclient_id = 'a'", True, "no [auth] section"),
        ("secrets.toml", b"[auth", False, "cannot be read"),
        ("secrets.toml", "[auth]".encode("utf-16"), False, "cannot be read"),
    ],
)
def test_secrets_that_cannot_be_used_close_the_site(started_with, name, content, is_named, cause):
    log = started_with(name, content, is_named=is_named)
    assert "the site is closed" in log
    assert cause in log
    assert name in log
    page = AppTest.from_file(str(SHELL), default_timeout=60).run()
    assert ([title.value for title in page.title], len(page.button)) == (["Sign in"], 0)
    assert "closed" in page.error[0].value
    assert "closed" in health.Monitor().problem()


@pytest.mark.parametrize(("content", "said"), [(None, "Sign-in is off"), (b"[auth]\nclient_id = 'a'", "Sign-in is on")])
def test_the_log_says_whether_sign_in_is_on(started_with, content, said):
    assert said in started_with("secrets.toml", content, is_named=False)


def keep_a_file(ready):
    """Act as a server that holds a temporary file until it is killed."""
    scratch._locked_folder.cache_clear()
    (scratch.folder() / "station").touch()
    ready.set()
    signal.pause()


def test_a_killed_servers_temporary_files_go_at_the_next_start_and_a_running_ones_stay(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    forks = multiprocessing.get_context("fork")
    server = forks.Process(target=keep_a_file, args=(ready := forks.Event(),), daemon=True)
    server.start()
    assert ready.wait(60)
    scratch.remove_abandoned()
    assert len(list(tmp_path.glob("*/station"))) == 1
    os.kill(server.pid, signal.SIGKILL)
    server.join()
    scratch.remove_abandoned()
    assert list(tmp_path.iterdir()) == []
