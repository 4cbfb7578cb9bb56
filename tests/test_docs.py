import doctest
import re
import shlex
import shutil

import pytest

from linerisk.cli import main
from linerisk.project import interface
from scripts import input_reference
from tests.support import synthetic
from tests.support.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RELEASED = ROOT / "tests/app/fixtures/released-examples.md"


def blocks(language):
    """Return the distinct code blocks in this language, from the manual and from the released examples."""
    text = "".join(page.read_text("utf-8") for page in (*PAGES, RELEASED))
    return list(dict.fromkeys(re.findall(rf"```{language}\n(.*?)```", text, re.S)))


@pytest.fixture
def _users_folder(tmp_path, monkeypatch):
    (tmp_path / "station.csv").write_bytes(synthetic.inmet_file(synthetic.weather()))
    (tmp_path / "load.csv").write_text(
        "Time,Current (A)\n" + "".join(f"2021-01-01 {hour}:00,500\n" for hour in range(24))
    )
    shutil.copy(ROOT / "tests/app/fixtures/version-1.linerisk", tmp_path / "line.linerisk")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_users_folder")
@pytest.mark.parametrize("example", blocks("python"), ids=lambda example: example.splitlines()[-1][:40])
def test_python_examples_run(example):
    exec(example, {})


@pytest.mark.usefixtures("_users_folder")
@pytest.mark.parametrize("command", sorted({line for block in blocks("console") for line in block.splitlines()}))
def test_commands_run(command):
    program, *arguments = shlex.split(command)
    assert (program, main(arguments)) == ("linerisk", 0)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[#)]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.usefixtures("_users_folder")
def test_the_examples_in_the_docstrings_of_the_public_interface_run():
    failed, attempted = doctest.testmod(interface)
    assert failed == 0
    assert attempted > 10


def test_the_reference_of_inputs_matches_their_declarations():
    is_current = input_reference.PAGE.read_text("utf-8") == input_reference.reference()
    assert is_current, f"docs/inputs.md is out of date. Regenerate it with: {input_reference.COMMAND}"


def test_the_reference_gives_a_percentage_in_the_unit_that_python_takes():
    (row,) = [line for line in input_reference.reference().splitlines() if line.startswith("| `rating.risk` ")]
    _, _, screen_unit, python_unit, _, default, _ = row.strip("| ").split(" | ")
    assert screen_unit.startswith("%")
    assert python_unit.startswith("fraction")
    assert default == "`0.05`"
