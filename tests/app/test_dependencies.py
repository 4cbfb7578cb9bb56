"""What Linerisk assumes about pvlib and Streamlit. Run these tests before widening either version range."""

import hashlib
import inspect
import re
from importlib import resources
from pathlib import Path

import pytest
import streamlit
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from streamlit import config, delta_generator
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.testing.v1 import AppTest

from tests.support.shared import ROOT


def requirements(name):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if line and not line.startswith(("#", "-"))]


def test_pvlib_still_ships_the_example_stations_file():
    """A saved project on the example station holds no copy of it, so another file would change its results."""
    content = (resources.files("pvlib") / "data" / "723170TYA.CSV").read_bytes()
    assert hashlib.sha256(content).hexdigest() == "1e96f84638ce98e6b29002bc45a27aa69bb29b0ed0368d3b52b7b1f81610c6c9"


def test_streamlit_still_lets_an_upload_be_released():
    manager = MemoryUploadedFileManager("/upload")
    manager.add_file("session", UploadedFileRec("id", "a.csv", "text/csv", b"1"))
    manager.remove_file("session", "id")
    assert manager.get_files("session", ["id"]) == []
    assert {"uploaded_file_mgr", "session_id"} <= set(inspect.signature(ScriptRunContext).parameters)


def test_streamlit_still_says_whether_the_secrets_file_was_named():
    streamlit.get_option("secrets.files")
    assert config.is_manually_set("secrets.files") is False


def test_the_style_sheet_names_only_elements_that_streamlit_has():
    style = (ROOT / "linerisk" / "assets" / "app.css").read_text(encoding="utf-8")
    named = set(re.findall(r'data-testid="(\w+)', style))
    scripts = b"".join(path.read_bytes() for path in (Path(streamlit.__file__).parent / "static").rglob("*.js"))
    assert named
    assert {name for name in named if name.encode() not in scripts} == set()


@pytest.mark.parametrize("name", ["requirements.txt", "requirements-dev.txt"])
def test_the_lock_file_has_a_version_within_each_range(name):
    locked = {
        canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in requirements("requirements-lock.txt")
    }
    for wanted in requirements(name):
        assert locked[canonicalize_name(wanted.name)] in wanted.specifier


def test_streamlit_still_has_the_flag_that_skips_its_search_of_all_modules():
    assert "if not _use_warning_has_been_displayed" in inspect.getsource(delta_generator._maybe_print_use_warning)


def test_a_copy_of_a_page_can_still_be_run_again():
    def script():
        import copy

        import streamlit as st

        page = st.navigation([st.Page(lambda: st.text("Drawn"))])
        copy.copy(page).run()
        copy.copy(page).run()

    assert [text.value for text in AppTest.from_function(script).run().text] == ["Drawn", "Drawn"]
