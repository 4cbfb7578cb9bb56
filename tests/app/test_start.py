"""The start stays quick only while each stage leaves the slow imports to a later one."""

import json
import subprocess
import sys

import pytest

from linerisk.project.memory import limit_bytes
from tests.support.shared import ROOT

_STAGES = """
import json, sys
import app
import linerisk.widgets.plot  # The waiting screen imports this while the warm-up is importing the studies.
found = {"server": list(sys.modules)}

from linerisk.hosting import warm_up
from linerisk.session import state
warm_up.calculate_example()
from analysis.studies import outcomes
studies_run = lambda: sorted(key[2][0].key for key in state.MEMORY._entries if key[0] is outcomes._run)
found["studies of the warm-up"] = studies_run()

from streamlit.testing.v1 import AppTest
from linerisk.paths import SHELL
page = AppTest.from_file(str(SHELL), default_timeout=120).run()
assert page.subheader and not page.exception and not page.error
found["overview"] = list(sys.modules)
found["studies in all"] = studies_run()
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """Return what a new process has loaded when it can serve, and when it has shown the example's Overview."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LINERISK_DATA", str(tmp_path_factory.mktemp("data")))
        return json.loads(subprocess.check_output([sys.executable, "-c", _STAGES], cwd=ROOT))


def test_the_server_starts_without_the_numerical_libraries(stages):
    assert not {"numpy", "pandas", "scipy", "pydantic", "analysis.studies"} & set(stages["server"])


def test_the_overview_of_the_example_leaves_out_the_slow_imports(stages):
    assert "scipy.special" in stages["overview"]
    assert not {"scipy.stats", "scipy.signal", "openpyxl", "distributed"} & set(stages["overview"])


def test_the_overview_runs_no_study_again_after_the_warm_up(stages):
    assert "capacity" in stages["studies of the warm-up"]
    assert stages["studies in all"] == stages["studies of the warm-up"]


def test_the_operator_sets_the_size_of_the_cache(monkeypatch):
    monkeypatch.setenv("LINERISK_CACHE_MB", "3600")
    assert limit_bytes() == 3_600_000_000


@pytest.mark.parametrize("text", ["0", "-5", "3 GB"])
def test_an_invalid_cache_size_is_logged_and_the_default_is_used(monkeypatch, caplog, text):
    monkeypatch.setenv("LINERISK_CACHE_MB", text)
    assert limit_bytes() == 1_500_000_000
    assert "LINERISK_CACHE_MB" in caplog.text
