"""The names and units that programs read stay as they were released. New names may be added."""

import pytest

from analysis.checks import VERDICTS
from tests.released import names, projects
from tests.released.fixtures import FIXTURES, recorded

RELEASED = recorded("release-0.2.0-names.json")


@pytest.mark.parametrize("line", names.LINES)
def test_figures_keep_their_names_and_units_and_tables_keep_their_columns(line):
    now = projects.names(names.LINES[line]())
    for study, then in RELEASED[line].items():
        assert list(now[study]["figures"].items())[: len(then["figures"])] == list(then["figures"].items())
        for table, columns in then["tables"].items():
            assert now[study]["tables"][table][: len(columns)] == columns


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return names.of_report(FIXTURES / "version-2-alternatives.linerisk", tmp_path_factory.mktemp("report"))


def test_the_json_report_keeps_every_key(report):
    assert set(RELEASED["report"]["keys"]) - set(report["keys"]) == set()


def test_the_json_report_keeps_its_figures_in_their_places_with_their_units(report):
    for study, figures in RELEASED["report"]["figures"].items():
        assert report["figures"][study][: len(figures)] == figures


@pytest.mark.parametrize("part", ["targets", "verdicts", "example_data"])
def test_the_json_report_keeps_the_meaning_of_its_values(report, part):
    assert {study: report[part][study] for study in RELEASED["report"][part]} == RELEASED["report"][part]


def test_the_workbook_keeps_its_sheets_and_columns(report):
    for sheet, columns in RELEASED["report"]["sheets"].items():
        assert report["sheets"][sheet][: len(columns)] == columns


def test_the_verdict_strings_stay():
    assert list(VERDICTS.values()) == ["Met", "Met, but not across its band", "Not met", "Not judged"]


def test_a_fleets_table_keeps_its_columns_and_verdict_strings():
    now = names.of_fleet()
    then = RELEASED["fleet"]
    assert now["columns"][: len(then["columns"])] == then["columns"]
    assert set(now["verdicts"]) <= {*VERDICTS.values(), "Not rated"}
