from argparse import Namespace
from pathlib import Path

import pytest

from analysis.errors import InputError
from linerisk.commands import wildcards


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("[old]").mkdir()
    for name in ("b.zip", "a.zip", "route.kml", "[old]/c.zip"):
        Path(name).touch()


def expanded(command="fleet", **paths):
    options = Namespace(command=command, **paths)
    wildcards.expand(options)
    return options


def test_patterns_are_expanded_in_order_and_plain_names_are_kept():
    options = expanded(stations=[Path("*.zip"), Path("[old]/?.zip"), Path("missing.csv")], routes=Path("*.kml"))
    assert options.stations == [Path("a.zip"), Path("b.zip"), Path("[old]/c.zip"), Path("missing.csv")]
    assert options.routes == Path("route.kml")


def test_a_file_to_be_written_is_never_expanded():
    assert expanded(output=Path("*.kml")).output == Path("*.kml")
    assert expanded("backup", file=Path("*.kml")).file == Path("*.kml")


@pytest.mark.parametrize(("pattern", "message"), [("*.csv", "No file matches"), ("*.zip", "matches 2 files")])
def test_a_single_file_needs_exactly_one_match(pattern, message):
    with pytest.raises(InputError, match=message):
        expanded(routes=Path(pattern))
